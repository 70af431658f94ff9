/** Reads a .pvd file. Steps are compared one at a time, and their values left in their files. */

import { LIMITS } from "../../../io/limits.ts";
import { withThousands } from "../../../io/wording.ts";
import { freshName } from "../../../mesh/groups.ts";
import { sameMembers } from "../../../mesh/members.ts";
import type { CellBlock, Extra, Field, Group, Mesh } from "../../../mesh/model.ts";
import { addToList } from "../../../mesh/util/list_map.ts";
import { sameNumbers } from "../../../mesh/util/number_lists.ts";
import { tablesOf } from "../table.ts";
import { asBlock, readStep } from "./blocks.ts";
import { concatenate } from "./concatenate.ts";
import { openNamed } from "./files.ts";
import { type Reading, skipped } from "./stored.ts";
import type { XmlElement } from "./xml.ts";
import { childrenNamed, type XmlFile } from "./xml_file.ts";

export async function readSeries(file: XmlFile, reading: Reading): Promise<Mesh> {
  const steps = await stepsOf(file);
  const all = [...steps.keys()].filter((time) => time !== undefined).sort((a, b) => a - b);
  const times = timesToRead(all, reading);
  const load = async (step: number, orders?: Int32Array[]): Promise<Mesh> => {
    const parts: Mesh[] = [];
    for (const entry of steps.get(times[step]) ?? []) {
      const part = await readStep(
        await openNamed(file, entry, "file", reading),
        { ...reading, orders },
        times[step],
      );
      parts.push(asBlock(part, entry.attributes.get("name") || entry.attributes.get("group")));
    }
    return concatenate(parts, file.source);
  };
  return compareSteps(times, load);
}

/** No step is opened that the user did not choose. */
export function timesToRead(times: readonly number[], { chooseTimes }: Reading): readonly number[] {
  return chooseTimes && times.length > 1 ? chooseTimes(times) : times;
}

/** One mesh with series of values where the cells stay the same, and otherwise a mesh a step. */
export async function compareSteps(
  times: readonly number[],
  load: (step: number, orders?: Int32Array[]) => Promise<Mesh>,
): Promise<Mesh> {
  const orders: Int32Array[] = [];
  const first = await load(0, orders);
  const steps = new FieldSteps(first.fields);
  const extras = new Map(first.extras.map((extra) => [extra.name, extra]));
  let moves = false;
  for (let step = 1; step < times.length; step++) {
    const mesh = await load(step, orders);
    if (!haveSameCells(first, mesh)) return { ...first, frames: { times, load: (i) => load(i) } };
    moves ||= !sameNumbers(first.nodes.xyz, mesh.nodes.xyz);
    steps.add(mesh.fields);
    for (const extra of mesh.extras) addLaterExtra(extras, extra);
  }
  const motion = { times, load: async (step: number) => (await load(step)).nodes.xyz };
  return {
    ...first,
    fields: steps.all(),
    extras: [...extras.values()],
    motion: moves ? motion : undefined,
  };
}

/** Extras have no steps, so a table that changes keeps its first values, and that is reported. */
function addLaterExtra(known: Map<string, Extra>, extra: Extra): void {
  const earlier = known.get(extra.name);
  const dataOf = (one: Extra) => tablesOf([one])[0]?.data;
  if (earlier && sameNumbers(dataOf(earlier), dataOf(extra))) return;
  const added = earlier ? skipped(`the later steps of ${extra.name}`) : extra;
  known.set(added.name, added);
}

/** The entries of each time. Where none states a time, they are the parts of one step. */
async function stepsOf(file: XmlFile): Promise<Map<number | undefined, XmlElement[]>> {
  const body = await file.body();
  const entries = childrenNamed(body, "DataSet");
  if (entries.length === 0) {
    throw await file.error(body, "expected a DataSet in the Collection, found none");
  }
  const isTimed = entries.some(({ attributes }) => attributes.get("timestep"));
  const steps = new Map<number | undefined, XmlElement[]>();
  for (const entry of entries) {
    const [time] = isTimed ? await file.numbers(entry, "timestep", 1) : [];
    addToList(steps, time, entry);
    if (steps.size > LIMITS.steps) {
      throw await file.error(
        entry,
        `the series is past the limit of ${withThousands(LIMITS.steps)} steps`,
      );
    }
  }
  return steps;
}

/** Collects the steps of each field. One that a file only repeats has its earlier time, or none. */
class FieldSteps {
  readonly #steps = new Map<string, Field[]>();

  constructor(first: readonly Field[]) {
    this.add(first);
  }

  add(fields: readonly Field[]): void {
    for (const [key, field] of keyedFields(fields)) {
      const steps = this.#steps.get(key);
      if (!steps) this.#steps.set(key, [field]);
      else if (steps[0].times.length === 0 && field.times.length > 0) steps[0] = field;
      else if (field.times[0] > steps[steps.length - 1].times[0]) steps.push(field);
    }
  }

  all(): Field[] {
    return Array.from(this.#steps.values(), (steps): Field => ({
      ...steps[0],
      integer: steps.every(({ integer }) => integer),
      times: steps.flatMap(({ times }) => times),
      load: (step, scratch, wanted) => steps[step].load(0, scratch, wanted),
    }));
  }
}

function haveSameCells(a: Mesh, b: Mesh): boolean {
  const areAlike = <T>(these: readonly T[], those: readonly T[], same: (x: T, y: T) => boolean) =>
    these.length === those.length && these.every((one, i) => same(one, those[i]));
  return a.nodes.xyz.length === b.nodes.xyz.length && sameNumbers(a.nodes.ids, b.nodes.ids) &&
    areAlike(a.blocks, b.blocks, sameBlock) && areAlike(a.groups, b.groups, sameGroup);
}

function sameBlock(a: CellBlock, b: CellBlock): boolean {
  const arraysOf = (block: CellBlock) => [
    block.ids,
    "grid" in block && block.grid ? block.grid.size : block.nodes,
    "offsets" in block ? block.offsets : undefined,
    "cellFaces" in block ? block.cellFaces : undefined,
  ];
  const others = arraysOf(b);
  return a.type === b.type && arraysOf(a).every((array, i) => sameNumbers(array, others[i]));
}

function sameGroup(a: Group, b: Group): boolean {
  return (["role", "on", "dimension", "name", "tag"] as const).every((key) => a[key] === b[key]) &&
    sameMembers(a.members, b.members);
}

/** Fields of one key are one field. Two of one mesh have different keys, whatever their names. */
function keyedFields(fields: readonly Field[]): Map<string, Field> {
  const keyed = new Map<string, Field>();
  for (const field of fields) {
    keyed.set(freshName(JSON.stringify([field.on, field.name, field.components]), keyed), field);
  }
  return keyed;
}
