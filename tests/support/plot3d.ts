// PLOT3D files made byte by byte, with no help from the product's writers.
import { InputError, type Mesh, read, type ReadOptions } from "../../mod.ts";
import { assert } from "./assert.ts";

export interface Layout {
  encoding: string;
  endian?: string;
  precision?: string;
  blocks: string;
  dimension: number;
  iblank: boolean;
}

export const TEXT: Layout = { encoding: "ascii", blocks: "multi", dimension: 3, iblank: false };
export const FORTRAN: Layout = { ...TEXT, encoding: "fortran", endian: "big", precision: "double" };

const ENCODINGS = [
  { encoding: "ascii" },
  ...["binary", "fortran"].flatMap((encoding) =>
    ["little", "big"].flatMap((endian) =>
      ["single", "double"].map((precision) => ({ encoding, endian, precision }))
    )
  ),
];

/** The 8 text layouts, then the 64 binary ones. */
export const LAYOUTS: Layout[] = ENCODINGS.flatMap((encoding) =>
  ["single", "multi"].flatMap((blocks) =>
    [2, 3].flatMap((dimension) =>
      [false, true].map((iblank) => ({ ...encoding, blocks, dimension, iblank }))
    )
  )
);

/** A bigint is an integer of the file, and a number a real. */
export type FileRecord = readonly (number | bigint)[];

export function ints(...values: number[]) {
  return values.map(BigInt);
}

export function encode(records: readonly FileRecord[], layout: Partial<Layout>) {
  if (layout.encoding === "ascii") {
    const word = (value: number | bigint) =>
      typeof value === "bigint" ? value : value.toExponential();
    return new TextEncoder().encode(records.map((one) => `${one.map(word).join(" ")}\n`).join(""));
  }
  const little = layout.endian === "little";
  const bytesOf = (value: number | bigint) => {
    const isDouble = typeof value === "number" && layout.precision === "double";
    const view = new DataView(new ArrayBuffer(isDouble ? 8 : 4));
    if (typeof value === "bigint") view.setInt32(0, Number(value), little);
    else view[isDouble ? "setFloat64" : "setFloat32"](0, value, little);
    return [...new Uint8Array(view.buffer)];
  };
  return Uint8Array.from(records.flatMap((record) => {
    const body = record.flatMap(bytesOf);
    const marker = layout.encoding === "fortran" ? bytesOf(BigInt(body.length)) : [];
    return [...marker, ...body, ...marker];
  }));
}

export interface Block {
  size: number[];
  points: number[][];
  iblank?: number[];
}

export function block(size: number[], place = (...ijk: number[]) => ijk): Block {
  const [ni, nj, nk] = size;
  const points = Array.from(
    { length: ni * nj * nk },
    (_, n) => place(n % ni, Math.floor(n / ni) % nj, Math.floor(n / ni / nj)),
  );
  return { size, points };
}

/** A block of unit cells. */
export function box(size: number[], origin = [0, 0, 0]) {
  return block(size, (...ijk) => ijk.map((index, axis) => index + origin[axis]));
}

export function header(blocks: Block[], layout: Layout, perBlock: number[] = []): FileRecord[] {
  const extents = blocks.flatMap(({ size }) => [...size.slice(0, layout.dimension), ...perBlock]);
  return [...layout.blocks === "multi" ? [ints(blocks.length)] : [], ints(...extents)];
}

export function gridFile(blocks: Block[], layout = TEXT) {
  const bodies = blocks.map(({ points, iblank = points.map(() => 1) }) => [
    ...[0, 1, 2].slice(0, layout.dimension).flatMap((axis) => points.map((point) => point[axis])),
    ...layout.iblank ? ints(...iblank) : [],
  ]);
  return encode([...header(blocks, layout), ...bodies], layout);
}

/** Array `a`, from 1, has at each node this value, plus the file's `offset`. */
export function valueAt([x, y, z]: number[], a: number) {
  return 100 * a + x + 4 * y + 16 * z;
}

export function arraysOf({ points }: Block, count: number, offset = 0) {
  return Array.from(
    { length: count },
    (_, a) => points.map((point) => valueAt(point, a + 1) + offset),
  )
    .flat();
}

export function qFile(blocks: Block[], layout = TEXT, { time = 0, offset = 0 } = {}) {
  const bodies = blocks.flatMap((
    one,
  ) => [[0.75, 2.5, 1e6, time], arraysOf(one, layout.dimension + 2, offset)]);
  return encode([...header(blocks, layout), ...bodies], layout);
}

export function functionFile(blocks: Block[], count: number, layout = TEXT, offset = 0) {
  const bodies = blocks.map((one) => arraysOf(one, count, offset));
  return encode([...header(blocks, layout, [count]), ...bodies], layout);
}

export async function valuesOf(mesh: Mesh, name: string, step = 0) {
  const field = mesh.fields.find((one) => one.name === name);
  assert.ok(field, `no field ${name} among ${mesh.fields.map((one) => one.name)}`);
  return [...(await field.load(step)).data];
}

/** Asserts that a read fails with a message that matches, which includes its place. */
export function assertUnreadable(path: string, message: RegExp, options?: ReadOptions) {
  return assert.rejects(read(path, options), (error) => {
    assert.ok(error instanceof InputError, String(error));
    assert.match(error.message, message);
    return true;
  });
}
