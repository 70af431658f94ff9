/** Compares two meshes by where their cells are, whatever their formats and numbering. */

import { type Finding, Report } from "../../codec/report.ts";
import { counted } from "../../io/wording.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { isIdentity } from "../../mesh/cell_types.ts";
import { indicesWhere } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { chooseStep } from "../../ops/choose_data.ts";
import { relabelBlocks } from "../../ops/core/remap.ts";
import { markedCells } from "../../mesh/marked_cells.ts";
import { type SpottedFinding, Spotter } from "../spots.ts";
import { matchCells } from "./cell_match.ts";
import { reportFlippedCells, reportMissingCells } from "./cells.ts";
import {
  type Comparison,
  DifferenceList,
  type FieldDifference,
  type Labelled,
  type Side,
} from "./comparison.ts";
import { compareFields } from "./fields.ts";
import { compareGroups } from "./groups.ts";
import { compareLinks } from "./links.ts";
import { followMoves } from "./moved.ts";
import { noteBoxes, reportMoves, reportUnusedNodes } from "./nodes.ts";
import { findPlaces, widestMatch } from "./places.ts";
import { passingTolerances, toleranceFlags, trialTolerance } from "./suggestion.ts";
import { pairTimes } from "./times.ts";
import { type Margin, Tolerance, type ToleranceOptions } from "./tolerance.ts";

export interface DiffOptions extends ToleranceOptions {
  /** The starts of the codes of differences that are only to be noted, such as `groups.`. */
  readonly ignore?: string | readonly string[];
  /** What to call the two meshes in messages; "A" and "B" unless given. */
  readonly labels?: readonly [string, string];
}

export interface DiffResult {
  readonly equal: boolean;
  /** Those of the mesh come first, and then the fields' from the largest down. */
  readonly differences: readonly SpottedFinding[];
  /** Each field of both meshes, the one that differs most first. */
  readonly fields: readonly FieldDifference[];
  /** Where the meshes differ only by a little rounding, the options under which they are equal. */
  readonly wouldPass?: ToleranceOptions;
  /** What differs without making the meshes different. */
  readonly notes: readonly Finding[];
  /** Nodes were at one place within `absolute`, plus `relative` times their largest coordinate. */
  readonly tolerance: Margin;
}

/**
 * Two meshes are equal if they have the same cells at the same places, with the same groups and
 * values. The default tolerance is the rounding of the coarser file.
 *
 * @example
 * ```ts
 * import { createMesh, diff } from "../../../mod.ts";
 *
 * const triangle = (xyz: number[], nodes: number[]) =>
 *   createMesh({
 *     nodes: { xyz: new Float64Array(xyz) },
 *     blocks: [{ type: "triangle3", count: 1, nodes: new Int32Array(nodes) }],
 *   });
 * const a = triangle([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 2]);
 * const b = triangle([0, 1, 0, 1, 0, 0, 0, 0, 0], [1, 0, 2]);
 * console.log((await diff(a, b)).equal); // true
 * ```
 */
export async function diff(a: Mesh, b: Mesh, options: DiffOptions = {}): Promise<DiffResult> {
  const { labels = ["A", "B"] } = options;
  const ignore = [options.ignore ?? []].flat();
  const [mine, theirs] = [{ label: labels[0], mesh: a }, { label: labels[1], mesh: b }];
  const tolerance = new Tolerance(a, b, options);
  const isIgnored = ({ code }: Finding) => ignore.some((prefix) => code.startsWith(prefix));
  const compareWithin = (tolerance: Tolerance): Promise<DifferenceList> =>
    a.frames || b.frames
      ? compareFrames(mine, theirs, tolerance, isIgnored)
      : compare(mine, theirs, tolerance);
  const found = await compareWithin(tolerance);
  const differences = found.differences.filter((one) => !isIgnored(one));
  const ignored = found.differences.filter(isIgnored)
    .map(({ code, count, message }) => ({ code, count, message: `ignored: ${message}` }));
  const isAstray = differences.some(({ code }) => /^nodes\.|^cells\.missing/.test(code));
  const trial = isAstray ? trialTolerance(a, b) : undefined;
  const matched = trial
    ? await compareWithin(new Tolerance(a, b, { ...options, tolerance: trial }))
    : found;
  const wouldPass = differences.length > 0
    ? passingTolerances(matched, isIgnored, options, matched !== found)
    : undefined;
  if (wouldPass) {
    found.note(
      "tolerance.suggested",
      1,
      `they differ only a little, and ${toleranceFlags(wouldPass)} would pass`,
    );
  }
  return {
    equal: differences.length === 0,
    differences,
    fields: found.fields.map(({ isExact: _, ...field }) => field)
      .sort((x, y) => +y.differs - +x.differs || y.relative - x.relative || 0),
    wouldPass,
    notes: [...ignored, ...found.notes],
    tolerance: tolerance.position,
  };
}

/** Where cells change with time, each step is a mesh. The first that differs is reported. */
async function compareFrames(
  a: Labelled,
  b: Labelled,
  tolerance: Tolerance,
  isIgnored: (difference: Finding) => boolean,
): Promise<DifferenceList> {
  const found = new DifferenceList();
  for (const [i, { steps, when }] of pairTimes(a, b, tolerance.time, found).entries()) {
    const { differences, notes, fields, widestMatch } = await compare(
      { ...a, mesh: await chooseStep(a.mesh, steps[0]) },
      { ...b, mesh: await chooseStep(b.mesh, steps[1]) },
      tolerance,
    );
    fields.forEach((field) => found.addField(field));
    found.widestMatch = Math.max(found.widestMatch, widestMatch);
    if (i === 0) found.notes.push(...notes);
    for (const { code, count, message, examples } of differences) {
      if (!code.startsWith("times.")) found.differ(code, count, `${message},${when}`, examples);
    }
    if (differences.some((one) => !isIgnored(one) && !one.code.startsWith("times."))) break;
  }
  return found;
}

async function compare(a: Labelled, b: Labelled, tolerance: Tolerance): Promise<DifferenceList> {
  const reports = [new Report(), new Report()];
  const [mine, theirs] = [a, b].map(({ label, mesh }, i) => ({
    label,
    spotter: Spotter.connected(mesh, reports[i]),
  }));
  const found = await compareAsGiven(mine, theirs, tolerance);
  const conflicts = [a, b].flatMap(({ label }, i) =>
    reports[i].losses.map((loss) => ({ ...loss, message: `in ${label}, ${loss.message}` }))
  );
  // Joining keeps one of the values that pieces have at a node, which could hide a difference.
  const areApartAlike = a.mesh.pieces && b.mesh.pieces && nodeCount(a.mesh) === nodeCount(b.mesh);
  if (
    conflicts.some(({ code }) => code !== "nodes.unjoined") && areApartAlike &&
    found.differences.length === 0
  ) {
    const [first, second] = [a, b].map(({ label, mesh }) => ({
      label,
      spotter: new Spotter(mesh),
    }));
    return compareAsGiven(first, second, tolerance);
  }
  found.notes.push(...conflicts);
  return found;
}

type Spotted = Pick<Side, "label" | "spotter">;

async function compareAsGiven(
  a: Spotted,
  b: Spotted,
  tolerance: Tolerance,
): Promise<DifferenceList> {
  const found = new DifferenceList();
  const [mine, theirs] = [a.spotter, b.spotter];
  const places = findPlaces(mine.mesh.nodes.xyz, theirs.mesh.nodes.xyz, tolerance);
  found.widestMatch = widestMatch(places);
  const moves = followMoves(mine.mesh, theirs.mesh, places);
  const sideA = sideOf(a, places.first.subarray(0, places.split));
  const sideB = sideOf(b, places.first.subarray(places.split));
  const { ofA, ofB, flipped } = matchCells(sideA, sideB);
  const comparison: Comparison = {
    a: { ...sideA, partners: ofA },
    b: { ...sideB, partners: ofB },
    tolerance,
    found,
  };

  reportMoves(comparison, places, moves);
  reportUnusedNodes(comparison, places);
  reportMissingCells(comparison.a, found);
  reportMissingCells(comparison.b, found);
  if (found.differences.length > 0) noteBoxes(comparison, places);
  reportFlippedCells(comparison, flipped);
  compareGroups(comparison);
  compareLinks(comparison);
  await compareFields(comparison, pairTimes(sideA, sideB, tolerance.time, found));
  noteGhosts(sideA, found);
  noteGhosts(sideB, found);
  return found;
}

function sideOf({ label, spotter }: Spotted, places: Int32Array): Side {
  const { mesh } = spotter;
  const isUnchanged = isIdentity(places);
  const placed = isUnchanged ? mesh : { ...mesh, blocks: relabelBlocks(mesh.blocks, places) };
  return { label, mesh, spotter, places, placed, ghosts: markedCells(mesh, ["ghost"]) };
}

function noteGhosts({ label, ghosts }: Side, found: DifferenceList): void {
  const count = ghosts.includes(1) ? indicesWhere(ghosts, 1).length : 0;
  found.note("cells.ghost", count, `passed over ${counted(count, "ghost cell")} of ${label}`);
}
