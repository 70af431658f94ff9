/** The running program: its arguments, its standard streams and its end. */

import { attempt } from "./failures.ts";
import { writeStandard } from "./standard_streams.ts";
import { removeTemporaries } from "./temporaries.ts";

const encoder = new TextEncoder();

export function programArguments(): string[] {
  return Deno.args;
}

export function printOut(text: string): void {
  attempt("write standard output", () => writeStandard(1, encoder.encode(text)));
}

export function printError(text: string): void {
  try {
    writeStandard(2, encoder.encode(text));
  } catch {
    // There is nowhere left to say so, and the exit code still tells the outcome.
  }
}

/** The width of the terminal that standard error goes to, or undefined if it goes elsewhere. */
export function terminalWidth(): number | undefined {
  if (!Deno.stderr.isTerminal()) return undefined;
  try {
    return Deno.consoleSize().columns || 80;
  } catch {
    return 80;
  }
}

export function colourIsWanted(): boolean {
  return !Deno.noColor && Deno.stderr.isTerminal();
}

export function exit(code: number): never {
  removeTemporaries();
  return Deno.exit(code);
}

const SIGNALS = { SIGINT: 2, SIGHUP: 1, SIGTERM: 15, SIGXCPU: 24 } as const;

/** Ends the program on an interrupt, leaving no temporary file, with the shell's usual code. */
export function exitOnSignals(farewell: () => void): void {
  // Deno undoes nohup's ignoring of SIGHUP, so it is redone here. Every nohup takes the output off
  // the terminal, but POSIX lets it leave the input there.
  const isDetached = !Deno.stdout.isTerminal() && !Deno.stderr.isTerminal();
  for (const [signal, number] of Object.entries(SIGNALS)) {
    if (Deno.build.os === "windows" && signal !== "SIGINT") continue;
    Deno.addSignalListener(signal as Deno.Signal, () => {
      if (signal === "SIGHUP" && isDetached) return;
      farewell();
      exit(128 + number);
    });
  }
  // A write past `ulimit -f` then fails as one on a full disk does, where it would have killed us.
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGXFSZ", () => {});
}
