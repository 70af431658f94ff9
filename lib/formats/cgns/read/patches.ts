/** What a boundary or a region of a structured zone covers. */

import type { Mesh } from "../../../mesh/model.ts";
import type { BoundarySection } from "../../_shared/boundary/syntax.ts";
import type { ZoneCells } from "./cells.ts";
import type { Label } from "./names.ts";
import type { Claim } from "./parts.ts";
import { type Box, checkBox, type PointSet } from "./point_sets.ts";
import { cellSizeOf, type Zone } from "./zones.ts";

/** Faces or edges of one zone, as boxes of nodes. Their cells are added to `into`. */
export interface Patch {
  readonly zone: Zone;
  readonly boxes: readonly Box[];
  readonly label: Label;
  readonly into: Claim[];
}

/** The number of axes along which a box extends. */
export function rankOf({ low, high }: Box): number {
  return low.filter((index, axis) => index < high[axis]).length;
}

/** The standard has `FaceCenter` count cells, and Pointwise nodes. Only nodes reach the far end. */
export function facesCountNodes(sets: readonly PointSet[], { size }: Zone): boolean {
  return sets.some(({ location, box }) =>
    /^(?:Face|Edge)Center$/.test(location) &&
    box?.high.some((high, axis) => high === size[axis] && box.low[axis] < high)
  );
}

/** Undefined where the set is of nodes or of cells, and not of the faces between them. */
export function boxesOf(
  set: PointSet,
  zone: Zone,
  { isBoundary, countNodes }: { isBoundary: boolean; countNodes: boolean },
): Box[] | undefined {
  const { node, location, box, list = new Int32Array() } = set;
  const { size } = zone;
  const [, letter] = /^([IJK])(?:Face|Edge)Center$/.exec(location) ?? [];
  let boxes: (Box | undefined)[];
  if (letter) {
    const points = box ? [box] : Array.from({ length: list.length / size.length }, (_, i) => {
      const point = [...list.subarray(i * size.length, (i + 1) * size.length)];
      return { low: point, high: point };
    });
    boxes = points.map((one) => across(one, "IJK".indexOf(letter), size));
  } else if (!box) return undefined;
  else if (location === "CellCenter") boxes = [isBoundary ? outerSide(box, zone) : undefined];
  else if (location === "Vertex" || countNodes) boxes = [box];
  else boxes = [outerSide(box, zone) ?? box];
  const found = boxes.filter((one) => one !== undefined);
  for (const one of found) checkBox(node, one, size);
  const areFaces = (one: Box) => rankOf(one) === 1 || rankOf(one) === 2;
  return found.length === boxes.length && found.every(areFaces) ? found : undefined;
}

/** From indices of nodes along one axis and of cells along the others, to those of nodes. */
function across({ low, high }: Box, normal: number, size: readonly number[]): Box {
  return {
    low,
    high: high.map((index, axis) => axis === normal || index === size[axis] ? index : index + 1),
  };
}

/** The side of the zone that a layer of cells lies on. A zone one cell thick has two such sides. */
function outerSide(box: Box, zone: Zone): Box | undefined {
  const { low, high } = box;
  const cells = cellSizeOf(zone);
  const rank = (axis: number) => low[axis] > cells[axis] ? 0 : cells[axis] > 1 ? 1 : 2;
  const [normal] = [...low.keys()]
    .filter((axis) => low[axis] === high[axis] && (low[axis] === 1 || low[axis] >= cells[axis]))
    .sort((a, b) => rank(a) - rank(b));
  if (normal === undefined) return undefined;
  const plane = low[normal] === cells[normal] && low[normal] > 1 ? low[normal] + 1 : low[normal];
  return across(
    { low: low.with(normal, plane), high: high.with(normal, plane) },
    normal,
    zone.size,
  );
}

/** Adds a cell for each face and edge of the patches, once however many name it. */
export async function addPatches(
  mesh: Mesh,
  zones: readonly ZoneCells[],
  patches: readonly Patch[],
): Promise<Mesh> {
  if (patches.length === 0) return mesh;
  const { applyBoundaries } = await import("../../_shared/boundary/apply.ts");
  const structured = zones.filter(({ zone }) => zone.isStructured);
  const numbers = new Map(structured.map(({ zone }, i) => [zone, i + 1]));
  const sections = patches.flatMap(({ zone, boxes }, i) =>
    boxes.map(({ low, high }): BoundarySection => ({
      boundary: i + 1,
      block: numbers.get(zone) ?? 0,
      range: [0, 1, 2].flatMap((axis) => [low[axis] ?? 1, high[axis] ?? 1]),
    }))
  );
  const names = patches.map((_, i) => String(i));
  const applied = applyBoundaries(mesh, { names, sections }, patches[0].zone.node.file);
  for (const { name, members } of applied.groups) {
    const { label, into } = patches[Number(name)];
    into.push({ label, members });
  }
  return { ...applied, groups: [] };
}
