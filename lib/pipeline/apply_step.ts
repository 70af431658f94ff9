/** The step that a function of a TypeScript pipeline becomes. */

import { MeshpipeError } from "../io/errors.ts";
import type { Mesh } from "../mesh/model.ts";
import type { StepFunction } from "./pipeline.ts";
import { declareStep, type Step } from "./step.ts";
import { toolsFor } from "./tools.ts";
import { functionType, isObject } from "./value_types.ts";

export const applyStep: Step = declareStep<{ function: StepFunction }>({
  name: "apply",
  help: "Run a function",
  examples: [],
  shorthand: "function",
  options: { function: { type: functionType(), required: true } },
  async run(context, { function: apply }) {
    let result: unknown;
    try {
      result = await apply(context.mesh, toolsFor(context));
    } catch (error) {
      throw error instanceof MeshpipeError ? error : usersFault(error);
    }
    if (isMesh(result)) return result;
    const returned = result === undefined ? "nothing" : "something else";
    throw new MeshpipeError(
      `the function must return a mesh, but returned ${returned}`,
    );
  },
});

function isMesh(value: unknown): value is Mesh {
  return isObject(value) && isObject(value.nodes) && value.nodes.xyz instanceof Float64Array &&
    ["blocks", "groups", "fields", "links", "extras"].every((key) => Array.isArray(value[key]));
}

/** An error of the user's own code, told by the first place in its stack that is not ours. */
export function usersFault(error: unknown): MeshpipeError {
  if (!(error instanceof Error)) return new MeshpipeError(String(error));
  const ours = new URL("../", import.meta.url).href;
  const place = error.stack?.match(/\b(?:file|https?):\/\/\S+:\d+:\d+/g)
    ?.find((one) => !one.startsWith(ours));
  const message = error.name === "Error" ? error.message : `${error.name}: ${error.message}`;
  return new MeshpipeError(place ? `${message}, at ${place}` : message, { cause: error });
}
