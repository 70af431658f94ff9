/** Runs a command line, and turns its outcome into an exit code. */

import { LossError } from "../convert/write_mesh.ts";
import { failure, isDenial } from "../host/failures.ts";
import { exit, exitOnSignals, printError, programArguments } from "../host/process.ts";
import { MeshpipeError, UsageError } from "../io/errors.ts";
import { alternatives, quoted } from "../io/wording.ts";
import { ParsedArgs } from "./command.ts";
import { COMMANDS, loadAllCommands } from "./commands.ts";
import { Terminal } from "./terminal.ts";

export const VERSION = "0.1.0";

async function overview(): Promise<string[]> {
  return (await import("./help.ts")).programHelp(await loadAllCommands());
}

async function dispatch(args: readonly string[], terminal: Terminal): Promise<number> {
  const isHelp = (word: string) => word === "--help" || word === "-h";
  if (args.length === 0) {
    printError(`${(await overview()).join("\n")}\n`);
    return 2;
  }
  const [name, ...rest] = args[0] === "help" ? [...args.slice(1), "--help"] : args;
  if (isHelp(name) || name === "--version") {
    terminal.lines(isHelp(name) ? await overview() : [`meshpipe ${VERSION}`]);
    return 0;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new UsageError(
      `there is no command ${quoted(name)}; ${alternatives(name, Object.keys(COMMANDS))}`,
    );
  }
  const command = await COMMANDS[name]();
  if (rest.some(isHelp)) {
    terminal.lines(await (await import("./help.ts")).commandHelp(command));
    return 0;
  }
  const parsed = new ParsedArgs(command, rest);
  terminal.quiet = parsed.has("quiet");
  return await command.run(parsed, terminal);
}

export async function main(): Promise<never> {
  const terminal = new Terminal();
  exitOnSignals(() => terminal.error("interrupted; no unfinished file was left"));
  return exit(await runCommand(programArguments(), terminal));
}

export async function runCommand(args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    return await dispatch(args, terminal);
  } catch (caught) {
    // In a clone, modules are loaded only when needed, and Deno counts that as reading them.
    const error = isDenial(caught) ? failure("load meshpipe's own modules", caught) : caught;
    if (error instanceof MeshpipeError) {
      terminal.error(error.message);
      return error instanceof LossError ? 3 : error instanceof UsageError ? 2 : 1;
    }
    if (
      error instanceof RangeError &&
      /allocation failed|Invalid typed array length/i.test(error.message)
    ) {
      terminal.error("there is not enough memory for this mesh; nothing was written");
      return 1;
    }
    terminal.error("meshpipe itself failed, and wrote nothing; please report this:");
    printError(`${error instanceof Error ? error.stack : error}\n`);
    return 1;
  }
}
