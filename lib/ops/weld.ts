import { MeshpipeError } from "../io/errors.ts";
import { counted, listed } from "../io/wording.ts";
import { cellCount, nodeCount, topDimension } from "../mesh/blocks.ts";
import { mapSeries } from "../mesh/fields.ts";
import { distance } from "../mesh/geometry/measure.ts";
import { shortestEdges } from "../mesh/geometry/near_nodes.ts";
import { groupLabel, partsOf } from "../mesh/groups.ts";
import { indicesWhere, listMembers, maskOf } from "../mesh/members.ts";
import type { Mesh, Range } from "../mesh/model.ts";
import { findOwners } from "../mesh/topology/face_owners.ts";
import { joinLinks, reportJoinedLinks } from "./connect/links.ts";
import { connect } from "./connect/mod.ts";
import { describeNearestGap } from "./connect/nearest_gap.ts";
import { cellsMayJoin, joinPlaces, pieceLayout } from "./connect/pieces.ts";
import { DEFAULT_TOLERANCE } from "./connect/reach.ts";
import { describeOpenSeams, findSeams } from "./connect/seams.ts";
import { joining } from "./core/index_map.ts";
import { onEachFrame, remap } from "./core/remap.ts";
import { type Reporter, SILENT } from "./core/reporter.ts";

/** The options of `weld`. */
export interface WeldOptions {
  /**
   * A fraction of the shortest edge around either node. The default is 0.001, or more where the
   * file's coordinates are too coarsely rounded for that.
   */
  readonly tolerance?: number;
  /** What becomes of the boundary faces that end up between two cells. The default is `drop`. */
  readonly seam?: "drop" | "keep";
  /** Fails if nothing is joined, or if a seam stays open in part. */
  readonly require?: boolean;
}

/** Joins the boundary nodes that lie together. */
export function weld(
  mesh: Mesh,
  options: WeldOptions = {},
  reporter: Reporter = SILENT,
): Mesh {
  return onEachFrame(
    connect(mesh, reporter),
    (frame, isFirst) => weldFrame(frame, options, isFirst ? reporter : lazyOnly(reporter)),
  );
}

/** For later frames, whose counts would repeat the first's, but whose values may be lost too. */
export function lazyOnly(reporter: Reporter): Reporter {
  return { ...SILENT, loseLazily: (...loss) => reporter.loseLazily(...loss) };
}

/** `inputs` are the node ranges of merged meshes, which are welded only to one another. */
export function weldFrame(
  mesh: Mesh,
  { tolerance: given, seam = "drop", require }: WeldOptions,
  reporter: Reporter,
  inputs?: readonly Range[],
): Mesh {
  const tolerance = given ?? DEFAULT_TOLERANCE;
  const layout = inputs &&
    { ...pieceLayout(mesh, inputs), structured: new Uint8Array(inputs.length + 1) };
  const { places = listMembers({ start: 0, end: nodeCount(mesh) }), gaps } = findSeams(mesh, {
    tolerance: given,
    mayJoin: layout && cellsMayJoin(mesh, layout),
  });
  const open = describeOpenSeams(mesh, gaps, 'a larger "tolerance" closes it');
  if (open && require) throw new MeshpipeError(open);
  if (open) reporter.lose("nodes.unjoined", gaps.length, open);
  const { mesh: matched, roots } = layout
    ? joinPlaces(mesh, places, layout, "seams")
    : { mesh, roots: places };
  const nodes = joining(roots);
  const count = roots.length - nodes.from.length;
  const hint = count === 0
    ? `: none lie within ${tolerance} of an edge's length of another${
      describeNearestGap(mesh, inputs)
    }`
    : "";
  const message = `welding joined ${counted(count, "node")}${hint}`;
  if (count === 0 && require) throw new MeshpipeError(message);
  reporter.note("nodes.welded", count, message);
  if (count === 0) return mesh;
  const links = joinLinks(matched, roots);
  reportJoinedLinks(links, reporter);
  const watched = watchMotion({ ...matched, links: links.links }, roots, tolerance, reporter);
  const welded = remap(watched, { nodes }, reporter);
  return seam === "keep" ? welded : dropSeam(matched, welded, reporter);
}

function describeParting(total: number): string {
  return `welded nodes move apart at later times, so ${counted(total, "position")} had to go; ` +
    "leave a sliding interface unwelded";
}

function watchMotion(mesh: Mesh, roots: Int32Array, tolerance: number, reporter: Reporter): Mesh {
  if (!mesh.motion) return mesh;
  const isJoined = Uint8Array.from(roots, (root, node) => +(root !== node));
  const shortest = shortestEdges(mesh, isJoined);
  const joined = indicesWhere(isJoined, 1);
  const motion = mapSeries(mesh.motion, (xyz: Float64Array, step) => {
    const gap = (at: Float64Array, node: number) => distance(at, node, roots[node]);
    const { length: count } = joined.filter((node) =>
      gap(xyz, node) > gap(mesh.nodes.xyz, node) + tolerance * shortest[node]
    );
    if (count > 0) reporter.loseLazily("nodes.parted", { name: "", step, count }, describeParting);
    return xyz;
  });
  return { ...mesh, motion };
}

/** A face that lay between two cells before the weld is no part of the seam. */
function dropSeam(before: Mesh, after: Mesh, reporter: Reporter): Mesh {
  const top = topDimension(after);
  if (top === 0) return after;
  const { faces, neighbour } = findOwners(after, top);
  if (!neighbour.some((cell) => cell >= 0)) return after;
  const former = findOwners(before, top).neighbour;
  const seam = faces.filter((_, entry) => neighbour[entry] >= 0 && former[entry] < 0);
  if (seam.length === 0) return after;
  const from = indicesWhere(maskOf([seam], cellCount(after)), 0);
  const open = remap(after, { cells: { from } });
  const left = new Set(partsOf(open).map(groupLabel));
  const gone = partsOf(after).map(groupLabel).filter((label) => !left.has(label));
  const emptied = gone.length > 0 ? `, which were all of ${listed(gone)}` : "";
  const message = `dropped ${counted(seam.length, "face")} of the seam${emptied}; ` +
    '"seam": "keep" keeps them';
  reporter.note("cells.seam", seam.length, message);
  return open;
}
