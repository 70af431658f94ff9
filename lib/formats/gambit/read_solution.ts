/** The sections of time steps. They are indexed here, and a record is read when it is asked for. */

import type { ReadContext } from "../../codec/format.ts";
import type { IdLookup } from "../../codec/kit/nodes.ts";
import { BadValue } from "../../io/errors.ts";
import type { Source } from "../../io/source.ts";
import { parseNumber } from "../../io/text/number_words.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { quoted } from "../../io/wording.ts";
import { pickComponents, valuesAt } from "../../mesh/fields.ts";
import { forEachMember, sizeOf } from "../../mesh/members.ts";
import type { Extra, Field, FieldKind, Mesh, Values } from "../../mesh/model.ts";
import {
  COORDINATE,
  extra,
  type FaceConnectivity,
  FIELD_PLACES,
  type StepLabel,
} from "./extras.ts";
import { readFaceConnectivity } from "./face_connectivity.ts";
import { END_OF_SECTION, nextRecord } from "./sections.ts";

export const SYNTAX = { comment: "/" } as const;

const STEP_HEADING = /^\s*TIMESTEP\s*:?\s*(-?\d+)\s*TIME\s*:?\s*(\S+?)\s*INCRMNT\s*:?\s*(\S+)$/i;
const RECORD_HEADING = /^(.*\S)\s+([0-2])\s+([0-2])\s+([1-9]\d{0,3})$/;

interface SolutionRecord extends Pick<Field, "name" | "kind" | "components"> {
  readonly on: typeof FIELD_PLACES[number];
  readonly offset: number;
  readonly rows: number;
}

interface Step {
  label: StepLabel;
  readonly offset: number;
  readonly records: SolutionRecord[];
  readonly connectivity: FaceConnectivity["records"][];
}

function kindOf(dataType: string, components: number): FieldKind {
  if (components === 1) return "scalar";
  if (dataType === "1" && components <= 3) return "vector";
  if (dataType === "2" && components % 3 === 0 && components < 9) return "symmetric";
  return dataType === "2" && (components === 4 || components === 9) ? "tensor" : "plain";
}

export class Solution {
  readonly #steps: Step[] = [];

  constructor(readonly source: Source, readonly nodes: IdLookup, readonly elements: IdLookup) {}

  async indexStep(scanner: Scanner): Promise<void> {
    const expected = "a line of TIMESTEP:, TIME: and INCRMNT:";
    const { text, offset } = await nextRecord(scanner, expected);
    const [number, time, increment] = (STEP_HEADING.exec(text) ?? []).slice(1).map(parseNumber);
    if (
      number === undefined || time === undefined || increment === undefined ||
      !Number.isFinite(time)
    ) {
      throw await scanner.error(`expected ${expected}, found ${quoted(text.trim())}`, offset);
    }
    const step: Step = {
      label: { number, time, increment },
      offset,
      records: [],
      connectivity: [],
    };
    this.#steps.push(step);
    for (;;) {
      const record = await nextRecord(scanner, "ENDOFTIMESTEP");
      const line = record.text.trim();
      if (/^END\s*OF\s*TIMESTEP/i.test(line)) return;
      if (END_OF_SECTION.test(line)) continue;
      if (/^FACE\s+CONNECTIVITY/i.test(line)) {
        step.connectivity.push(await readFaceConnectivity(scanner, this.elements));
      } else step.records.push(await indexRecord(scanner, line, record.offset));
    }
  }

  async addTo(mesh: Mesh, { report, fields }: ReadContext): Promise<Mesh> {
    const steps = this.#steps;
    if (steps.length === 0) return mesh;
    const repeats = (key: "time" | "number") =>
      new Set(steps.map(({ label }) => label[key])).size < steps.length;
    if (repeats("time")) {
      const byNumber = !repeats("number");
      for (const [i, step] of steps.entries()) {
        step.label = { ...step.label, time: byNumber ? step.label.number : i + 1 };
      }
      report.note(
        "times.numbered",
        steps.length,
        `steps of ${this.source.name} share a time, so their numbers stand for their times`,
      );
    }
    steps.sort((a, b) => a.label.time - b.label.time);
    return await withMotion({
      ...mesh,
      fields: [...mesh.fields, ...this.#fields()],
      extras: [...mesh.extras, ...this.#extras(fields?.length === 0)],
    });
  }

  #fields(): Field[] {
    const steps = this.#steps;
    const isSteady = steps.length === 1 && steps[0].label.time === 0;
    const series = new Map<string, { times: number[]; records: SolutionRecord[] }>();
    for (const { label: { time }, records } of steps) {
      for (const record of records) {
        // A name that occurs twice in a step is two fields.
        let key = `${record.on} ${record.kind} ${record.components} ${record.name}`;
        while (series.get(key)?.times.at(-1) === time) key = `+${key}`;
        const one = series.get(key) ?? { times: [], records: [] };
        series.set(key, one);
        one.times.push(time);
        one.records.push(record);
      }
    }
    return [...series.values()].map(({ times, records }) => {
      const { name, kind, components, on } = records[0];
      return {
        name,
        kind,
        components,
        on,
        times: isSteady ? [] : times,
        load: (step) => this.#load(records[step]),
      };
    });
  }

  #extras(takesNoField: boolean): Extra[] {
    const labels = this.#steps.map(({ label }) => label);
    const followsTimes = labels.every(({ number, time, increment }, i) =>
      number === i + 1 &&
      (i === 0 || Math.abs(time - labels[i - 1].time - increment) <= 1e-6 * Math.abs(time))
    );
    return [
      extra("stepLabels", labels, { incidental: followsTimes || takesNoField }),
      ...this.#steps.flatMap(({ label: { time }, connectivity }) =>
        connectivity.map((records) =>
          extra("faceConnectivity", { records, time }, { indexed: true })
        )
      ),
    ];
  }

  async #load({ name, on, components, offset, rows: count }: SolutionRecord): Promise<Values> {
    const scanner = await Scanner.open(this.source, SYNTAX);
    scanner.seek(offset);
    const places = new Int32Array(count);
    const data = new Float64Array(count * components);
    const lookup = on === "node" ? this.nodes : on === "cell" ? this.elements : undefined;
    await scanner.rows(
      count,
      `i${"r".repeat(components)}`,
      `values of ${quoted(name)}`,
      (batch, rows, first) => {
        for (let row = first, at = 0; row < first + rows; row++) {
          if (!lookup && (batch[at] | 0) !== batch[at]) {
            throw new BadValue(at, `no group has the number ${batch[at]}`);
          }
          places[row] = lookup ? lookup.find(batch[at], at) : batch[at];
          at++;
          for (let c = 0; c < components; c++) data[row * components + c] = batch[at++];
        }
      },
    );
    const values = valuesAt(places, data, components);
    return on === "node" && values.at && sizeOf(values.at) === this.nodes.count
      ? { data: values.data }
      : values;
  }
}

async function indexRecord(
  scanner: Scanner,
  line: string,
  lineOffset: number,
): Promise<SolutionRecord> {
  const [, name, basis, dataType, width] = RECORD_HEADING.exec(line) ?? [];
  if (name === undefined) {
    throw await scanner.error(
      `expected a solution's name, basis, type and width, or ENDOFTIMESTEP, found ${quoted(line)}`,
      lineOffset,
    );
  }
  const components = Number(width);
  const { offset } = scanner;
  const rows = await scanner.skipNumbers(Infinity) / (1 + components);
  if (!Number.isInteger(rows)) {
    throw await scanner.unexpected(`the rest of a row of ${quoted(name)}`);
  }
  return {
    name,
    on: FIELD_PLACES[Number(basis)],
    kind: kindOf(dataType, components),
    components,
    offset,
    rows,
  };
}

/** Coordinates that start from the nodes' own are the mesh's motion. Others stay a field. */
async function withMotion(mesh: Mesh): Promise<Mesh> {
  const field = mesh.fields.find(({ name, on, kind, times }) =>
    name === COORDINATE && on === "node" && kind === "vector" && times.length > 1
  );
  if (!field) return mesh;
  const { xyz } = mesh.nodes;
  const moved = ({ data, at }: Values): Float64Array => {
    const rows = field.components === 3 ? data : pickComponents(data, 2, [0, 1, -1]);
    if (!at) return rows;
    const all = xyz.slice();
    forEachMember(at, (node, row) => all.set(rows.subarray(3 * row, 3 * row + 3), 3 * node));
    return all;
  };
  const first = moved(await field.load(0));
  if (!first.every((value, i) => Math.abs(value - xyz[i]) <= 1e-10 * Math.abs(value))) return mesh;
  const motion = {
    times: field.times,
    load: async (step: number) => step === 0 ? xyz : moved(await field.load(step)),
  };
  return { ...mesh, fields: mesh.fields.filter((other) => other !== field), motion };
}
