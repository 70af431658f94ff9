// EnSight files made record by record, by code that shares nothing with the writer.
import { type Mesh, read, write, type WriteOptions } from "../../mod.ts";
import { bytesSource, type Source } from "../../lib/io/source.ts";
import { denseValues, placeCount } from "../../lib/mesh/fields.ts";
import { assert } from "./assert.ts";
import type { Folder } from "./run.ts";

export type Item = string | { ints: number[] } | { reals: number[] };

export const ints = (...values: number[]): Item => ({ ints: values });
export const reals = (...values: number[]): Item => ({ reals: values });

export const ENCODINGS = ["ascii", "c-little", "c-big", "fortran-little", "fortran-big"] as const;
export type Encoding = typeof ENCODINGS[number];

export function encode(items: Item[], encoding: Encoding = "ascii", isGeometry = false) {
  if (encoding === "ascii") {
    const line = (item: Item) =>
      typeof item === "string"
        ? item
        : "ints" in item
        ? item.ints.map((value) => String(value).padStart(8)).join("")
        : item.reals.map((value) =>
          value.toExponential(5).replace(/e(.)(\d)$/, "e$10$2").padStart(12)
        ).join("");
    return new TextEncoder().encode(items.map((item) => `${line(item)}\n`).join(""));
  }
  const [isFortran, little] = [encoding.startsWith("fortran"), encoding.endsWith("little")];
  const pack = (values: number[], setter: "setInt32" | "setFloat32") => {
    const view = new DataView(new ArrayBuffer(4 * values.length));
    values.forEach((value, i) => view[setter](4 * i, value, little));
    return [...new Uint8Array(view.buffer)];
  };
  const header = isGeometry ? [isFortran ? "Fortran Binary" : "C Binary"] : [];
  return Uint8Array.from([...header, ...items].flatMap((item) => {
    const bytes = typeof item === "string"
      ? [...new TextEncoder().encode(item.padEnd(80, isFortran ? " " : "\0"))]
      : "ints" in item
      ? pack(item.ints, "setInt32")
      : pack(item.reals, "setFloat32");
    const marker = isFortran ? pack([bytes.length], "setInt32") : [];
    return [...marker, ...bytes, ...marker];
  }));
}

/** Writes `a.case` and its files, and returns its path. Names that contain `geo` are geometry. */
export function putCase(
  folder: Folder,
  text: string,
  files: Record<string, Item[]>,
  encoding: Encoding = "ascii",
  type = "ensight gold",
) {
  for (const [name, items] of Object.entries(files)) {
    folder.put(name, encode(items, encoding, name.includes("geo")));
  }
  return folder.put("a.case", `FORMAT\ntype: ${type}\nGEOMETRY\n${text.replace(/^ +/gm, "")}\n`);
}

export function header(nodeIds = "off", elementIds = nodeIds): Item[] {
  return ["A test", "of meshpipe", `node id ${nodeIds}`, `element id ${elementIds}`];
}

export const part = (number: number, ...items: Item[]): Item[] => ["part", ints(number), ...items];

/** Every x, then every y and every z. */
export function columns(points: number[][]): Item[] {
  return [0, 1, 2].map((axis) => reals(...points.map((point) => point[axis])));
}

export const TETRA = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** A Gold part of one tetrahedron, whose volume is `height` / 6. */
export function tetraPart(number = 1, name = "solid", height = 1): Item[] {
  const points = TETRA.map(([x, y, z]) => [x, y, z * height]);
  return part(
    number,
    name,
    "coordinates",
    ints(4),
    ...columns(points),
    "tetra4",
    ints(1),
    ints(1, 2, 3, 4),
  );
}

export function inSteps(...steps: Item[][]): Item[] {
  return steps.flatMap((items) => ["BEGIN TIME STEP", ...items, "END TIME STEP"]);
}

/** A file of the folder as a Source, and how often each is opened and how much of it is read. */
export function watched(folder: Folder, main: string) {
  const [openings, bytesRead] = [new Map<string, number>(), new Map<string, number>()];
  const open = (name: string): Source => {
    openings.set(name, (openings.get(name) ?? 0) + 1);
    const sibling = (other: string) =>
      Promise.resolve(folder.list().includes(other) ? open(other) : undefined);
    const file = bytesSource(folder.bytes(name), name, sibling);
    const read: Source["read"] = async (buffer, position) => {
      const count = await file.read(buffer, position);
      bytesRead.set(name, (bytesRead.get(name) ?? 0) + count);
      return count;
    };
    return { ...file, read };
  };
  return { source: open(main), openings, bytesRead };
}

/** A field's values at a step, with NaN where it has none. */
export async function valuesOf(mesh: Mesh, name: string, step = 0) {
  const field = mesh.fields.find((one) => one.name === name);
  assert.ok(field, `no field ${name}`);
  const values = await field.load(step);
  return [
    ...values.at ? denseValues(values, field.components, placeCount(mesh, field)) : values.data,
  ];
}

/** Writes a mesh that must lose nothing, and reads it again. */
export async function rewritten(
  folder: Folder,
  mesh: Mesh,
  options: WriteOptions = {},
  name = "b.case",
) {
  await write(mesh, folder.path(name), { strict: true, ...options });
  return read(folder.path(name));
}

/** A count and then points with ids, as EnSight6 and measured files have them. */
export function numberedNodes(encoding: Encoding, ids: number[], points: number[][]): Item[] {
  const line = (id: number, i: number) =>
    new TextDecoder().decode(encode([ints(id), reals(...points[i])])).replaceAll("\n", "");
  return [
    ints(ids.length),
    ...encoding === "ascii" ? ids.map(line) : [ints(...ids), reals(...points.flat())],
  ];
}
