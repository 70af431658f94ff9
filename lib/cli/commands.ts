/** Every command, in the order of the help. */

import type { Command } from "./command.ts";
import { checkCommand } from "./check.ts";
import { convertCommand } from "./convert.ts";
import { diffCommand } from "./diff.ts";
import { formatsCommand } from "./formats.ts";
import { infoCommand } from "./info.ts";
import { runCommand } from "./run.ts";
import { viewCommand } from "./view.ts";

export const COMMANDS: readonly Command[] = [
  convertCommand,
  infoCommand,
  runCommand,
  checkCommand,
  diffCommand,
  viewCommand,
  formatsCommand,
];
