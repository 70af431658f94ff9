import { UsageError } from "../io/errors.ts";
import { quoted } from "../io/wording.ts";
import type { ParsedArgs } from "./command.ts";

/**
 * The `count` numbers of a flag, with commas or an x between them; undefined if it is not given.
 */
export function numbersOf(parsed: ParsedArgs, flag: string, count: number): number[] | undefined {
  const text = parsed.one(flag);
  if (text === undefined) return undefined;
  const numbers = text.split(/[,x]/i).map((word) => word.trim() === "" ? NaN : Number(word));
  if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
  const wanted = count === 1 ? "a number" : `${count} numbers`;
  throw new UsageError(`--${flag} takes ${wanted}, not ${quoted(text)}`);
}
