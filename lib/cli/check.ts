import { check, type Forecast, planForecast } from "../convert/check.ts";
import { filesLabel, inputLabel, meshLabel } from "../convert/labels.ts";
import { planWrite } from "../convert/write_plan.ts";
import { checkLimits, MEASURES } from "../inspect/check/limits.ts";
import { checkLines, checkVerdict, qualityLines } from "../inspect/check/text.ts";
import { UsageError } from "../io/errors.ts";
import type { Command, ParsedArgs } from "./command.ts";
import { JSON_FLAG, QUIET_FLAG, READ_FLAGS, readOptionsOf } from "./flags.ts";
import type { Terminal } from "./terminal.ts";

export const checkCommand: Command = {
  name: "check",
  operands: ["IN"],
  summary: "Say whether a solver will accept a mesh",
  flags: {
    for: {
      value: "FORMAT",
      help: "Add its solver's own tests, and what it would lose; a name or a suffix",
    },
    set: { value: "KEY=VALUE", repeatable: true, help: "An option of that format's writer" },
    limit: {
      value: "MEASURE=N",
      repeatable: true,
      help: `Make a fault of what lies past it: ${MEASURES.join(", ")}`,
    },
    bad: { value: "OUT", help: "If there are faults, write the mesh with a group for each" },
    ...JSON_FLAG,
    ...READ_FLAGS,
    ...QUIET_FLAG,
  },
  examples: [
    "check wing.neu --for su2",
    "check wing.meshb --limit nonOrthogonality=70 --bad bad.vtu",
    "check wing.neu --json",
  ],
  more: () => "The exit code is 1 if there is a fault. Warnings and losses leave it 0.",
  run,
};

async function run(parsed: ParsedArgs, terminal: Terminal): Promise<number> {
  const limit = Object.fromEntries(
    parsed.pairs("limit").map(([name, text]) => [name, Number(text.trim() || NaN)]),
  );
  checkLimits(limit);
  const options = { for: parsed.one("for"), set: Object.fromEntries(parsed.pairs("set")), limit };
  const bad = parsed.one("bad");
  if (options.for !== undefined) planForecast((await import("../formats/all.ts")).FORMATS, options);
  else if (parsed.has("set")) throw new UsageError("--set needs --for FORMAT");
  const { reading, result, written } = await terminal.job(async (job) => {
    const plan = bad === undefined ? undefined : await planWrite(job.files, bad, {});
    const reading = await job.read(parsed.operands[0], {
      ...readOptionsOf(parsed),
      forChecking: true,
    });
    const result = await check(reading.mesh, options);
    // The faults are written to be looked at, so they are not mended.
    const asItIs = plan && { ...plan, holds: { ...plan.holds, sound: undefined } };
    const written = asItIs && !result.ok ? await job.write(result.marked, asItIs) : undefined;
    return { reading, result, written };
  });
  const { marked, ...told } = { ...result, notes: [...reading.report.notes, ...result.notes] };
  if (parsed.has("json")) terminal.json(told);
  else {
    const findings = checkLines(result);
    terminal.lines([
      `${inputLabel(reading)}: ${checkVerdict(result)}`,
      ...terminal.quiet ? [] : [`  ${meshLabel({ ...marked, groups: reading.mesh.groups })}`],
      ...findings.length > 0 ? ["", ...findings] : [],
      ...terminal.quiet ? [] : qualityLines(result.quality),
      ...result.for ? forecastLines(result.for, terminal.quiet) : [],
    ]);
    const output = reading.source.name;
    terminal.findings({ losses: [], notes: told.notes.map((note) => ({ output, ...note })) });
  }
  if (written) {
    terminal.summary(`wrote ${filesLabel(written.files)}, with the faulty cells in groups bad_*`);
    terminal.findings(written, true);
  }
  return result.ok ? 0 : 1;
}

function forecastLines({ format, losses, notes }: Forecast, quiet: boolean): string[] {
  return [
    "",
    `As ${format}${losses.length > 0 ? ":" : ", nothing would be lost."}`,
    ...losses.map(({ message, code }) => `  loss: ${message} [${code}]`),
    ...quiet ? [] : notes.map(({ message, code }) => `  note: ${message} [${code}]`),
  ];
}
