/** The items that a binary file is made of. */

import { BinaryReader } from "../../../io/binary/reader.ts";
import { InputError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import { decodeText, readBytes, type Source } from "../../../io/source.ts";
import { quoted, withThousands } from "../../../io/wording.ts";

export const ZONE_MARKER = 299, END_OF_HEADER = 357;

const NEWEST_VERSION = 112, OLDEST_VERSION = 70;

export class BinaryInput {
  private constructor(readonly reader: BinaryReader, readonly version: number) {}

  /** Past the version and the byte order. */
  static async open(source: Source): Promise<BinaryInput> {
    const head = await readBytes(source, 0, 12);
    const magic = decodeText(head.subarray(0, 8));
    const version = Number(magic.slice(5));
    if (!(version >= OLDEST_VERSION && version <= NEWEST_VERSION)) {
      throw new InputError(
        source.name,
        { byte: 5 },
        `expected a version from ${OLDEST_VERSION} to ${NEWEST_VERSION}, ` +
          `found ${quoted(magic.slice(5))}; save the data as text, or for Tecplot 360 2009`,
      );
    }
    const littleEndian = head[8] === 1;
    const reader = new BinaryReader(source, { littleEndian, intBytes: 4, realBytes: 4 });
    reader.seek(8);
    const input = new BinaryInput(reader, version);
    await input.within(1, 1, "the mark of the byte order");
    return input;
  }

  async within(least: number, most: number, what: string): Promise<number> {
    const { reader, reader: { offset } } = this;
    const value = await reader.int(what);
    if (value >= least && value <= most) return value;
    const range = least === most ? least : `${least} to ${withThousands(most)}`;
    throw await reader.error(`expected ${range} as ${what}, found ${value}`, offset);
  }

  count(what: string): Promise<number> {
    return this.within(0, LIMITS.count, `the count of ${what}`);
  }

  async flag(what: string): Promise<boolean> {
    return await this.within(0, 1, `the flag for ${what}`) === 1;
  }

  /** An integer holds each byte, and a zero ends them. */
  async string(what: string): Promise<string> {
    const { reader, reader: { window, layout, offset } } = this;
    const bytes: number[] = [];
    while (bytes.length <= LIMITS.lineBytes) {
      if (window.filled - window.at < 4 && !await window.ensure(4)) await reader.int(what);
      const code = window.view.getInt32(window.at, layout.littleEndian);
      window.at += 4;
      if (code === 0) return decodeText(Uint8Array.from(bytes));
      bytes.push(code);
    }
    const limit = withThousands(LIMITS.lineBytes);
    throw await reader.error(`${what} is past the limit of ${limit} characters`, offset);
  }

  /** The name and the value of an item of auxiliary data. */
  async auxiliary(): Promise<[name: string, value: string]> {
    const name = await this.string("the name of auxiliary data");
    await this.within(0, 0, "the type of auxiliary data");
    return [name, await this.string("the value of auxiliary data")];
  }
}
