/** Every step, in the order of the reference page. Adding one is a file and a line here. */

import type { Step } from "../step.ts";

const LOADERS: Readonly<Record<string, () => Promise<Step>>> = {
  read: async () => (await import("./read.ts")).readStep,
  write: async () => (await import("./write.ts")).writeStep,
  filter: async () => (await import("./filter.ts")).filterStep,
  merge: async () => (await import("./merge.ts")).mergeStep,
  weld: async () => (await import("./weld.ts")).weldStep,
  renumber: async () => (await import("./renumber.ts")).renumberStep,
  transform: async () => (await import("./transform.ts")).transformStep,
  rename: async () => (await import("./rename.ts")).renameStep,
  tag: async () => (await import("./tag.ts")).tagStep,
  orient: async () => (await import("./orient.ts")).orientStep,
  linearize: async () => (await import("./linearize.ts")).linearizeStep,
  simplexify: async () => (await import("./simplexify.ts")).simplexifyStep,
  flatten: async () => (await import("./flatten.ts")).flattenStep,
  extrude: async () => (await import("./extrude.ts")).extrudeStep,
  periodic: async () => (await import("./periodic.ts")).periodicStep,
  integrate: async () => (await import("./integrate.ts")).integrateStep,
  probe: async () => (await import("./probe.ts")).probeStep,
  interpolate: async () => (await import("./interpolate.ts")).interpolateStep,
  average: async () => (await import("./average.ts")).averageStep,
  check: async () => (await import("./check.ts")).checkStep,
  diff: async () => (await import("./diff.ts")).diffStep,
  view: async () => (await import("./view.ts")).viewStep,
};

export const VERBS: readonly string[] = Object.keys(LOADERS);

/** Those of these names that there are. Loading all takes longer than a short run. */
export function loadSteps(names: readonly string[] = VERBS): Promise<Step[]> {
  return Promise.all(VERBS.filter((verb) => names.includes(verb)).map((verb) => LOADERS[verb]()));
}
