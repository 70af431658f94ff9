/** Gathers sections of data into fields, whose steps are loaded when they are asked for. */

import type { InputError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import { quoted, withThousands } from "../../../io/wording.ts";
import { mapSeries, withComponents } from "../../../mesh/fields.ts";
import type { Field, Values } from "../../../mesh/model.ts";
import { addToList } from "../../../mesh/util/list_map.ts";
import { kindOfWidth, storedOrder } from "../field_forms.ts";
import { type FieldHint, HINTS_SECTION } from "../hints.ts";
import type { DataSection } from "./data_sections.ts";
import type { MshInput } from "./input.ts";
import { isOnCellNodes, loadStep, type TaggedMesh } from "./values.ts";

/** The sections of one field, by the number of their step. */
type Steps = Map<number, DataSection[]>;

export async function fieldsOf(
  input: MshInput,
  sections: readonly DataSection[],
  hints: readonly FieldHint[],
  target: TaggedMesh,
): Promise<Field[]> {
  const waiting = new Map<string, FieldHint[]>();
  for (const hint of [...hints].reverse()) {
    addToList(waiting, hint.name, hint);
  }
  const fields: Field[] = [];
  for (const steps of gatherSteps(sections)) {
    const [[first]] = steps.values();
    const fault = (reason: string) => input.ints.error(reason, first.start);
    const hint = waiting.get(first.name)?.pop();
    if (first.on === "cell-node" && first.scheme && !await isOnCellNodes(input, first, target)) {
      input.skipped.add(
        `the field ${quoted(first.name)}, whose values are not at the cells' nodes`,
      );
    } else fields.push(withHint(await fieldOf(input, steps, target), hint, fault));
  }
  return fields;
}

/** A section that repeats a step and a partition of its name starts another field. */
function gatherSteps(sections: readonly DataSection[]): Steps[] {
  const all: Steps[] = [];
  const latest = new Map<string, { steps: Steps; seen: Set<string> }>();
  for (const section of sections) {
    const { on, components, name, step, partition } = section;
    const [key, piece] = [`${on} ${components} ${name}`, `${step} ${partition}`];
    let field = latest.get(key);
    if (!field || field.seen.has(piece)) {
      latest.set(key, field = { steps: new Map(), seen: new Set() });
      all.push(field.steps);
    }
    field.seen.add(piece);
    addToList(field.steps, step, section);
  }
  return all;
}

async function fieldOf(input: MshInput, byStep: Steps, target: TaggedMesh): Promise<Field> {
  const steps = [...byStep.values()];
  const [[{ name, on, components, start }]] = steps;
  if (steps.length > LIMITS.steps) {
    throw await input.ints.error(
      `${quoted(name)} has more than ${withThousands(LIMITS.steps)} steps`,
      start,
    );
  }
  const given = steps.map(([{ time }]) => time);
  const isTimed = given.every(Number.isFinite) && new Set(given).size === steps.length;
  // Programs that count steps leave each time at 0. Equal times of any other kind are lost.
  if (!isTimed && given.some((time) => time !== undefined && time !== 0)) {
    input.skipped.add(
      `the times of ${quoted(name)}, which repeat and gave way to the steps' numbers`,
    );
  }
  const timeOf = ([{ time = 0, step }]: readonly DataSection[]) => isTimed ? time : step;
  steps.sort((a, b) => timeOf(a) - timeOf(b));
  return {
    name,
    on,
    components,
    kind: kindOfWidth(components),
    times: steps.length === 1 && !isTimed ? [] : steps.map(timeOf),
    load: (step) => loadStep(input, steps[step], target),
  };
}

function withHint(
  field: Field,
  hint: FieldHint | undefined,
  fault: (reason: string) => Promise<InputError>,
): Field {
  const order = hint && storedOrder(hint);
  if (!hint || (order?.length ?? hint.components) !== field.components) return field;
  const { kind, integer } = hint;
  if (!order && kind !== "plain" && kind !== field.kind) return field;
  const times = hint.timeless && field.times.length === 1 && field.times[0] === 0
    ? []
    : field.times;
  if (!order) return { ...field, kind, integer, times };
  const checked = mapSeries(field, async (values: Values) => {
    if (followsOrder(values.data, order)) return values;
    const reason = `the values of ${quoted(field.name)} are no ${kind} of ${hint.components} ` +
      `components, so remove its line from $${HINTS_SECTION}`;
    throw await fault(reason);
  });
  const own = Array.from({ length: hint.components }, (_, component) => order.indexOf(component));
  return withComponents(checked, own, { kind, integer, times });
}

/** Whether narrowing the rows loses nothing: another program may have changed them since. */
function followsOrder(data: Float64Array, order: readonly number[]): boolean {
  return order.every((component, column) => {
    const source = component < 0 ? -1 : order.indexOf(component);
    for (let row = 0; source !== column && row < data.length; row += order.length) {
      const value = data[row + column];
      if (value !== (source < 0 ? 0 : data[row + source]) && !Number.isNaN(value)) return false;
    }
    return true;
  });
}
