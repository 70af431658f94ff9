/** Every command, in the order of the help. */

import type { Command } from "./command.ts";
import { convertCommand } from "./convert.ts";
import { formatsCommand } from "./formats.ts";
import { infoCommand } from "./info.ts";

export const COMMANDS: readonly Command[] = [convertCommand, infoCommand, formatsCommand];
