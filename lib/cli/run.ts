import type { Command } from "./command.ts";
import { LOSS_FLAGS, QUIET_FLAG } from "./flags.ts";

/** The runner and the steps are loaded on use, so that the other commands start without them. */
export const runCommand: Command = {
  name: "run",
  operands: ["PIPELINE"],
  summary: "Run a .json or .ts pipeline, on one case or on many",
  flags: {
    "var": { value: "NAME=VALUE", repeatable: true, help: "Set a variable of the pipeline" },
    "dry-run": { help: "Validate the pipeline and print the plan; read and write nothing" },
    "each": {
      value: "GLOB",
      repeatable: true,
      help: "Run once for each match, as ${file}, ${stem}, ${dir} and ${parent}; quote the pattern",
    },
    "jobs": { value: "N", help: "With --each, run this many cases at a time; the default is 1" },
    "shard": { value: "K/N", help: "With --each, take only the Kth of N shards, from 1" },
    ...LOSS_FLAGS,
    "report": {
      value: "FILE",
      help: "Write the losses, the notes and each step's figures as JSON",
    },
    ...QUIET_FLAG,
  },
  examples: [
    "run recipe.json --var case=wing",
    "run recipe.ts --dry-run",
    "run recipe.json --each 'cases/*.neu' --jobs 8 --shard 2/10",
  ],
  more: async () => (await (await import("./run_output.ts")).stepsHelp()).join("\n"),
  run: async (words, terminal) => (await import("./run_pipeline.ts")).runPipeline(words, terminal),
};
