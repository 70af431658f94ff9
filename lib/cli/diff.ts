import type { Finding } from "../codec/report.ts";
import { inputLabel } from "../convert/labels.ts";
import type { Reading, ReadOptions } from "../convert/read_mesh.ts";
import { diff, type DiffOptions } from "../inspect/diff/mod.ts";
import { diffLines, diffVerdict } from "../inspect/diff/text.ts";
import { UsageError } from "../io/errors.ts";
import { alternatives, quoted } from "../io/wording.ts";
import { allTimes } from "../mesh/fields.ts";
import { matchesPattern } from "../mesh/groups.ts";
import type { Mesh } from "../mesh/model.ts";
import { chooseFields } from "../ops/choose_data.ts";
import { chooseByStepOrTime } from "../ops/choose_steps.ts";
import type { Command, FlagTable, ParsedArgs } from "./command.ts";
import { JSON_FLAG, QUIET_FLAG, READ_FLAGS, readOptionsOf } from "./flags.ts";
import { numbersOf } from "./number_flags.ts";
import type { Terminal } from "./terminal.ts";

/** The flags that say how to read one file come twice, since the two may be of any formats. */
const SECOND_FLAGS: FlagTable = Object.fromEntries(
  ["from", "with", "read-set"].map((name) => [
    `${name}-b`,
    { ...READ_FLAGS[name], help: `As --${name}, for B` },
  ]),
);

export const diffCommand: Command = {
  name: "diff",
  operands: ["A", "B"],
  summary: "Compare two meshes, whatever their formats and numbering",
  flags: {
    "tolerance": { value: "DISTANCE", help: "How far apart two nodes may be, in the mesh's unit" },
    "field-tolerance": {
      value: "[FIELD=]FRACTION",
      repeatable: true,
      help: "How far apart two values may be, as a fraction of the field's largest",
    },
    "ignore": {
      value: "CODE",
      repeatable: true,
      help: "Only note the differences whose code starts with this",
    },
    ...JSON_FLAG,
    ...READ_FLAGS,
    ...SECOND_FLAGS,
    ...QUIET_FLAG,
  },
  examples: [
    "diff wing.neu wing.lb8.ugrid",
    "diff old/flow.case new/flow.case --field-tolerance 1e-4 --field-tolerance p=1e-6",
    "diff flow.case flow.meshb --step last --ignore groups.",
  ],
  more: () =>
    "The exit code is 1 if they differ. Tolerances follow the coarser file unless they are set.\n" +
    "--from, --with and --read-set are for A. --fields, --step and --time choose from both.",
  run,
};

async function run(parsed: ParsedArgs, terminal: Terminal): Promise<number> {
  const [tolerance] = numbersOf(parsed, "tolerance", 1) ?? [];
  const fieldTolerance = fieldTolerancesOf(parsed);
  const { fields, step, time, ...own } = readOptionsOf(parsed);
  const wantsResults = Boolean(fields?.length) || time !== undefined;
  const first: ReadOptions = { ...own, wantsResults };
  const second: ReadOptions = {
    from: parsed.one("from-b"),
    with: parsed.all("with-b"),
    set: Object.fromEntries(parsed.pairs("read-set-b")),
    wantsResults,
  };
  const [a, b] = await terminal.job(async (job) => [
    await job.read(parsed.operands[0], first),
    await job.read(parsed.operands[1], second),
  ]);
  const [mine, theirs] = await chooseFromBoth([a.mesh, b.mesh], { fields, step, time });
  const compared = await diff(mine, theirs, {
    tolerance,
    fieldTolerance,
    ignore: parsed.list("ignore"),
    labels: a.source.name === b.source.name ? ["A", "B"] : [a.source.name, b.source.name],
  });
  const result = { ...compared, notes: [...[a, b].flatMap(notesOfScope), ...compared.notes] };
  if (parsed.has("json")) terminal.json(result);
  else {
    const verdict = `${inputLabel(a)} and ${inputLabel(b)}: ${diffVerdict(result)}`;
    const lines = diffLines(result);
    if (!result.equal || !terminal.quiet) {
      terminal.lines(lines.length > 0 ? [verdict, "", ...lines] : [verdict]);
    }
    terminal.findings({ losses: [], notes: result.notes.map((note) => ({ output: "", ...note })) });
  }
  return result.equal ? 0 : 1;
}

/** Two cases must not pass for equal with no word of the results that were never compared. */
function notesOfScope({ report, source }: Reading): Finding[] {
  return report.notes.filter(({ code }) => /^(?:fields\.unread|format\.decomposed)$/.test(code))
    .map((note) => ({ ...note, message: `${source.name}: ${note.message}` }));
}

function fieldTolerancesOf(parsed: ParsedArgs): DiffOptions["fieldTolerance"] {
  const entries = parsed.all("field-tolerance").map((text) => {
    const at = text.lastIndexOf("=");
    const fraction = Number(text.slice(at + 1).trim() || NaN);
    if (Number.isFinite(fraction)) return [text.slice(0, Math.max(0, at)) || "*", fraction];
    throw new UsageError(`--field-tolerance takes a number, or FIELD=NUMBER, not ${quoted(text)}`);
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** A field need be in only one mesh, and a mesh of one step is compared with the other's chosen. */
async function chooseFromBoth(meshes: Mesh[], { fields, ...when }: ReadOptions): Promise<Mesh[]> {
  const namesOf = (mesh: Mesh) => mesh.fields.map(({ name }) => name);
  const has = (mesh: Mesh, choice: string) =>
    namesOf(mesh).some((name) => name === choice || matchesPattern(name, choice));
  const unknown = fields?.find((choice) => !meshes.some((mesh) => has(mesh, choice)));
  if (unknown !== undefined) {
    const names = [...new Set(meshes.flatMap(namesOf))];
    throw new UsageError(`no field is named ${quoted(unknown)}; ${alternatives(unknown, names)}`);
  }
  const isSeries = (mesh: Mesh) => allTimes(mesh).length > 1;
  const chosen: Mesh[] = [];
  for (const mesh of meshes) {
    const takesStep = (when.step ?? when.time) !== undefined &&
      (isSeries(mesh) ||
        (!meshes.some(isSeries) && (when.time === undefined || allTimes(mesh).length > 0)));
    const one = takesStep ? await chooseByStepOrTime(mesh, when) : mesh;
    chosen.push(fields ? chooseFields(one, fields.filter((choice) => has(one, choice))) : one);
  }
  return chosen;
}
