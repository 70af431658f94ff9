/**
 * Settles which cells are elements, and of what type. An element with no section stops a solver,
 * so a cell that only bounds another becomes the face of a surface, or gives way to a node set.
 */

import { attachedTest, flipFaces, ownersOf } from "../../codec/fit/boundary.ts";
import { countCells } from "../../codec/fit/cells.ts";
import type { FitContext, FitStep } from "../../codec/holds.ts";
import { MeshpipeError } from "../../io/errors.ts";
import { counted, listed } from "../../io/wording.ts";
import { cellCount, gatherCells, placedBlocks, topDimension, withIds } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { clipMembers, forEachMember, maskOf, positionOf, sizeOf } from "../../mesh/members.ts";
import type { CellBlock, CellType, FixedBlock, FixedCellType, Mesh } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { replaceCells } from "../../ops/core/remap.ts";
import { type ElementType, elementTypeFor, isCollapsed, usualTypeName } from "./elements.ts";
import { edgesToNodeSets } from "./fit_edges.ts";
import { markedType, typeRecordOf, withTypes } from "./type_records.ts";

export interface ElementChoices {
  readonly chosen: readonly ElementType[];
  readonly lower: string | undefined;
  readonly isForAbaqus: boolean;
}

/** In place of the position of a cell's mark. */
const UNMARKED = -1, FACE = -2;

export function fitElements(choices: ElementChoices): FitStep {
  return (given, context) => {
    const mesh = choices.lower === "elements"
      ? given
      : edgesToNodeSets(given, choices.lower === "sets", context);
    const lost = new Set<string>();
    const { sorted, marks } = sortByMark(mesh, choices, lost);
    const types = new Map<CellBlock, ElementType>();
    const kept = new Set<string>();
    const typeOf = typeChooser(sorted, choices);
    const pointed = pointFaces(sorted, marks, context);
    pointed.blocks.forEach((block, i) => {
      const mark = marks[i];
      if (mark === FACE) return;
      const type = typeOf(block as FixedBlock, mark === UNMARKED ? undefined : mark);
      types.set(block, type);
      kept.add(type.code);
      if (mark !== UNMARKED && mark !== type.code) lost.add(mark);
    });
    reportTypes(given, types, { lost, kept }, choices, context);
    reportPyramids(types, context);
    return withoutFaceIds(withTypes(pointed, types), types, context);
  };
}

type Mark = string | typeof UNMARKED | typeof FACE;

/** Splits the blocks until each has one mark, or only faces of surfaces. */
function sortByMark(
  mesh: Mesh,
  { lower }: ElementChoices,
  lost: Set<string>,
): { sorted: Mesh; marks: Mark[] } {
  const top = topDimension(mesh);
  const groups = mesh.groups.filter(markedType);
  const names = groups.map((group) => markedType(group) ?? "");
  const owners = top < 2 ? undefined : ownersOf(mesh);
  const isAttached = owners && attachedTest(mesh, owners);
  const [blocks, marks, cells]: [CellBlock[], Mark[], [number, Int32Array?][]] = [[], [], []];
  for (const placed of placedBlocks(mesh)) {
    const { block, start } = placed;
    const mayBeFaces = dimensionOf(block.type) === top - 1 && lower !== "elements";
    const own = groups.map(({ members }) => clipMembers(members, placed));
    const labels = new Int32Array(mayBeFaces || own.some(sizeOf) ? block.count : 1).fill(UNMARKED);
    own.forEach((members, mark) =>
      forEachMember(members, (cell) => {
        if (labels[cell - start] === UNMARKED) labels[cell - start] = mark;
        else if (names[labels[cell - start]] !== names[mark]) lost.add(names[mark]);
      })
    );
    if (mayBeFaces && owners && isAttached) {
      // Gmsh writes the boundary of a solid as plane elements, which no solver takes there.
      const yields = names.map((name) =>
        lower === "sets" || elementTypeFor(name, block.type as FixedCellType)?.family === "plane"
      );
      for (let i = 0, entry = positionOf(owners.faces, start); i < block.count; i++, entry++) {
        if ((labels[i] === UNMARKED || yields[labels[i]]) && isAttached(entry)) labels[i] = FACE;
      }
    }
    const distinct = new Set(labels.every((label) => label === labels[0]) ? [labels[0]] : labels);
    for (const label of distinct) {
      const chosen = distinct.size === 1
        ? undefined
        : labels.map((_, i) => i).filter((i) => labels[i] === label);
      blocks.push(chosen ? gatherCells(block, chosen) : block);
      marks.push(label < 0 ? label as Mark : names[label]);
      cells.push([start, chosen]);
    }
  }
  if (cells.every(([, chosen]) => !chosen)) return { sorted: withBlocks(mesh, blocks), marks };
  const from = new IntList(cellCount(mesh));
  cells.forEach(([start, chosen], b) => {
    for (let i = 0; i < blocks[b].count; i++) from.push(start + (chosen ? chosen[i] : i));
  });
  return { sorted: replaceCells(mesh, blocks, { from: from.toArray() }), marks };
}

/** What is known of the sides of cells is kept by the list of blocks, so an equal one is not new. */
function withBlocks(mesh: Mesh, blocks: readonly CellBlock[]): Mesh {
  return blocks.length === mesh.blocks.length ? mesh : { ...mesh, blocks };
}

function pointFaces(mesh: Mesh, marks: readonly Mark[], context: FitContext): Mesh {
  if (!marks.includes(FACE)) return mesh;
  const { faces, outward } = ownersOf(mesh);
  if (!outward.includes(0)) return mesh;
  const faceBlocks = placedBlocks(mesh).filter((_, i) => marks[i] === FACE);
  const isFace = maskOf(faceBlocks, cellCount(mesh));
  const isWrong = (entry: number): boolean => !outward[entry] && isFace[faces[entry]] === 1;
  return flipFaces(mesh, isWrong, "out of their cells", context);
}

/** The user's type comes first, then the block's mark, that of its kind of cell, and the usual. */
function typeChooser(
  { extras, dimension, nodes: { xyz } }: Mesh,
  { chosen, isForAbaqus }: ElementChoices,
): (block: FixedBlock, mark: string | undefined) => ElementType {
  const records = extras.flatMap((extra) => typeRecordOf(extra) ?? []);
  return (block, mark) => {
    const suits = (type: ElementType | undefined): boolean =>
      type !== undefined &&
      (!type.isPlanar || dimension === 2 || block.nodes.every((node) => xyz[3 * node + 2] === 0));
    const wanted = chosen.find(({ type }) => type === block.type);
    if (wanted && !suits(wanted)) {
      throw new MeshpipeError(`${wanted.code} is for cells in the plane z = 0, and these are not`);
    }
    const names = [
      ...mark ? [mark] : [],
      ...records.filter(({ cells }) => cells === block.type).map(({ name }) => name),
      usualTypeName(block.type, dimension, isForAbaqus),
    ];
    return wanted ?? names.map((name) => elementTypeFor(name, block.type)).find(suits)!;
  };
}

/** A type is lost if its cells have changed, but not if they are gone or the user chose another. */
function reportTypes(
  { extras, groups }: Mesh,
  types: ReadonlyMap<CellBlock, ElementType>,
  { lost, kept }: { lost: Set<string>; kept: ReadonlySet<string> },
  { chosen }: ElementChoices,
  { report }: FitContext,
): void {
  const records = extras.flatMap((extra) => typeRecordOf(extra) ?? []);
  const known = new Set([...records.map(({ name }) => name), ...groups.map(markedType)]);
  const retyped = [...types.values()].filter(({ code }) => !known.has(code));
  for (const extra of extras) {
    const record = typeRecordOf(extra);
    if (!record || kept.has(record.name)) continue;
    const isOverruled = records.some(({ cells, name }) => cells === record.cells && kept.has(name));
    if (isOverruled || (retyped.length > 0 && !extra.incidental)) lost.add(record.name);
  }
  for (const name of lost) {
    if (chosen.some(({ type }) => elementTypeFor(name, type))) lost.delete(name);
  }
  if (lost.size > 0) {
    const message = `cells were changed or merged, and lost their element type: ` +
      `${listed([...lost])}; --set types= chooses another`;
    report.lose("extras.types", lost.size, message);
  }
  const bounding = groups.flatMap((group) => markedType(group) ?? [])
    .filter((name) => !kept.has(name) && !lost.has(name));
  if (bounding.length > 0 && chosen.length === 0) {
    const message = `elements of the type ${listed(bounding)} that only bound others became ` +
      "surfaces or node sets; --set lower=elements keeps them";
    report.note("cells.bounding", bounding.length, message);
  }
}

function reportPyramids(types: ReadonlyMap<CellBlock, ElementType>, { report }: FitContext): void {
  const blocks = [...types].filter(([, type]) => isCollapsed(type)).map(([block]) => block);
  if (blocks.length === 0) return;
  const count = countCells(blocks);
  const written = `wrote ${counted(count, "pyramid")} as bricks with the apex repeated`;
  const has = (type: CellType): boolean => [...types.keys()].some((block) => block.type === type);
  if (has("pyramid13") && (has("tetra10") || has("wedge15"))) {
    const message = `${written}; curved ones do not conform to the triangles of other cells, ` +
      "which can put displacements off by some percent";
    report.lose("cells.pyramids", count, message);
  } else report.note("cells.pyramids", count, `${written}, as CalculiX takes them`);
}

function withoutFaceIds(
  mesh: Mesh,
  types: ReadonlyMap<CellBlock, ElementType>,
  { title, report }: FitContext,
): Mesh {
  const count = countCells(mesh.blocks.filter((block) => block.ids && !types.has(block)));
  if (count === 0) return mesh;
  const message = `${title} does not number the faces of a surface, ` +
    `so ${counted(count, "face")} lost the file's own ids`;
  report.lose("ids.cells", count, message);
  return unnumberFaces(mesh);
}

/** Of a mesh that `fitElements` returned: the type of each block that is not faces of surfaces. */
export function elementTypesOf(mesh: Mesh): Map<CellBlock, ElementType> {
  const top = topDimension(mesh);
  const marks = mesh.groups.filter(markedType);
  const records = mesh.extras.flatMap((extra) => typeRecordOf(extra) ?? []);
  const types = new Map<CellBlock, ElementType>();
  for (const { block, start } of placedBlocks(mesh)) {
    const mark = marks.find(({ members }) => positionOf(members, start) >= 0);
    if (!mark && dimensionOf(block.type) < top) continue;
    const name = mark ? markedType(mark) : records.find(({ cells }) => cells === block.type)?.name;
    const type = elementTypeFor(name ?? "", block.type as FixedCellType);
    if (type) types.set(block, type);
  }
  return types;
}

/** `fit` gives ids to all cells once some have them. */
export function unnumberFaces(mesh: Mesh): Mesh {
  const types = elementTypesOf(mesh);
  const isNumberedFace = (block: CellBlock): boolean => !!block.ids && !types.has(block);
  if (!mesh.blocks.some(isNumberedFace)) return mesh;
  const blocks = mesh.blocks.map((one) => isNumberedFace(one) ? withIds(one, undefined) : one);
  return { ...mesh, blocks };
}
