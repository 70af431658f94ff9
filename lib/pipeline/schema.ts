/** The JSON Schema of a pipeline, made from the steps' declarations. */

import type { Step } from "./step.ts";
import { type JsonSchema, membersSchema } from "./value_types.ts";

const VARIABLE: JsonSchema = { $ref: "#/$defs/variable" };

function verbSchema({ help, options, shorthand, standsAlone }: Step): JsonSchema {
  const needsOptions = Object.values(options).some(({ required }) => required);
  const switches = [...needsOptions ? [] : [true], ...standsAlone ? [] : [false]];
  return {
    description: help,
    anyOf: [
      membersSchema(options),
      ...shorthand === undefined ? [] : [options[shorthand].type.schema],
      ...switches.length > 0 ? [{ enum: switches }] : [],
      VARIABLE,
    ],
  };
}

export function pipelineSchema(steps: readonly Step[]): JsonSchema {
  const list = { type: "array", minItems: 1, items: { $ref: "#/$defs/step" } };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A meshpipe pipeline",
    type: "object",
    properties: {
      $schema: { type: "string" },
      version: { const: 1 },
      description: { type: "string" },
      vars: { type: "object", description: "Defaults, which --var overrides; null has none" },
      steps: list,
    },
    required: ["steps"],
    additionalProperties: false,
    $defs: {
      variable: { type: "string", pattern: "\\$\\{[^{}]+\\}" },
      step: {
        type: "object",
        properties: {
          ...Object.fromEntries(steps.map((step) => [step.name, verbSchema(step)])),
          from: {
            type: "string",
            description: "The mesh to take, in place of the previous step's",
          },
          as: { type: "string", description: "A name for the step's mesh" },
        },
        additionalProperties: false,
        oneOf: steps.map(({ name }) => ({ required: [name] })),
      },
    },
  };
}
