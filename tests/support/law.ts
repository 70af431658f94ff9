// The law of fit: reading what was written equals what fit returned; and whatever no loss speaks
// of is in that as it was in the mesh.
import fc from "fast-check";
import {
  connect,
  fit,
  type Mesh,
  MeshpipeError,
  read,
  write,
  type WriteOptions,
} from "../../mod.ts";
import { meshOf, meshRecipes, RECIPE_PER_TYPE } from "./arbitrary.ts";
import { assert } from "./assert.ts";
import { type Canonical, canonical } from "./canonical.ts";
import { type Target, TARGETS } from "./encodings.ts";
import { inFolder } from "./run.ts";

const RUNS = Number(Deno.env.get("MESHPIPE_LAW_RUNS") ?? 80);

/** Returns false if the format refuses the mesh, which it may do only with a message. */
export async function assertLaw(mesh: Mesh, fileName: string, options: WriteOptions = {}) {
  let fitted;
  try {
    fitted = fit(mesh, fileName, options);
  } catch (error) {
    if (error instanceof MeshpipeError) return false;
    throw error;
  }
  const expected = await canonical(connect(fitted.mesh));
  await inFolder(async (folder) => {
    const onWarning = (message: string) => assert.fail(message);
    const { losses, notes } = await write(mesh, folder.path(fileName), { ...options, onWarning });
    const actual = await canonical(connect(await read(folder.path(fileName), { onWarning })));
    for (const key of ["dimension", "nodes", "cells", "groups", "fields", "links"] as const) {
      assert.deepEqual(actual[key], expected[key]);
    }
    if (fitted.mesh.nodes.ids) assert.deepEqual(actual.nodeIds, expected.nodeIds);
    if (fitted.mesh.blocks.some(({ ids }) => ids)) {
      assertAmong(idsOf(fitted.mesh, expected), actual.cellIds, "cell ids");
    }
    await assertNothingElseLost(
      mesh,
      fitted.mesh,
      losses.map(({ code }) => code),
      notes.map(({ code }) => code),
    );
  });
  return true;
}

/** The entries of the cells that have ids of their own. */
function idsOf(mesh: Mesh, { cellIds }: Canonical) {
  const own = new Set(mesh.blocks.flatMap(({ ids }) => [...ids ?? []]));
  const hasAll = mesh.blocks.every(({ ids }) => ids);
  const numbered = mesh.blocks.flatMap(({ ids, count }) =>
    ids ? [...ids] : Array<number>(count).fill(NaN)
  );
  const assigned = new Set(numbered.flatMap((id, cell) => Number.isNaN(id) ? [cell + 1] : []));
  return cellIds.filter((entry) => {
    const id = Number(entry.slice(entry.lastIndexOf("#") + 1));
    return hasAll || (own.has(id) && !assigned.has(id));
  });
}

function assertAmong(wanted: readonly string[], found: readonly string[], what: string) {
  const present = new Set(found);
  assert.deepEqual(
    wanted.filter((item) => !present.has(item)),
    [],
    `${what} went with no loss reported`,
  );
}

async function assertNothingElseLost(mesh: Mesh, fitted: Mesh, losses: string[], notes: string[]) {
  const lost = (...topics: string[]) =>
    losses.some((code) => topics.some((topic) => code.startsWith(topic)));
  if (lost("cells.", "nodes.", "precision.")) return;
  const options = { undirected: notes.includes("cells.turned") };
  const [before, after] = [await canonical(mesh, options), await canonical(fitted, options)];
  assertAmong(before.nodes, after.nodes, "nodes");
  assertAmong(before.cells, after.cells, "cells");
  if (!lost("links.")) assert.deepEqual(after.links, before.links);
  if (!lost("ids.") && mesh.nodes.ids) assertAmong(before.nodeIds, after.nodeIds, "node ids");
  if (!lost("ids.")) assertAmong(idsOf(mesh, before), after.cellIds, "cell ids");

  for (const group of lost("groups.") ? [] : before.groups) {
    const isKept = after.groups.some((other) =>
      other.role === group.role && other.on === group.on &&
      String(other.members) === String(group.members) &&
      [undefined, other.name].includes(group.name) &&
      ([undefined, other.tag].includes(group.tag) || notes.includes("groups.numbered") ||
        other.name?.endsWith(String(group.tag))) &&
      ([undefined, other.code].includes(group.code) || notes.includes("groups.translated"))
    );
    assert.ok(
      isKept || group.role === "entity" && repeatsPart(group, before),
      `a group changed with no loss reported: ${JSON.stringify(group)}`,
    );
  }
  if (lost("fields.", "times.")) return;
  const numbers = ({ fields }: Canonical) =>
    fields.flatMap(({ steps }) => steps.flat()).flatMap((row) => {
      const [place, values] = row.split(" = ");
      return values.split(",").map((value) => `${place} ${value}`);
    });
  if (notes.some((code) => code.startsWith("fields."))) {
    assertAmong(numbers(before), numbers(after), "values");
  } else assert.deepEqual(after.fields, before.fields);
}

function repeatsPart(entity: Canonical["groups"][number], { groups }: Canonical) {
  return groups.some(({ role, tag, members }) =>
    role === "part" && tag === entity.tag && String(members) === String(entity.members)
  );
}

/** PLOT3D refuses every mesh made here, and has a generator of its own. */
const UNSTRUCTURED = TARGETS.filter(({ options }) => options.to !== "plot3d");
const SHARDS = 3;

/** Registers the law's tests for a third of the encodings, since only files run in parallel. */
export function testLaws(shard: 0 | 1 | 2) {
  UNSTRUCTURED.filter((_, i) => i % SHARDS === shard).forEach(testLaw);
}

function testLaw({ fileName, options, label }: Target) {
  Deno.test(`the law of fit holds for ${label}`, async () => {
    let written = 0;
    const property = fc.asyncProperty(meshRecipes, async (recipe) => {
      if (await assertLaw(meshOf(recipe), fileName, options)) written++;
    });
    const examples = RECIPE_PER_TYPE.map((recipe): [typeof recipe] => [recipe]);
    await fc.assert(property, { seed: 20261225, numRuns: RUNS + examples.length, examples });
    assert.ok(written > RUNS / 2, `only ${written} meshes were written`);
  });
}
