// Gives a duct along x a parabolic start field, and splits its inlet into the fast jet and the rest.
//   meshpipe run pipelines/inflow_profile.ts --var file=duct.neu --var speed=12
// The import is of a type alone, for the editor. The pipeline runs without it.
import type { Pipeline } from "../../../../mod.ts";

export default {
  vars: { file: "docs/examples/duct.neu", out: "out", speed: 10 },
  steps: [
    { read: "${file}" },
    (mesh, { addField, centroids, tag, vars }) => {
      const peak = Number(vars.speed);
      const [across, up] = [1, 2].map((axis) => parabola(mesh.nodes.xyz, axis));
      const speedAt = (y: number, z: number) => peak * across(y) * up(z);
      const started = addField(mesh, {
        name: "velocity",
        on: "cell",
        values: ([, y, z]) => [speedAt(y, z), 0, 0],
      });
      const centres = centroids(mesh);
      return tag(started, {
        name: "jet",
        normal: "-x",
        where: ({ cell }) => speedAt(centres[3 * cell + 1], centres[3 * cell + 2]) > peak / 2,
      });
    },
    { write: "${out}/${stem}_start.case" },
  ],
} satisfies Pipeline;

/** 0 at the mesh's two ends along an axis, and 1 halfway between them. */
function parabola(xyz: Float64Array, axis: number): (at: number) => number {
  const values = xyz.filter((_, i) => i % 3 === axis);
  const [low, high] = [Math.min, Math.max].map((end) => values.reduce((a, b) => end(a, b)));
  return (at) => 4 * (at - low) * (high - at) / (high - low) ** 2;
}
