/**
 * Applies a renumbering of nodes or cells to all that refers to them: groups, fields (lazily), ids
 * and links. Other operations only compute the map. It acts on one frame: see `onEachFrame`.
 */

import { counted, listed, quoted } from "../../io/wording.ts";
import {
  blockFinder,
  cellCount,
  cellNodes,
  gatherCells,
  gatherRows,
  nodeCount,
  usedNodes,
  withNodes,
} from "../../mesh/blocks.ts";
import { coverage, mapSeries } from "../../mesh/fields.ts";
import { forEachMember, indicesWhere, lowerBound, positionOf, sizeOf } from "../../mesh/members.ts";
import type {
  CellBlock,
  Extra,
  Field,
  Group,
  Link,
  Mesh,
  Piece,
  Values,
} from "../../mesh/model.ts";
import { relabelledGrid } from "../../mesh/structured.ts";
import { IndexMap, type Renumbering } from "./index_map.ts";
import { type Reporter, SILENT } from "./reporter.ts";
import { shareFlux } from "./share_flux.ts";

/**
 * Keeps, orders or joins cells first, and then nodes. Every node that a kept cell uses must stay.
 */
export function remap(
  mesh: Mesh,
  { nodes, cells }: { nodes?: Renumbering; cells?: Renumbering },
  reporter: Reporter = SILENT,
): Mesh {
  if (cells) mesh = replaceCells(mesh, gatherBlocks(mesh, cells.from), cells, reporter);
  return nodes ? remapNodes(mesh, nodes, reporter) : mesh;
}

/** Applies an operation to the mesh, and lazily to each frame where its cells change with time. */
export function onEachFrame(mesh: Mesh, operate: (frame: Mesh, isFirst: boolean) => Mesh): Mesh {
  if (!mesh.frames) return operate(mesh, true);
  const frames = mapSeries(mesh.frames, (frame: Mesh) => operate(frame, false));
  return { ...operate({ ...mesh, frames: undefined }, true), frames };
}

/** A node as a mean of others: a plain one, unless it has weights. */
export interface Blend {
  readonly nodes: Int32Array;
  readonly weights?: readonly number[];
}

/** The origins of new cells, and of the nodes that they have and their origins do not. */
export interface CellOrigins extends Renumbering {
  readonly blendOf?: (node: number) => Blend | undefined;
}

/**
 * Puts new blocks, on the same nodes, in place of the old. Each new cell takes the groups and
 * values of the cell that it comes from; several may come from one.
 */
export function replaceCells(
  mesh: Mesh,
  blocks: readonly CellBlock[],
  origins: CellOrigins,
  reporter: Reporter = SILENT,
): Mesh {
  const map = new IndexMap(origins, cellCount(mesh));
  const next: Mesh = { ...mesh, blocks };
  const fields = mesh.fields.map((field) => {
    if (field.on === "cell") {
      const mapped = mapField(field, map, reporter);
      return field.isFaceFlux ? shareFlux(mapped, next, map) : mapped;
    }
    if (field.on !== "cell-node") return field;
    return mapSeries(
      field,
      (values: Values) => mapCellNodeValues(values, field.components, mesh, next, map, origins),
    );
  });
  return {
    ...next,
    fields,
    groups: mapGroups(mesh.groups, "cell", map),
    extras: markStale(mesh.extras),
  };
}

/** Adds cells after the others. They are in no group and have no values. */
export function appendCells(mesh: Mesh, blocks: readonly CellBlock[]): Mesh {
  const count = cellCount(mesh);
  const fields = mesh.fields.map((field) => {
    const load: Field["load"] = async (step, scratch, wanted) => {
      const values = await field.load(step, scratch, wanted?.subarray(0, count));
      return { data: values.data, at: coverage(values, count) };
    };
    return field.on === "cell" || field.on === "cell-node" ? { ...field, load } : field;
  });
  return { ...mesh, blocks: [...mesh.blocks, ...blocks], fields };
}

/** Drops the nodes that no cell uses, apart from those that `keep` marks. */
export function dropUnusedNodes(mesh: Mesh, keep?: Uint8Array): Mesh {
  const used = usedNodes(mesh.blocks, nodeCount(mesh));
  if (keep) { for (let node = 0; node < used.length; node++) used[node] |= keep[node]; }
  return used.includes(0) ? remap(mesh, { nodes: { from: indicesWhere(used, 1) } }) : mesh;
}

/** The blocks with each node replaced by `to[node]`. */
export function relabelBlocks(blocks: readonly CellBlock[], to: Int32Array): CellBlock[] {
  return blocks.map((block) =>
    withNodes(block, relabelledGrid(block, to)?.nodes ?? relabelled(block.nodes, to))
  );
}

/** A loop of its own, since `gatherRows` sees two kinds of array and takes three times as long. */
function relabelled(nodes: Int32Array, to: Int32Array): Int32Array {
  const out = new Int32Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) out[i] = to[nodes[i]];
  return out;
}

/** `gathered` has the coordinates in their new order, where the caller has them already. */
export function remapNodes(
  mesh: Mesh,
  renumbering: Renumbering,
  reporter: Reporter,
  gathered?: Float64Array,
): Mesh {
  const map = new IndexMap(renumbering, nodeCount(mesh));
  const { xyz, ids } = mesh.nodes;
  return {
    ...mesh,
    nodes: {
      xyz: gathered ?? gatherRows(xyz, 3, map.from),
      ids: ids && gatherRows(ids, 1, map.from),
    },
    blocks: relabelBlocks(mesh.blocks, map.to),
    groups: mapGroups(mesh.groups, "node", map),
    fields: mesh.fields.map((field) =>
      field.on === "node" ? mapField(field, map, reporter) : field
    ),
    links: mesh.links.flatMap((link) => mapLink(link, map)),
    pieces: renumbering.to ? undefined : mapPieces(mesh.pieces, map.from),
    motion: mesh.motion &&
      mapSeries(mesh.motion, (moved: Float64Array) => gatherRows(moved, 3, map.from)),
    extras: markStale(mesh.extras),
  };
}

/** One block for each run of cells that come from one old block. */
function gatherBlocks(mesh: Mesh, cells: Int32Array): CellBlock[] {
  const blockOf = blockFinder(mesh);
  const blocks: CellBlock[] = [];
  for (let first = 0, last = 0; first < cells.length; first = last) {
    const { block, start, end } = blockOf(cells[first]);
    while (last < cells.length && cells[last] >= start && cells[last] < end) last++;
    const local = cells.slice(first, last);
    for (let i = 0; i < local.length; i++) local[i] -= start;
    blocks.push(gatherCells(block, local));
  }
  return blocks;
}

/** A group that loses all its members goes; one that never had any stays. */
function mapGroups(groups: readonly Group[], on: Group["on"], map: IndexMap): Group[] {
  return groups.flatMap((group) => {
    if (group.on !== on || sizeOf(group.members) === 0) return [group];
    const members = map.members(group.members);
    return sizeOf(members) > 0 ? [{ ...group, members }] : [];
  });
}

function describeConflicts(total: number, names: string[]): string {
  const fields = listed(names.map((name) => quoted(name)));
  return `${counted(total, "value")} of ${fields} differed where ` +
    "nodes or cells were joined; the first of each was kept";
}

function mapField(field: Field, map: IndexMap, reporter: Reporter): Field {
  const load: Field["load"] = async (step, scratch, wanted) => {
    const { rows, origins } = map.demandFor(wanted);
    const values = await field.load(step, scratch && (scratch.source ??= {}), origins);
    const { data, at, conflicts: count } = map.values(values, field.components, scratch, rows);
    if (count > 0) {
      reporter.loseLazily("fields.joined", { name: field.name, step, count }, describeConflicts);
    }
    return { data, at };
  };
  return { ...field, load };
}

/** Each node of a new cell takes the values that its origin had there, or a blend of them, or NaN. */
function mapCellNodeValues(
  values: Values,
  components: number,
  before: Mesh,
  after: Mesh,
  map: IndexMap,
  { blendOf }: CellOrigins,
): Values {
  const [oldBlockOf, newBlockOf] = [blockFinder(before), blockFinder(after)];
  const nodesOf = (blockOf: typeof oldBlockOf, cell: number): Int32Array => {
    const { block, start } = blockOf(cell);
    return cellNodes(block, cell - start);
  };
  const covered = coverage(values, map.to.length);
  const firstRow = new Float64Array(sizeOf(covered) + 1);
  forEachMember(
    covered,
    (cell, i) => firstRow[i + 1] = firstRow[i] + nodesOf(oldBlockOf, cell).length,
  );

  const at = map.members(covered);
  let rows = 0;
  forEachMember(at, (cell) => rows += nodesOf(newBlockOf, cell).length);
  const data = new Float64Array(rows * components).fill(NaN);
  let row = 0;
  forEachMember(at, (cell) => {
    const position = positionOf(covered, map.from[cell]);
    const oldNodes = nodesOf(oldBlockOf, map.from[cell]);
    for (const node of nodesOf(newBlockOf, cell)) {
      const k = position < 0 ? -1 : oldNodes.indexOf(node);
      const from = (firstRow[position] + k) * components;
      if (k >= 0) data.set(values.data.subarray(from, from + components), row * components);
      const blend = k < 0 && position >= 0 ? blendOf?.(node) : undefined;
      for (let c = 0; blend && c < components; c++) {
        const { nodes, weights } = blend;
        data[row * components + c] = nodes.reduce((sum, parent, i) => {
          const value =
            values.data[(firstRow[position] + oldNodes.indexOf(parent)) * components + c];
          return sum + value * (weights?.[i] ?? 1 / nodes.length);
        }, 0);
      }
      row++;
    }
  });
  return { data, at: sizeOf(at) === map.from.length ? undefined : at };
}

function mapLink(link: Link, { to }: IndexMap): Link[] {
  const [nodes, masters] = [gatherRows(to, 1, link.nodes), gatherRows(to, 1, link.masters)];
  const isKept = (_: number, pair: number): boolean => nodes[pair] >= 0 && masters[pair] >= 0;
  const kept = { ...link, nodes: nodes.filter(isKept), masters: masters.filter(isKept) };
  return kept.nodes.length > 0 || link.nodes.length === 0 ? [kept] : [];
}

/** Pieces outlast a selection, and nothing that changes the order. */
function mapPieces(pieces: readonly Piece[] | undefined, from: Int32Array): Piece[] | undefined {
  if (!pieces || !from.every((old, i) => i === 0 || from[i - 1] < old)) return undefined;
  return pieces.map((piece) => ({
    ...piece,
    start: lowerBound(from, piece.start),
    end: lowerBound(from, piece.end),
  }));
}

/** For after nodes or cells have changed their numbers. */
export function markStale(extras: readonly Extra[]): Extra[] {
  return extras.map((extra) => extra.indexed ? { ...extra, stale: true } : extra);
}
