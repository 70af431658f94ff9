// Exodus files put together array by array, as other programs write them.
import { read, type ReadOptions } from "../../mod.ts";
import { Schema } from "../../lib/formats/exodus/schema.ts";
import { writeNetcdf } from "../../lib/io/netcdf/write.ts";
import { joinBytes } from "../../lib/io/source.ts";
import { sourceOf } from "../support/samples.ts";

/** Dimensions like "num_nodes", values, and any `elem_type`. Reals are in a `Float64Array`. */
export type Arrays = Record<string, [string, number[] | Float64Array | string[], string?]>;

export interface Parts {
  sizes: Record<string, number>;
  arrays: Arrays;
}

export const reals = (...values: number[]) => Float64Array.from(values);

export function combined(...all: Partial<Parts>[]): Parts {
  return {
    sizes: Object.assign({}, ...all.map(({ sizes }) => sizes)),
    arrays: Object.assign({}, ...all.map(({ arrays }) => arrays)),
  };
}

/** Blocks are a spelling and then the nodes of each element. Their ids are 1, 2 and so on. */
export function meshParts(points: number[][], ...blocks: [string, ...number[][]][]): Parts {
  const sizes: Parts["sizes"] = {
    num_dim: points[0].length,
    num_nodes: points.length,
    num_elem: blocks.reduce((total, block) => total + block.length - 1, 0),
    num_el_blk: blocks.length,
  };
  const arrays: Arrays = { eb_prop1: ["num_el_blk", blocks.map((_, i) => i + 1)] };
  points[0].forEach((_, axis) => {
    arrays[`coord${"xyz"[axis]}`] = ["num_nodes", reals(...points.map((point) => point[axis]))];
  });
  blocks.forEach(([spelling, ...rows], i) => {
    const [count, width] = [`num_el_in_blk${i + 1}`, `num_nod_per_el${i + 1}`];
    Object.assign(sizes, { [count]: rows.length, [width]: rows[0].length });
    arrays[`connect${i + 1}`] = [`${count} ${width}`, rows.flat(), spelling];
  });
  return { sizes, arrays };
}

/** Side sets by id, each as pairs of an element and a side. */
export function sideSets(sets: Record<number, number[][]>): Parts {
  const sizes: Parts["sizes"] = { num_side_sets: Object.keys(sets).length };
  const arrays: Arrays = { ss_prop1: ["num_side_sets", Object.keys(sets).map(Number)] };
  Object.values(sets).forEach((pairs, i) => {
    const length = `num_side_ss${i + 1}`;
    sizes[length] = pairs.length;
    arrays[`elem_ss${i + 1}`] = [length, pairs.map(([element]) => element)];
    arrays[`side_ss${i + 1}`] = [length, pairs.map(([, side]) => side)];
  });
  return { sizes, arrays };
}

export function nodalVariables(times: number[], variables: Record<string, number[]>): Parts {
  const arrays: Arrays = {
    time_whole: ["time_step", reals(...times)],
    name_nod_var: ["num_nod_var len_name", Object.keys(variables)],
  };
  Object.values(variables).forEach((values, i) => {
    arrays[`vals_nod_var${i + 1}`] = ["time_step num_nodes", reals(...values)];
  });
  return { sizes: { num_nod_var: Object.keys(variables).length }, arrays };
}

export async function exodusFile(...parts: Partial<Parts>[]) {
  const { sizes, arrays } = combined(...parts);
  const schema = new Schema();
  for (const [name, size] of Object.entries(sizes)) schema.dimension(name, size);
  const records = arrays.time_whole?.[1].length ?? 0;
  for (const [name, [axes, values, elem_type]] of Object.entries(arrays)) {
    const dimensions = axes.split(" ");
    if (values instanceof Float64Array) {
      const size = values.length / (dimensions[0] === "time_step" ? records : 1);
      schema.add(
        name,
        "double",
        dimensions,
        (out, record) => out.reals(values.subarray(record * size, (record + 1) * size), 1),
      );
    } else if (typeof values[0] === "string") schema.texts(name, dimensions, values as string[]);
    else schema.ints(name, dimensions, values as number[], elem_type ? { elem_type } : {});
  }
  const chunks: Uint8Array[] = [];
  await writeNetcdf({ ...schema, attributes: {}, records }, {
    name: "a.e",
    fileName: "a.e",
    write: (bytes) => Promise.resolve(void chunks.push(bytes.slice())),
    close: () => Promise.resolve(),
  }, 2);
  return joinBytes(chunks);
}

/** Reads the first of the files, and gives what it passed over and warned of too. */
export async function readFiles(files: Record<string, Uint8Array>, options: ReadOptions = {}) {
  const warnings: string[] = [];
  const source = sourceOf(Object.keys(files)[0], new Map(Object.entries(files)))!;
  const mesh = await read(source, { ...options, onWarning: (text) => warnings.push(text) });
  const unread = mesh.extras.flatMap(({ loss, name }) => loss ? `${loss}: ${name}` : []).join("\n");
  return { mesh, unread, warnings: warnings.join("\n") };
}

export async function readParts(...parts: Partial<Parts>[]) {
  return readFiles({ "a.e": await exodusFile(...parts) });
}
