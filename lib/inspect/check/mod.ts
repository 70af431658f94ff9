/** Says whether a solver will accept a mesh. */

import { type Finding, Report } from "../../codec/report.ts";
import { counted } from "../../io/wording.ts";
import { cellsOfDimension, isFixed, topDimension } from "../../mesh/blocks.ts";
import { indicesWhere, listMembers, sizeOf, unionOf } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { findOwners, findRepeatedFaces } from "../../mesh/topology/face_owners.ts";
import { findRepeats } from "../../mesh/topology/repeated_cells.ts";
import { markedCells } from "../../mesh/marked_cells.ts";
import { type SpottedFinding, Spotter } from "../spots.ts";
import { FindingList } from "./findings.ts";
import { findCoincident, findNotFinite, findUnused } from "./nodes.ts";
import { judgeShapes, type Quality } from "./shapes.ts";
import { findTopology, type Topology } from "./topology.ts";
import { findBadValues } from "./values.ts";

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

const NOWHERE: Int32Array = new Int32Array(0);
const NO_BAD_FACES = { repeats: NOWHERE, loose: NOWHERE };

export async function checkMesh(given: Mesh): Promise<Checked> {
  const report = new Report();
  const spotter = Spotter.connected(given, report);
  const { mesh } = spotter;
  const skipped = markedCells(mesh, ["ghost", "blanked"]);
  noteScope(mesh, skipped, report);

  const found = new FindingList(spotter);
  const shapes = judgeShapes(mesh, skipped);
  found.fault("nodes.nonfinite", findNotFinite(mesh));
  found.fault("cells.inverted", shapes.inverted);
  found.fault("cells.degenerate", shapes.degenerate);
  // A structured grid closes around an axis with collapsed cells, and its solvers expect them.
  const isStructured = given.blocks.some((block) => isFixed(block) && block.grid);
  found[isStructured ? "warn" : "fault"]("cells.collapsed", shapes.collapsed);
  found.warn("cells.concave", shapes.concave);
  found.warn("cells.clockwise", NOWHERE, shapes.clockwise);
  const skin = checkConnections(mesh, skipped, found);
  found.warn("nodes.unused", findUnused(mesh));
  found.warn("nodes.coincident", findCoincident(mesh, skin));
  found.warnings.push(...report.losses.map((loss) => ({ ...loss, examples: [] })));
  found.warnings.push(...await findBadValues(spotter));

  const { faults, warnings } = found;
  return {
    ok: faults.length === 0,
    faults,
    warnings,
    notes: report.notes,
    quality: shapes.quality,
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

/** Returns the outer sides. */
function checkConnections(
  mesh: Mesh,
  skipped: Uint8Array,
  found: FindingList,
): readonly CellBlock[] {
  const top = topDimension(mesh);
  if (top === 0) return [];
  const { duplicates, overshared, untagged, regions, skin, covered } = connectCells(
    mesh,
    top,
    skipped,
  );
  const isEachFaceOuter = covered === sizeOf(cellsOfDimension(mesh, top - 1));
  const { repeats, loose } = isEachFaceOuter ? NO_BAD_FACES : findBadFaces(mesh, top, skipped);
  found.fault("cells.duplicate", listMembers(unionOf([duplicates, repeats])));
  // Any number of beams may meet at a node, and their free ends are no boundary.
  if (top > 1) {
    found.fault("faces.overshared", overshared.cells, overshared.count);
    found.fault("faces.unattached", loose);
    found.warn("faces.untagged", untagged.cells, untagged.count);
  }
  if (regions.length > 1) found.warn("cells.disconnected", regions);
  return skin;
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
): Topology & { duplicates: Int32Array } {
  const topology = findTopology(mesh, top, skipped);
  // Duplicates either overshare the sides that they have with a neighbour, or are a closed region.
  const { overshared, regions, skin } = topology;
  const mayHaveDuplicates = overshared.count > 0 || regions.length > 1 || skin.length === 0;
  const duplicates = mayHaveDuplicates ? findRepeats(mesh, top, skipped).cells : NOWHERE;
  if (duplicates.length === 0) return { ...topology, duplicates };
  const single = skipped.slice();
  for (const cell of duplicates) single[cell] = 1;
  return { ...findTopology(mesh, top, single), duplicates };
}
