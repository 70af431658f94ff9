/** Relates the sections to one another: which nodes, cells and faces the mesh has, in which zones. */

import { InputError } from "../../io/errors.ts";
import { outOfRange } from "../../io/number_reader.ts";
import { counted, withThousands } from "../../io/wording.ts";
import { lowerBound, maskOf } from "../../mesh/members.ts";
import type { Range } from "../../mesh/model.ts";
import { asOneList } from "../../mesh/util/concatenate.ts";
import { CONDITIONS, SECTION } from "./layout.ts";
import { type FaceRun, inHex } from "./read_faces.ts";
import type { Contents, Span, ZoneLine } from "./read_sections.ts";

/** What a header says of cells and faces that refinement has replaced, and of a solid. */
const INACTIVE_CELLS = 0x20, PARENT_FACES = 0x1f, SOLID = 0x11;
/** Added to the condition of the faces that Fluent cuts from those of sliding interfaces. */
const INTERSECTED = 1000;

export interface Zone extends Partial<ZoneLine> {
  readonly id: number;
}

export interface CellZone extends Zone {
  /** As the file numbers its cells. */
  readonly ranges: Range[];
}

export interface FaceZone extends Zone {
  readonly runs: FaceRun[];
}

/** Sorts the sections of one kind, which must number their items without a gap or a repeat. */
async function countItems(
  { file, totals }: Contents,
  spans: Span[],
  index: number,
  noun: string,
): Promise<number> {
  let count = 0;
  for (const { start, end, offset } of spans.sort((a, b) => a.start - b.start)) {
    if (start !== count) {
      const fault = start < count ? "two zones have" : "no zone has";
      throw await file.error(`${fault} ${noun} ${inHex(Math.min(start, count) + 1)}`, offset);
    }
    count = end;
  }
  const total = totals.get(index);
  if (!total || total.count <= count) return count;
  throw await file.error(
    `this Fluent file declares ${counted(total.count, noun)}, but its zones have ` +
      `${withThousands(count)}: it is cut short or the count is wrong`,
    total.offset,
  );
}

export async function joinNodes(contents: Contents): Promise<Float64Array> {
  const { file, nodes, faces, faceReader: { lastNode } } = contents;
  const count = await countItems(contents, nodes, SECTION.nodes, "node");
  if (count === 0) {
    const reason = contents.skipped.has("results")
      ? "this is a Fluent data file, which has no mesh; name the case that it belongs to"
      : "expected a Fluent mesh, but no section has nodes";
    throw new InputError(file.window.source.name, undefined, reason);
  }
  if (lastNode > count) {
    const span = faces.find(({ runs }) => runs.some((run) => run.nodes.includes(lastNode - 1)));
    throw await file.error(outOfRange("node number", lastNode, count), span?.offset);
  }
  const lists = nodes.map(({ values, width }) => {
    if (width === 3) return values;
    const xyz = new Float64Array(values.length / 2 * 3);
    for (let at = 0; at < values.length; at++) xyz[at + (at >> 1)] = values[at];
    return xyz;
  });
  return asOneList(lists, Float64Array);
}

export class Zones {
  readonly cells: CellZone[] = [];
  readonly faces: FaceZone[] = [];
  /** With those that are left out. */
  cellCount = 0;
  faceCount = 0;
  /** 1 for each that is no part of the mesh; absent if all are. */
  isCellGone: Uint8Array | undefined;
  isFaceGone: Uint8Array | undefined;
  /** For each cell, the last zone that `isBulk` found it beside. */
  #seenBy: Int32Array | undefined;
  #cellStarts: number[] = [];

  private constructor(private readonly contents: Contents) {}

  static async of(contents: Contents): Promise<Zones> {
    const zones = new Zones(contents);
    await zones.#count();
    zones.#leaveOutFormer();
    zones.#gather();
    return zones;
  }

  async #count(): Promise<void> {
    const { contents } = this;
    const { file, cells, faces, totals, faceReader: { lastCell } } = contents;
    this.faceCount = await countItems(contents, faces, SECTION.faces, "face");
    if (this.faceCount === 0) {
      throw await file.error(
        "this Fluent file has no faces, of which its cells are made; " +
          "the lists of nodes that meshio writes in their place are not read",
        cells[0]?.offset,
      );
    }
    this.cellCount = cells.length > 0
      ? await countItems(contents, cells, SECTION.cells, "cell")
      : totals.get(SECTION.cells)?.count ?? lastCell;
    if (lastCell > this.cellCount) {
      const hasIt = ({ c0, c1 }: FaceRun) => c0.includes(lastCell - 1) || c1.includes(lastCell - 1);
      const span = faces.find(({ runs }) => runs.some(hasIt));
      throw await file.error(outOfRange("cell number", lastCell, this.cellCount), span?.offset);
    }
    if (this.cellCount > 2 * this.faceCount) {
      const reason = `${counted(this.faceCount, "face")} cannot make ` +
        counted(this.cellCount, "cell");
      throw await file.error(reason, (cells.at(-1) ?? totals.get(SECTION.cells))?.offset);
    }
    this.#cellStarts = cells.map(({ start }) => start);
  }

  /** A face loses a side that is such a cell, and goes with it if it has no other. */
  #leaveOutFormer(): void {
    const { cells, faces, formerCells, formerFaces, intersectionZones, skipped } = this.contents;
    const inactive = cells.filter(({ type }) => type === INACTIVE_CELLS);
    const replaced = faces.filter(({ type, zone }) =>
      type === PARENT_FACES || type >= INTERSECTED || intersectionZones.has(zone)
    );
    if (inactive.length > 0 && formerCells.length === 0) skipped.add("inactive cell zones");
    if (replaced.length > 0 && formerFaces.length === 0) skipped.add("inactive face zones");
    const lists = [[...inactive, ...formerCells], [...replaced, ...formerFaces]];
    if (lists.flat().length === 0) return;
    const isCellGone = this.isCellGone = maskOf(lists[0], this.cellCount);
    const isFaceGone = this.isFaceGone = maskOf(lists[1], this.faceCount);
    for (const { first, c0, c1 } of faces.flatMap(({ runs }) => runs)) {
      for (let i = 0; i < c0.length; i++) {
        const hadCell = c0[i] >= 0 || c1[i] >= 0;
        if (isFaceGone[first + i] || isCellGone[c0[i]]) c0[i] = -1;
        if (isFaceGone[first + i] || isCellGone[c1[i]]) c1[i] = -1;
        if (hadCell && c0[i] < 0 && c1[i] < 0) isFaceGone[first + i] = 1;
      }
    }
  }

  #gather(): void {
    const { cells, faces, cellLines, faceLines } = this.contents;
    const isLeft = (isGone?: Uint8Array) => ({ start, end }: Range) =>
      !isGone || isGone.subarray(start, end).includes(0);
    for (const [id, ranges] of Map.groupBy(cells.filter(isLeft(this.isCellGone)), zoneOf)) {
      const type = ranges[0].type === SOLID ? "solid" : "fluid";
      this.cells.push({ id, type, ...cellLines.get(id), ranges });
    }
    for (const [id, spans] of Map.groupBy(faces.filter(isLeft(this.isFaceGone)), zoneOf)) {
      const type = [...CONDITIONS].find(([, condition]) => condition === spans[0].type)?.[0];
      this.faces.push({ id, type, ...faceLines.get(id), runs: spans.flatMap(({ runs }) => runs) });
    }
  }

  /** The interior zones that only hold the cells together, and are no surface that a user chose. */
  findBulk(): Set<FaceZone> {
    const { bulkZone } = this.contents;
    const inner = this.faces.filter((zone) => zone.type === "interior" && this.#isTwoSided(zone));
    if (bulkZone !== undefined) return new Set(inner.filter(({ id }) => id === bulkZone));
    const most = inner.reduce((size, zone) => Math.max(size, faceCountOf(zone)), 0);
    const isDefault = (zone: FaceZone) =>
      faceCountOf(zone) === most && /interior|internal|int_|^$/i.test(zone.name ?? "");
    return new Set(
      inner.filter((zone) => !this.#partsZones(zone) && (isDefault(zone) || this.#fills(zone))),
    );
  }

  #isTwoSided({ runs }: FaceZone): boolean {
    return runs.every(({ c0, c1, first }) =>
      (!c0.includes(-1) && !c1.includes(-1)) ||
      c0.every((cell, i) => (cell >= 0 && c1[i] >= 0) || this.isFaceGone?.[first + i])
    );
  }

  /** Whether each face lies between two cell zones. */
  #partsZones({ runs }: FaceZone): boolean {
    const { cells } = this.contents;
    const zoneAt = (cell: number) => cells[lowerBound(this.#cellStarts, cell + 1) - 1]?.zone;
    return runs.every(({ c0, c1 }) =>
      c0.every((cell, i) => cell < 0 || zoneAt(cell) !== zoneAt(c1[i]))
    );
  }

  /** A cell beside a surface has about one face on it, and one amid the bulk has three or more. */
  #fills(zone: FaceZone): boolean {
    const seenBy = this.#seenBy ??= new Int32Array(this.cellCount);
    let [sides, cells] = [0, 0];
    for (const list of zone.runs.flatMap(({ c0, c1 }) => [c0, c1])) {
      for (const cell of list) {
        if (cell < 0) continue;
        if (seenBy[cell] !== zone.id) cells++;
        seenBy[cell] = zone.id;
        sides++;
      }
    }
    return sides > 2 * cells;
  }
}

function zoneOf({ zone }: Span): number {
  return zone;
}

function faceCountOf({ runs }: FaceZone): number {
  return runs.reduce((total, { c0 }) => total + c0.length, 0);
}
