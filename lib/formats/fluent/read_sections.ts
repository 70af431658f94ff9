/** Reads the sections, which may come in any order, without relating one to another. */

import { unquoted } from "../../io/wording.ts";
import type { Range } from "../../mesh/model.ts";
import { BULK_COMMENT, SECTION } from "./layout.ts";
import { FaceReader, type FaceRun } from "./read_faces.ts";
import type { SectionReader } from "./section_reader.ts";

/** The nodes, cells or faces of one section, numbered from 0. A zone may have several sections. */
export interface Span extends Range {
  readonly zone: number;
  /** The fourth number of the header: a face zone's condition, or a cell zone's state. */
  readonly type: number;
  /** Where the section starts. */
  readonly offset: number;
}

export interface NodeSpan extends Span {
  readonly values: Float64Array;
  readonly width: number;
}

export interface FaceSpan extends Span {
  readonly runs: FaceRun[];
}

export interface Pairs {
  /** A face and its shadow, in turn, numbered from 1. */
  readonly faces: Int32Array;
  readonly offset: number;
}

export interface ZoneLine {
  readonly type: string;
  readonly name?: string;
}

const SETTINGS = "the solver's settings";
const HISTORY = "the history of refinement";
const INTERSECTIONS = "the intersections of sliding interfaces";

/** What the sections that are not read hold. */
const SUBJECTS: Readonly<Record<number, string>> = {
  11: "edge zones",
  37: SETTINGS,
  38: SETTINGS,
  40: "partitions",
  60: SETTINGS,
  64: SETTINGS,
  300: "results",
};

/** Counts and flags that Fluent works out from the mesh. */
const DERIVED = [33, 41];

export class Contents {
  readonly nodes: NodeSpan[] = [];
  readonly cells: Span[] = [];
  readonly faces: FaceSpan[] = [];
  readonly pairs: Pairs[] = [];
  /** Both kinds of zone should share one set of ids, but not every writer sees to it. */
  readonly cellLines = new Map<number, ZoneLine>();
  readonly faceLines = new Map<number, ZoneLine>();
  /** By the index of the section, what its header of zone 0 declares. */
  readonly totals = new Map<number, { count: number; offset: number }>();
  /** What was refined, and what Fluent made by cutting two interfaces against each other. */
  readonly formerCells: Range[] = [];
  readonly formerFaces: Range[] = [];
  readonly intersectionZones = new Set<number>();
  readonly skipped = new Set<string>();
  readonly faceReader = new FaceReader();
  dimension: number | undefined;
  /** Known only in a file of ours. */
  bulkZone: number | undefined;
  readonly #zoneLines: [id: string, line: ZoneLine][] = [];

  private constructor(readonly file: SectionReader) {}

  static async read(file: SectionReader): Promise<Contents> {
    const contents = new Contents(file);
    while (await file.next()) {
      const subject = await contents.#readSection();
      if (await file.leave() && subject) contents.skipped.add(subject);
    }
    contents.#matchZoneLines();
    return contents;
  }

  /** The ids that name zones are decimal, but some writers have them in hexadecimal like the rest. */
  #matchZoneLines(): void {
    const zones = new Set([...this.cells, ...this.faces].map(({ zone }) => zone));
    const idOf = (id: string, radix: number) => parseInt(id, /\D/.test(id) ? 16 : radix);
    const matches = (radix: number) =>
      this.#zoneLines.filter(([id]) => zones.has(idOf(id, radix))).length;
    const radix = matches(16) > matches(10) && matches(16) >= zones.size ? 16 : 10;
    for (const [id, line] of this.#zoneLines) {
      const isOfCells = /^(?:fluid|solid|porous|dead)$/.test(line.type);
      (isOfCells ? this.cellLines : this.faceLines).set(idOf(id, radix), line);
    }
  }

  /** Returns what the rest of the section holds, if leaving that out is a loss. */
  async #readSection(): Promise<string | void> {
    const { file } = this;
    switch (file.index) {
      case SECTION.comment:
      case SECTION.program:
        this.bulkZone ??= await file.numberAfter(BULK_COMMENT);
        return;
      case SECTION.dimension:
        this.dimension = Number(await file.word());
        return;
      case SECTION.machine:
        file.littleEndian = (await file.words())[0] === "60";
        return;
      case SECTION.nodes:
        return this.#readNodes();
      case SECTION.cells:
        return this.#readCells();
      case SECTION.faces:
        return this.#readFaces();
      case SECTION.pairs:
        return this.#readPairs();
      case SECTION.caseZone:
      case SECTION.meshZone:
        await this.#readZoneLine();
        return "the conditions of zones";
      case SECTION.cellTree:
        this.formerCells.push(await this.#range());
        return HISTORY;
      case SECTION.faceTree:
        this.formerFaces.push(await this.#range());
        return HISTORY;
      case SECTION.interfaceFaces:
        this.formerFaces.push(await this.#range());
        return INTERSECTIONS;
      case SECTION.interfaceZone:
        this.intersectionZones.add(Number((await file.words())[0]));
        return INTERSECTIONS;
    }
    if (!DERIVED.includes(file.index)) return SUBJECTS[file.index] ?? `section ${file.label}`;
  }

  async #range(): Promise<Range> {
    const [first, last] = await this.file.header("first last");
    return { start: Math.max(0, first - 1), end: last };
  }

  /** Undefined for a header that only declares a total, or a zone with nothing in it. */
  async #span(): Promise<{ span: Span; fifth?: number } | undefined> {
    const { file } = this;
    const [zone, first, last, type = 0, fifth] = await file.header("zone first last");
    const offset = file.start;
    if (zone === 0) {
      this.totals.set(file.index, { count: last, offset });
      if (file.index === SECTION.nodes && fifth) this.dimension ??= fifth;
    }
    if (zone === 0 || last === 0 || last === first - 1) return undefined;
    if (first === 0 || last < first) {
      throw await file.error(`expected a range of numbers from 1 up, found ${first} to ${last}`);
    }
    return { span: { zone, start: first - 1, end: last, type, offset }, fifth };
  }

  async #readNodes(): Promise<void> {
    const { file } = this;
    const { span, fifth } = await this.#span() ?? {};
    const body = span && await file.body();
    if (!body) return;
    const width = fifth || this.dimension;
    if (width !== 2 && width !== 3) {
      throw await file.error(`expected nodes of dimension 2 or 3, found ${width ?? "none stated"}`);
    }
    const count = span.end - span.start;
    await body.checkCount(count, "r".repeat(width), "nodes");
    this.nodes.push({ ...span, width, values: await body.reals(count * width, "coordinates") });
    await file.endBody(body, "the last node of the zone");
  }

  /** The faces tell the shapes of cells, so a list of those is not needed. */
  async #readCells(): Promise<void> {
    const header = await this.#span();
    if (header) this.cells.push(header.span);
  }

  async #readFaces(): Promise<void> {
    const { file, faceReader: reader } = this;
    const { span, fifth = this.dimension === 2 ? 2 : 0 } = await this.#span() ?? {};
    const body = span && await file.body();
    if (!body) return;
    if (fifth === 1 || fifth > 5) {
      throw await file.error(`expected a face type of 0, 2, 3, 4 or 5, found ${fifth}`);
    }
    reader.nodeLimit = this.totals.get(SECTION.nodes)?.count || reader.nodeLimit;
    reader.cellLimit = this.totals.get(SECTION.cells)?.count || reader.cellLimit;
    const { start: first, end } = span;
    const runs = await reader.read(body, { first, count: end - first, size: fifth % 5 });
    this.faces.push({ ...span, runs });
    await file.endBody(body, "the last face of the zone");
  }

  async #readPairs(): Promise<void> {
    const { file } = this;
    const { start, end } = await this.#range();
    const body = end > start && await file.body();
    if (!body) return;
    const faces = await body.ints(2 * (end - start), "paired faces");
    this.pairs.push({ faces, offset: file.start });
    await file.endBody(body, "the last pair of faces");
  }

  /** A number after the name is the domain. */
  async #readZoneLine(): Promise<void> {
    const [id = "", word, ...rest] = await this.file.words();
    if (!/^[\da-f]{1,10}$/i.test(id) || !word) {
      throw await this.file.error("expected (id type name) as the header of a zone");
    }
    if (rest.length > 1 && /^\d+$/.test(rest[rest.length - 1])) rest.pop();
    const type = word.toLowerCase();
    this.#zoneLines.push([id, {
      type: type === "internal" ? "interior" : type,
      name: unquoted(rest.join(" ")) || undefined,
    }]);
  }
}
