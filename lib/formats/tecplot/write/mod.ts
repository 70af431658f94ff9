/** Writes text in blocks, with a zone for each part at each time. */

import type { WriteContext } from "../../../codec/format.ts";
import { MeshpipeError } from "../../../io/errors.ts";
import { suffixOf } from "../../../io/file_names.ts";
import type { Sink } from "../../../io/sink.ts";
import { TextWriter } from "../../../io/text/writer.ts";
import { listed, quoted } from "../../../io/wording.ts";
import { nodeCount } from "../../../mesh/blocks.ts";
import { allTimes, denseValues, meshAtTime, placeCount } from "../../../mesh/fields.ts";
import { forEachMember, listMembers, memberAt, sizeOf } from "../../../mesh/members.ts";
import type { Field, Members, Mesh } from "../../../mesh/model.ts";
import { FORMAT, UNDEFINED_ITEM } from "../zone.ts";
import { facesOf, writeElements, writeFaces, type ZoneFaces } from "./cells.ts";
import { cleanName } from "./holds.ts";
import { nodeFinder, planZones, type ZonePlan } from "./plan.ts";

/** A line may have 32,000 characters. */
const NAMES_PER_LINE = 200;

const REALS_PER_LINE = 6, VALUES_PER_BATCH = REALS_PER_LINE << 11;

interface Variable {
  readonly name: string;
  readonly on: Field["on"];
  /** A row of `width` for each node or cell of the mesh; absent if the step has no values. */
  readonly data?: Float64Array;
  readonly width?: number;
}

interface Step {
  readonly time?: number;
  readonly variables: readonly Variable[];
  /** Each node's number in the zone that is being written. */
  readonly numbers: Int32Array;
}

export async function writeTecplot(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const { fileName, report, settings } = context;
  if (suffixOf(fileName, [".plt"])) {
    report.note(
      "format.text",
      1,
      "wrote text, though .plt usually names binary; preplot makes that",
    );
  }
  const file = new ZoneWriter(new TextWriter(sink), mesh.dimension, settings.doubles === "true");
  const title = mesh.extras.find(({ format, name }) => format === FORMAT && name === "title");
  const names = [..."XYZ".slice(0, mesh.dimension), ...mesh.fields.map(({ name }) => name)];
  await file.out.text(
    `TITLE = "${cleanName(String(title?.value ?? "meshpipe"))}"\n` +
      `VARIABLES =${names.map(listItem).join("")}\n`,
  );
  const times = allTimes(mesh);
  let zones: (readonly [ZonePlan, Members])[] = [];
  for (const [index, time] of times.length > 0 ? times.entries() : [[0, undefined] as const]) {
    const now = await meshAtTime(mesh, time ?? 0);
    if (index === 0 || mesh.frames) {
      const nodesOf = nodeFinder(now);
      zones = planZones(now).map((zone) => [zone, nodesOf(zone)]);
    }
    const variables = await variablesOf(now, mesh, time);
    const step = { time, variables, numbers: new Int32Array(nodeCount(now)) };
    const shares = settings.share === "true" && index > 0 && !mesh.frames;
    for (const [i, [zone, nodes]] of zones.entries()) {
      await file.zone(zone, nodes, step, shares ? { from: i + 1, nodes: !mesh.motion } : undefined);
    }
    file.endStep();
  }
  if (file.zeroed.size > 0) {
    const message = "a zone has every variable, so zeros stand where a whole zone has no values " +
      `of ${
        listed(Array.from(file.zeroed, (name) => quoted(name)))
      }; meshpipe reads them as undefined`;
    report.note("fields.zeros", file.zeroed.size, message);
  }
  await file.out.close();
}

function listItem(name: string, index: number): string {
  return `${(index + 1) % NAMES_PER_LINE === 0 ? "\n" : " "}"${name}"`;
}

/** A later frame may lack a field of the first, but the file has one list of variables. */
async function variablesOf(now: Mesh, first: Mesh, time?: number): Promise<Variable[]> {
  const added = now.fields.find(({ name }) => !first.fields.some((field) => field.name === name));
  if (added) {
    throw new MeshpipeError(
      `Tecplot has one list of variables, but ${quoted(added.name)} first comes at time ${time}; ` +
        "choose fields with --fields, or a step with --step",
    );
  }
  const variables = Array.from("XYZ".slice(0, first.dimension), (name, axis): Variable => (
    { name, on: "node", data: now.nodes.xyz.subarray(axis), width: 3 }
  ));
  for (const { name, on } of first.fields) {
    const field = now.fields.find((one) => one.name === name);
    const data = field && denseValues(await field.load(0), 1, placeCount(now, field));
    variables.push({ name, on: field?.on ?? on, data });
  }
  return variables;
}

class ZoneWriter {
  /** The variables that some zone has no values of. */
  readonly zeroed = new Set<string>();
  /** The strands of the step before. A part that was missing from it starts a new one. */
  #strands = new Map<string, number>();
  #nextStrands = new Map<string, number>();
  #strandCount = 0;
  readonly #batch = new Float64Array(VALUES_PER_BATCH);

  constructor(
    readonly out: TextWriter,
    private readonly dimension: number,
    private readonly declaresDoubles: boolean,
  ) {}

  endStep(): void {
    [this.#strands, this.#nextStrands] = [this.#nextStrands, new Map()];
  }

  async zone(
    zone: ZonePlan,
    nodes: Members,
    { time, variables, numbers }: Step,
    shared?: { from: number; nodes: boolean },
  ): Promise<void> {
    const { out } = this;
    const { part, type, grid } = zone;
    const placesOf = ({ on }: Variable): Members => on === "node" ? nodes : part.members;
    const isUnset = (variable: Variable, i: number): boolean =>
      i >= this.dimension && Number.isNaN(variable.data?.[memberAt(placesOf(variable), 0)] ?? NaN);
    const numbersWhere = (test: (variable: Variable, i: number) => boolean): number[] =>
      variables.flatMap((variable, i) => test(variable, i) ? i + 1 : []);
    const [centred, unset] = [numbersWhere(({ on }) => on === "cell"), numbersWhere(isUnset)];
    forEachMember(nodes, (node, i) => numbers[node] = i + 1);
    const faces = type.cell && type.width === 0 ? facesOf(zone, numbers) : undefined;
    const lines = [
      `ZONE T="${part.name}", ${sizesOf(zone, nodes, faces)}`,
      time !== undefined && `STRANDID=${this.#strandOf(zone)}, SOLUTIONTIME=${time}`,
      "DATAPACKING=BLOCK",
      centred.length > 0 && `VARLOCATION=([${centred}]=CELLCENTERED)`,
      shared?.nodes && `VARSHARELIST=([1-${this.dimension}]=${shared.from})`,
      shared && !grid && `CONNECTIVITYSHAREZONE=${shared.from}`,
      unset.length > 0 && `AUXDATA ${UNDEFINED_ITEM}="${unset}"`,
      this.declaresDoubles && `DT=(${"DOUBLE ".repeat(variables.length).trim()})`,
    ];
    await out.text(`${lines.filter(Boolean).join("\n ")}\n`);
    for (const [i, variable] of variables.entries()) {
      if (shared?.nodes && i < this.dimension) continue;
      if (isUnset(variable, i)) this.zeroed.add(variable.name);
      await this.#values(isUnset(variable, i) ? {} : variable, placesOf(variable));
    }
    if (grid || shared) return;
    await (faces ? writeFaces(out, zone, faces) : writeElements(out, zone, numbers));
  }

  #strandOf({ part }: ZonePlan): number {
    const key = `${part.dimension} ${part.name}`;
    const strand = this.#strands.get(key) ?? ++this.#strandCount;
    this.#nextStrands.set(key, strand);
    return strand;
  }

  async #values({ data, width = 1 }: Partial<Variable>, places: Members): Promise<void> {
    const list = listMembers(places);
    for (let first = 0; first < list.length; first += VALUES_PER_BATCH) {
      const some = list.subarray(first, first + VALUES_PER_BATCH);
      const batch = this.#batch.subarray(0, some.length);
      await this.out.reals(data ? gather(batch, data, width, some) : batch.fill(0), REALS_PER_LINE);
    }
  }
}

function gather(
  out: Float64Array,
  data: Float64Array,
  width: number,
  rows: Int32Array,
): Float64Array {
  for (let i = 0; i < rows.length; i++) out[i] = data[rows[i] * width];
  return out;
}

/** VTK misreads a zone that says ZONETYPE=ORDERED, which is the default. */
function sizesOf({ part, type, grid }: ZonePlan, nodes: Members, faces?: ZoneFaces): string {
  if (grid) return grid.size.map((count, axis) => `${"IJK"[axis]}=${count}`).join(", ");
  const sizes = `NODES=${sizeOf(nodes)}, ELEMENTS=${
    sizeOf(part.members)
  }, ZONETYPE=${type.keyword}`;
  if (!faces) return sizes;
  const total = type.dimension === 3 ? `, TOTALNUMFACENODES=${faces.nodes.length}` : "";
  return `${sizes}\n FACES=${faces.sizes.length}${total}\n` +
    " NUMCONNECTEDBOUNDARYFACES=0, TOTALNUMBOUNDARYCONNECTIONS=0";
}
