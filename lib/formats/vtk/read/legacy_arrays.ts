/** The words and the arrays of a legacy file. Binary arrays are read only when asked for. */

import { BadValue, InputError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import { decodeText, type Source } from "../../../io/source.ts";
import type { Scanner } from "../../../io/text/scanner.ts";
import { quoted, withThousands } from "../../../io/wording.ts";
import type { Extra } from "../../../mesh/model.ts";
import { decodeName } from "../legacy_names.ts";
import { rawFeed } from "./byte_feeds.ts";
import {
  byteLengthOf,
  fillNumbers,
  isReal,
  type NumberType,
  numberTypeNamed,
  refuseUnfit,
} from "./number_types.ts";
import { type Numbers, type NumbersClass, type SizedArray, skipped } from "./stored.ts";

const TYPES = new Map<string, NumberType>(Object.entries(
  {
    bit: "Bit",
    char: "Int8",
    signed_char: "Int8",
    unsigned_char: "UInt8",
    short: "Int16",
    unsigned_short: "UInt16",
    int: "Int32",
    unsigned_int: "UInt32",
    vtkidtype: "Int32",
    long: "Int64",
    unsigned_long: "UInt64",
    float: "Float32",
    double: "Float64",
  } as const,
));

const TEXT_TYPES = ["string", "utf8_string", "variant"];

export interface ArrayHeading {
  readonly name: string;
  /** In lower case, as the file has it. */
  readonly type: string;
  readonly components: number;
  readonly rows: number;
  /** Its values will be asked for as 32-bit integers. */
  readonly holdsIndices?: boolean;
}

type About = Omit<SizedArray, "read" | "error">;

/** Turns the `BadValue` that reading may throw into an error at that value. */
function locatedArray(
  about: About,
  read: SizedArray["read"],
  errorAt: (reason: string, index: number) => Promise<InputError>,
): SizedArray {
  const error = (reason: string, index = 0) =>
    errorAt(`${reason} (in ${quoted(about.name)})`, index);
  return {
    ...about,
    error,
    read: (Out, count) =>
      read(Out, count).catch(async (fault) => {
        throw fault instanceof BadValue ? await error(fault.message, fault.index) : fault;
      }),
  };
}

function binaryArray(about: About, source: Source, start: number): SizedArray {
  const read = async <T extends Numbers>(Out: NumbersClass<T>, count: number): Promise<T> => {
    const out = new Out(count);
    await fillNumbers(out, rawFeed(source, start, quoted(about.name)), about.type, false);
    return out;
  };
  return locatedArray(about, read, (reason, index) => {
    const byte = start + byteLengthOf(about.type, index);
    return Promise.resolve(new InputError(source.name, { byte }, reason));
  });
}

export class LegacyInput {
  /** What had to be skipped. */
  readonly extras: Extra[] = [];
  endsInMetadata = false;

  constructor(readonly scanner: Scanner, readonly isBinary: boolean) {}

  /** Lines mean nothing amid binary data. */
  error(reason: string, offset: number = this.scanner.offset): Promise<InputError> {
    const { name } = this.scanner.window.source;
    if (!this.isBinary) return this.scanner.error(reason, offset);
    return Promise.resolve(new InputError(name, { byte: offset }, reason));
  }

  async unexpected(expected: string): Promise<InputError> {
    return this.error((await this.scanner.unexpected(expected)).reason);
  }

  /** The next keyword in upper case, which is left unread. */
  async peekKeyword(): Promise<string | undefined> {
    let word = await this.scanner.peekWord();
    for (; word?.startsWith("#"); word = await this.scanner.peekWord()) await this.scanner.line();
    return word?.toUpperCase();
  }

  /** Whether a keyword comes next, where binary data could come instead. Nothing is read. */
  async startsNextLine(keyword: string): Promise<boolean> {
    const { scanner } = this;
    const { offset, window } = scanner;
    await scanner.atEnd();
    await window.ensure(keyword.length);
    const found = decodeText(window.bytes.subarray(window.at, window.at + keyword.length));
    scanner.seek(offset);
    return found.toUpperCase() === keyword;
  }

  async expect(keyword: string): Promise<void> {
    if (await this.peekKeyword() !== keyword) throw await this.unexpected(keyword);
    await this.scanner.word();
  }

  async word(what: string): Promise<string> {
    const word = await this.scanner.word();
    if (word === undefined) throw await this.unexpected(what);
    return word;
  }

  async name(): Promise<string> {
    return decodeName(await this.word("a name"));
  }

  async type(): Promise<string> {
    return (await this.word("a type")).toLowerCase();
  }

  async count(what: string, least = 0): Promise<number> {
    const word = await this.scanner.peekWord() ?? "";
    if (!/^\+?\d+$/.test(word) || Number(word) < least || Number(word) > LIMITS.count) {
      throw await this.unexpected(
        `the number of ${what}, from ${least} to ${withThousands(LIMITS.count)}`,
      );
    }
    return Number(await this.scanner.word());
  }

  /** Reads the values that follow a heading. Text is skipped, and gives undefined. */
  async anyArray(heading: ArrayHeading): Promise<SizedArray | undefined> {
    if (!TEXT_TYPES.includes(heading.type)) return this.array(heading);
    await this.#skipStrings(heading);
    await this.#skipMetadata(heading);
    return void this.extras.push(skipped(`the array of strings ${quoted(heading.name)}`));
  }

  async array(heading: ArrayHeading): Promise<SizedArray> {
    const type = TYPES.get(heading.type) ?? numberTypeNamed(heading.type.replace(/^vtktype/, ""));
    if (!type) {
      throw await this.error(`expected a type such as float or int, found ${quoted(heading.type)}`);
    }
    const about = { ...heading, type };
    const array =
      await (this.isBinary
        ? this.#binaryArray(about)
        : this.#asciiArray(about, heading.holdsIndices));
    await this.#skipMetadata(heading);
    return array;
  }

  async #binaryArray(about: About): Promise<SizedArray> {
    const { scanner } = this;
    await scanner.line();
    const start = scanner.offset;
    await this.#skipBytes(byteLengthOf(about.type, about.rows * about.components), about.name);
    return binaryArray(about, scanner.window.source, start);
  }

  /** Text must be parsed to find its end, so its values are kept. */
  async #asciiArray(about: About, holdsIndices = false): Promise<SizedArray> {
    const { scanner } = this;
    const { name, type, rows, components } = about;
    const start = scanner.offset;
    const what = `values of ${quoted(name)}`;
    const isIndices = !isReal(type) && holdsIndices;
    const count = rows * components;
    const values = await (isIndices ? scanner.ints(count, what) : scanner.reals(count, what));
    // deno-lint-ignore require-await
    const read = async <T extends Numbers>(Out: NumbersClass<T>): Promise<T> => {
      if (values instanceof Out) return values;
      const out = new Out(count);
      if (out instanceof Int32Array) refuseUnfit(values);
      out.set(values);
      return out;
    };
    return locatedArray(
      about,
      read,
      (reason, index) => scanner.errorAtValue(reason, start, index, "r"),
    );
  }

  async #skipBytes(length: number, name: string): Promise<void> {
    const { scanner } = this;
    const { remaining } = scanner.window;
    if (length > remaining) {
      throw await this.error(
        `${quoted(name)} needs ${withThousands(length)} bytes, but only ${
          withThousands(remaining)
        } remain: ` +
          "the file is cut short or the count is wrong",
      );
    }
    scanner.seek(scanner.offset + length);
  }

  /** In binary a string follows its length, whose top two bits tell how long that is itself. */
  async #skipStrings({ name, type, rows, components }: ArrayHeading): Promise<void> {
    const { scanner } = this;
    const { window } = scanner;
    await scanner.line();
    for (let left = rows * components; left > 0; left--) {
      if (window.remaining <= 0) throw await this.unexpected(`a string of ${quoted(name)}`);
      if (!this.isBinary || type === "variant") await scanner.line();
      else {
        await window.ensure(8);
        const width = 8 >> (window.bytes[window.at] >> 6);
        const length = window.bytes.subarray(window.at + 1, window.at + width)
          .reduce((total, byte) => 256 * total + byte, window.bytes[window.at] & 63);
        await this.#skipBytes(width + length, name);
      }
    }
  }

  /** It ends at an empty line, except that the name of a component may be one. */
  async #skipMetadata({ name, components }: ArrayHeading): Promise<void> {
    const { scanner } = this;
    if ((await scanner.peekWord())?.toUpperCase() !== "METADATA") return;
    await scanner.line();
    const lines: string[] = [];
    let line: string | undefined;
    while ((line = (await scanner.line())?.trim().toUpperCase())) {
      lines.push(line);
      if (line.startsWith("NAME UNITS_LABEL ")) {
        this.extras.push(skipped(`the unit of ${quoted(name)}`));
      }
      if (line !== "COMPONENT_NAMES") continue;
      this.extras.push(skipped(`the names of the components of ${quoted(name)}`));
      for (let left = components; left > 0 && await scanner.line() !== undefined;) left--;
    }
    this.endsInMetadata = line === undefined && !isWholeMetadata(lines);
  }
}

/** For one that lacks its empty line, which an editor may have removed from the end of the file. */
function isWholeMetadata(lines: readonly string[]): boolean {
  const count = lines.find((line) => line.startsWith("INFORMATION"))?.match(/\d+/)?.[0];
  if (count === undefined) return lines.at(-1) === "COMPONENT_NAMES";
  return lines.filter((line) => line.startsWith("DATA ")).length >= Number(count);
}
