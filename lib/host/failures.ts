/** Turns the system's errors into messages for a person. */

import { MeshpipeError } from "../io/errors.ts";

const FLAGS: Readonly<Record<string, string>> = {
  read: "-R",
  write: "-W",
  net: "-N",
  import: "--allow-import",
};

const DENIAL = /^Requires (\w+) access/;

export function isDenial(error: unknown): boolean {
  return error instanceof Error && DENIAL.test(error.message);
}

/** `action` completes "cannot …", as in "read wing.neu". */
export function failure(action: string, error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof MeshpipeError) return error;
  const denied = DENIAL.exec(error.message)?.[1];
  if (denied) {
    const flag = FLAGS[denied] ?? "-A";
    return new MeshpipeError(
      `cannot ${action}: Deno has no ${denied} permission; add ${flag} after "deno run"`,
    );
  }
  const cause = error.cause instanceof Error ? error.cause.message : error.message;
  const reason = error.name === "BrokenPipe"
    ? "the program that reads it has closed the pipe"
    : cause.replace(/ \(os error \d+\).*$/s, "");
  return new MeshpipeError(
    `cannot ${action}: ${reason.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase())}`,
  );
}

export function attempt<T>(action: string, body: () => T): T {
  try {
    return body();
  } catch (error) {
    throw failure(action, error);
  }
}
