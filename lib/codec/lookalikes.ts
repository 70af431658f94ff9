/** Other programs' files that could be taken for one of our formats, and what to call them. */

import { withoutGzip } from "../io/file_names.ts";
import { parseNumber } from "../io/text/number_words.ts";
import type { Head } from "./format.ts";

type Table = readonly (readonly [RegExp, string])[];

const SIGNATURES: Table = [
  [/^(?:\$[^\n]*\n)*\*KEYWORD\b/i, "an LS-DYNA deck"],
  [/^\*(?:ELEMENT_(?:SHELL|SOLID|BEAM)|CONTROL_|MAT_|SECTION_)/m, "an LS-DYNA deck"],
  [/^[ \t]*(?:\/PREP7\b|NBLOCK,)/im, "an ANSYS APDL file"],
  [/^\s*MFEM\b/, "an MFEM mesh"],
  [/^\s*MESH\b.*\bdimension\b/i, "a GiD mesh"],
  [/^\s*-1\s*\r?\n\s*100\s*\r?\n/, "a Femap neutral file"],
  [/^\s*(?:ST)?C?N?4?n?OFF\b/, "an OFF file"],
  [/^%%MatrixMarket\b/, "a Matrix Market file"],
  [/^\s*mesh3d\s+dimension\b/, "a Netgen mesh"],
  [/^(?:CDF\p{Cc}|.HDF)/u, "a netCDF or HDF5 file that is neither Exodus II nor CGNS"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, which stands for a file that was not fetched"],
  [/^\s*<(?:!doctype html|html)/i, "a web page"],
];

const NAMES: Table = [
  [/\.(?:node|ele|poly|smesh|face|edge|neigh)$/i, "a Triangle or TetGen file"],
  [/\.off$/i, "an OFF file"],
  [/\.graph$/i, "a METIS graph"],
  [/\.triq?$/i, "a Cart3D triangulation"],
  [/\.mtx$/i, "a Matrix Market file"],
  [/\.[ct]sv$/i, "a table of numbers"],
  [/^mesh\.(?:header|nodes|elements|boundary)$/i, "a part of an Elmer mesh"],
];

/** These match the first lines, with `i` for an integer, `r` for another number, `w` for a word. */
const SHAPES: Table = [
  [/^iii\n(?:[ir]{2}i\n){3}|^iii\n(?:[ir]{3}i\n){4}/, "a FreeFEM mesh"],
  [/^iiiii\n(?:i[ir]{3}\n){3}/, "an AVS UCD file"],
  [/^iiii\n(?:i[ir]{2,5}\n){3}/, "a Triangle or TetGen file"],
  [/^i\n(?:.*w.*\n)?(?:w[ir]{3}\n)+$/, "a molecule in XYZ format"],
  [/^.*w.*\n(?:[ir]{2}\n){4}/, "an airfoil or another curve"],
  [/^i{1,4}\n(?:i+\n)+$/, "a METIS mesh or graph, or another list of whole numbers"],
  [/^ii\n(?:[ir]{3}\n){3}/, "a Cart3D triangulation"],
  [/^i\n(?!iii\n)(?:[ir]{3}\n){3}/, "a Netgen neutral file, or a list of points"],
];

const SHAPE_LINES = 12;

/** Suffixes of ours that other programs give to files of numbers. */
export const SHARED_SUFFIXES: readonly string[] = [".inp", ".msh", ".mesh", ".neu", ".xyz"];

/** What the file certainly is. */
export function signatureOf({ text }: Head): string | undefined {
  return lookUp(SIGNATURES, text);
}

/** What its name or the shape of its lines suggests. A grid with no signature may look the same. */
export function resemblanceOf({ text, source }: Head): string | undefined {
  const rows = text.split(/[\r\n]+/, 4 * SHAPE_LINES)
    .map((line) => line.replace(/[#%].*/, "").match(/[^\s,;]+/g) ?? [])
    .filter(({ length }) => length > 0).slice(0, SHAPE_LINES);
  const lines = rows.map((words) => words.slice(0, 64).map(letterOf).join(""));
  return lookUp(NAMES, withoutGzip(source.fileName)) ??
    (isTable(lines) ? "a table of numbers, such as a point cloud" : undefined) ??
    lookUp(SHAPES, lines.map((line) => `${line}\n`).join("")) ??
    (isOffWithoutKeyword(rows) ? "an OFF file without its keyword" : undefined);
}

function lookUp(table: Table, text: string): string | undefined {
  return table.find(([pattern]) => pattern.test(text))?.[1];
}

function letterOf(word: string): string {
  return /^[-+]?\d+$/.test(word) ? "i" : parseNumber(word) === undefined ? "w" : "r";
}

/** Rows of one length. The first may be headings, but not three counts or an airfoil's title. */
function isTable(lines: readonly string[]): boolean {
  const [first, ...rest] = lines;
  return rest.length >= 2 && first !== "iii" && !/^(?:w.|.w)$/.test(first) &&
    rest.every((line) => line.length === first.length && !line.includes("w"));
}

function isOffWithoutKeyword([first, ...rest]: readonly string[][]): boolean {
  return rest.length >= 3 && /^\d+ \d+ 0$/.test(first.join(" ")) &&
    rest.slice(0, 3).every(({ length }) => length === 3);
}
