import { UsageError } from "../io/errors.ts";
import { counted, quoted } from "../io/wording.ts";
import { cellCount, nodeCount } from "../mesh/blocks.ts";
import { steadyField } from "../mesh/fields.ts";
import { centroids } from "../mesh/geometry/centroids.ts";
import type { Field, FieldKind, Mesh } from "../mesh/model.ts";
import { onEachFrame } from "./core/remap.ts";

/** From where a node or a cell's centroid is, and its position in the mesh, to its components. */
export type ValueAt = (
  point: [x: number, y: number, z: number],
  index: number,
) => number | ArrayLike<number>;

/** The options of `addField`. */
export interface AddFieldOptions {
  readonly name: string;
  /** The default is `node`. Boundary faces are cells too. */
  readonly on?: "node" | "cell";
  /** A row of components for each node or cell, or a function that gives a row. NaN is no value. */
  readonly values: ArrayLike<number> | ValueAt;
  /** By default 1 component is a scalar, 3 (in 2D, 2) a vector, 6 symmetric and 9 a tensor. */
  readonly kind?: FieldKind;
}

const WIDTHS: Readonly<Record<FieldKind, readonly number[] | undefined>> = {
  scalar: [1],
  vector: [3, 2],
  symmetric: [6, 3],
  tensor: [9, 4],
  complex: [2, 4, 6],
  plain: undefined,
};

/**
 * Adds a field of one step, in place of any of that name on the same places.
 *
 * @example
 * ```ts
 * import { addField, read } from "../../mod.ts";
 *
 * const mesh = await read("docs/examples/duct.neu");
 * addField(mesh, { name: "velocity", values: ([, y]) => [4 * y * (1 - y), 0, 0] });
 * ```
 */
export function addField(mesh: Mesh, options: AddFieldOptions): Mesh {
  const { name, on = "node", values } = options;
  if (mesh.frames && typeof values !== "function") {
    throw new UsageError(`the cells change with time, so give ${quoted(name)} as a function`);
  }
  return onEachFrame(mesh, (frame) => {
    const others = frame.fields.filter((field) => field.name !== name || field.on !== on);
    return { ...frame, fields: [...others, fieldOf(frame, options)] };
  });
}

function fieldOf(mesh: Mesh, { name, on = "node", values, kind }: AddFieldOptions): Field {
  const count = on === "node" ? nodeCount(mesh) : cellCount(mesh);
  const data = typeof values === "function"
    ? evaluate(values, on === "node" ? mesh.nodes.xyz : centroids(mesh), name)
    : Float64Array.from(values);
  const components = data.length / count;
  if (!Number.isInteger(components) || components < 1) {
    const [has, needs] = [counted(data.length, "value"), counted(count, on)];
    throw new UsageError(`${quoted(name)} has ${has}, which is no whole row for each of ${needs}`);
  }
  if (kind && WIDTHS[kind]?.includes(components) === false) {
    throw new UsageError(
      `${quoted(name)} has ${counted(components, "component")}, so is no ${kind}`,
    );
  }
  const usual = { 1: "scalar", [mesh.dimension]: "vector", 6: "symmetric", 9: "tensor" } as const;
  kind ??= (usual as Record<number, FieldKind>)[components] ?? "plain";
  return steadyField({ name, on, kind, components }, { data });
}

function evaluate(valueAt: ValueAt, xyz: Float64Array, name: string): Float64Array {
  const count = xyz.length / 3;
  let data = new Float64Array(0);
  for (let i = 0; i < count; i++) {
    const value = valueAt([xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]], i);
    const row = typeof value === "number" ? [value] : value;
    if (i === 0 && row?.length) data = new Float64Array(count * row.length);
    if (!row?.length || row.length * count !== data.length) {
      throw new UsageError(
        `the function for ${quoted(name)} must give a number, or always as many; see index ${i}`,
      );
    }
    data.set(row, i * row.length);
  }
  return data;
}
