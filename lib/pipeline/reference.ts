/** The reference page of the steps, made from their declarations. */

import type { Step } from "./step.ts";

/** JSON on one line, spaced as a person writes it. */
export function inlineJson(value: unknown): string {
  if (typeof value === "function") return value.name || "function";
  if (Array.isArray(value)) return `[${value.map(inlineJson).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const members = Object.entries(value).filter(([, one]) => one !== undefined)
    .map(([key, one]) => `${JSON.stringify(key)}: ${inlineJson(one)}`);
  return members.length > 0 ? `{ ${members.join(", ")} }` : "{}";
}

function markdownTable(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heading, heading.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`)
    .join("\n");
}

function section({ name, help, details = [], options, shorthand, examples }: Step): string[] {
  const rows = Object.entries(options).map(([key, option]) => [
    `\`${key}\`${option.required ? " (required)" : ""}`,
    option.type.words.replace(
      /\{(?:[^{}]|\{[^{}]*\})*\}|\[(?:[^[\]]|\[[^[\]]*\])*\]|"[^"]*"/g,
      "`$&`",
    ),
    option.help ?? "",
  ]);
  const lines = examples.map((example) => inlineJson({ [name]: example }));
  return [
    `## ${name}`,
    `${help}.${shorthand === undefined ? "" : ` A bare value stands for \`${shorthand}\`.`}`,
    ["```jsonl", ...lines, "```"].join("\n"),
    ...rows.length > 0 ? [markdownTable(["Option", "Takes", "Meaning"], rows)] : [],
    ...details,
  ];
}

export function referencePage(steps: readonly Step[]): string {
  const paragraphs = [
    "<!-- Made by `deno task generate` from lib/pipeline/steps. Edit those files, not this one. -->",
    "# Steps",
    "The verbs of a [pipeline](pipelines.md). A verb takes an object of options; `true` stands for " +
    "none, and `false` skips the step. One item stands for a list of it. A value after a colon in " +
    "the tables is the default. Groups, fields at all times, ids and periodic links follow every step.",
    markdownTable(["Step", "Does"], steps.map(({ name, help }) => [`[${name}](#${name})`, help])),
    ...steps.flatMap(section),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}
