// Small GMF files, made without the writer.
import { InputError, type Mesh, read, type ReadOptions } from "../../mod.ts";
import { readKeyword } from "../../lib/formats/gmf/walk.ts";
import { bytesSource } from "../../lib/io/source.ts";
import { denseValues, placeCount } from "../../lib/mesh/fields.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { assert } from "../support/assert.ts";
import type { Folder } from "../support/run.ts";

/** A text file. A `|` in the body ends a line. */
export function text(body: string, dimension = 3) {
  const lines = body.split(/\s*[|\n]\s*/).join("\n");
  return `MeshVersionFormatted 2\nDimension ${dimension}\n${lines}\nEnd\n`;
}

export const VERTICES = "Vertices|5|0 0 0 0|1 0 0 0|0 1 0 7|0 0 1 0|1 1 1 0";

/** Two tetrahedra, two of their faces and two of their edges. */
export const PAIR = `${VERTICES}|Edges|2|1 2 4|2 3 0|Triangles|2|1 3 2 1|1 2 4 -2
  Tetrahedra|2|1 2 3 4 1|2 3 4 5 2`;

/** A code, the items of the data (`w` has 32 bits in every version, `b` 8), and their values. */
export type BinaryKeyword = [code: number, layout: string, values: number[]];

export function binary(keywords: BinaryKeyword[], version = 2, little = true) {
  const view = new DataView(new ArrayBuffer(1 << 16));
  const sizes = {
    w: 4,
    b: 1,
    f: 4,
    i: version === 4 ? 8 : 4,
    r: version === 1 ? 4 : 8,
    o: version < 3 ? 4 : 8,
  };
  const put = (at: number, item: string, value: number) => {
    const size = sizes[item as "w"];
    if ("rf".includes(item)) view[size === 4 ? "setFloat32" : "setFloat64"](at, value, little);
    else if (size === 8) view.setBigInt64(at, BigInt(value), little);
    else view[size === 4 ? "setInt32" : "setUint8"](at, value, little);
    return at + size;
  };
  let at = put(put(0, "w", 1), "w", version);
  for (const [code, layout, values] of [[3, "w", [3]] as BinaryKeyword, ...keywords]) {
    const offset = put(at, "w", code);
    at = values.reduce((next, value, i) => put(next, layout[i], value), offset + sizes.o);
    put(offset, "o", at);
  }
  return new Uint8Array(view.buffer, 0, put(put(at, "w", 54), "o", 0));
}

export function records(code: number, layout: string, rows: number[][]): BinaryKeyword {
  return [code, `i${layout.repeat(rows.length)}`, [rows.length, ...rows.flat()]];
}

export const TETRAHEDRON = [
  records(4, "rrri", [[0, 0, 0, 0], [0.5, 0, 0, 0], [0, 1, 0, 7], [0, 0, -1.25, 0]]),
  records(8, "iiiii", [[1, 3, 2, 4, 9]]),
];

function bytesOf(content: string | Uint8Array) {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

export function parse(content: string | Uint8Array, options: ReadOptions = {}) {
  return read(bytesSource(bytesOf(content), "in.mesh"), { ...options, onWarning: assert.fail });
}

export function parseWith(mesh: string, ...solutions: (string | Uint8Array)[]) {
  return parse(mesh, { with: solutions.map((one) => bytesSource(bytesOf(one), "in.sol")) });
}

export function assertRefused(reading: Promise<unknown>, message: RegExp) {
  return assert.rejects(reading, (error: Error) => {
    assert.ok(error instanceof InputError, error.stack);
    assert.match(error.message, message);
    return true;
  });
}

/** The numbers of a keyword in a file of the folder. */
export async function numbersOf(folder: Folder, file: string, keyword: string) {
  const found = await readKeyword(bytesSource(folder.bytes(file), file), keyword);
  return found && [...found.values];
}

/** Each group as one line of text. */
export function groupsOf({ groups }: Mesh) {
  return groups.map(({ name, tag, on, dimension, members }) =>
    `${[name, tag].filter(Boolean).join("#")} ${on === "node" ? on : dimension}: ${
      listMembers(members)
    }`
  ).sort();
}

/** A field's values, on nodes and cells with NaN where it has none. */
export async function valuesOf(mesh: Mesh, name: string) {
  const field = mesh.fields.find((one) => one.name === name);
  assert.ok(field, `no field ${name} among ${mesh.fields.map((one) => one.name)}`);
  const values = await field.load(0);
  if (field.on === "cell-node") return [...values.data];
  return [...denseValues(values, field.components, placeCount(mesh, field))];
}

export function codesOf(findings: readonly { code: string }[]) {
  return findings.map(({ code }) => code);
}
