/** `--help`, made from the commands' own declarations. */

import type { Command } from "./command.ts";
import { table } from "./terminal.ts";

function examples(lines: readonly string[]): string[] {
  return ["", "Examples:", ...lines.map((line) => `  meshpipe ${line}`)];
}

export function programHelp(commands: readonly Command[]): string[] {
  return [
    "meshpipe converts simulation meshes and results, and loses nothing silently.",
    "",
    "Usage: meshpipe COMMAND [OPTIONS]",
    "",
    "Commands:",
    ...table(
      commands.map(({ name, operands, summary }) => [[name, ...operands].join(" "), summary]),
    ),
    ...examples(commands.map((command) => command.examples[0])),
    "",
    "meshpipe COMMAND --help lists a command's options.",
    "Exit codes: 0 done, 1 bad input or a failure, 2 wrong usage, 3 refused by --strict.",
  ];
}

export async function commandHelp(
  { name, operands, summary, flags, examples: lines, more }: Command,
): Promise<string[]> {
  const rows = Object.entries(flags).map(([flag, { value, help }]) => {
    return [value ? `--${flag} ${value}` : `--${flag}`, help];
  });
  return [
    `${summary}.`,
    "",
    `Usage: meshpipe ${[name, ...operands].join(" ")} [OPTIONS]`,
    "",
    "Options:",
    ...table(rows),
    ...examples(lines),
    ...more ? ["", ...(await more()).split("\n")] : [],
  ];
}
