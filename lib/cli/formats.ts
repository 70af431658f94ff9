import type { Format } from "../codec/format.ts";
import { type OptionTable, resolveSettings } from "../codec/options.ts";
import { FORMATS } from "../formats/all.ts";
import { DATA_FORMATS } from "../formats/data.ts";
import { TARGETS } from "../formats/targets.ts";
import type { Command } from "./command.ts";
import { dataFormatsAsJson } from "./data_files.ts";
import { JSON_FLAG } from "./flags.ts";
import { table } from "./terminal.ts";

export const formatsCommand: Command = {
  name: "formats",
  operands: [],
  summary: "List the formats, what each holds, and its options",
  flags: JSON_FLAG,
  examples: ["formats", "formats --json"],
  run(words, terminal) {
    if (words.has("json")) terminal.json([...FORMATS.map(asJson), ...dataFormatsAsJson()]);
    else terminal.lines([...TARGETS, ...DATA_FORMATS].flatMap(asLines).slice(0, -1));
    return Promise.resolve(0);
  },
};

/** What it holds is given for its first suffix and its default options. */
function asJson(format: Format): object {
  const { name, title, summary, extensions, readOptions = {}, writeOptions = {} } = format;
  const settings = resolveSettings(writeOptions, {}, name);
  const holds = format.holds({
    fileName: `mesh${extensions[0] ?? ""}`,
    settings,
    companions: true,
  });
  return {
    name,
    title,
    summary,
    extensions,
    companions: format.companions?.map((companion) => companion.title) ?? [],
    holds: {
      cells: holds.cells,
      parts: holds.parts !== undefined,
      nodeParts: holds.nodeParts !== undefined,
      entities: holds.entities ?? false,
      ids: holds.nodeIds !== undefined,
      fields: holds.fields?.on ?? [],
      times: holds.times ?? "none",
      links: holds.links ?? false,
    },
    readOptions,
    writeOptions,
  };
}

function asLines(
  { name, title, summary, extensions, readOptions, writeOptions }: Omit<
    Format,
    "sniff" | "read" | "holds" | "write"
  >,
): string[] {
  const options = [...optionRows("--read-set", readOptions), ...optionRows("--set", writeOptions)];
  return [
    `${name}: ${title}${extensions.length > 0 ? ` (${extensions.join(" ")})` : ""}`,
    `  ${summary}`,
    ...table(options),
    "",
  ];
}

function placeholder(values: OptionTable[string]["values"]): string {
  return typeof values === "string" ? { integer: "N", text: "TEXT" }[values] : values.join("|");
}

function optionRows(flag: string, options: OptionTable = {}): string[][] {
  return Object.entries(options).map(([key, { values, help, default: usual }]) => [
    `${flag} ${key}=${placeholder(values)}`,
    usual === undefined ? help : `${help} (default ${usual})`,
  ]);
}
