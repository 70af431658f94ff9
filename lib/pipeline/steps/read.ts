import { type GivenSettings, resolveSettings } from "../../codec/options.ts";
import { formatNamed } from "../../codec/sniff.ts";
import { loadAllFormats, loadFormat } from "../../formats/mod.ts";
import { UsageError } from "../../io/errors.ts";
import { alternatives, quoted } from "../../io/wording.ts";
import type { StepRange, TimeStep } from "../../ops/time_choice.ts";
import { declareStep, type Step } from "../step.ts";
import { INPUT_PATH, listOf, TEXT } from "../value_types.ts";
import { checkTimeChoice, FIELD_CHOICE, SETTINGS, TIME, TIME_STEP } from "./common_types.ts";

/** The options of the `read` step. */
export interface ReadStepOptions {
  readonly path: string;
  readonly from?: string;
  readonly with?: string | readonly string[];
  readonly set?: GivenSettings;
  readonly fields?: string | readonly string[];
  readonly step?: TimeStep | StepRange;
  readonly time?: number | "last";
}

export const readStep: Step = declareStep<ReadStepOptions>({
  name: "read",
  help: "Read a mesh, with the companions beside it",
  examples: [
    "wing.neu",
    { path: "solid.meshb", with: ["stress.solb"] },
    { path: "flow.case", set: { parts: ["wing", "tail"] }, fields: "p", step: "last" },
  ],
  standsAlone: true,
  shorthand: "path",
  options: {
    path: { type: INPUT_PATH, required: true, help: "The file; `-` is standard input" },
    from: { type: TEXT, help: "The format, in place of the detected one" },
    with: { type: listOf(INPUT_PATH), help: "Companions: a solution, a .mapbc, a name table" },
    set: { type: SETTINGS, help: "The reader's own options, which `meshpipe formats` lists" },
    fields: FIELD_CHOICE,
    step: { type: TIME_STEP, help: "Take only this time step, or this range of them" },
    time: { type: TIME, help: "Take only this time" },
  },
  check: checkTimeChoice,
  async checkFormat({ from, set }) {
    if (from === undefined) return set && await refuseUnknownKeys(set);
    const format = await loadFormat(from, "") ?? formatNamed(await loadAllFormats(), from);
    resolveSettings(format.readOptions, set, `the ${format.name} reader`);
  },
  run: (context, { path, with: companions = [], fields, ...options }) =>
    context.read(path, {
      ...options,
      with: [companions].flat(),
      fields: fields === undefined ? undefined : [fields].flat(),
    }),
});

/** The format is not known before the file is read, but some reader must have each option. */
async function refuseUnknownKeys(set: GivenSettings): Promise<void> {
  const formats = await loadAllFormats();
  const known = [...new Set(formats.flatMap(({ readOptions }) => Object.keys(readOptions ?? {})))];
  const key = Object.keys(set).find((one) => !known.includes(one));
  if (key === undefined) return;
  throw new UsageError(`no reader has an option ${quoted(key)}; ${alternatives(key, known)}`);
}
