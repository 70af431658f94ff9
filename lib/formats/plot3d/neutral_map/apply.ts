/** Makes a named boundary of each type in a neutral map file. */

import type { ReadContext } from "../../../codec/format.ts";
import { MisfitError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { counted } from "../../../io/wording.ts";
import { distance } from "../../../mesh/geometry/measure.ts";
import { stridesOf } from "../../../mesh/grids.ts";
import type { Grid, Mesh } from "../../../mesh/model.ts";
import { numberedGrids } from "../../_shared/block_numbers.ts";
import { applyBoundaries } from "../../_shared/boundary/apply.ts";
import type { BoundarySection } from "../../_shared/boundary/syntax.ts";
import { sizesLabel } from "../arrays.ts";
import { type BlockFace, type NeutralMap, parseNeutralMap } from "./parse.ts";

/** The types are the names that FUN3D has for its codes. */
const FUN3D_CODES: ReadonlyMap<string, number> = new Map(Object.entries({
  viscous_solid: 4000,
  viscous: 4000,
  tangency: 3000,
  farfield_riem: 5000,
  farfield: 5000,
  freestream: 5050,
  farfield_extr: 5026,
  extrapolate: 5026,
  back_pressure: 5051,
  subsonic_inflow_pt: 7011,
  subsonic_outflow_p0: 7012,
  symmetry_x: 6661,
  symmetry_y: 6662,
  symmetry_z: 6663,
  symmetry_x_strong: 6021,
  symmetry_y_strong: 6022,
  symmetry_z_strong: 6023,
}));

const PERIODIC = 6100;

/** A face that has shrunk to a line bounds nothing. */
const NO_AREA = /^(?:pole|collapsed)/i;

export async function applyNeutralMap(
  mesh: Mesh,
  source: Source,
  context: ReadContext,
): Promise<Mesh> {
  const map = await parseNeutralMap(source);
  const placed = numberedGrids(mesh);
  const grids = placed.map((one) => one?.grid);
  const span = spanAxisOf(map, grids, source);
  const inGrid = ({ range }: BlockFace): number[] =>
    span === undefined ? [...range] : [...range.filter((_, i) => i >> 1 !== span), 1, 1];
  const boundaries = new Map<string, { number: number; code?: number }>();
  const sections: BoundarySection[] = [];
  let pairs = 0;
  for (const { type, faces, line } of map.entries) {
    if (NO_AREA.test(type) || faces[0].normal === span) continue;
    const isJoin = faces.length === 2;
    if (
      isJoin &&
      lieTogether(mesh, faces.map((face) => cornersOf(grids[face.block - 1], inGrid(face))))
    ) continue;
    pairs += +isJoin;
    faces.forEach((face, side) => {
      const name = isJoin ? `periodic_${pairs}${"ab"[side]}` : type;
      const code = isJoin ? PERIODIC : FUN3D_CODES.get(type.toLowerCase().replace(/[\s-]/g, "_"));
      const boundary = boundaries.get(name) ?? { number: boundaries.size + 1, code };
      boundaries.set(name, boundary);
      sections.push({ boundary: boundary.number, block: face.block, range: inGrid(face), line });
    });
  }
  reportBareFaces(map, source, context);
  // A grid that was written beside its own map has these boundaries in its boundary file too.
  const known = new Set(mesh.groups.map(({ name }) => name));
  if ([...boundaries.keys()].every((name) => known.has(name))) return mesh;
  const named = applyBoundaries(
    mesh,
    { names: [...boundaries.keys()], sections },
    source.name,
    placed,
  );
  const groups = named.groups.map((group, i) => {
    const value = i < mesh.groups.length ? undefined : boundaries.get(group.name ?? "")?.code;
    return value === undefined ? group : { ...group, code: { vocabulary: "fun3d", value } };
  });
  return { ...named, groups };
}

/** The map of a grid that is one cell thick also serves its 2D form, which lacks this axis. */
function spanAxisOf(
  { sizes }: NeutralMap,
  grids: readonly (Grid | undefined)[],
  source: Source,
): number | undefined {
  const fits = (change: (size: readonly number[]) => readonly number[]): boolean =>
    sizes.length === grids.length &&
    grids.every((grid, i) => !grid || String(grid.size) === String(change(sizes[i])));
  if (fits((size) => size)) return undefined;
  const span = [0, 1, 2].find((axis) =>
    fits((size) => size[axis] === 2 ? [...size.filter((_, i) => i !== axis), 1] : [])
  );
  if (span !== undefined) return span;
  const found = sizesLabel(sizes.map(([i, j, k]) => [i, j, k] as const));
  const own = sizesLabel(grids.flatMap((grid) => grid ? [grid.size] : []));
  throw new MisfitError(source.name, undefined, `it is for ${found}, and the grid has ${own}`);
}

function cornersOf(grid: Grid | undefined, range: readonly number[]): number[] {
  if (!grid) return [];
  const strides = stridesOf(grid.size);
  return Array.from(
    { length: 8 },
    (_, corner) =>
      strides.reduce(
        (node, stride, axis) => node + stride * (range[2 * axis + (corner >> axis & 1)] - 1),
        grid.firstNode,
      ),
  );
}

/** Such a join is made by position anyway. One whose sides lie apart is periodic. */
function lieTogether({ nodes: { xyz } }: Mesh, [mine, theirs]: number[][]): boolean {
  const gaps = mine.map((node) => Math.min(...theirs.map((other) => distance(xyz, node, other))));
  const size = Math.max(...mine.map((node) => distance(xyz, node, mine[0])));
  // A face that closes on itself has its corners together.
  const reach = 1e-4 * size + 1e-6 * Math.hypot(...xyz.subarray(3 * mine[0], 3 * mine[0] + 3));
  return theirs.length === 0 || gaps.every((gap) => gap <= reach);
}

/** Nothing else would show that the file was cut between two lines. */
function reportBareFaces(
  { sizes, entries }: NeutralMap,
  source: Source,
  { unread }: ReadContext,
): void {
  const area = (counts: readonly number[], normal: number): number =>
    counts.reduce(
      (product, count, axis) => axis === normal ? product : product * Math.max(1, count - 1),
      1,
    );
  const isSide = (block: number, normal: number): boolean => sizes[block - 1][normal] > 1;
  let bare = 0;
  sizes.forEach((size, i) =>
    [0, 1, 2].forEach((normal) => bare += isSide(i + 1, normal) ? 2 * area(size, normal) : 0)
  );
  for (const { block, normal, range } of entries.flatMap(({ faces }) => faces)) {
    const counts = [0, 1, 2].map((axis) => Math.abs(range[2 * axis + 1] - range[2 * axis]) + 1);
    if (isSide(block, normal)) bare -= area(counts, normal);
  }
  if (bare > 0) {
    unread(
      `${source.name} seems cut short: it gives no type to ${counted(bare, "face")} of its blocks`,
      "groups",
    );
  }
}
