import {
  interpolate,
  type InterpolateOptions,
  OUTSIDE_RULES,
} from "../../ops/results/interpolate.ts";
import type { SamplingOptions } from "../../ops/results/probe.ts";
import { declareStep, type Step } from "../step.ts";
import {
  BOOLEAN,
  listOf,
  type MembersOf,
  MESH_NAME,
  numberFrom,
  TEXT,
  wordOf,
} from "../value_types.ts";

/** The options of the `interpolate` step. */
export interface InterpolateStepOptions extends Omit<InterpolateOptions, "source"> {
  readonly source: string;
}

export const SAMPLING_OPTIONS: MembersOf<SamplingOptions> = {
  fields: { type: listOf(TEXT, 1), help: "By name or `*` pattern. The default is all of them" },
  gradient: {
    type: BOOLEAN,
    help: "Whether a field on cells varies within each cell, by its gradient (default true)",
  },
  tolerance: {
    type: numberFrom(0, 1e30),
    help: "How far from a cell a point is still in it. The default allows for round-off",
  },
};

export const interpolateStep: Step = declareStep<InterpolateStepOptions>({
  name: "interpolate",
  help: "Give the mesh the fields of another",
  details: [
    "Each field keeps its times, and its place on nodes or cells. Boundary faces take their values " +
    "from the source's patch of the same name, where it has one. See " +
    "[Numbers from results](results.md#interpolate).",
  ],
  examples: ["fluid", { source: "fluid", fields: ["U", "p"], outside: "error" }],
  shorthand: "source",
  options: {
    source: { type: MESH_NAME, required: true, help: "The mesh that has the fields" },
    outside: {
      type: wordOf("rule for points outside", OUTSIDE_RULES),
      help: "What a node or a cell outside the source gets. The default is `nearest`",
    },
    ...SAMPLING_OPTIONS,
  },
  run: ({ mesh, named, report }, { source, ...options }) =>
    interpolate(mesh, { ...options, source: named(source) }, report),
});
