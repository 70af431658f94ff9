/** Names for the files beside a case file, which must fit on its lines. */

import { byteLength } from "../../../codec/names.ts";
import { withoutGzip } from "../../../io/file_names.ts";
import { freshName } from "../../../mesh/groups.ts";
import { HASH_LENGTH, hashedName, LONGEST_LINE } from "../../_shared/short_names.ts";
import { fewestWildcards, wildcardsFor } from "../../_shared/wildcards.ts";

/** A word that any reader of case files takes for one file's name, in the folder that it is in. */
export function plainFileName(name: string): string {
  return name.replace(/[^\p{L}\p{N}_.-]/gu, "_").replace(/^(?![\p{L}_])/u, "_");
}

export interface FileRole {
  readonly suffix: string;
  /** The variable's name. */
  readonly label?: string;
  /** Its line in the case file, without file names and set numbers but with their blanks. */
  readonly line: string;
  /** How many files that line names, if more than one. */
  readonly filesOnLine?: number;
}

/** So much of the output's name is kept, where a shortened name has room for it. */
const RECOGNIZABLE = 8;

type NameParts = readonly [stem: string, wildcards: string, suffix: string];

function keyOf(stem: string, suffix: string): string {
  return (stem + suffix).toLowerCase();
}

export class FileNames {
  readonly #taken = new Set<string>();
  readonly #output: string;

  constructor(outputName: string) {
    this.#output = withoutGzip(outputName);
  }

  /**
   * A name of its own, even where letter case does not count. The line has `sets` set numbers, and
   * `steps` is given for a series of files.
   */
  next(role: FileRole, sets = 0, steps?: number): string {
    const { line, filesOnLine = 1 } = role;
    const room = Math.floor((LONGEST_LINE - byteLength(line) - sets * "16 ".length) / filesOnLine);
    const isFree = ([stem, , suffix]: NameParts) => !this.#taken.has(keyOf(stem, suffix));
    let parts = this.#readable(role, room, steps)
      .find((one) => byteLength(one.join("")) <= room && isFree(one));
    const wildcards = steps ? fewestWildcards(steps) : "";
    for (let n = this.#taken.size; !parts || !isFree(parts); n++) {
      const start = plainFileName(this.#output).replaceAll("-", "_");
      parts = [hashedName(start, room - wildcards.length, `${this.#output}/${n}`), wildcards, ""];
    }
    this.#taken.add(keyOf(parts[0], parts[2]));
    return parts.join("");
  }

  /**
   * From the plainest to the shortest. They start with the output's whole name while that fits,
   * since `wing.geo` may well be the Gmsh script that `wing.case` came from.
   */
  *#readable(role: FileRole, room: number, steps?: number): Generator<NameParts> {
    const [usual, fewest] = steps ? [`.${wildcardsFor(steps)}`, fewestWildcards(steps)] : ["", ""];
    const suffix = `.${role.suffix}`;
    const label = role.label?.replace(/[^\w-]/g, "_") ?? "";
    const labelled = (start: string, length = label.length): NameParts => {
      const stem = freshName(label ? `${start}.${label.slice(0, length)}` : start, {
        has: (name) => this.#taken.has(keyOf(name, suffix)),
      });
      return [stem, usual, suffix];
    };
    const plain = plainFileName(this.#output);
    // The specification allows no hyphen in the name of a material file.
    const whole = role.line.startsWith("material") ? plain.replaceAll("-", "_") : plain;
    if (whole === plain) {
      yield labelled(whole);
      for (let length = label.length - 1; length > 0; length--) yield labelled(whole, length);
      yield [`${whole}.${this.#taken.size.toString(36)}`, fewest && `.${fewest}`, ""];
    }
    const left = room - byteLength(labelled("").join(""));
    if (left >= RECOGNIZABLE + HASH_LENGTH) yield labelled(hashedName(whole, left, this.#output));
  }
}
