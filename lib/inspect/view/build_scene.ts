/** Makes the scene of a mesh. */

import { counted, withThousands } from "../../io/wording.ts";
import { blockFinder, cellsOfDimension, nodeCount, topDimension } from "../../mesh/blocks.ts";
import { stepCount } from "../../mesh/fields.ts";
import { markedCells } from "../../mesh/marked_cells.ts";
import { forEachMember, sizeOf } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { isCutAway } from "./draw/faces.ts";
import { skippedNodes } from "./field_range.ts";
import type { Legend } from "./legend.ts";
import type { Clip, Scene } from "./scene.ts";
import { atEachTime, type Drawable, loadField, takeRows, withinLimit } from "./scene_fields.ts";
import { sliceMesh, type SlicePlane } from "./slice.ts";
import { centreFinder, findSurface, type Surface } from "./surface.ts";

/** A page has the inner faces of this many solids at most, so that a cut anywhere is filled. */
const MOST_SOLIDS = 100_000;

export type Frame = Pick<Scene, "centre" | "radius">;

export interface SceneRequest {
  readonly title: string;
  readonly frame: Frame;
  readonly legend: Legend;
  readonly fields: readonly Drawable[];
  readonly clip: Clip | null;
  readonly planes: readonly SlicePlane[];
  readonly times: readonly number[];
  stepOf(time: number): number;
  /** It is for a page, where the step and the clip plane can change. */
  readonly interactive: boolean;
}

/** The middle of the finite coordinates, and half their greatest extent. */
export function frameOf({ nodes: { xyz } }: Mesh): Frame {
  const ends = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let i = axis; i < xyz.length; i += 3) {
      if (xyz[i] < low && xyz[i] > -Infinity) low = xyz[i];
      if (xyz[i] > high && xyz[i] < Infinity) high = xyz[i];
    }
    return low <= high ? [low / 2, high / 2] : [0, 0];
  });
  return {
    centre: ends.map(([low, high]) => low + high),
    radius: Math.max(...ends.map(([low, high]) => high - low)) || 1,
  };
}

export async function buildScene(mesh: Mesh, request: SceneRequest): Promise<Scene> {
  const { title, frame, legend, clip, planes, interactive } = request;
  const centreOf = centreFinder(mesh);
  const framed = (value: number, axis: number) => (value - frame.centre[axis]) / frame.radius;
  const top = topDimension(mesh);
  const cells = sizeOf(cellsOfDimension(mesh, top));
  const isFilled = interactive && cells <= MOST_SOLIDS;
  const zonesCutBy = (plane: Clip): Int32Array =>
    legend.entryOf.map((entry, cell) => {
      const centre = Math.fround(framed(centreOf(cell, plane.axis), plane.axis));
      return 2 * entry + +isCutAway(plane, centre);
    });
  const zones = isFilled ? undefined : clip ? zonesCutBy(clip) : legend.entryOf;
  const skipped = markedCells(mesh, ["ghost", "blanked"]);
  const surface = findSurface(mesh, legend, zones, skipped);
  const firstSlice = legend.entries.length - planes.length;
  const slices = planes.map((plane, i) => {
    const start = surface.faceStarts.length - 1;
    sliceMesh(mesh, plane, skipped, (cell, outline) => surface.addCut(cell, outline));
    return { group: firstSlice + i, start, end: surface.faceStarts.length - 1 };
  });

  const last = interactive ? await mesh.particles?.load(stepCount(mesh.particles) - 1) : undefined;
  const rows = {
    node: surface.nodes.origins.toArray(),
    cell: surface.cells.origins.toArray(),
    crossings: surface.crossings,
    particles: (last?.xyz.length ?? 0) / 3,
  };
  const place = (xyz: Float64Array) => takeRows(xyz, 3, rows.node, rows.crossings, framed);
  const { fields, times, remarks } = interactive
    ? withinLimit(mesh, request.fields, request.times, rows)
    : { ...request, remarks: [] as string[] };
  if (interactive && top === 3 && !isFilled) {
    remarks.push(
      `past ${withThousands(MOST_SOLIDS)} cells a cut is hollow, except the one that --clip sets`,
    );
  }
  const motion = mesh.motion ?? { times: [], load: () => Promise.resolve(mesh.nodes.xyz) };
  const positions = await atEachTime(motion, times, place);
  const loaded = [];
  const unseen = {
    cell: skipped,
    node: fields.length > 0 ? skippedNodes(mesh, skipped) : undefined,
    particle: undefined,
  };
  for (const field of fields) {
    loaded.push(await loadField(mesh, field, times, rows, unseen[field.on]));
  }
  const particles = mesh.particles &&
    await atEachTime(
      mesh.particles,
      times,
      ({ xyz }) => Float32Array.from(xyz, (value, i) => framed(value, i % 3)),
    );

  const cellCentres = new Float32Array(3 * rows.cell.length + 3 * surface.dots.length / 2);
  // Only a cut looks at the centres.
  const centred = interactive || clip ? rows.cell.length : 0;
  for (let i = 0; i < 3 * centred; i++) {
    cellCentres[i] = framed(centreOf(rows.cell[i / 3 | 0], i % 3), i % 3);
  }
  return {
    title,
    summary: `${counted(nodeCount(mesh), "node")}, ${counted(cells, "cell")}`,
    ...frame,
    positions,
    faceStarts: surface.faceStarts.toArray(),
    corners: surface.corners.toArray(),
    faceCells: surface.faceCells.toArray(),
    cellGroups: groupCells(surface, legend, cellCentres, positions[0]),
    cellCentres,
    cellIds: idsOf(mesh, interactive ? rows.cell : new Int32Array(0)),
    overlaps: overlapsOf(surface, legend),
    slices,
    particles: particles ?? [],
    particleGroup: particles ? firstSlice - 1 : -1,
    groups: legend.entries,
    fields: loaded,
    times,
    stepNumbers: times.map(request.stepOf),
    remarks,
  };
}

function idsOf(mesh: Mesh, cells: Int32Array): Scene["cellIds"] {
  const blockOf = blockFinder(mesh);
  const isWide = mesh.blocks.some(({ ids }) => ids instanceof Float64Array);
  const ids = isWide ? new Float64Array(cells.length) : new Int32Array(cells.length);
  cells.forEach((cell, i) => {
    const { block, start } = blockOf(cell);
    ids[i] = block.ids?.[cell - start] ?? cell + 1;
  });
  return ids;
}

function overlapsOf(surface: Surface, { parts, entryOf }: Legend): Scene["overlaps"] {
  return parts.flatMap(({ on, members }, group) => {
    if (on === "node") return [];
    const cells = new IntList();
    forEachMember(members, (cell) => {
      if (entryOf[cell] !== group && surface.cells.find(cell) >= 0) {
        cells.push(surface.cells.find(cell));
      }
    });
    return cells.length > 0 ? [{ group, cells: cells.toArray() }] : [];
  });
}

/** Each dot becomes a cell too, after the others, so that it has a group and a centre. */
function groupCells(
  { cells, dots, faceCells, faceStarts, corners }: Surface,
  { entryOf }: Legend,
  centres: Float32Array,
  positions: Float32Array,
): Int32Array {
  const groups = new Int32Array(centres.length / 3);
  const { data: origins, length: count } = cells.origins;
  for (let cell = 0; cell < count; cell++) groups[cell] = entryOf[origins[cell]];
  for (let cell = count, at = 0; cell < groups.length; cell++, at += 2) {
    const face = dots.data[at];
    const node = corners.data[faceStarts.data[face]];
    faceCells.data[3 * face] = cell;
    groups[cell] = dots.data[at + 1];
    for (let axis = 0; axis < 3; axis++) centres[3 * cell + axis] = positions[3 * node + axis];
  }
  return groups;
}
