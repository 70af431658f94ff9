/** Reads the records of a text file. */

import type { ReadContext } from "../../../codec/format.ts";
import { reportStrayText } from "../../../codec/kit/stray_text.ts";
import { InputError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { counted } from "../../../io/wording.ts";
import { findAxes } from "../coordinates.ts";
import { readFaces } from "../read_faces.ts";
import type { Column, Connectivity, DataSet } from "../zone.ts";
import { countOn, PassedOver, SOLUTION_ONLY, ZoneList } from "../zone_list.ts";
import { NumberScanners, readValues, SYNTAX } from "./values.ts";
import { isNumber, isRecord, type Word, Words } from "./words.ts";
import { readZoneHeader, type ZoneHeader } from "./zone_header.ts";

export async function readText(source: Source, context: ReadContext): Promise<DataSet> {
  return new TextFile(await Scanner.open(source, SYNTAX), context).read();
}

class TextFile {
  readonly #words: Words;
  readonly #numbers: NumberScanners;
  readonly #passedOver = new PassedOver();
  #title: string | undefined;
  #variables: string[] | undefined;
  #list: ZoneList | undefined;
  /** The time of the first zone that is not static, whose values stay in memory. */
  #firstTime: number | undefined;
  /** The values of the zones of one later time, by their offsets. Others are parsed again. */
  #latest = { time: NaN, values: new Map<number, Promise<Float64Array[]>>() };

  constructor(private readonly scanner: Scanner, private readonly context: ReadContext) {
    this.#words = new Words(scanner);
    this.#numbers = new NumberScanners(scanner);
  }

  async read(): Promise<DataSet> {
    const { scanner, context } = this;
    for (let word; (word = await this.#words.next());) {
      if (isRecord(word)) await this.#record(word);
      else if (word.key === "VARIABLE") await this.#readVariables(word.start);
      else if (isNumber(word) && !this.#list) {
        scanner.seek(word.start);
        await this.#zone(word.start);
      } else if (await this.#isTail(word)) break;
    }
    if (!this.#list) throw await this.#words.unexpected("a ZONE", undefined);
    this.#passedOver.report(scanner.window.source, context);
    const { variables, axes, zones } = this.#list;
    return { title: this.#title, variables, axes, zones };
  }

  /** Numbers past a zone's end mean that its header is wrong, and so are its values. */
  async #isTail(word: Word): Promise<boolean> {
    const expected = "a record such as ZONE";
    if (isNumber(word)) {
      throw await this.#words.unexpected(`${expected} after all that the zone announces`, word);
    }
    await this.#skipToRecord();
    if (!this.#list || await this.#words.peek()) throw await this.#words.unexpected(expected, word);
    const { source } = this.scanner.window;
    if ("ZONE".startsWith(word.key || "?")) {
      this.context.unread(`${source.name} seems cut short: it ends in "${word.key}"`);
    } else await reportStrayText(source, word.start, this.context);
    return true;
  }

  async #record({ key, start }: Word): Promise<void> {
    const words = this.#words;
    if (key === "ZONE") await this.#zone(start);
    else if (key === "TITLE") await this.#readTitle();
    else if (key === "VARIABLES") await this.#readVariables(start);
    else if (key === "FILETYPE") {
      const type = await words.value(key);
      if (/^SOL/i.test(type.text)) throw await this.scanner.error(SOLUTION_ONLY, start);
    } else if (key.endsWith("AUXDATA")) {
      if (key === "VARAUXDATA") await words.value(key);
      this.#passedOver.addAuxiliary((await words.value(key)).text);
      await words.value(key);
    } else {
      this.#passedOver.add(key === "TEXT" ? "text" : key === "GEOMETRY" ? "geometry" : "label set");
      await this.#skipToRecord();
    }
  }

  async #skipToRecord(): Promise<void> {
    for (let word; (word = await this.#words.peek()) && !isRecord(word);) await this.#words.next();
  }

  /** A title may lack its quotes, and be several words or none. */
  async #readTitle(): Promise<void> {
    const words = this.#words;
    await words.acceptEquals();
    const parts: string[] = [];
    for (let word; (word = await words.peek()) && !isRecord(word);) {
      if (word.key !== "" && !/^[^]*[a-z]/i.test(word.text) && this.#variables) break;
      parts.push(word.text);
      await words.next();
      if (word.key === "") break;
    }
    this.#title ??= parts.join(" ");
  }

  /** Files that were joined end to end repeat the list. */
  async #readVariables(start: number): Promise<void> {
    const words = this.#words;
    await words.acceptEquals();
    const names: string[] = [];
    for (let word; (word = await words.peek()) && !isRecord(word) && !isNumber(word);) {
      await words.next();
      // A unit may follow a name that has no quotes.
      if (/^[([]/.test(word.key) && names.length > 0) names[names.length - 1] += ` ${word.text}`;
      else names.push(word.text.trim());
    }
    if (this.#list && names.join("\n") !== this.#list.variables.join("\n")) {
      throw await this.scanner.error("these variables differ from those of the zones above", start);
    }
    this.#variables = names;
  }

  async #openList(): Promise<ZoneList> {
    const { scanner, context } = this;
    // As in Tecplot, the first row tells how many variables a file has that does not name them.
    if (!this.#variables?.length) {
      const length = await this.#words.firstRowLength();
      this.#variables = Array.from({ length }, (_, i) => `V${i + 1}`);
    }
    const axes = findAxes(this.#variables, context, scanner.window.source);
    return new ZoneList(this.#variables, axes);
  }

  async #zone(start: number): Promise<void> {
    const list = this.#list ??= await this.#openList();
    const { variables, zones } = list;
    const error = (reason: string) => this.scanner.error(reason, start);
    let header = await readZoneHeader(
      this.#words,
      variables.length,
      zones.length,
      this.#passedOver,
    );
    const { sharedFrom, passive, centred, unset, name, strand, time, cellsFrom } = header;
    const stored = [...variables.keys()].filter((one) => !sharedFrom.has(one) && !passive.has(one));
    const { offset } = this.scanner;
    if (header.isUnsized) header = await this.#sized(header, stored.length);
    const numbers = await this.#numbers.at(offset);
    const load = this.#keep(
      offset,
      header,
      stored,
      await readValues(numbers, header, stored, variables),
    );

    const columns: (Column | undefined)[] = variables.map(() => undefined);
    stored.forEach((variable, i) => {
      if (unset.has(variable)) return;
      const on = centred.has(variable) ? "cell" : "node";
      columns[variable] = { on, count: countOn(on, header), load: async () => (await load())[i] };
    });
    for (const [variable, from] of sharedFrom) {
      columns[variable] = await list.sharedColumn(from, variable, header, error);
    }
    const cells = cellsFrom !== undefined && header.type.cell
      ? await list.sharedCells(cellsFrom, header, error)
      : await readCells(numbers, header);
    if (header.hasNeighbours) {
      this.#passedOver.add("list of face neighbours");
      await numbers.skipNumbers(Infinity);
    }
    const end = await endOfNumbers(numbers);
    await list.add({ number: zones.length + 1, name, strand, time, cells, columns, error });
    this.scanner.seek(end);
  }

  async #sized(header: ZoneHeader, width: number): Promise<ZoneHeader> {
    const numbers = await this.#numbers.at(this.scanner.offset);
    const count = await numbers.skipNumbers(Infinity);
    const nodeCount = count / width;
    if (!Number.isInteger(nodeCount) || count === 0) {
      const found = counted(count, "number");
      throw await numbers.error(`the zone has no size, and its ${found} make no rows of ${width}`);
    }
    return { ...header, nodeCount, cellCount: Math.max(1, nodeCount - 1), size: [nodeCount, 1, 1] };
  }

  /** Returns what gives a zone's values again. */
  #keep(
    offset: number,
    header: ZoneHeader,
    stored: readonly number[],
    values: Float64Array[],
  ): () => Promise<Float64Array[]> {
    const { time, strand } = header;
    const loaded = Promise.resolve(values);
    if (time === undefined || strand === 0 || time === (this.#firstTime ??= time)) {
      return given(loaded);
    }
    this.#valuesAt(time).set(offset, loaded);
    return this.#parser(offset, header, stored, time);
  }

  /** A function of its own, so that its closure does not hold the values. */
  #parser(
    offset: number,
    header: ZoneHeader,
    stored: readonly number[],
    time: number,
  ): () => Promise<Float64Array[]> {
    const parse = async () => {
      const scanners = new NumberScanners(await Scanner.open(this.scanner.window.source, SYNTAX));
      return readValues(await scanners.at(offset), header, stored, this.#variables ?? []);
    };
    return () => {
      const known = this.#valuesAt(time);
      const values = known.get(offset) ?? parse();
      known.set(offset, values);
      return values;
    };
  }

  #valuesAt(time: number): Map<number, Promise<Float64Array[]>> {
    if (this.#latest.time !== time) this.#latest = { time, values: new Map() };
    return this.#latest.values;
  }
}

function given<T>(value: T): () => T {
  return () => value;
}

async function readCells(numbers: Scanner, header: ZoneHeader): Promise<Connectivity> {
  const { type, nodeCount, cellCount, size } = header;
  const shape = { type, nodeCount, cellCount, size };
  if (!type.cell) return shape;
  if (type.width > 0) {
    return { ...shape, elements: await readElements(numbers, cellCount * type.width, nodeCount) };
  }
  const faces = await readFaces(numbers, header, 1);
  // The zones are joined by position, which finds these connections again.
  const count = header.boundaryFaces + 2 * header.boundaryConnections;
  await numbers.ints(count, "connections to other zones");
  return { ...shape, faces };
}

/** MATLAB and NumPy save a table of node numbers as reals. */
async function readElements(
  numbers: Scanner,
  count: number,
  nodeCount: number,
): Promise<Int32Array> {
  const { offset } = numbers;
  const what = "nodes of elements";
  try {
    return await numbers.nodeIndices(count, nodeCount, what);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    numbers.seek(offset);
    const reals = await numbers.reals(count, what).catch(() => Promise.reject(error));
    if (!reals.every((node) => Number.isInteger(node) && node >= 1 && node <= nodeCount)) {
      throw error;
    }
    return new Int32Array(reals).map((node) => node - 1);
  }
}

/** A repeat count may run on past the zone, where no word would show it. */
async function endOfNumbers(numbers: Scanner): Promise<number> {
  const { offset } = numbers;
  if (await numbers.skipNumbers(1) === 0 || numbers.offset > offset) return offset;
  throw await numbers.error("the zone has more numbers than its header announces");
}
