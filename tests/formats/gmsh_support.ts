// What the tests of MSH share.
import { type Field, type FieldKind, type Mesh, read, write } from "../../mod.ts";
import { cellsOfDimension, topDimension } from "../../lib/mesh/blocks.ts";
import { cellsOf, centreOf, type Point, pointOf } from "../support/builder.ts";
import type { Folder } from "../support/run.ts";

export const MODERN = [
  { version: 2.2, encoding: "ascii" },
  { version: 2.2, encoding: "binary" },
  { version: 4.1, encoding: "ascii" },
  { version: 4.1, encoding: "binary" },
];
export const DIALECTS = [{ version: 1, encoding: "ascii" }, ...MODERN];

export type Dialect = typeof DIALECTS[number];

export function readText(text: string) {
  return read(new Blob([text]), { from: "gmsh" });
}

export function codes(findings: readonly { code: string }[]) {
  return findings.map(({ code }) => code);
}

/** Writes a mesh and reads it again. */
export async function through(folder: Folder, mesh: Mesh, set: Partial<Dialect> = {}) {
  const path = folder.path("through.msh");
  const { losses, notes } = await write(mesh, path, { set });
  return { mesh: await read(path), losses: codes(losses), notes: codes(notes) };
}

/** A value that tells its place, component and step. */
export function valueAt([x, y, z]: Point, component: number, step: number) {
  return x + 2 * y + 3 * z + 10 * component + 100 * step;
}

/** The places of a field's rows, on all nodes or on the cells of the highest dimension. */
export function placesOf(mesh: Mesh, on: Field["on"]) {
  const cells = cellsOf(mesh, topDimension(mesh));
  if (on === "cell") return cells.map(({ points }) => centreOf(points));
  if (on === "cell-node") return cells.flatMap(({ points }) => points);
  return Array.from({ length: mesh.nodes.xyz.length / 3 }, (_, node) => pointOf(mesh, node));
}

export function fieldOn(mesh: Mesh, on: Field["on"], kind: FieldKind, components: number): Field {
  const load = (step: number) =>
    Promise.resolve({
      at: on === "node" ? undefined : cellsOfDimension(mesh, topDimension(mesh)),
      data: Float64Array.from(
        placesOf(mesh, on).flatMap((place) =>
          Array.from({ length: components }, (_, component) => valueAt(place, component, step))
        ),
      ),
    });
  return { name: `${kind} on ${on}`, on, kind, components, times: [0.5, 1.5], load };
}
