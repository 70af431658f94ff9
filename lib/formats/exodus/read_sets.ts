/** Reads side, node and element sets. */

import type { ReadContext } from "../../codec/format.ts";
import { facesByDimension, SideCollector } from "../../codec/kit/side_sets.ts";
import { counted } from "../../io/wording.ts";
import { cellCount, isFixed, nodeCount, topDimension } from "../../mesh/blocks.ts";
import { isFlat } from "../../mesh/geometry/measure.ts";
import { lowerBound, NO_MEMBERS, toMembers } from "../../mesh/members.ts";
import type { Extra, Group, Mesh } from "../../mesh/model.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import type { Database, Entry } from "./database.ts";
import { elementOf, isTwoSided } from "./elements.ts";
import { type SetKind, shellSidesExtra, withRole } from "./extras.ts";
import type { ElementBlock } from "./read_blocks.ts";

export interface SetEntry extends Entry {
  readonly kind: SetKind;
  /** The node or cell of each entry, in the file's order, or -1 for one that was left out. */
  readonly indices: Int32Array;
  readonly extras?: readonly Extra[];
}

interface StoredSides extends Entry {
  readonly elements: Int32Array;
  readonly sides: Int32Array;
}

/** The mesh with a cell for each side that a set lists, and the sets of every kind. */
export async function readSets(
  file: Database,
  mesh: Mesh,
  blocks: readonly ElementBlock[],
  context: ReadContext,
): Promise<{ mesh: Mesh; sets: SetEntry[] }> {
  const elementCount = cellCount(mesh);
  const stored: StoredSides[] = [];
  for (const entry of await file.entries("side set")) {
    const length = file.size(`num_side_ss${entry.number}`);
    const elements = await file.indices(`elem_ss${entry.number}`, length, elementCount, "element");
    stored.push({ ...entry, elements, sides: await file.ints(`side_ss${entry.number}`, length) });
  }
  const sided = addSides(file, mesh, blocks, stored, context);
  const lists = [
    ["element set", "elem_els", "num_ele_els", elementCount, "element"],
    ["node set", "node_ns", "num_nod_ns", nodeCount(mesh), "node"],
  ] as const;
  for (const [kind, name, size, count, what] of lists) {
    for (const entry of await file.entries(kind)) {
      const length = file.size(size + entry.number);
      const indices = await file.indices(name + entry.number, length, count, what);
      sided.sets.push({ ...entry, kind, indices });
    }
  }
  return sided;
}

/** A set is a part for each dimension among its cells. */
export function partsOfSet(mesh: Mesh, { kind, id, name, indices, extras }: SetEntry): Group[] {
  const listed = indices.filter((index) => index >= 0);
  const shares = kind === "node set"
    ? [{ dimension: 0 as const, members: toMembers(listed) }]
    : kind === "element set" && listed.length === 0
    ? [{ dimension: topDimension(mesh), members: NO_MEMBERS }]
    : facesByDimension(mesh, listed);
  const on = kind === "node set" ? "node" : "cell";
  return shares.map((share) =>
    withRole({ role: "part", on, name, extras, ...share }, { kind, id })
  );
}

function addSides(
  file: Database,
  mesh: Mesh,
  blocks: readonly ElementBlock[],
  stored: readonly StoredSides[],
  context: ReadContext,
): { mesh: Mesh; sets: SetEntry[] } {
  const ends = blocks.map(({ end }) => end);
  const blockOf = (element: number): number => lowerBound(ends, element + 1);
  const dimension = file.size("num_dim");
  const isVague = blocks.map(({ spelling }) => dimension === 3 && /^TRI(?!SH)/i.test(spelling));
  const vagueSides = stored.map(({ elements, sides }) =>
    new Set(isVague.includes(true) ? sides.filter((_, i) => isVague[blockOf(elements[i])]) : [])
  );
  const hasEdges = trianglesHaveEdges(file, mesh, vagueSides, context);
  const numberings = blocks.map(({ spelling, cells }, i) => ({
    shellSides: isTwoSided(spelling, dimension) && !(isVague[i] && hasEdges) ? 2 : 0,
    table: cells && isFixed(cells) ? elementOf(cells.type).sides : undefined,
    walker: cells && new SideWalker(cells),
  }));

  const collector = new SideCollector();
  const firstFace = cellCount(mesh);
  const sets = stored.map(({ elements, sides, ...entry }): SetEntry => {
    const shells: [number[], number[]] = [[], []];
    const indices = elements.map((element, i) => {
      const block = blockOf(element);
      const { shellSides, table, walker } = numberings[block];
      const side = sides[i] - 1 - shellSides;
      if (sides[i] < 1 || side >= walker!.count(element - blocks[block].start)) return -1;
      if (side >= 0) return firstFace + collector.add(element, table?.[side] ?? side);
      shells[sides[i] - 1].push(element);
      return element;
    });
    const tell = (what: string): void =>
      context.unread(`${file.source.name}: side set ${entry.id} ${what}`, "groups");
    const wrong = indices.filter((index) => index < 0).length;
    if (wrong > 0) tell(`lists ${counted(wrong, "side")} that the elements do not have`);
    const [front, back, all] = [...shells, shells.flat()].map((list) => new Set(list).size);
    const isUniform = back === all && (front === 0 || front === all);
    if (back > 0 && !isUniform) {
      tell(
        "has the fronts of some shells and the backs of others, and which is which was not kept",
      );
    }
    const extras = back > 0 && isUniform ? [shellSidesExtra(front > 0 ? [1, 2] : [2])] : undefined;
    return { ...entry, kind: "side set", indices, extras };
  });
  const { mesh: faced, faceOf } = collector.appendTo(mesh);
  for (const { indices } of sets) {
    indices.forEach((index, i) =>
      indices[i] = index < firstFace ? index : faceOf(index - firstFace)
    );
  }
  return { mesh: faced, sets };
}

/**
 * The Exodus library takes a TRI in 3D for a shell, whose edges are sides 3 to 5. libMesh and MOOSE
 * number its edges 1 to 3, as in 2D, and write no QA record.
 */
function trianglesHaveEdges(
  file: Database,
  { nodes }: Mesh,
  sidesBySet: readonly ReadonlySet<number>[],
  { settings, report }: ReadContext,
): boolean {
  if (settings.triangles) return settings.triangles === "edges";
  const used = sidesBySet.filter(({ size }) => size > 0);
  if (used.length === 0 || used.some((sides) => sides.has(4) || sides.has(5))) return false;
  const hasEdges = used.some((sides) => sides.has(3) && sides.size > 1) ||
    (!file.has("qa_records") && isFlat(nodes.xyz));
  const [taken, other] = hasEdges
    ? ["their edges", "shell"]
    : ["the two faces and first edge of a shell", "edges"];
  const message = `took sides 1 to 3 of triangles in 3D for ${taken}; ` +
    `--read-set triangles=${other} is the other way`;
  report.note("format.sides", 1, message);
  return hasEdges;
}
