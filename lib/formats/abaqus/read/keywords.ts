/** Keyword lines, fields and names. Outside quotes, letter case and blanks do not count. */

import type { InputError } from "../../../io/errors.ts";

export interface Keyword {
  /** In upper case, with no star and no blanks. */
  readonly name: string;
  /** For a message, as in `*SOLID SECTION`. */
  readonly title: string;
  /** By name, in upper case. A flag's value is empty. */
  readonly parameters: ReadonlyMap<string, string>;
  /** Those of our own comments that stand before it. */
  readonly remarks: readonly string[];
  /** An error at its line. */
  error(reason: string): Promise<InputError>;
}

/** A fault in the data line at hand, which the deck locates. */
export class BadLine extends Error {}

/** Trimmed, with an empty last one after a trailing comma. */
export function fieldsOf(line: string): string[] {
  if (!line.includes('"')) return line.split(",").map((field) => field.trim());
  const fields = [""];
  for (const [piece] of line.matchAll(/"[^"]*"?|,|[^",]+/g)) {
    if (piece === ",") fields.push("");
    else fields[fields.length - 1] += piece;
  }
  return fields.map((field) => field.trim());
}

/** What two spellings of one name have in common. */
export function keyOf(name: string): string {
  return name.replace(/"([^"]*)"|\s+/g, "$1").toUpperCase();
}

export function withoutQuotes(name: string): string {
  return name.replaceAll('"', "");
}

export function parseKeyword(line: string): Pick<Keyword, "name" | "title" | "parameters"> {
  const [first, ...fields] = fieldsOf(line.slice(1));
  const parameters = new Map(
    fields.filter(Boolean).map((field) => {
      const [name] = field.split("=", 1);
      return [keyOf(name), field.slice(name.length + 1).trim()];
    }),
  );
  return { name: keyOf(first), title: `*${first.replace(/\s+/g, " ").toUpperCase()}`, parameters };
}

/** A parameter may be cut short, as in `GEN`. */
export function parameterOf(
  { parameters }: Pick<Keyword, "parameters">,
  name: string,
): string | undefined {
  for (let length = name.length; length >= 3; length--) {
    const value = parameters.get(name.slice(0, length));
    if (value !== undefined) return value;
  }
}

export async function requiredParameter(keyword: Keyword, name: string): Promise<string> {
  const value = parameterOf(keyword, name);
  if (value && keyOf(value)) return value;
  throw await keyword.error(`expected ${name}= on ${keyword.title}, found none`);
}
