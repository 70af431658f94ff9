/** Adds a restart file's columns to a mesh, as fields on its nodes. */

import type { ReadContext } from "../../../codec/format.ts";
import { InputError, MisfitError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { listed, quoted } from "../../../io/wording.ts";
import { nodeCount } from "../../../mesh/blocks.ts";
import { pickComponents, unionTimes } from "../../../mesh/fields.ts";
import { largestMagnitude } from "../../../mesh/geometry/measure.ts";
import { freshName } from "../../../mesh/groups.ts";
import { sizeOf } from "../../../mesh/members.ts";
import type { Field, Mesh, Range, Values } from "../../../mesh/model.ts";
import { parseRestart, type Table } from "./parse.ts";

/** One zone at one iteration. */
interface Restart {
  readonly source: Source;
  readonly nodes: Range;
  /** The number that ends the name of a file of an unsteady run. */
  readonly iteration?: number;
  /** The columns of each field, by its name. */
  readonly columns: ReadonlyMap<string, number[]>;
  /** Its coordinates are to replace the mesh's. */
  readonly moves: boolean;
}

/** The restart files that a mesh has taken so far. Only the last table that was read is held. */
interface Results {
  readonly bare: Mesh;
  readonly restarts: readonly Restart[];
  tableOf(source: Source): Promise<Table>;
}

const RESULTS = new WeakMap<Mesh, Results>();

/** A mesh that went through a text format of 6 digits still fits. */
const TOLERANCE = 1e-5;

export async function withRestart(mesh: Mesh, source: Source, context: ReadContext): Promise<Mesh> {
  const earlier = RESULTS.get(mesh) ?? noResults(mesh, context);
  const table = await earlier.tableOf(source);
  const restart = describeRestart(earlier, source, table, context);
  const twin = earlier.restarts.find(({ nodes, iteration }) =>
    nodes.start === restart.nodes.start &&
    (iteration === restart.iteration || iteration === undefined || restart.iteration === undefined)
  );
  if (twin) {
    throw new InputError(
      source.name,
      undefined,
      `${twin.source.name} has values for the same nodes; the files of a series need their ` +
        "iterations in their names, as in restart_00010.dat",
    );
  }
  const results = { ...earlier, restarts: [...earlier.restarts, restart] };
  const whole = await assemble(results);
  RESULTS.set(whole, results);
  return whole;
}

function zonesIn(mesh: Mesh): readonly Range[] {
  return mesh.pieces?.every(({ separate }) => separate)
    ? mesh.pieces
    : [{ start: 0, end: nodeCount(mesh) }];
}

function noResults(bare: Mesh, context: ReadContext): Results {
  const sizes = zonesIn(bare).map(sizeOf);
  let last: { source: Source; table: Promise<Table> } | undefined;
  const tableOf = (source: Source): Promise<Table> => {
    if (last?.source !== source) last = { source, table: parseRestart(source, sizes, context) };
    return last.table;
  };
  return { bare, restarts: [], tableOf };
}

function axesOf({ names }: Table): number {
  return names[2]?.toLowerCase() === "z" ? 3 : 2;
}

function describeRestart(
  { bare }: Results,
  source: Source,
  table: Table,
  { settings, report }: ReadContext,
): Restart {
  const { names, values } = table;
  if (names.slice(0, 2).join().toLowerCase() !== "x,y") {
    const found = listed(names.slice(0, 2).map((name) => quoted(name))) || "none";
    throw new InputError(source.name, undefined, `expected the columns x and y, found ${found}`);
  }
  const [{ nodes, node, distance }] = zonesIn(bare)
    .filter((zone) => sizeOf(zone) * names.length === values.length)
    .map((nodes) => ({ nodes, ...farthestPoint(bare, nodes, table) }))
    .sort((a, b) => a.distance - b.distance);
  const differs = !(distance <= TOLERANCE * largestMagnitude(bare.nodes.xyz));
  const hasMoved = names.some((name) => /^Grid_Velocity/i.test(name));
  const choice = settings.coordinates ?? (hasMoved ? "restart" : undefined);
  if (differs) {
    const how = `point ${node} is ${distance.toPrecision(3)} from the mesh's`;
    if (!choice) {
      const reason =
        `its ${how}; if the mesh was deformed, use --read-set coordinates=mesh or =restart`;
      throw new MisfitError(source.name, undefined, reason);
    }
    report.note("nodes.moved", 1, `in ${source.name}, ${how}; took the ${choice}'s coordinates`);
  }
  const digits = /_(\d{5,})\.[a-z]+(?:\.gz)?$/i.exec(source.fileName)?.[1];
  const iteration = digits === undefined ? undefined : Number(digits);
  const columns = fieldColumns(table);
  return { source, nodes, iteration, columns, moves: choice === "restart" };
}

function farthestPoint(mesh: Mesh, zone: Range, table: Table): { node: number; distance: number } {
  const { names: { length: width }, values } = table;
  const axes = axesOf(table);
  let [node, distance] = [0, 0];
  for (let i = 0; i < sizeOf(zone); i++) {
    for (let axis = 0; axis < axes; axis++) {
      const gap = Math.abs(values[i * width + axis] - mesh.nodes.xyz[3 * (zone.start + i) + axis]);
      if (gap > distance) [node, distance] = [i, gap];
    }
  }
  return { node, distance };
}

/** `Momentum_x` and the columns after it make a vector, as `X-Momentum` does up to SU2 6. */
function fieldColumns(table: Table): Map<string, number[]> {
  const { names } = table;
  const axes = [..."xyz"].slice(0, axesOf(table));
  const stemAt = (column: number, axis: string): string | undefined =>
    new RegExp(`^(.+)_${axis}$|^${axis}-(.+)$`, "i").exec(names[column] ?? "")?.slice(1).join("");
  const columns = new Map<string, number[]>();
  for (let column = axes.length; column < names.length;) {
    const stem = stemAt(column, "x");
    const isVector = stem && axes.every((axis, i) => stemAt(column + i, axis) === stem);
    const own = isVector ? axes.map((_, i) => column + i) : [column];
    columns.set(freshName(isVector ? stem : names[column], columns), own);
    column += own.length;
  }
  return columns;
}

async function assemble({ bare, restarts, tableOf }: Results): Promise<Mesh> {
  const isSeries = new Set(restarts.map(({ iteration }) => iteration)).size > 1;
  const timeOf = ({ iteration = 0 }: Restart): number => isSeries ? iteration : 0;
  /** The times of some files, and a way to load those of one step over the values in `start`. */
  const seriesOf = (
    files: Restart[],
    pick: (file: Restart) => number[],
    start: () => Float64Array,
  ) => {
    const times = unionTimes([files.map(timeOf)]);
    const load = async (step: number): Promise<Float64Array> => {
      const data = start();
      for (const file of files.filter((one) => timeOf(one) === times[step])) {
        const { names, values } = await tableOf(file.source);
        const order = pick(file);
        data.set(pickComponents(values, names.length, order), file.nodes.start * order.length);
      }
      return data;
    };
    return { times: isSeries ? times : [], load };
  };
  const names = new Set(restarts.flatMap(({ columns }) => [...columns.keys()]));
  const fields = Array.from(names, (name): Field => {
    const files = restarts.filter(({ columns }) => columns.has(name));
    const components = files[0].columns.get(name)?.length ?? 1;
    const { times, load } = seriesOf(
      files,
      ({ columns }) => Array.from({ length: components }, (_, c) => columns.get(name)?.[c] ?? -1),
      () => new Float64Array(nodeCount(bare) * components).fill(NaN),
    );
    const kind = components > 1 ? "vector" : "scalar";
    const loadValues = async (step: number): Promise<Values> => ({ data: await load(step) });
    return { name, on: "node", kind, components, times, load: loadValues };
  });
  const mesh = { ...bare, fields: [...bare.fields, ...fields] };
  const moving = restarts.filter(({ moves }) => moves);
  if (moving.length === 0) return mesh;
  const motion = seriesOf(
    moving,
    () => [0, 1, bare.dimension === 3 ? 2 : -1],
    () => bare.nodes.xyz.slice(),
  );
  const nodes = { ...bare.nodes, xyz: await motion.load(0) };
  return { ...mesh, nodes, motion: motion.times.length > 1 ? motion : undefined };
}
