/** Says whether a solver will accept a mesh. */

import { findTangled } from "../../mesh/geometry/tangled.ts";
import type { FiniteVolumeRules } from "../../codec/holds.ts";
import { type Finding, Report } from "../../codec/report.ts";
import { counted } from "../../io/wording.ts";
import { cellsOfDimension, isFixed, topDimension } from "../../mesh/blocks.ts";
import { isFlat } from "../../mesh/geometry/measure.ts";
import {
  indicesWhere,
  listMembers,
  maskOf,
  sizeOf,
  toMembers,
  unionOf,
} from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { findOwners, findRepeatedFaces } from "../../mesh/topology/face_owners.ts";
import { findRepeats } from "../../mesh/topology/repeated_cells.ts";
import { markedCells } from "../../mesh/marked_cells.ts";
import { type SpottedFinding, Spotter } from "../spots.ts";
import { FaceJudge, type FaceMeasure } from "./faces.ts";
import { FindingList } from "./findings.ts";
import type { QualityLimits } from "./limits.ts";
import { findCoincident, findNotFinite, findUnused } from "./nodes.ts";
import { type CellQuality, judgeShapes } from "./shapes.ts";
import { findTopology, type Topology } from "./topology.ts";
import { findBadValues } from "./values.ts";

/** The measures of faces are null but for solids and for cells in the plane z = 0. */
export interface Quality extends CellQuality {
  /** The angle in degrees between a face's normal and the line between its cells' centres. */
  readonly nonOrthogonality: FaceMeasure | null;
  /** How far that line misses the face's centre, over the face's reach in that direction. */
  readonly skewness: FaceMeasure | null;
}

export interface Checked {
  /** True if there is no fault. Warnings do not count. */
  readonly ok: boolean;
  readonly faults: readonly SpottedFinding[];
  readonly warnings: readonly SpottedFinding[];
  /** What was joined or passed over. */
  readonly notes: readonly Finding[];
  readonly quality: Quality;
  /** The mesh as it was checked, with a part for the cells of each fault. */
  readonly marked: Mesh;
}

interface Connections extends Topology {
  readonly duplicates: Int32Array;
  /** What has judged all sides. */
  readonly judge?: FaceJudge;
}

const NOWHERE: Int32Array = new Int32Array(0);
const NO_BAD_FACES = { repeats: NOWHERE, loose: NOWHERE };

/** `solver` has the demands of a finite-volume solver, which the user's `limit` overrides. */
export async function checkMesh(
  given: Mesh,
  limit: QualityLimits = {},
  solver?: FiniteVolumeRules,
): Promise<Checked> {
  const report = new Report();
  const spotter = Spotter.connected(given, report);
  const { mesh } = spotter;
  const skipped = markedCells(mesh, ["ghost", "blanked"]);
  noteScope(mesh, skipped, report);

  const limits = {
    ...limit,
    nonOrthogonality: limit.nonOrthogonality ?? solver?.nonOrthogonality,
    skewness: limit.skewness ?? solver?.skewness,
  };
  const found = new FindingList(spotter, limits);
  const top = topDimension(mesh);
  const connections = top > 0 ? connectCells(mesh, top, skipped, limits) : undefined;
  const judge = connections?.judge;
  const shapes = judgeShapes(mesh, skipped, limits, judge?.aspects);
  found.fault("nodes.nonfinite", findNotFinite(mesh));
  found.fault("cells.inverted", shapes.inverted);
  found.fault("cells.degenerate", shapes.degenerate);
  // A structured grid closes around an axis with collapsed cells, and its solvers expect them.
  const isStructured = given.blocks.some((block) => isFixed(block) && block.grid);
  found[isStructured ? "warn" : "fault"]("cells.collapsed", shapes.collapsed);
  found.warn("cells.concave", shapes.concave);
  found.warn("cells.clockwise", NOWHERE, shapes.clockwise);
  const unsound = maskOf([shapes.inverted, shapes.degenerate, shapes.concave], skipped.length);
  found.fault("cells.tangled", findTangled(mesh, skipped).filter((cell) => !unsound[cell]));
  if (connections) checkConnections(mesh, skipped, connections, found);
  const faceQuality = judge?.finish() ?? { nonOrthogonality: null, skewness: null };
  if (judge) {
    const turned = found.withoutFaulty(judge.turned.toArray());
    found[solver ? "fault" : "warn"]("faces.turned", listMembers(toMembers(turned)), turned.length);
    const [steep, skewed] = [judge.nonOrthogonal.toSet(), judge.skewed.toSet()];
    // Past its usual limit, a solver only corrects more. Past a right angle, a face is turned.
    const severity = limit.nonOrthogonality === undefined ? "warn" : "fault";
    found[severity]("quality.nonOrthogonality", steep.cells, steep.count);
    found.fault("quality.skewness", skewed.cells, skewed.count);
  }
  found.fault("quality.scaledJacobian", shapes.distorted);
  found.fault("quality.aspectRatio", shapes.stretched);
  found.warn("nodes.unused", findUnused(mesh));
  found.warn("nodes.coincident", findCoincident(mesh, connections?.skin ?? []));
  found.warnings.push(...report.losses.map((loss) => ({ ...loss, examples: [] })));
  found.warnings.push(...await findBadValues(spotter));

  const { faults, warnings } = found;
  return {
    ok: faults.length === 0,
    faults,
    warnings,
    notes: report.notes,
    quality: { ...shapes.quality, ...faceQuality },
    marked: found.withBadGroups(),
  };
}

function noteScope(mesh: Mesh, skipped: Uint8Array, report: Report): void {
  const count = indicesWhere(skipped, 1).length;
  if (count > 0) {
    report.note("cells.blanked", count, `passed over ${counted(count, "blanked or ghost cell")}`);
  }
  const steps = (mesh.frames ?? mesh.motion)?.times.length ?? 0;
  if (steps > 1) {
    const message = `the mesh changes over ${steps} steps, and the first was checked; ` +
      "--step chooses another";
    report.note("times.unchecked", steps - 1, message);
  }
}

function checkConnections(
  mesh: Mesh,
  skipped: Uint8Array,
  { duplicates, overshared, untagged, regions, covered }: Connections,
  found: FindingList,
): void {
  const top = topDimension(mesh);
  const isEachFaceOuter = covered === sizeOf(cellsOfDimension(mesh, top - 1));
  const { repeats, loose } = isEachFaceOuter ? NO_BAD_FACES : findBadFaces(mesh, top, skipped);
  // The shells and beams of a structure may be stacked, branch, and stand free.
  const ofFaces = mesh.isStructure ? "warn" : "fault";
  const ofCells = top < mesh.dimension ? ofFaces : "fault";
  const stacked = listMembers(unionOf([duplicates, repeats]));
  found[duplicates.length > 0 ? ofCells : ofFaces]("cells.duplicate", stacked);
  // Any number of beams may meet at a node, and their free ends are no boundary.
  if (top > 1) {
    found[ofCells]("faces.overshared", overshared.cells, overshared.count);
    found[ofFaces]("faces.unattached", loose);
    found.warn("faces.untagged", untagged.cells, untagged.count);
  }
  if (regions.length > 1) found.warn("cells.disconnected", regions);
}

/** The faces that repeat another, and those that lie on no cell. */
function findBadFaces(mesh: Mesh, top: number, skipped: Uint8Array): typeof NO_BAD_FACES {
  const owners = findOwners(mesh, top);
  return {
    repeats: findRepeatedFaces(owners, skipped),
    loose: owners.faces.filter((face, entry) => owners.owner[entry] < 0 && !skipped[face]),
  };
}

/** The topology of the mesh less its duplicates, whose every side would be a fault of its own. */
function connectCells(
  mesh: Mesh,
  top: number,
  skipped: Uint8Array,
  limits: QualityLimits,
): Connections {
  const hasVolumes = top === 3 || (top === 2 && isFlat(mesh.nodes.xyz));
  const without = (cells: Uint8Array) => {
    const judge = hasVolumes ? new FaceJudge(mesh, top, limits) : undefined;
    return { ...findTopology(mesh, top, cells, judge), judge };
  };
  const topology = without(skipped);
  // Duplicates either overshare the sides that they have with a neighbour, or are a closed region.
  const { overshared, regions, skin } = topology;
  const mayHaveDuplicates = overshared.count > 0 || regions.length > 1 || skin.length === 0;
  const duplicates = mayHaveDuplicates ? findRepeats(mesh, top, skipped).cells : NOWHERE;
  if (duplicates.length === 0) return { ...topology, duplicates };
  const single = skipped.slice();
  for (const cell of duplicates) single[cell] = 1;
  return { ...without(single), duplicates };
}
