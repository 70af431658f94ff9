import { writeText } from "../io/sink.ts";
import { counted, listed } from "../io/wording.ts";
import { nodeCount, placedBlocks, topDimension } from "../mesh/blocks.ts";
import { allTimes } from "../mesh/fields.ts";
import type { Mesh } from "../mesh/model.ts";
import { convertMesh } from "../pipeline/convert.ts";
import { type Findings, type Job, LossError } from "../pipeline/job.ts";
import type { Reading } from "../pipeline/read_mesh.ts";
import type { Command, Words } from "./command.ts";
import {
  LOSS_FLAGS,
  QUIET_FLAG,
  READ_FLAGS,
  readOptionsOf,
  WRITE_FLAGS,
  writeOptionsOf,
} from "./flags.ts";
import { jsonText, type Terminal } from "./terminal.ts";

export const convertCommand: Command = {
  name: "convert",
  operands: ["IN", "OUT"],
  summary: "Convert a mesh, and report what the target cannot hold",
  flags: { ...READ_FLAGS, ...WRITE_FLAGS, ...LOSS_FLAGS, ...QUIET_FLAG },
  examples: [
    "convert wing.neu wing.lb8.ugrid --bc 'wing*=4000'",
    "convert wing.meshb wing.neu --with flow.solb --strict --allow precision.",
    "convert - - --to gmf < wing.neu.gz > wing.mesh",
  ],
  more: () => "IN may be a path, an http(s) URL or -, and OUT a path or -. Either may be gzip.",
  run,
};

async function run(words: Words, terminal: Terminal): Promise<number> {
  const [input, output] = words.operands;
  const read = readOptionsOf(words);
  const options = { ...read, readSet: read.set, ...writeOptionsOf(words) };
  try {
    const { reading, written } = await terminal.job(async (job) => {
      const done = await convertMesh(job, input, output, options);
      await writeReport(job, words, done.written);
      return done;
    });
    terminal.summary(
      `${inputLabel(reading)} -> ${filesLabel(written.files)}: ${meshLabel(written.mesh)}`,
    );
    terminal.findings(written);
    return 0;
  } catch (error) {
    if (error instanceof LossError) {
      terminal.findings(error);
      await terminal.job((job) => writeReport(job, words, error));
    }
    throw error;
  }
}

/** Writes the file that `--report` names, if it names one. */
export async function writeReport(
  job: Job,
  words: Words,
  { losses, notes }: Findings,
): Promise<void> {
  const path = words.one("report");
  if (path !== undefined) await writeText(job.staging.create(path), jsonText({ losses, notes }));
}

export function filesLabel([first, ...others]: readonly string[]): string {
  return others.length > 0 ? `${first} + ${listed(others, 3)}` : first;
}

export function inputLabel({ source, companions }: Reading): string {
  return filesLabel(
    [source, ...companions.filter(({ applied }) => applied).map((found) => found.source)].map((
      { name },
    ) => name),
  );
}

/** "60 nodes, 116 cells, 14 faces, 2 groups". */
export function meshLabel(mesh: Mesh): string {
  const top = topDimension(mesh);
  const cellsOf = (dimension: number) =>
    placedBlocks(mesh, dimension).reduce((total, { block }) => total + block.count, 0);
  const steps = allTimes(mesh).length;
  const others: [number, string][] = [
    ...[2, 1, 0].filter((dimension) => dimension < top).map((
      dimension,
    ): [number, string] => [cellsOf(dimension), ["point", "edge", "face"][dimension]]),
    [mesh.groups.filter(({ role }) => role === "part").length, "group"],
    [mesh.fields.length, "field"],
    [steps > 1 ? steps : 0, "step"],
  ];
  const present = others.filter(([count]) => count > 0).map(([count, noun]) =>
    counted(count, noun)
  );
  return [counted(nodeCount(mesh), "node"), counted(cellsOf(top), "cell"), ...present].join(", ");
}
