/** The numbers of a zone in a text file. */

import type { Source } from "../../../io/source.ts";
import { decodeText, withSiblings } from "../../../io/source.ts";
import { hasDecimalComma } from "../../../io/text/number_words.ts";
import { Scanner, type TextSyntax } from "../../../io/text/scanner.ts";
import { quoted } from "../../../io/wording.ts";
import { countOn } from "../zone_list.ts";
import type { ZoneHeader } from "./zone_header.ts";

export const SYNTAX: TextSyntax = { comment: "#", listDirected: true };

const SAMPLE_BYTES = 1024, COMMA = 44, SPACE = 32;

/** Gives the scanner that suits a zone's numbers. Those with commas would take the slow path. */
export class NumberScanners {
  #blanked: Scanner | undefined;

  constructor(private readonly plain: Scanner) {}

  async at(offset: number): Promise<Scanner> {
    const { plain, plain: { window } } = this;
    plain.seek(offset);
    await window.ensure(SAMPLE_BYTES);
    const end = Math.min(window.filled, window.at + SAMPLE_BYTES);
    const sample = window.bytes.subarray(window.at, end);
    if (!sample.includes(COMMA)) return plain;
    const numbers = decodeText(sample).split(/^\s*[a-z#]/im, 1)[0];
    if (!numbers.includes(",")) return plain;
    const isDecimal = (line: string) => {
      const words = line.trim().split(/\s+/);
      return words.length > 1 && words.some(hasDecimalComma) && !/,\s/.test(line);
    };
    // The plain scanner names a decimal comma in its error.
    if (!numbers.includes(".") && numbers.split("\n").some(isDecimal)) return plain;
    this.#blanked ??= await Scanner.open(withoutCommas(window.source), SYNTAX);
    this.#blanked.seek(offset);
    return this.#blanked;
  }
}

function withoutCommas(source: Source): Source {
  return {
    ...withSiblings(source, (sibling) => sibling),
    async read(buffer, position) {
      const count = await source.read(buffer, position);
      for (let at = 0; at < count; at++) if (buffer[at] === COMMA) buffer[at] = SPACE;
      return count;
    },
  };
}

/** The values of each of the `stored` variables. */
export async function readValues(
  scanner: Scanner,
  header: ZoneHeader,
  stored: readonly number[],
  names: readonly string[],
): Promise<Float64Array[]> {
  if (header.isByPoint && stored.length > 0) {
    const layout = "r".repeat(stored.length);
    await scanner.checkCount(header.nodeCount, layout, "nodes");
    const columns = stored.map(() => new Float64Array(header.nodeCount));
    await scanner.rows(header.nodeCount, layout, "values at nodes", (batch, rows, first) => {
      columns.forEach((column, c) => copyColumn(batch, c, columns.length, column, first, rows));
    });
    return columns;
  }
  const columns: Float64Array[] = [];
  for (const variable of stored) {
    const count = countOn(header.centred.has(variable) ? "cell" : "node", header);
    columns.push(await scanner.reals(count, `values of ${quoted(names[variable])}`));
  }
  return columns;
}

function copyColumn(
  batch: Float64Array,
  at: number,
  width: number,
  column: Float64Array,
  first: number,
  rows: number,
): void {
  for (let row = 0; row < rows; row++, at += width) column[first + row] = batch[at];
}
