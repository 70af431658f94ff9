/** The nodes and elements of one definition, with indices in place of ids. */

import type { ReadContext } from "../../../codec/format.ts";
import { IdLookup } from "../../../codec/kit/nodes.ts";
import { counted } from "../../../io/wording.ts";
import { gatherRows } from "../../../mesh/blocks.ts";
import { extendIds, IdIndex } from "../../../mesh/ids.ts";
import type { FixedBlock, Ids, Points } from "../../../mesh/model.ts";
import { asOneList } from "../../../mesh/util/concatenate.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import type { Definition, ElementRun } from "./definition.ts";

export interface PartMesh {
  readonly points: Points;
  /** Where a node was given twice: the index of each row of the file. */
  readonly nodeOfRow?: Int32Array;
  readonly runs: ReadonlyMap<ElementRun, { readonly block: FixedBlock; readonly start: number }>;
  readonly node: IdLookup;
  readonly cell: IdLookup;
  readonly shapeless: IdIndex;
}

export async function meshOf(
  definition: Definition,
  deck: string,
  context: ReadContext,
): Promise<PartMesh> {
  const listed = definition.nodes?.finish() ??
    { points: { xyz: new Float64Array(0) }, lookup: new IdLookup("node", undefined, 0) };
  const { points, lookup, nodeOfRow } = listed.lookup.repeated === undefined
    ? { ...listed, nodeOfRow: undefined }
    : withoutRepeats(listed.points, listed.lookup, deck, context);
  const filled = definition.runs.filter(({ count }) => count > 0);
  const ids = elementIds(filled);
  const runs = new Map<ElementRun, { block: FixedBlock; start: number }>();
  let end = 0;
  for (const run of filled) {
    const { type: { type }, count } = run;
    const [start, nodes] = [end, run.nodes.toArray()];
    runs.set(run, {
      start,
      block: { type, count, nodes, ids: ids?.subarray(start, start + count) },
    });
    end += count;
    const bad = lookup.toIndices(nodes);
    if (bad < 0) continue;
    const index = Math.floor(bad / run.type.order.length);
    const id = ids?.[start + index] ?? start + index + 1;
    throw await errorAt(
      run,
      index,
      `has the element ${id}, whose node ${nodes[bad]} is in no *NODE`,
    );
  }
  const cell = new IdLookup("element", ids, end);
  for (const [run, { start }] of cell.repeated === undefined ? [] : runs) {
    const index = cell.index.duplicate - start;
    if (index < run.count) throw await errorAt(run, index, `repeats the element ${cell.repeated}`);
  }
  const shapeless = definition.shapeless.toArray();
  return {
    points,
    nodeOfRow,
    runs,
    node: lookup,
    cell,
    shapeless: new IdIndex(shapeless, shapeless.length),
  };
}

function errorAt({ sections }: ElementRun, index: number, fault: string): Promise<Error> {
  const { keyword } = sections.findLast(({ start }) => start <= index) ?? sections[0];
  return keyword.error(`this *ELEMENT ${fault}`);
}

/** Undefined where they are 1 to n in order. */
function elementIds(runs: readonly ElementRun[]): Ids | undefined {
  let before = 0;
  if (runs.every(({ ids, base, count }) => !ids.finish() && base === (before += count) - count)) {
    return undefined;
  }
  const lists = runs.map(({ ids, base, count }) => {
    const own = (ids.finish() ?? extendIds(undefined, count, 1)) as Int32Array;
    for (let i = 0; base > 0 && i < count; i++) own[i] += base;
    return own;
  });
  return asOneList(lists, Int32Array);
}

/** Solvers take the last line of a node that is given twice. */
function withoutRepeats(
  { xyz, ids = new Int32Array(0) }: Points,
  { index }: IdLookup,
  deck: string,
  { warn }: ReadContext,
): { points: Points; lookup: IdLookup; nodeOfRow: Int32Array } {
  const nodeOfRow = new Int32Array(ids.length);
  const rows = new IntList();
  const moved: number[] = [];
  for (let row = 0; row < ids.length; row++) {
    const first = index.find(ids[row]);
    const node = nodeOfRow[row] = first === row ? rows.length : nodeOfRow[first];
    if (first === row) rows.push(row);
    else if ([0, 1, 2].some((axis) => xyz[3 * row + axis] !== xyz[3 * rows.data[node] + axis])) {
      moved.push(ids[rows.data[node] = row]);
    }
  }
  if (moved.length > 0) {
    warn(
      `${deck} gives ${counted(moved.length, "node")} again at another place, from node ` +
        `${moved[0]} on; the last place counts, as it does for solvers`,
    );
  }
  const kept = rows.toArray();
  const points = { xyz: gatherRows(xyz, 3, kept), ids: gatherRows(ids, 1, kept) };
  return { points, lookup: new IdLookup("node", points.ids, kept.length), nodeOfRow };
}
