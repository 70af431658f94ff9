/** Decides which of a zone's `NGON_n` elements are cells, and which only bound its polyhedra. */

import { lowerBound } from "../../../mesh/members.ts";
import { NFACE, NGON } from "../elements.ts";
import type { FoundCells } from "./cells.ts";
import { isNamedForType } from "./names.ts";
import type { PointSet } from "./point_sets.ts";
import {
  facesAsCells,
  type FaceSection,
  listsFromParents,
  polygonsOf,
  readFaces,
  readLists,
  solidsOf,
} from "./polyhedra.ts";
import type { Section } from "./sections.ts";
import type { Zone } from "./zones.ts";

export async function readFaceSections(
  sections: readonly Section[],
  zone: Zone,
  xyz: Float64Array,
  named: readonly PointSet[],
): Promise<FoundCells[]> {
  const faces: FaceSection[] = [];
  for (const section of sections) {
    if (section.code === NGON) faces.push(await readFaces(section, zone));
  }
  const areEdges = faces.length > 0 &&
    faces.every(({ nodes, section }) => nodes.length === 2 * section.count);
  const assemble: typeof solidsOf = (lists, from, points, array) =>
    areEdges ? polygonsOf(lists, from, array) : solidsOf(lists, from, points, array);

  const found: FoundCells[] = [];
  for (const section of sections.filter(({ code }) => code === NFACE)) {
    const lists = await readLists(section, areEdges ? 3 : 2);
    found.push({ ...section, ...assemble(lists, faces, xyz, section.connectivity) });
  }
  const lacksCells = faces.length === sections.length &&
    (zone.base.cellDimension === 3 || areEdges);
  const lists = lacksCells && await listsFromParents(faces);
  if (lists) {
    // The cells may be numbered apart from the faces, and so from 1 too.
    const [{ first: low }, last] = [sections[0], sections[sections.length - 1]];
    const isApart = lists.first + lists.offsets.length - 1 <= low;
    const first = isApart ? lists.first : last.first + last.count;
    found.push({ first, ...assemble(lists, faces, xyz, lists.array) });
  }
  const wanted = found.length > 0 ? wantedFaces(faces, named) : [];
  return [
    ...found,
    ...faces.map((one, i) => ({ ...one.section, ...facesAsCells(one, wanted[i]) })),
  ];
}

/** Those that are named, those of no cell, and sections of outer faces that have a name. */
function wantedFaces(faces: readonly FaceSection[], named: readonly PointSet[]): Uint8Array[] {
  const wanted = faces.map(({ uses, section }) => {
    const isBoundary = !isNamedForType(section.node.name) && uses.every((count) => count < 2);
    return uses.map((count) => +(isBoundary || count === 0));
  });
  const ends = faces.map(({ section }) => section.first + section.count);
  const want = (low: number, high: number): void => {
    for (let i = lowerBound(ends, low + 1); faces[i]?.section.first <= high; i++) {
      const { first } = faces[i].section;
      wanted[i].fill(1, Math.max(0, low - first), high - first + 1);
    }
  };
  for (const { box, list = [] } of named) {
    if (box) want(box.low[0], box.high[0]);
    for (const number of list) want(number, number);
  }
  return wanted;
}
