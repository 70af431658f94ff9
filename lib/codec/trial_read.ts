/** Settles a doubt about a file with no signature, by reading all of it. */

import { InputError } from "../io/errors.ts";
import type { Source } from "../io/source.ts";
import { cellNodes, nodeCount, usedNodes } from "../mesh/blocks.ts";
import type { CellBlock, Mesh } from "../mesh/model.ts";
import type { Format } from "./format.ts";
import { resolveSettings } from "./options.ts";

const SAMPLED_CELLS = 4096;

/** The reader checks that the counts fit the file exactly, and that each index is in range. */
export async function readsAsMesh(format: Format, source: Source): Promise<boolean> {
  const ignore = () => {};
  const settings = resolveSettings(format.readOptions, {}, `the ${format.name} reader`);
  try {
    const context = { settings, report: { note: ignore }, warn: ignore, unread: ignore };
    return isPlausible(await format.read(source, context));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function isPlausible(mesh: Mesh): boolean {
  const used = usedNodes(mesh.blocks, nodeCount(mesh));
  return 2 * used.reduce((total, isUsed) => total + isUsed, 0) >= used.length &&
    !mesh.blocks.some(isScrambled);
}

/** Numbers that are read out of step give cells that repeat a node, or crowd around an edge. */
function isScrambled(block: CellBlock): boolean {
  const count = Math.min(block.count, SAMPLED_CELLS);
  const uses = new Map<string, number>();
  let faulty = 0;
  for (let cell = 0; cell < count; cell++) {
    const nodes = cellNodes(block, cell).toSorted();
    const [a, b, c] = nodes;
    const edges = block.type === "triangle3" ? [`${a} ${b}`, `${b} ${c}`, `${a} ${c}`] : [];
    for (const edge of edges) uses.set(edge, (uses.get(edge) ?? 0) + 1);
    const isCrowded = edges.some((edge) => (uses.get(edge) ?? 0) > 2);
    if (isCrowded || nodes.some((node, i) => node === nodes[i + 1])) faulty++;
  }
  return faulty > count / 4;
}
