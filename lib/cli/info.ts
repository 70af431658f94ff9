import { announcedFormat } from "../convert/detect.ts";
import { inputLabel } from "../convert/labels.ts";
import { describe, type Description } from "../inspect/describe.ts";
import { InputError } from "../io/errors.ts";
import { counted, listed, withThousands } from "../io/wording.ts";
import type { Box } from "../mesh/geometry/measure.ts";
import type { Command, ParsedArgs } from "./command.ts";
import { JSON_FLAG, QUIET_FLAG, READ_FLAGS, readOptionsOf } from "./flags.ts";
import { table, type Terminal } from "./terminal.ts";

/** A person gets this many rows of a table; `--json` has them all. */
const MOST_ROWS = 60;

export const infoCommand: Command = {
  name: "info",
  operands: ["IN"],
  summary: "Describe a mesh: its cells, groups, fields and times",
  flags: { ...JSON_FLAG, ...READ_FLAGS, ...QUIET_FLAG },
  examples: ["info wing.neu", "info wing.meshb --with flow.solb --json"],
  run,
};

async function run(parsed: ParsedArgs, terminal: Terminal): Promise<number> {
  const options = readOptionsOf(parsed);
  const asJson = parsed.has("json");
  const found = await terminal.job(async (job) => {
    const file = await job.files.open(parsed.operands[0]);
    const announced = await announcedFormat(file);
    const mayBeData = options.from !== undefined || !announced;
    if (mayBeData) {
      const { showData } = await import("./data_files.ts");
      if (await showData(file, { from: options.from, asJson }, terminal)) return undefined;
    }
    const read = async (wantsResults: boolean) => {
      const reading = await job.read(file, { ...options, wantsResults });
      return { reading, description: await describe(reading.mesh, { onWarning: job.warn }) };
    };
    const isCase = announced?.fileInFolder !== undefined;
    if (!isCase || options.fields || options.time !== undefined) return read(false);
    // A case's fields are listed unasked, so those that do not fit must not hide its mesh.
    return read(true).catch((error) => {
      if (!(error instanceof InputError) || options.step !== undefined) throw error;
      return read(false).then((bare) => (job.warn(`left out the results: ${error.message}`), bare));
    });
  });
  if (!found) return 0;
  const { reading, description } = found;
  const { format, mesh, report, source } = reading;
  const title = `${inputLabel(reading)}: ${format.title}, ${mesh.dimension}D`;
  if (asJson) terminal.json({ format: format.name, ...description });
  else terminal.lines([title, ...sections(description)]);
  terminal.findings({
    losses: [],
    notes: report.notes.map((note) => ({ output: source.name, ...note })),
  });
  return 0;
}

/** Six digits, without the zeros that say nothing. */
function brief(value: number | null): string {
  return value === null ? "-" : String(Number(value.toPrecision(6)));
}

function boxText(box: Box | null): string | undefined {
  return box?.map((corner) => `(${corner.map(brief).join(", ")})`).join(" to ");
}

function sections(description: Description): string[] {
  const { groups, fields, blocks = [], times } = description;
  const groupRows = groups.map(({ name, tag, role, on, dimension, size, code, measure, bbox }) => [
    name ?? "-",
    String(tag ?? "-"),
    role,
    on === "node" ? "nodes" : `${dimension}D cells`,
    withThousands(size),
    dimension > 0 ? brief(measure) : "-",
    boxText(bbox) ?? "-",
    code ? `${code.vocabulary} ${code.value}` : "",
  ]);
  const blockRows = blocks.map((
    { size, bbox },
    i,
  ) => [String(i + 1), size.join(" x "), boxText(bbox) ?? "-"]);
  const isSeries = times.length > 1;
  const fieldRows = fields.map(({ name, on, kind, components, min, max, range }) => {
    const overall = isSeries ? range?.map(brief).join(" to ") ?? "-" : "";
    return [name, on, kind, String(components), brief(min), brief(max), overall];
  });
  const limits = isSeries ? ["First min", "First max", "All steps"] : ["Min", "Max", ""];
  const codeHeading = groups.some(({ code }) => code) ? "Code" : "";
  return [
    ...table(overview(description)),
    ...titledTable(
      ["Group", "Number", "Role", "Of", "Size", "Measure", "Box", codeHeading],
      groupRows,
      [1, 4, 5],
    ),
    ...titledTable(["Block", "Nodes", "Box"], blockRows, [0]),
    ...titledTable(["Field", "On", "Kind", "Components", ...limits], fieldRows, [3, 4, 5]),
  ];
}

function overview(
  { nodes, cells, bbox, measure, inverted, times, particles, links, extras }: Description,
): string[][] {
  const measureOf = (dimension: number) => dimension in measure && brief(measure[dimension]);
  const rows: [string, string | undefined | null | false | 0][] = [
    ["Nodes", withThousands(nodes)],
    [
      "Cells",
      Object.entries(cells).map(([type, count]) => `${withThousands(count)} ${type}`).join(", ") ||
      "none",
    ],
    ["Box", boxText(bbox)],
    ["Length", measureOf(1)],
    ["Area", measureOf(2)],
    ["Volume", measureOf(3)],
    ["Inverted", inverted && counted(inverted, "cell")],
    [
      "Times",
      times.length > 8
        ? `${times.length} steps, from ${brief(times[0])} to ${brief(times[times.length - 1])}`
        : times.map(brief).join(", "),
    ],
    ["Particles", particles && withThousands(particles)],
    ["Periodic", links && counted(links, "pair")],
    ["Extras", extras && listed(extras)],
  ];
  return rows.flatMap(([name, value]) => value ? [[name, value]] : []);
}

function titledTable(heading: string[], rows: string[][], right: number[]): string[] {
  if (rows.length === 0) return [];
  const more = rows.length > MOST_ROWS
    ? [`  and ${withThousands(rows.length - MOST_ROWS)} more, which --json lists`]
    : [];
  return ["", ...table([heading, ...rows.slice(0, MOST_ROWS)], right), ...more];
}
