/** Goes through the keywords of a legacy file, and collects what each one brings. */

import { passOverStrayText } from "../../../codec/kit/stray_text.ts";
import { counted, quoted, withThousands } from "../../../io/wording.ts";
import { decodeName } from "../legacy_names.ts";
import { lastEnd, type NodeLists, nodeLists } from "./cell_table.ts";
import type { LegacyInput } from "./legacy_arrays.ts";
import { type Reading, type SizedArray, skipped } from "./stored.ts";

export const POLYDATA_KEYWORDS: readonly string[] = [
  "VERTICES",
  "LINES",
  "POLYGONS",
  "TRIANGLE_STRIPS",
];

/** The arrays whose keyword fixes their number of components. */
const WIDTHS = new Map(Object.entries({
  VECTORS: 3,
  NORMALS: 3,
  TENSORS: 9,
  TENSORS6: 6,
  GLOBAL_IDS: 1,
  PEDIGREE_IDS: 1,
  EDGE_FLAGS: 1,
}));

const ATTRIBUTES = [...WIDTHS.keys(), "SCALARS", "COLOR_SCALARS", "TEXTURE_COORDINATES"];
const GRID_KEYWORDS = ["DIMENSIONS", "EXTENT", "ORIGIN", "SPACING", "ASPECT_RATIO"];

const KEYWORDS = [
  ...["DATASET", "POINTS", "X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES", ...GRID_KEYWORDS],
  ...["CELLS", "CELL_TYPES", ...POLYDATA_KEYWORDS],
  ...["POINT_DATA", "CELL_DATA", "FIELD", "LOOKUP_TABLE", "METADATA", ...ATTRIBUTES],
];

export class LegacySections {
  /** Points, coordinates and cell types, by keyword. */
  readonly geometry = new Map<string, SizedArray>();
  readonly lists = new Map<string, NodeLists>();
  /** The size and the placing of a grid. */
  readonly numbers = new Map<string, number[]>();
  /** Where each of those keywords stands. */
  readonly offsets = new Map<string, number>();
  readonly data: Record<"node" | "cell" | "global", SizedArray[]> = {
    node: [],
    cell: [],
    global: [],
  };
  /** Those that were met. */
  readonly keywords = new Set<string>();
  last: string | undefined;
  #place: "node" | "cell" | "global" = "global";
  #rows = 0;

  constructor(readonly input: LegacyInput, readonly reading: Reading) {}

  async readAll(): Promise<this> {
    const { input } = this;
    for (let keyword: string | undefined; (keyword = await input.peekKeyword()) !== undefined;) {
      if (this.offsets.has(keyword)) {
        throw await input.error(`found ${keyword} for the second time`);
      }
      const readGeometry = this.#geometryReader(keyword);
      if (readGeometry) this.offsets.set(keyword, input.scanner.offset);
      const read = readGeometry ?? this.#dataReader(keyword);
      if (!read) {
        if (await passOverStrayText(input.scanner, KEYWORDS, this.reading)) break;
        throw await input.unexpected("a keyword such as CELLS, POINT_DATA or SCALARS");
      }
      this.keywords.add(this.last = keyword);
      await input.scanner.word();
      await read();
    }
    return this;
  }

  #geometryReader(keyword: string): (() => Promise<unknown>) | undefined {
    const { input } = this;
    if (keyword === "POINTS" || /^[XYZ]_COORDINATES$/.test(keyword)) {
      return async () => {
        const [rows, type] = [await input.count("points"), await input.type()];
        const components = keyword === "POINTS" ? 3 : 1;
        this.geometry.set(keyword, await input.array({ name: keyword, type, components, rows }));
      };
    }
    if (keyword === "CELL_TYPES") {
      return async () =>
        this.geometry.set(keyword, await this.#indices(keyword, "int", await input.count("cells")));
    }
    if (keyword === "CELLS" || POLYDATA_KEYWORDS.includes(keyword)) {
      return async () => this.lists.set(keyword, await this.#nodeLists(keyword));
    }
    if (!GRID_KEYWORDS.includes(keyword)) return undefined;
    return async () => {
      const numbers = [...await input.scanner.reals(keyword === "EXTENT" ? 6 : 3, keyword)];
      if (!numbers.every(Number.isFinite)) throw await input.error(`expected a finite ${keyword}`);
      this.numbers.set(keyword, numbers);
    };
  }

  #dataReader(keyword: string): (() => Promise<unknown>) | undefined {
    if (keyword === "FIELD") return () => this.#field();
    if (keyword === "POINT_DATA" || keyword === "CELL_DATA") {
      return async () => {
        this.#place = keyword === "POINT_DATA" ? "node" : "cell";
        this.#rows = await this.input.count(keyword === "POINT_DATA" ? "points" : "cells");
      };
    }
    if (this.#place === "global") return undefined;
    if (keyword === "LOOKUP_TABLE") return () => this.#lookupTable();
    return ATTRIBUTES.includes(keyword) ? () => this.#attribute(keyword) : undefined;
  }

  #indices(name: string, type: string, rows: number): Promise<SizedArray> {
    return this.input.array({ name, type, rows, components: 1, holdsIndices: true });
  }

  async #nodeLists(keyword: string): Promise<NodeLists> {
    const { input } = this;
    const [count, size] = [await input.count("cells"), await input.count("values")];
    if (!await input.startsNextLine("OFFSETS")) {
      return countedLists(await this.#indices(keyword, "int", size), count);
    }
    await input.expect("OFFSETS");
    const offsets = await this.#indices("OFFSETS", await input.type(), count);
    await input.expect("CONNECTIVITY");
    const connectivity = await this.#indices("CONNECTIVITY", await input.type(), size);
    const starts = await offsets.read(Int32Array, count);
    const last = await lastEnd(starts, offsets);
    if (starts[0] > 0 || last !== size) {
      const found = `${withThousands(starts[0] ?? 0)} to ${withThousands(last)}`;
      throw await offsets.error(
        `expected offsets from 0 to ${withThousands(size)}, found ${found}`,
      );
    }
    return nodeLists(starts.subarray(1), await connectivity.read(Int32Array, size), connectivity);
  }

  async #field(): Promise<void> {
    const { input } = this;
    await input.name();
    for (let left = await input.count("arrays"); left > 0; left--) {
      const word = await input.word("the name of an array");
      if (word === "NULL_ARRAY") continue;
      const name = decodeName(word);
      const [components, rows] = [await input.count("components", 1), await input.count("rows")];
      const array = await input.anyArray({ name, components, rows, type: await input.type() });
      if (array) this.data[this.#place].push(array);
    }
  }

  /** Colours are bytes in a binary file, and fractions in text. */
  get #colourType(): string {
    return this.input.isBinary ? "unsigned_char" : "float";
  }

  async #attribute(keyword: string): Promise<void> {
    const { input } = this;
    const name = await input.name();
    let components = WIDTHS.get(keyword) ??
      (keyword === "SCALARS" ? 1 : await input.count("components", 1));
    const type = keyword === "COLOR_SCALARS" ? this.#colourType : await input.type();
    if (keyword === "SCALARS") {
      if (await input.peekKeyword() !== "LOOKUP_TABLE") {
        components = await input.count("components", 1);
      }
      await input.expect("LOOKUP_TABLE");
      await input.name();
    }
    const array = await input.anyArray({ name, type, components, rows: this.#rows });
    if (!array) return;
    const isFractions = keyword === "COLOR_SCALARS" && !input.isBinary;
    this.data[this.#place].push(
      isFractions ? await this.#asBytes(array) : { ...array, isGeometric: WIDTHS.has(keyword) },
    );
  }

  /** VTK writes any scalars of bytes as colours, and their text holds each byte over 255. */
  async #asBytes(array: SizedArray): Promise<SizedArray> {
    // The array keeps its parsed values, so they change in place.
    const values = await array.read(Float64Array, array.rows * array.components);
    if (!values.every((value) => value >= 0 && value <= 1)) return array;
    let rounded = 0;
    for (let i = 0; i < values.length; i++) {
      const scaled = 255 * values[i];
      values[i] = Math.round(scaled);
      if (Math.abs(values[i] - scaled) > 0.01) rounded++;
    }
    if (rounded > 0) {
      const message = `the colours ${quoted(array.name)} were rounded to bytes, as VTK does`;
      this.reading.report.note("fields.colours", rounded, message);
    }
    return { ...array, type: "UInt8" };
  }

  async #lookupTable(): Promise<void> {
    const { input } = this;
    const [name, rows] = [await input.name(), await input.count("colours")];
    await input.array({ name, rows, type: this.#colourType, components: 4 });
    input.extras.push(skipped(`the colour table ${quoted(name)}`));
  }
}

/** Below version 5 each list follows its length. The lengths are squeezed out in place. */
async function countedLists(array: SizedArray, count: number): Promise<NodeLists> {
  const values = await array.read(Int32Array, array.rows);
  const ends = new Int32Array(Math.min(count, values.length));
  const lists = squeezeOutLengths(values, ends);
  const kept = lists > 0 ? ends[lists - 1] : 0;
  if (lists !== count || kept + lists !== values.length) {
    throw await array.error(
      `expected ${counted(count, "list")} with ${withThousands(values.length)} values in all, ` +
        `but their lengths stop fitting after ${withThousands(lists)}`,
      Math.min(kept + lists, values.length - 1),
    );
  }
  return {
    ends,
    nodes: values.subarray(0, kept),
    error: (reason, list) => array.error(reason, list === 0 ? 0 : ends[list - 1] + list),
  };
}

/** Returns the number of lists that fit. */
function squeezeOutLengths(values: Int32Array, ends: Int32Array): number {
  let list = 0;
  for (let from = 0, to = 0; list < ends.length; ends[list++] = to) {
    const size = values[from++];
    if (!(size >= 0 && size <= values.length - from)) break;
    for (const end = to + size; to < end;) values[to++] = values[from++];
  }
  return list;
}
