/** Joins the blocks of our own .vtm again, which repeat the nodes and cells that they share. */

import { blockFinder, cellNodes } from "../../../mesh/blocks.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { sameNumbers } from "../../../mesh/util/number_lists.ts";
import { joining } from "../../../ops/core/index_map.ts";
import { remap } from "../../../ops/core/remap.ts";
import { type Reporter, SILENT } from "../../../ops/core/reporter.ts";
import type { Reading } from "./stored.ts";

/**
 * For each origin the first index that has it, or -1. Undefined if two of one origin differ, as
 * they do once another program has changed the blocks.
 */
function firstOfEach(
  origins: Float64Array,
  areAlike: (a: number, b: number) => boolean,
): Int32Array | undefined {
  const firsts = new Int32Array(origins.length).fill(-1);
  for (let i = 0; i < origins.length; i++) {
    const first: number | undefined = firsts[origins[i]];
    if (first === -1) firsts[origins[i]] = i;
    else if (first === undefined || !areAlike(first, i)) return undefined;
  }
  return firsts;
}

/** Where the origins cannot be trusted, the blocks stay pieces. */
export function joinByOrigins(
  mesh: Mesh,
  origins: Readonly<Record<"node" | "cell", Float64Array>>,
  unread: Reading["unread"],
): Mesh {
  const reporter: Reporter = {
    ...SILENT,
    loseLazily: (_, { count, name }, describe) =>
      unread(describe(count, [name]), "fields", { isUsable: true }),
  };
  const { xyz } = mesh.nodes;
  const nodes = firstOfEach(
    origins.node,
    (a, b) =>
      xyz[3 * a] === xyz[3 * b] && xyz[3 * a + 1] === xyz[3 * b + 1] &&
      xyz[3 * a + 2] === xyz[3 * b + 2],
  );
  if (!nodes) return mesh;
  // The nodes get their old order back.
  const from = nodes.filter((first) => first >= 0);
  const to = new Int32Array(nodes.length);
  for (let node = 0; node < from.length; node++) to[from[node]] = node;
  for (let node = 0; node < to.length; node++) to[node] = to[nodes[origins.node[node]]];
  const joined = remap(mesh, { nodes: { from, to } }, reporter);

  const blockOf = blockFinder(joined);
  const nodesOf = (cell: number) => cellNodes(blockOf(cell).block, cell - blockOf(cell).start);
  const cells = firstOfEach(origins.cell, (a, b) => sameNumbers(nodesOf(a), nodesOf(b)));
  if (!cells?.includes(-1)) return joined;
  const roots = Int32Array.from(origins.cell, (origin) => cells[origin]);
  return remap(joined, { cells: joining(roots) }, reporter);
}
