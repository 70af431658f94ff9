/** Makes one cell of those that lie on the same nodes, in all their groups. */

import { counted, listed, quoted } from "../../../io/wording.ts";
import { blockFinder, cellCount, cellNodes, isFixed, topDimension } from "../../../mesh/blocks.ts";
import { cellInfo } from "../../../mesh/cell_types.ts";
import { mapSeries } from "../../../mesh/fields.ts";
import { listMembers } from "../../../mesh/members.ts";
import type { Field, Mesh, Values } from "../../../mesh/model.ts";
import { findRepeats, type Repeats } from "../../../mesh/topology/repeated_cells.ts";
import { joining } from "../../../ops/core/index_map.ts";
import { remap, replaceCells } from "../../../ops/core/remap.ts";
import type { FitContext, FitStep } from "../../holds.ts";
import { ownersOf } from "../known_sides.ts";
import { conforms } from "./conformity.ts";
import { passedOver, surveyOf } from "./survey.ts";

export const joinRepeatedCells: FitStep = (mesh, context) => {
  const survey = surveyOf(mesh, context);
  if (conforms(survey)) return mesh;
  const { top, fillsSpace } = survey;
  const repeats = findRepeats(mesh, top, passedOver(mesh));
  if (top !== 2 || fillsSpace) return join(mesh, repeats, "cell", context);
  // Two faces back to back on a surface may each close a body of their own.
  const blockOf = blockFinder(mesh);
  const cornersOf = (cell: number): Int32Array => {
    const { block, start } = blockOf(cell);
    const size = isFixed(block) ? cellInfo(block.type).corners.length : undefined;
    return cellNodes(block, cell - start).subarray(0, size);
  };
  const isOpposite = (cell: number, original: number): boolean => {
    const [mine, [first, second]] = [cornersOf(cell), cornersOf(original)];
    return mine[(mine.indexOf(first) + 1) % mine.length] !== second;
  };
  return join(mesh, bySide(repeats, isOpposite), "cell", context);
};

/** The two faces of a baffle lie on different cells, and are no repeat. */
export const joinRepeatedFaces: FitStep = (mesh, context) => {
  const { top, direction } = surveyOf(mesh, context);
  if (direction || top === 0) return mesh;
  const { faces, owner, first } = ownersOf(mesh);
  const entries = listMembers({ start: 0, end: faces.length })
    .filter((entry) => first[entry] !== entry);
  const { cells, originals } = bySide(
    { cells: entries, originals: entries.map((entry) => first[entry]) },
    (entry, original) => owner[entry] !== owner[original],
  );
  const asFaces = (list: Int32Array) => list.map((entry) => faces[entry]);
  const noun = ["point", "edge", "face"][top - 1];
  return join(mesh, { cells: asFaces(cells), originals: asFaces(originals) }, noun, context);
};

export const joinRepeatedLowerCells: FitStep = (mesh, context) =>
  ["point", "edge"].slice(0, Math.max(0, topDimension(mesh) - 1)).reduce(
    (single, noun, dimension) => join(single, findRepeats(single, dimension), noun, context),
    mesh,
  );

/** The first that is opposite to an original stays, as the original of the later such ones. */
function bySide(
  { cells, originals }: Repeats,
  isOpposite: (cell: number, original: number) => boolean,
): Repeats {
  const firstOpposite = new Int32Array((cells.at(-1) ?? 0) + 1).fill(-1);
  const own = originals.map((original, i) => {
    if (!isOpposite(cells[i], original)) return original;
    if (firstOpposite[original] < 0) firstOpposite[original] = cells[i];
    return firstOpposite[original];
  });
  const isRepeat = (_: number, i: number): boolean => own[i] !== cells[i];
  return { cells: cells.filter(isRepeat), originals: own.filter(isRepeat) };
}

function join(mesh: Mesh, repeats: Repeats, noun: string, context: FitContext): Mesh {
  const { cells, originals } = repeats;
  if (cells.length === 0) return mesh;
  const roots = listMembers({ start: 0, end: cellCount(mesh) });
  cells.forEach((cell, i) => roots[cell] = originals[i]);
  const message = `joined ${counted(cells.length, `repeated ${noun}`)} to the first on the ` +
    "same nodes, which is now in the groups of both";
  // In a structure each is an element, and adds stiffness.
  if (mesh.isStructure) context.report.lose("cells.overlaid", cells.length, message);
  else context.report.note("cells.repeated", cells.length, message);
  const fields = watchCellNodeValues(mesh, repeats, context);
  return remap({ ...mesh, fields }, { cells: joining(roots) }, context.report);
}

function describeConflicts(total: number, names: string[]): string {
  return `${counted(total, "value")} of ${listed(names.map((name) => quoted(name)))} differed ` +
    "at the nodes of a repeated cell; those of the first were kept";
}

/** `remap` compares the values of joined cells, but not those at their nodes. */
function watchCellNodeValues(
  mesh: Mesh,
  { cells, originals }: Repeats,
  { report }: FitContext,
): Field[] {
  return mesh.fields.map((field) => {
    if (field.on !== "cell-node") return field;
    return mapSeries(field, async (values: Values, step) => {
      const loaded = { ...mesh, fields: [{ ...field, load: () => Promise.resolve(values) }] };
      const kept = remap(loaded, { cells: { from: originals } });
      const gone = replaceCells(loaded, kept.blocks, { from: cells });
      const [first, later] = [await kept.fields[0].load(step), await gone.fields[0].load(step)];
      const count = later.data.filter((value, i) => value !== first.data[i] && !Number.isNaN(value))
        .length;
      if (count > 0) {
        report.loseLazily("fields.joined", { name: field.name, step, count }, describeConflicts);
      }
      return values;
    });
  });
}
