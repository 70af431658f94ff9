/** The `key=value` pairs of a zone in a text file, in today's form and the older ones. */

import { LIMITS } from "../../../io/limits.ts";
import { parseNumber } from "../../../io/text/number_words.ts";
import { alternatives, quoted } from "../../../io/wording.ts";
import { gridCellCount } from "../../../mesh/structured.ts";
import { type Shape, UNDEFINED_ITEM, ZONE_TYPES, type ZoneType } from "../zone.ts";
import { type PassedOver, undefinedVariables } from "../zone_list.ts";
import { isNumber, isRecord, type Word, type Words } from "./words.ts";

export interface ZoneHeader extends Shape {
  readonly name?: string;
  readonly strand?: number;
  readonly time?: number;
  readonly isByPoint: boolean;
  /** An ordered zone with no size runs to the next record. */
  readonly isUnsized: boolean;
  /** Variables count from 0, and zones from 1. */
  readonly centred: ReadonlySet<number>;
  readonly passive: ReadonlySet<number>;
  /** Stored, but only as a stand-in. */
  readonly unset: ReadonlySet<number>;
  readonly sharedFrom: ReadonlyMap<number, number>;
  readonly cellsFrom?: number;
  readonly faceCount: number;
  readonly faceNodeCount?: number;
  /** Faces that adjoin other zones, and the cells that they adjoin. */
  readonly boundaryFaces: number;
  readonly boundaryConnections: number;
  readonly hasNeighbours: boolean;
}

const KEYS: readonly string[] = (
  "T I J K N NODES E ELEMENTS FACES ZONETYPE ET F DATAPACKING DT C COLOR D NV VARLOCATION " +
  "VARSHARELIST CONNECTIVITYSHAREZONE PASSIVEVARLIST STRANDID SOLUTIONTIME PARENTZONE AUXDATA " +
  "TOTALNUMFACENODES NUMCONNECTEDBOUNDARYFACES TOTALNUMBOUNDARYCONNECTIONS FACENEIGHBORMODE " +
  "FACENEIGHBORCONNECTIONS FEFACENEIGHBORSCOMPLETE"
).split(" ");

/** Tecplot takes the start of a keyword for the whole, as in `NODE=` and `ET=QUAD`. */
function completed(start: string, keywords: readonly string[]): string | undefined {
  const fitting = keywords.filter((keyword) => start.length >= 3 && keyword.startsWith(start));
  return keywords.includes(start) ? start : fitting.length === 1 ? fitting[0] : undefined;
}

class Pairs {
  readonly #values = new Map<string, Word>();

  constructor(private readonly words: Words, private readonly variableCount: number) {}

  async read(passedOver: PassedOver): Promise<void> {
    const { words } = this;
    for (let word; (word = await words.peek()) && !isNumber(word) && !isRecord(word);) {
      await words.next();
      let key = completed(word.key, KEYS);
      if (!key) {
        const reason = `a zone has no key ${quoted(word.text)}; ${alternatives(word.key, KEYS)}`;
        throw await words.scanner.error(reason, word.start);
      }
      if (key === "AUXDATA") {
        key = (await words.value(key)).text;
        passedOver.addAuxiliary(key);
        key = `AUXDATA ${key}`;
      }
      this.#values.set(key, await words.value(key));
    }
  }

  word(...keys: string[]): Word | undefined {
    return keys.map((key) => this.#values.get(key)).find((word) => word);
  }

  async real(key: string): Promise<number | undefined> {
    const word = this.word(key);
    const value = word && parseNumber(word.text);
    if (!word || Number.isFinite(value)) return value;
    throw await this.words.unexpected(`a number as ${key}`, word);
  }

  async count(...keys: string[]): Promise<number | undefined> {
    const word = this.word(...keys);
    if (!word) return undefined;
    const value = parseNumber(word.text) ?? NaN;
    if (Number.isInteger(value) && value >= 0 && value <= LIMITS.count) return value;
    throw await this.words.unexpected(`a whole number up to ${LIMITS.count} as ${keys[0]}`, word);
  }

  /** The variables of a list such as `1-3,5`. */
  async variables(key: string, list: string): Promise<number[]> {
    const found = new Set<number>();
    for (const item of list.replace(/\s*-\s*/g, "-").match(/[^\s,()[\]]+/g) ?? []) {
      const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(item) ?? [];
      if (!(Number(first) >= 1 && Number(last) <= this.variableCount)) {
        const expected = `variables from 1 to ${this.variableCount} in ${key}`;
        throw await this.words.unexpected(expected, this.word(key));
      }
      for (let number = Number(first); number <= Number(last); number++) found.add(number - 1);
    }
    return [...found];
  }

  /** The items of `([1-3]=a, [5], 6=b)`. A value may be left out, or else the brackets. */
  async assignments(key: string): Promise<[number, string | undefined][]> {
    const found = new Map<number, string | undefined>();
    const items = /(\[[^[\]]*\]|\b\d+(?:-\d+)?(?=\s*=))\s*(?:=\s*(\w+))?/g;
    for (const [, list, value] of this.word(key)?.key.matchAll(items) ?? []) {
      for (const variable of await this.variables(key, list)) found.set(variable, value);
    }
    return [...found];
  }

  async centred(): Promise<Set<number>> {
    const word = this.word("VARLOCATION");
    const places = /[[=]/.test(word?.key ?? "")
      ? await this.assignments("VARLOCATION")
      : [...word?.key.match(/\w+/g)?.entries() ?? []];
    if (places.some(([, place = ""]) => !/^(?:CELL|NOD)/.test(place))) {
      throw await this.words.unexpected("NODAL or CELLCENTERED in VARLOCATION", word);
    }
    return new Set(places.flatMap(([variable, place]) => place?.[0] === "C" ? variable : []));
  }

  async type(): Promise<ZoneType> {
    const word = this.word("ZONETYPE", "ET");
    const keywords = ZONE_TYPES.map(({ keyword }) => keyword);
    const hasElements = this.word("F")?.key.startsWith("FE") || this.word("E", "ELEMENTS");
    const given = word?.text.toUpperCase() ?? (hasElements ? "FEQUADRILATERAL" : "ORDERED");
    const keyword = completed(given, keywords) ?? completed(`FE${given}`, keywords);
    if (keyword) return ZONE_TYPES[keywords.indexOf(keyword)];
    throw await this.words.unexpected(`one of ${keywords.join(", ")} as the zone's type`, word);
  }

  /** The default was POINT before zones had a ZONETYPE, and has been BLOCK since. */
  async isByPoint(mustBeBlock: boolean): Promise<boolean> {
    const word = this.word("DATAPACKING", "F");
    if (!word) {
      if (mustBeBlock || !this.word("ZONETYPE")) return !mustBeBlock;
      return await this.words.firstRowLength() === this.variableCount;
    }
    const packing = /^(?:FE)?(POINT|BLOCK)$/i.exec(word.text)?.[1].toUpperCase();
    if (packing === "BLOCK" || (packing && !mustBeBlock)) return packing === "POINT";
    const expected = packing ? "BLOCK, since the zone has cell-centred values," : "POINT or BLOCK";
    throw await this.words.unexpected(`${expected} as the packing`, word);
  }
}

/** Reads from after the word ZONE. `previous` is the number of the zone before this one. */
export async function readZoneHeader(
  words: Words,
  variableCount: number,
  previous: number,
  passedOver: PassedOver,
): Promise<ZoneHeader> {
  const { offset } = words.scanner;
  const pairs = new Pairs(words, variableCount);
  await pairs.read(passedOver);
  const type = await pairs.type();
  const need = async (...keys: string[]): Promise<number> => {
    const count = await pairs.count(...keys);
    if (count !== undefined) return count;
    throw await words.scanner.error(`a zone of type ${type.keyword} needs ${keys[0]}`, offset);
  };
  const size = [
    await pairs.count("I") ?? 1,
    await pairs.count("J") ?? 1,
    await pairs.count("K") ?? 1,
  ] as const;
  const shape: Shape = type.cell
    ? {
      type,
      nodeCount: await need("NODES", "N", "I"),
      cellCount: await need("ELEMENTS", "E", "J"),
    }
    : { type, size, nodeCount: size[0] * size[1] * size[2], cellCount: gridCellCount(size) };

  const repeated = pairs.word("D")?.key ?? "";
  const sharedFrom = new Map<number, number>();
  for (const variable of await pairs.variables("D", repeated.replace("FECONNECT", ""))) {
    sharedFrom.set(variable, previous);
  }
  for (const [variable, zone] of await pairs.assignments("VARSHARELIST")) {
    sharedFrom.set(variable, Number(zone ?? previous));
  }
  const cellsFrom = repeated.includes("FECONNECT")
    ? previous
    : await pairs.count("CONNECTIVITYSHAREZONE") || undefined;
  const listsFaces = type.cell !== undefined && type.width === 0;
  const centred = await pairs.centred();
  const strand = await pairs.real("STRANDID");
  return {
    ...shape,
    name: pairs.word("T")?.text,
    strand: strand !== undefined && strand >= 0 ? strand : undefined,
    time: await pairs.real("SOLUTIONTIME"),
    isByPoint: await pairs.isByPoint(
      centred.size > 0 || (listsFaces && !pairs.word("DATAPACKING")),
    ),
    isUnsized: !type.cell && !pairs.word("I", "J", "K"),
    centred,
    passive: new Set(
      await pairs.variables("PASSIVEVARLIST", pairs.word("PASSIVEVARLIST")?.key ?? ""),
    ),
    unset: undefinedVariables(pairs.word(`AUXDATA ${UNDEFINED_ITEM}`)?.text),
    sharedFrom,
    cellsFrom,
    faceCount: listsFaces && cellsFrom === undefined ? await need("FACES") : 0,
    faceNodeCount: await pairs.count("TOTALNUMFACENODES"),
    boundaryFaces: await pairs.count("NUMCONNECTEDBOUNDARYFACES") ?? 0,
    boundaryConnections: await pairs.count("TOTALNUMBOUNDARYCONNECTIONS") ?? 0,
    hasNeighbours: Boolean(await pairs.count("FACENEIGHBORCONNECTIONS")),
  };
}
