/** Writes the sections of time steps. */

import { printPaddedInt, realText } from "../../io/text/print_numbers.ts";
import { coverage, pickComponents, unionTimes } from "../../mesh/fields.ts";
import { memberAt, sizeOf } from "../../mesh/members.ts";
import type { Field, Mesh, Values } from "../../mesh/model.ts";
import {
  columns,
  type FileWriter,
  heading,
  INT_BYTES,
  nameColumn,
  REAL_BYTES,
  section,
} from "./columns.ts";
import { COORDINATE, extrasOf, FIELD_PLACES } from "./extras.ts";
import { faceConnectivityLines } from "./face_connectivity.ts";

function timesOf({ times }: Field): readonly number[] {
  return times.length > 0 ? times : [0];
}

/** The time of each step that is written. */
export function stepTimes(mesh: Mesh, solution: readonly Field[]): number[] {
  return unionTimes([
    ...[...motionAsFields(mesh), ...solution].map(timesOf),
    extrasOf(mesh, "faceConnectivity").flatMap(({ time }) => time ?? []),
  ]);
}

export async function writeSolution(file: FileWriter, solution: readonly Field[]): Promise<void> {
  const { out, mesh } = file;
  const fields = [...motionAsFields(mesh), ...solution];
  const connectivity = extrasOf(mesh, "faceConnectivity");
  const times = stepTimes(mesh, solution);
  const labels = new Map(
    extrasOf(mesh, "stepLabels").flat().map((label) => [label.time, label]),
  );
  const stepsOf = fields.map((field) => new Map(timesOf(field).map((time, step) => [time, step])));

  for (const [i, time] of times.entries()) {
    const { number, increment } = labels.get(time) ??
      { number: i + 1, increment: Number((time - (times[i - 1] ?? time)).toPrecision(8)) };
    await out.text(
      `${heading("TIMESTEPDATA")}TIMESTEP:${columns(6, number)} ` +
        `TIME:${timeColumn(time)} INCRMNT:${timeColumn(increment)}\n`,
    );
    for (const [f, field] of fields.entries()) {
      const step = stepsOf[f].get(time);
      const values = step === undefined ? undefined : await field.load(step);
      // An empty record is there only to keep its step in a series.
      if (values && (values.data.length > 0 || field.times.length > 1)) {
        await writeRecord(file, field, values);
      }
    }
    for (const one of connectivity.filter((other) => other.time === time)) {
      await out.text(
        section("FACE CONNECTIVITY", faceConnectivityLines(one, file.elementNumbers())),
      );
    }
    await out.text("ENDOFTIMESTEP\n");
  }
}

function motionAsFields({ motion, dimension }: Mesh): Field[] {
  if (!motion) return [];
  const load = async (step: number) => ({
    data: pickComponents(await motion.load(step), 3, [0, 1, 2].slice(0, dimension)),
  });
  return [{
    name: COORDINATE,
    kind: "vector",
    components: dimension,
    on: "node",
    times: motion.times,
    load,
  }];
}

/** E15.7, or as many more digits as the time needs. */
function timeColumn(time: number): string {
  const text = time.toExponential(7).replace(/e([-+])(\d)$/, "e$10$2");
  return columns(16, Number(text) === time ? text : realText(time));
}

/**
 * IVECT. A plain field that looks like a vector is given as several scalars, to read back as it is.
 */
function dataType({ kind, components }: Field): number {
  return kind === "symmetric" || kind === "tensor"
    ? 2
    : kind === "vector" || components > 3
    ? 1
    : 0;
}

async function writeRecord(file: FileWriter, field: Field, values: Values): Promise<void> {
  const { name, on, components } = field;
  const basis = FIELD_PLACES.findIndex((place) => place === on);
  await file.out.text(
    `${nameColumn(name, 20, "left")}${columns(5, basis, dataType(field), components)}\n`,
  );
  const places = coverage(values, values.data.length / components);
  const numberOf = on === "cell"
    ? file.elementNumbers()
    : on === "node"
    ? (node: number) => file.nodeNumber(node)
    : (tag: number) => tag;
  await file.out.print(
    sizeOf(places),
    INT_BYTES + components * (REAL_BYTES + 1),
    (view, at, from, to) => {
      for (let i = from; i < to; i++) {
        const row = values.data.subarray(i * components, (i + 1) * components);
        if (!row.every(Number.isNaN)) {
          at = file.printValues(
            view,
            printPaddedInt(view, at, numberOf(memberAt(places, i)), 10),
            row,
            1,
          );
        }
      }
      return at;
    },
  );
}
