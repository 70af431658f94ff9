/** Makes the scene of a mesh. */

import { counted, withThousands } from "../../io/wording.ts";
import { cellsOfDimension, nodeCount, topDimension } from "../../mesh/blocks.ts";
import { allTimes } from "../../mesh/fields.ts";
import { sizeOf } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { isCutAway } from "./draw/faces.ts";
import type { Legend } from "./legend.ts";
import type { Clip, Scene } from "./scene.ts";
import { atEachTime, type Drawable, loadField, withinLimit } from "./scene_fields.ts";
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
  const { title, frame, legend, clip, interactive } = request;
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
  const surface = findSurface(mesh, legend, zones);

  const rows = { node: surface.nodes.origins.toArray(), cell: surface.cells.origins.toArray() };
  const place = (xyz: Float64Array): Float32Array => {
    const out = new Float32Array(3 * rows.node.length);
    for (let i = 0; i < out.length; i++) {
      out[i] = framed(xyz[3 * rows.node[i / 3 | 0] + i % 3], i % 3);
    }
    return out;
  };
  const all = allTimes(mesh);
  const { fields, times, remarks } = withinLimit(
    mesh,
    request.fields,
    interactive ? all : all.slice(0, 1),
    rows,
  );
  if (interactive && top === 3 && !isFilled) {
    remarks.push(
      `past ${withThousands(MOST_SOLIDS)} cells a cut is hollow, except the one that --clip sets`,
    );
  }
  const motion = mesh.motion ?? { times: [], load: () => Promise.resolve(mesh.nodes.xyz) };
  const positions = await atEachTime(motion, times, place);
  const loaded = [];
  for (const field of fields) loaded.push(await loadField(mesh, field, times, rows));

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
    groups: legend.entries,
    fields: loaded,
    times,
    remarks,
  };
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
