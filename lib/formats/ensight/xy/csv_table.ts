/** The rows of a CSV file as spreadsheets save it. */

import { InputError } from "../../../io/errors.ts";
import { readText, type Source } from "../../../io/source.ts";
import { parseNumber } from "../../../io/text/number_words.ts";
import { quoted } from "../../../io/wording.ts";

export class Row {
  constructor(
    readonly cells: readonly string[],
    readonly file: string,
    readonly line: number,
    readonly separator: string,
  ) {}

  /** The text of a cell, less the apostrophe that `textCell` adds. */
  text(column: number): string {
    return (this.cells[column] ?? "").replace(/^'/, "");
  }

  /** Undefined for anything else. With semicolons as separators, a comma is a decimal comma. */
  numberIfAny(column: number): number | undefined {
    const cell = this.cells[column] ?? "";
    return parseNumber(this.separator === ";" ? cell.replace(",", ".") : cell);
  }

  number(column: number): number {
    const value = this.numberIfAny(column);
    if (value !== undefined) return value;
    const cell = this.cells[column] ?? "";
    const hint = /^[-+]?[\d.]+,\d/.test(cell)
      ? ", which has a comma; save numbers with a point"
      : "";
    throw this.error(`expected a number in column ${column + 1}, found ${quoted(cell)}${hint}`);
  }

  error(reason: string): InputError {
    return new InputError(this.file, { line: this.line }, reason);
  }
}

/** Rows without a value, comments, and Excel's `sep=` line are left out. */
export async function readRows(source: Source): Promise<Row[]> {
  const lines = (await readText(source)).split(/\r\n?|\n/)
    .map((text, i) => ({ text, line: i + 1 }))
    .filter(({ text }) => /[^\s,;"]/.test(text) && !/^(?:sep=.$|#(?:\s|$))/i.test(text));
  // The last row is numbers, in which no name can mislead.
  const sample = (lines.at(-1)?.text ?? "").replace(/"[^"]*"/g, "");
  const separator =
    [";", "\t", "|"].find((one) => sample.includes(one) && lines[0].text.includes(one)) ?? ",";
  return lines.map(({ text, line }) => {
    const cells = splitCells(text, separator);
    if (cells) return new Row(cells, source.name, line, separator);
    throw new InputError(
      source.name,
      { line },
      "a quoted cell must end on the line where it starts",
    );
  });
}

function splitCells(text: string, separator: string): string[] | undefined {
  const cells = [""];
  let isQuoted = false;
  for (let at = 0; at < text.length; at++) {
    const [letter, last] = [text[at], cells.length - 1];
    if (isQuoted && letter === '"' && text[at + 1] === '"') cells[last] += text[at++];
    else if (letter === '"' && (isQuoted || cells[last].trim() === "")) isQuoted = !isQuoted;
    else if (letter === separator && !isQuoted) cells.push("");
    else cells[last] += letter;
  }
  return isQuoted ? undefined : cells.map((cell) => cell.trim());
}
