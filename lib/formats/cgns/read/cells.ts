/** The cells of a zone, and the way from the numbers of its elements to them. */

import type { ReadContext } from "../../../codec/format.ts";
import { withThousands } from "../../../io/wording.ts";
import type { CollectedCells } from "../../../mesh/cell_collector.ts";
import { dimensionOf } from "../../../mesh/cell_types.ts";
import { isLeftHanded } from "../../../mesh/grids.ts";
import { listMembers, lowerBound, memberAt, sizeOf } from "../../../mesh/members.ts";
import type { CellBlock, Grid, Mesh } from "../../../mesh/model.ts";
import { structuredBlock } from "../../../mesh/structured.ts";
import { NFACE, NGON, type StoredElement } from "../elements.ts";
import type { TreeNode } from "../tree/node.ts";
import { joinPlaces, type Places, slicePlaces } from "../places.ts";
import { placesIn, type PointSet } from "./point_sets.ts";
import { readStandardCells, type Section, sectionsOf } from "./sections.ts";
import { cellSizeOf, type Zone } from "./zones.ts";

export interface SectionCells {
  /** Absent for a structured zone, and for cells that only their faces name. */
  readonly node?: TreeNode;
  readonly first: number;
  /** For each element its cell in the mesh, or -1 for a face that only bounds polyhedra. */
  readonly cells: Places;
  readonly blocks: readonly CellBlock[];
  /** Its first cell in the mesh. */
  readonly start: number;
}

export class ZoneCells {
  readonly sections: SectionCells[] = [];
  /** The highest of its cells. */
  dimension = 0;
  readonly #ends: number[] = [];
  #top: Places | undefined;

  /** `end` starts as the number of the zone's first cell in the mesh. */
  constructor(readonly zone: Zone, public end: number) {}

  /** Sections must come in the order of their numbers. */
  add(first: number, { blocks, cellOf }: CollectedCells, node?: TreeNode): void {
    const start = this.end;
    for (const { type, count } of blocks) {
      this.end += count;
      this.dimension = Math.max(this.dimension, dimensionOf(type));
    }
    const cells = cellOf?.map((cell) => cell < 0 ? cell : start + cell) ?? { start, end: this.end };
    this.sections.push({ node, first, cells, blocks, start });
    this.#ends.push(first + sizeOf(cells));
  }

  /** The cells of the highest dimension, in the order of their numbers. */
  get top(): Places {
    return this.#top ??= joinPlaces(this.sections.flatMap((section) => this.topOf(section) ?? []));
  }

  topOf({ cells, blocks, start }: SectionCells): Places | undefined {
    const areTop = blocks.map(({ type }) => dimensionOf(type) === this.dimension);
    if (!areTop.includes(true)) return undefined;
    if (!areTop.includes(false)) return cells;
    let end = start;
    const ends = blocks.map(({ count }) => end += count);
    return listMembers(cells).filter((cell) => cell >= 0 && areTop[lowerBound(ends, cell + 1)]);
  }

  /** The cells that a set of elements names, or in a structured zone a set of cells. */
  cellsOf(set: PointSet): Places {
    const { node, box, list = new Int32Array() } = set;
    if (this.zone.isStructured) return placesIn(set, cellSizeOf(this.zone), this.sections[0].start);
    const sectionOf = (number: number): SectionCells => {
      const section = this.sections[lowerBound(this.#ends, number + 1)];
      if (section && number >= section.first) return section;
      throw node.error(`no section has the element ${withThousands(number)}`);
    };
    if (!box) {
      return list.map((number) => {
        const { cells, first } = sectionOf(number);
        return memberAt(cells, number - first);
      });
    }
    const pieces: Places[] = [];
    for (let number = box.low[0]; number <= box.high[0];) {
      const { cells, first } = sectionOf(number);
      const end = Math.min(box.high[0] + 1, first + sizeOf(cells));
      pieces.push(slicePlaces(cells, number - first, end - first));
      number = end;
    }
    return joinPlaces(pieces);
  }
}

/** A left-handed block's cells are flipped, so that they are not inverted. */
export function structuredCells(
  zone: Zone,
  firstCell: number,
  { nodes: { xyz }, dimension }: Pick<Mesh, "nodes" | "dimension">,
  iblank: Int32Array | undefined,
): ZoneCells & { isMirrored?: boolean } {
  const [ni, nj = 1, nk = 1] = zone.size;
  const grid: Grid = { size: [ni, nj, nk], firstNode: zone.nodes.start, iblank };
  const isMirrored = isLeftHanded(xyz, grid, dimension);
  const cells = new ZoneCells(zone, firstCell);
  cells.add(1, { blocks: [structuredBlock(grid, { mirrored: isMirrored })] });
  return Object.assign(cells, { isMirrored });
}

/** `named` has the sets of elements that other nodes of the zone refer to. */
export async function unstructuredCells(
  zone: Zone,
  firstCell: number,
  xyz: Float64Array,
  named: readonly PointSet[],
  { unread }: ReadContext,
): Promise<ZoneCells> {
  const sections = sectionsOf(zone);
  const isPolyhedral = ({ code }: Section) => code === NGON || code === NFACE;
  const found: FoundCells[] = sections.some(isPolyhedral)
    ? await (await import("./face_sections.ts")).readFaceSections(sections, zone, xyz, named)
    : [];
  for (const section of sections.filter((one) => !isPolyhedral(one))) {
    const partly = new Set<StoredElement>();
    found.push({ ...section, ...await readStandardCells(section, zone, (one) => partly.add(one)) });
    for (const { type, width } of partly) {
      const reason = `of elements with ${width} nodes, only those on edges were read, as ${type}`;
      unread(section.node.say(reason), "cells");
    }
  }
  const cells = new ZoneCells(zone, firstCell);
  for (const one of found.sort((a, b) => a.first - b.first)) cells.add(one.first, one, one.node);
  return cells;
}

export interface FoundCells extends CollectedCells {
  readonly node?: TreeNode;
  readonly first: number;
}
