import { convertFile, type Edits } from "../convert/convert.ts";
import type { Job } from "../convert/job.ts";
import { filesLabel, inputLabel, meshLabel } from "../convert/labels.ts";
import { type Findings, LossError } from "../convert/write_mesh.ts";
import { UsageError } from "../io/errors.ts";
import { quoted } from "../io/wording.ts";
import type { Command, FlagTable, ParsedArgs } from "./command.ts";
import {
  LOSS_FLAGS,
  QUIET_FLAG,
  READ_FLAGS,
  readOptionsOf,
  WRITE_FLAGS,
  writeOptionsOf,
} from "./flags.ts";
import { writeReport } from "./report_file.ts";
import type { Terminal } from "./terminal.ts";

const EDIT_FLAGS: FlagTable = {
  keep: {
    value: "A,B",
    repeatable: true,
    help: "Keep only these groups, by name, * pattern, number or dimension:number",
  },
  drop: { value: "A,B", repeatable: true, help: "Remove the cells of these groups" },
  scale: { value: "FACTOR", help: "Multiply the coordinates by one factor, or by X,Y,Z" },
  flatten: { help: "Make a 2D mesh of a plane surface, or of solids one cell thick" },
  orient: { help: "Make every cell positive, and point the outer faces outward" },
  renumber: { value: "ORDER", help: "Number the nodes and cells anew: compact, rcm or hilbert" },
};

export const convertCommand: Command = {
  name: "convert",
  operands: ["IN", "OUT"],
  summary: "Convert a mesh, and report what the target cannot hold",
  flags: { ...READ_FLAGS, ...EDIT_FLAGS, ...WRITE_FLAGS, ...LOSS_FLAGS, ...QUIET_FLAG },
  examples: [
    "convert wing.neu wing.lb8.ugrid --bc 'wing*=4000'",
    "convert wing.meshb wing.neu --with flow.solb --strict --allow precision.",
    "convert engine.msh fluid.case --keep 'fluid*' --scale 0.001 --renumber rcm",
    "convert - - --to gmf < wing.neu.gz > wing.mesh",
  ],
  more: () => "IN may be a path, an http(s) URL or -, and OUT a path or -. Either may be gzip.",
  run,
};

async function run(parsed: ParsedArgs, terminal: Terminal): Promise<number> {
  const [input, output] = parsed.operands;
  const report = parsed.one("report");
  const taken = [input, ...parsed.all("with")].filter((name) => name !== "-").concat(output);
  if (report !== undefined && taken.includes(report)) {
    throw new UsageError(`--report needs a file of its own, and ${report} is in use`);
  }
  const read = readOptionsOf(parsed);
  const options = { ...read, readSet: read.set, ...editsOf(parsed), ...writeOptionsOf(parsed) };
  let used: string[] = [];
  const writeFindings = (job: Job, { losses, notes }: Findings): Promise<void> => {
    const warnings = job.warnings.length > 0 ? job.warnings : undefined;
    return writeReport(job, parsed, { losses, notes, warnings }, used);
  };
  try {
    const done = await terminal.job(async (job) => {
      const done = await convertFile(job, input, output, options)
        .finally(() => used = job.usedFiles());
      await writeFindings(job, done.written);
      return done;
    });
    const [from, what] = "data" in done
      ? [done.data.source.name, done.data.format.title]
      : [inputLabel(done.reading), meshLabel(done.written.mesh)];
    terminal.summary(`${from} -> ${filesLabel(done.written.files)}: ${what}`);
    terminal.findings(done.written);
    return 0;
  } catch (error) {
    if (error instanceof LossError) {
      terminal.findings(error);
      await terminal.job((job) => writeFindings(job, error));
    }
    throw error;
  }
}

function editsOf(parsed: ParsedArgs): Edits {
  const [keep, drop] = ["keep", "drop"].map((flag) => {
    if (parsed.list(flag)?.length === 0) throw new UsageError(`--${flag} needs a group`);
    return parsed.list(flag);
  });
  const text = parsed.one("scale");
  const factors = text?.split(",").map((word) => word.trim() ? Number(word) : NaN);
  if (factors && (factors.length > 3 || !factors.every(Number.isFinite))) {
    throw new UsageError(`--scale takes a number, or X,Y,Z, not ${quoted(text ?? "")}`);
  }
  // A decimal comma would otherwise pass for two factors.
  if (factors?.length === 2) {
    throw new UsageError(`--scale takes one factor or three; write a decimal point, not a comma`);
  }
  const scale = factors?.length === 1 ? factors[0] : factors;
  const [flatten, orient] = ["flatten", "orient"].map((flag) => parsed.has(flag) || undefined);
  return {
    keep,
    drop,
    scale,
    flatten,
    orient,
    renumber: parsed.one("renumber") as Edits["renumber"],
  };
}
