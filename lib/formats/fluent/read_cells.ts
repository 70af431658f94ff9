/** Makes the cells, and cells of the faces that are in parts. */

import { recordAdjacency } from "../../codec/kit/face_mesh/adjacency.ts";
import { CellAssembler } from "../../codec/kit/face_mesh/cell_assembler.ts";
import { FaceTally } from "../../codec/kit/face_mesh/face_tally.ts";
import { assembleTetrahedra } from "../../codec/kit/face_mesh/tetrahedra.ts";
import type { InputError } from "../../io/errors.ts";
import { counted } from "../../io/wording.ts";
import { CellCollector, type CollectedCells } from "../../mesh/cell_collector.ts";
import { sideTypeOf } from "../../mesh/cell_types.ts";
import { indicesWhere, listMembers, toMembers, unionOf } from "../../mesh/members.ts";
import type { FixedCellType, Members, Range } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { CellFaces } from "../../mesh/topology/solids.ts";
import { type FaceRun, inHex } from "./read_faces.ts";
import type { Contents } from "./read_sections.ts";
import type { FaceZone, Zones } from "./read_zones.ts";

export interface ZonedCells extends Pick<CollectedCells, "blocks"> {
  /** Of each zone. */
  readonly members: Members[];
}

class OpenCell extends Error {
  constructor(readonly cell: number, readonly faceCount: number) {
    super();
  }
}

/** Uses up `runs`, so that each can be freed once its cells have its faces. */
export async function assembleCells(
  runs: FaceRun[],
  zones: Zones,
  contents: Contents,
): Promise<ZonedCells> {
  const { isCellGone } = zones;
  const { dimension } = contents.faceReader;
  const kept = isCellGone && indicesWhere(isCellGone, 0);
  const count = kept?.length ?? zones.cellCount;
  // For each cell of the file, how many of those before it are kept.
  const before = isCellGone && new Int32Array(isCellGone.length + 1);
  if (before) {
    isCellGone.forEach((isGone, cell) => before[cell + 1] = before[cell] + 1 - isGone);
    for (const list of runs.flatMap(({ c0, c1 }) => [c0, c1])) {
      list.forEach((cell, i) => list[i] = cell < 0 ? cell : before[cell]);
    }
  }
  let cells: CollectedCells;
  try {
    cells = asTetrahedra(runs, count) ?? assembleInTurn(runs, count, dimension ?? 3);
  } catch (error) {
    if (!(error instanceof OpenCell)) throw error;
    throw await refuseCell(kept?.[error.cell] ?? error.cell, error.faceCount, contents);
  }
  const membersOf = ({ start, end }: Range): Members =>
    placed(cells, before ? { start: before[start], end: before[end] } : { start, end }, 0);
  const members = zones.cells.map(({ ranges }) => unionOf(ranges.map(membersOf)));
  return { blocks: cells.blocks, members };
}

function asTetrahedra(runs: readonly FaceRun[], count: number): CollectedCells | undefined {
  const made = assembleTetrahedra(runs, count);
  if (!made) return undefined;
  const block = { type: "tetra4", count, nodes: made.nodes } as const;
  if (!hasBaffles(runs)) recordAdjacency(block, made.across);
  return { blocks: [block] };
}

/** Whether two triangles that have one cell each lie on the same nodes. */
function hasBaffles(runs: readonly FaceRun[]): boolean {
  const outer = new FaceTable();
  let count = 0;
  for (const { nodes, c0, c1 } of runs) {
    if (!c0.includes(-1) && !c1.includes(-1)) continue;
    for (let i = 0; i < c0.length; i++) {
      if ((c0[i] < 0) === (c1[i] < 0)) continue;
      if (outer.add(nodes.subarray(3 * i, 3 * i + 3), 3) !== count++) return true;
    }
  }
  return false;
}

function assembleInTurn(runs: FaceRun[], count: number, dimension: 2 | 3): CollectedCells {
  const tally = new FaceTally(count);
  for (const { offsets, c0, c1 } of runs) for (const cells of [c0, c1]) tally.add(offsets, cells);
  const cells = new CellAssembler(tally, count, (...given) => new OpenCell(...given), dimension);
  const isFlat = dimension === 2;
  runs.reverse();
  for (let run = runs.pop(); run; run = runs.pop()) {
    cells.add(run, run.c0, isFlat ? "outward" : "inward");
    cells.add(run, run.c1, isFlat ? "inward" : "outward");
  }
  return cells.finish();
}

function refuseCell(cell: number, faceCount: number, contents: Contents): Promise<InputError> {
  const { cells, faces, file, faceReader } = contents;
  const need = faceReader.dimension === 2 ? "do not make one ring around it" : "cannot close it";
  return file.error(
    `cell ${inHex(cell + 1)} has ${counted(faceCount, "face")}, which ${need}`,
    (cells.find(({ end }) => cell < end) ?? faces[0]).offset,
  );
}

/** Each points out of its c0, or out of its only cell. `first` is the number that the first gets. */
export function collectFaces(
  faceZones: readonly FaceZone[],
  { isFaceGone }: Zones,
): { blocks: CollectedCells["blocks"]; membersFrom(first: number): Members[] } {
  const cells = new CellCollector();
  const face = new CellFaces();
  const ranges = faceZones.map(({ runs }): Range => {
    const start = cells.count;
    for (const { first, offsets, nodes, c0, c1 } of runs) {
      for (let i = 0; i < c0.length; i++) {
        if (isFaceGone?.[first + i]) continue;
        const size = offsets[i + 1] - offsets[i];
        face.clear();
        face.add(
          nodes,
          offsets[i],
          offsets[i + 1],
          size > 2 ? c0[i] >= 0 : c0[i] < 0 && c1[i] >= 0,
        );
        cells.add(sideTypeOf(size) as FixedCellType | "polygon", face.nodes.data, size);
      }
    }
    return { start, end: cells.count };
  });
  const collected = cells.finish();
  return {
    blocks: collected.blocks,
    membersFrom: (first) => ranges.map((range) => placed(collected, range, first)),
  };
}

/** The cells that a range in the order of the file has become. */
function placed({ cellOf }: CollectedCells, range: Range, first: number): Members {
  return cellOf
    ? toMembers(listMembers(range).map((index) => first + cellOf[index]))
    : { start: first + range.start, end: first + range.end };
}
