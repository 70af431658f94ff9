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
import { allTimes, meshAtTime } from "../../lib/mesh/fields.ts";
import { meshOf, meshRecipes, RECIPE_PER_TYPE } from "./arbitrary.ts";
import { assert } from "./assert.ts";
import { type Canonical, canonical } from "./canonical.ts";
import { type Target, TARGETS } from "./encodings.ts";
import { inFolder } from "./run.ts";
import { assertAmong, assertNothingElseLost } from "./unreported.ts";
import { CHANGES, unsteadyMeshOf } from "./unsteady.ts";

const RUNS = Number(Deno.env.get("MESHPIPE_LAW_RUNS") ?? 80);

/** Returns false if the format refuses the mesh, which it may do only with a message. */
export async function assertLaw(mesh: Mesh, fileName: string, options: WriteOptions = {}) {
  let fitted;
  const ofFit: string[] = [];
  try {
    fitted = fit(mesh, fileName, { ...options, onWarning: (message) => ofFit.push(message) });
  } catch (error) {
    if (error instanceof MeshpipeError) return false;
    throw error;
  }
  await inFolder(async (folder) => {
    const onWarning = (message: string) => assert.fail(message);
    // Whether the mesh deserves a warning of fit's is the matter of sound_test.ts.
    const report = await write(mesh, folder.path(fileName), {
      ...options,
      onWarning: (message) => assert.ok(ofFit.includes(message), message),
    });
    const back = await read(folder.path(fileName), { onWarning });
    await assertSame(back, fitted.mesh);
    await assertSameInTime(back, fitted.mesh);
    await assertNothingElseLost(mesh, fitted.mesh, report);
  });
  return true;
}

async function assertSame(back: Mesh, fitted: Mesh) {
  const [actual, expected] = [await canonical(connect(back)), await canonical(connect(fitted))];
  for (const key of ["dimension", "nodes", "cells", "groups", "fields", "links"] as const) {
    assert.deepEqual(actual[key], expected[key]);
  }
  if (fitted.nodes.ids) assert.deepEqual(actual.nodeIds, expected.nodeIds);
  if (fitted.blocks.some(({ ids }) => ids)) {
    assertAmong(idsOf(fitted, expected), actual.cellIds, "cell ids");
  }
}

/** Moving nodes may come back as frames, so the two are compared one time after another. */
async function assertSameInTime(back: Mesh, fitted: Mesh) {
  if (!(fitted.motion ?? fitted.frames ?? fitted.particles)) return;
  assert.deepEqual(allTimes(back), allTimes(fitted));
  for (const time of allTimes(fitted)) {
    const [actual, expected] = [await meshAtTime(back, time), await meshAtTime(fitted, time)];
    await assertSame(actual, expected);
    const particlesOf = async ({ particles }: Mesh) => [...(await particles?.load(0))?.xyz ?? []];
    assert.deepEqual(await particlesOf(actual), await particlesOf(expected));
  }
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

  Deno.test(`the law of fit holds in time for ${label}`, async () => {
    let written = 0;
    for (const change of CHANGES) {
      const property = fc.asyncProperty(meshRecipes, async (recipe) => {
        if (await assertLaw(unsteadyMeshOf(recipe, change), fileName, options)) written++;
      });
      await fc.assert(property, {
        seed: 20261226 + CHANGES.indexOf(change),
        numRuns: Math.ceil(RUNS / 10),
      });
    }
    assert.ok(written > RUNS / 10, `only ${written} meshes were written`);
  });
}
