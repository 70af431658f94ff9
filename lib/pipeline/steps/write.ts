import { planWrite, type WriteOptions } from "../../convert/write_plan.ts";
import { declareStep, type Step } from "../step.ts";
import { BOOLEAN, listOf, OUTPUT_PATH, tableOf, TEXT } from "../value_types.ts";
import { SETTINGS, TEXT_OR_NUMBER } from "./common_types.ts";

/** The options of the `write` step. */
export interface WriteStepOptions extends Omit<WriteOptions, "bc" | "allow"> {
  readonly path: string;
  readonly bc?: Readonly<Record<string, number | string>>;
  readonly allow?: string | readonly string[];
}

export const writeStep: Step = declareStep<WriteStepOptions>({
  name: "write",
  help: "Fit the mesh to a format and write it",
  details: [
    "The next step gets the mesh as it was before fitting. The losses of the steps that made the " +
    "mesh count as the output's own. The file appears when the whole pipeline has succeeded.",
  ],
  examples: [
    "out/wing.case",
    { path: "out/wing.lb8.ugrid", bc: { "wing*": 4000 }, strict: true, allow: ["fields."] },
  ],
  shorthand: "path",
  options: {
    path: { type: OUTPUT_PATH, required: true, help: "The file; `-` is standard output" },
    to: { type: TEXT, help: "The format, in place of the one that the suffix selects" },
    set: { type: SETTINGS, help: "The writer's own options, which `meshpipe formats` lists" },
    bc: {
      type: tableOf(TEXT_OR_NUMBER, "{group: code}"),
      help: "Boundary codes in the target's vocabulary",
    },
    strict: { type: BOOLEAN, help: "Fail, with exit code 3, if anything would be lost" },
    allow: { type: listOf(TEXT), help: "With `strict`, the starts of loss codes that may pass" },
  },
  checkFormat: async ({ path, to, set }, files) => void await planWrite(files, path, { to, set }),
  async run(context, { path, allow = [], ...options }) {
    await context.write(context.mesh, path, { ...options, allow: [allow].flat() });
    return context.mesh;
  },
});
