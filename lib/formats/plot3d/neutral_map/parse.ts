/** The text of a neutral map file: the blocks' sizes, and then a line for each boundary. */

import { InputError } from "../../../io/errors.ts";
import { readText, type Source } from "../../../io/source.ts";
import { quoted } from "../../../io/wording.ts";

export interface BlockFace {
  /** From 1. */
  readonly block: number;
  /** The axis across the face. */
  readonly normal: number;
  /** imin imax jmin jmax kmin kmax, from 1. */
  readonly range: readonly number[];
}

export interface MapEntry {
  readonly type: string;
  /** One, or the two that a join has. */
  readonly faces: readonly BlockFace[];
  readonly line: number;
}

export interface NeutralMap {
  readonly sizes: readonly (readonly number[])[];
  readonly entries: readonly MapEntry[];
}

/** For each pair of face numbers, the axis across them and then those of their two ranges. */
const FACE_AXES = [[2, 0, 1], [0, 1, 2], [1, 2, 0]];

/** Construct2D numbers only the four edges of its flat blocks. */
const EDGE_AXES = [[0, 1, 2], [1, 0, 2]];

export async function parseNeutralMap(source: Source): Promise<NeutralMap> {
  const lines = (await readText(source)).split(/\r\n?|\n/)
    .map((text, i) => ({ text: text.replace(/^\s*#.*|[\\,]/g, " ").trim(), line: i + 1 }))
    .filter(({ text }) => text);
  const refuse = (line: number, reason: string) => new InputError(source.name, { line }, reason);
  const numbersAt = (index: number, pattern: RegExp, expected: string): number[] => {
    const { text, line } = lines[index] ?? { line: lines.at(-1)?.line ?? 1 };
    if (text !== undefined && pattern.test(text)) return text.split(/\s+/).map(Number);
    throw refuse(
      line,
      `expected ${expected}, found ${text ? quoted(text) : "the end of the file"}`,
    );
  };
  const [count] = numbersAt(0, /^\d+$/, "the number of blocks");
  const sizes: number[][] = [];
  while (sizes.length < count) {
    const expected = `the number and the three sizes of block ${sizes.length + 1}`;
    sizes.push(numbersAt(1 + sizes.length, /^\d+(?:\s+\d+){2,3}$/, expected).slice(-3));
  }
  const rows = lines.slice(1 + count).map(({ text, line }) => {
    const [, inQuotes, word, rest = ""] = /^(?:['"](.*?)['"]|(\S+))(.*)$/.exec(text) ?? [];
    const numbers = (/^[\s\d]*/.exec(rest)?.[0].match(/\d+/g) ?? []).map(Number);
    if (numbers.length !== 6 && numbers.length !== 12) {
      throw refuse(line, `expected a type and then 6 or 12 numbers, found ${quoted(text)}`);
    }
    const faces = [numbers.slice(0, 6), numbers.slice(6)].filter(({ length }) => length > 0);
    return { type: (inQuotes ?? word).trim(), faces, line };
  });
  const hasEdges = sizes.every((size) => size[2] === 1) &&
    rows.every(({ faces }) =>
      faces.every(([, face, , , low, high]) => face <= 4 && low === 1 && high === 1)
    );
  const entries = rows.map(({ type, faces, line }): MapEntry => ({
    type,
    line,
    faces: faces.map(([block, face, ...ends]) => {
      const [size, axes] = [sizes[block - 1], (hasEdges ? EDGE_AXES : FACE_AXES)[(face - 1) >> 1]];
      if (!size) throw refuse(line, `expected a block from 1 to ${count}, found ${block}`);
      if (!axes) throw refuse(line, `expected a face from 1 to 6, found ${face}`);
      const across = face % 2 === 1 ? 1 : size[axes[0]];
      const along = [[across, across], ends.slice(0, 2), ends.slice(2)];
      const range = [0, 1, 2].flatMap((axis) => along[axes.indexOf(axis)]);
      const bad = range.findIndex((index, i) => index < 1 || index > size[i >> 1]);
      if (bad < 0) return { block, normal: axes[0], range };
      throw refuse(
        line,
        `block ${block} has ${"ijk"[bad >> 1]} from 1 to ${size[bad >> 1]}, so ${
          range[bad]
        } is outside it`,
      );
    }),
  }));
  return { sizes, entries };
}
