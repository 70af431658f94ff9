// Generated meshes that change with time: moving nodes, changing cells, and particles.
import type { Field, Mesh } from "../../mod.ts";
import { cellCount } from "../../lib/mesh/blocks.ts";
import { onlyStep } from "../../lib/mesh/fields.ts";
import { remap } from "../../lib/ops/core/remap.ts";
import { meshOf, type Recipe } from "./arbitrary.ts";

export const CHANGES = ["motion", "frames", "particles"] as const;

/** Those of the recipes' fields. */
const TIMES = [0.25, 0.5, 2];

export function unsteadyMeshOf(recipe: Recipe, change: typeof CHANGES[number]): Mesh {
  const mesh = meshOf({ ...recipe, steps: change === "frames" ? 3 : recipe.steps });
  return { motion: withMotion, frames: withFrames, particles: withParticles }[change](mesh);
}

/** Stretched along x and moved along y, so a flat mesh stays flat and no cell is inverted. */
function movedNodes({ nodes }: Mesh, step: number) {
  return nodes.xyz.map((value, i) => [value * (1 + step), value + step / 4, value][i % 3]);
}

function withMotion(mesh: Mesh): Mesh {
  return {
    ...mesh,
    motion: { times: TIMES, load: (step) => Promise.resolve(movedNodes(mesh, step)) },
  };
}

/** The second frame lacks the last cell. */
function withFrames(mesh: Mesh): Mesh {
  const frame = (step: number): Mesh => {
    const count = Math.max(1, cellCount(mesh) - step % 2);
    return remap({
      ...mesh,
      nodes: { ...mesh.nodes, xyz: movedNodes(mesh, step) },
      fields: mesh.fields.map((field) => onlyStep(field, step)),
    }, { cells: { from: new Int32Array(count).map((_, cell) => cell) } });
  };
  return { ...frame(0), frames: { times: TIMES, load: (step) => Promise.resolve(frame(step)) } };
}

/** Their number grows with time. */
function withParticles(mesh: Mesh): Mesh {
  const numbers = (step: number, width: number) =>
    new Float64Array((2 + step) * width).map((_, i) => step + i / 4);
  const field = (name: string, kind: Field["kind"], components: number): Field => ({
    name,
    kind,
    components,
    on: "particle",
    times: TIMES,
    load: (step) => Promise.resolve({ data: numbers(step, components).map((x) => 50 + x) }),
  });
  const load = (step: number) => {
    const xyz = numbers(step, 3).map((value, i) => i % 3 < mesh.dimension ? value : 0);
    return Promise.resolve({ xyz });
  };
  return {
    ...mesh,
    particles: { times: TIMES, load },
    fields: [...mesh.fields, field("mass", "scalar", 1), field("drift", "vector", mesh.dimension)],
  };
}
