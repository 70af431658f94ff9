/** EnSight5: an EnSight6 geometry without blocks, with a results file in place of a case file. */

import type { Format, Target } from "../../../codec/format.ts";
import type { FitStep, Holds } from "../../../codec/holds.ts";
import { onCommonTimes } from "../../_shared/results/fit.ts";
import { fitParticleIds } from "../case/limits.ts";
import { readLoneGeometry, wordAfterHeader } from "../case/open.ts";
import { ENCODING_OPTION } from "../case/write_options.ts";
import { joinAndFlatten, roundingOf, splitWideFields, variableRules } from "../parts/fit.ts";
import { IDS_OPTION, refuseWideNumbers, sixHolds } from "../six/holds.ts";
import { SIX_READER } from "../six/mod.ts";
import { EXTENSIONS, RESULTS_FILES } from "./results.ts";
import { writeFive } from "./write.ts";

/** Particles have a results file of their own, and so their own times. */
const fitModelTimes: FitStep = (mesh, context) => {
  const on = (place: string) => mesh.fields.filter((field) => field.on === place);
  const model = onCommonTimes({ ...mesh, fields: on("node") }, context);
  return { ...model, fields: [...model.fields, ...on("particle")] };
};

function holds(target: Target): Holds {
  const { settings, companions } = target;
  const { cells, parts, nodeIds, cellIds, rounding } = sixHolds(target);
  const geometry: Holds = {
    cells,
    parts,
    nodeIds,
    cellIds,
    rounding,
    cellsOptional: true,
    beforeCellTypes: [joinAndFlatten, splitWideFields],
    beforeGroups: settings.encoding === "ascii" ? [refuseWideNumbers] : [],
  };
  if (!companions) return geometry;
  const fields = {
    ...variableRules(["scalar", "vector"], roundingOf(settings)),
    on: ["node", "particle"],
  } as const;
  return {
    ...geometry,
    fields,
    times: "many",
    motion: true,
    frames: true,
    particles: true,
    last: [fitModelTimes, fitParticleIds(settings)],
  };
}

export const ensight5: Format = {
  name: "ensight5",
  title: "EnSight5",
  summary:
    "Named parts that may overlap; scalars and vectors on nodes, and time steps, go with a .res file",
  extensions: EXTENSIONS,
  writeOptions: { ...ENCODING_OPTION, ...IDS_OPTION },
  companions: RESULTS_FILES,
  sniff: (head) => wordAfterHeader(head) === "coordinates" ? "certain" : "no",
  read: (source, context) => readLoneGeometry(source, SIX_READER, context),
  holds,
  write: writeFive,
};
