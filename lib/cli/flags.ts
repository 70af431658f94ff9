/** The flags that several commands share, and the options that they stand for. */

import type { ReadOptions } from "../convert/read_mesh.ts";
import type { WriteOptions } from "../convert/write_plan.ts";
import { UsageError } from "../io/errors.ts";
import { quoted } from "../io/wording.ts";
import { STEP_RANGE, type StepRange, type TimeChoice } from "../ops/time_choice.ts";
import type { FlagTable, ParsedArgs } from "./command.ts";

export const READ_FLAGS: FlagTable = {
  "from": { value: "NAME", help: "The input's format, in place of the detected one" },
  "with": {
    value: "FILE",
    repeatable: true,
    help: "A companion of the input: a solution, a .mapbc, a name table",
  },
  "read-set": {
    value: "KEY=VALUE",
    repeatable: true,
    help: "An option of the reader; meshpipe formats lists them",
  },
  "fields": { value: "A,B", repeatable: true, help: "Take only these fields, or none" },
  "step": {
    value: "N",
    help: "Take only this time step, from 0, or last; or A:B:S, from A to B in strides of S",
  },
  "time": { value: "T", help: "Take only this time, or last" },
};

export const WRITE_FLAGS: FlagTable = {
  to: { value: "NAME", help: "The output's format, in place of the one its suffix selects" },
  set: {
    value: "KEY=VALUE",
    repeatable: true,
    help: "An option of the writer; meshpipe formats lists them",
  },
  bc: {
    value: "GROUP=CODE",
    repeatable: true,
    help: "A boundary's code in the target's vocabulary; * is a wildcard",
  },
};

export const LOSS_FLAGS: FlagTable = {
  strict: { help: "Write nothing, and exit with 3, if anything would be lost" },
  allow: {
    value: "CODE",
    repeatable: true,
    help: "With --strict, accept losses whose code starts with this",
  },
  report: { value: "FILE", help: "Write the losses and notes as JSON" },
};

export const QUIET_FLAG: FlagTable = {
  quiet: { help: "No summary, notes or progress; losses and errors still show" },
};

export const JSON_FLAG: FlagTable = { json: { help: "Print JSON, for a program" } };

export function readOptionsOf(parsed: ParsedArgs): ReadOptions {
  const fields = parsed.list("fields");
  return {
    from: parsed.one("from"),
    with: parsed.all("with"),
    set: Object.fromEntries(parsed.pairs("read-set")),
    fields: fields?.length === 1 && fields[0] === "none" ? [] : fields,
    ...timeChoiceOf(parsed),
  };
}

function timeChoiceOf(parsed: ParsedArgs): TimeChoice {
  const [step, time] = [parsed.one("step"), parsed.one("time")];
  if (time !== undefined) {
    if (step !== undefined) throw new UsageError("give --step or --time, not both");
    if (time === "last") return { time };
    if (time.trim() !== "" && Number.isFinite(Number(time))) return { time: Number(time) };
    throw new UsageError(`--time takes a number, or last, not ${quoted(time)}`);
  }
  if (step === undefined || step === "last") return { step };
  if (/^\d+$/.test(step)) return { step: Number(step) };
  if (STEP_RANGE.test(step)) return { step: step as StepRange };
  throw new UsageError(`--step takes a number from 0, or last, or A:B:S, not ${quoted(step)}`);
}

export function writeOptionsOf(parsed: ParsedArgs): WriteOptions {
  return {
    to: parsed.one("to"),
    set: Object.fromEntries(parsed.pairs("set")),
    bc: new Map(parsed.pairs("bc", "last")),
    strict: parsed.has("strict"),
    allow: parsed.list("allow"),
  };
}
