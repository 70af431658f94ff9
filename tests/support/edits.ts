// What the tests of the verbs share: measures, and a mesh's contents as sets that a step must keep.
import fc from "fast-check";
import { type Field, type Mesh, nodeCount } from "../../mod.ts";
import { topDimension } from "../../lib/mesh/blocks.ts";
import { measurer } from "../../lib/mesh/geometry/measure.ts";
import { meshOf, meshRecipes, type Recipe } from "./arbitrary.ts";
import { assert } from "./assert.ts";
import { cellsOf, pointOf } from "./builder.ts";
import { canonical } from "./canonical.ts";

const RUNS = Number(Deno.env.get("MESHPIPE_LAW_RUNS") ?? 40);

/** A seeded test over generated meshes. */
export function propertyTest(name: string, body: (mesh: Mesh, recipe: Recipe) => unknown) {
  Deno.test(name, () => {
    const property = fc.asyncProperty(meshRecipes, async (recipe) => {
      await body(meshOf(recipe), recipe);
    });
    return fc.assert(property, { seed: 20261225, numRuns: RUNS });
  });
}

/** The signed volume of each solid, or the area or length of each of the highest cells. */
export function measures(mesh: Mesh, dimension: number = topDimension(mesh)) {
  return cellsOf(mesh, dimension).map(({ block, index }) => measurer(mesh.nodes.xyz, block)(index));
}

export function totalMeasure(mesh: Mesh, dimension?: number) {
  return measures(mesh, dimension).reduce((sum, one) => sum + one, 0);
}

/** Cells, nodes, memberships, values, links and ids, each as text that says where it is. */
export async function factsOf(mesh: Mesh, options = {}) {
  const { nodes, cells, groups, fields, links, nodeIds } = await canonical(mesh, options);
  return {
    nodes,
    cells,
    members: groups.flatMap(({ role, name, tag, dimension, members }) =>
      members.map((member) => `${role} ${name ?? tag} ${dimension}: ${member}`)
    ).sort(),
    values: fields.flatMap(({ name, steps, times }) =>
      steps.flatMap((rows, step) => rows.map((row) => `${name} ${times[step]}: ${row}`))
    ).sort(),
    links,
    nodeIds: mesh.nodes.ids ? nodeIds : [],
  };
}

export function assertAmong(some: readonly string[], all: readonly string[]) {
  const known = new Set(all);
  assert.deepEqual(some.filter((one) => !known.has(one)), []);
}

/** A field on nodes with a step for each time, whose rows come from where the nodes are. */
export function nodeField(
  mesh: Mesh,
  about: Pick<Field, "name" | "kind"> & Partial<Field>,
  rowAt: (point: number[], step: number) => number[],
): Field {
  const points = Array.from({ length: nodeCount(mesh) }, (_, node) => pointOf(mesh, node));
  return {
    on: "node",
    components: rowAt(points[0], 0).length,
    times: [],
    load: (step) =>
      Promise.resolve({ data: Float64Array.from(points.flatMap((point) => rowAt(point, step))) }),
    ...about,
  };
}

export function codesOf(findings: readonly { code: string }[]) {
  return findings.map(({ code }) => code);
}
