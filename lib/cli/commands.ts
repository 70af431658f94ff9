/** Every command, in the order of the help. Only the one that runs is loaded. */

import type { Command } from "./command.ts";

export const COMMANDS: Readonly<Record<string, () => Promise<Command>>> = {
  convert: async () => (await import("./convert.ts")).convertCommand,
  info: async () => (await import("./info.ts")).infoCommand,
  run: async () => (await import("./run.ts")).runCommand,
  check: async () => (await import("./check.ts")).checkCommand,
  diff: async () => (await import("./diff.ts")).diffCommand,
  view: async () => (await import("./view.ts")).viewCommand,
  formats: async () => (await import("./formats.ts")).formatsCommand,
};

export function loadAllCommands(): Promise<Command[]> {
  return Promise.all(Object.values(COMMANDS).map((load) => load()));
}
