/** Writes all the files of a case, with one step of one variable in memory at a time. */

import type { Settings } from "../../../codec/options.ts";
import type { Sink } from "../../../io/sink.ts";
import { allTimes, denseValues, placeCount, stepAt } from "../../../mesh/fields.ts";
import { NO_MEMBERS } from "../../../mesh/members.ts";
import type { Field, FieldKind, Mesh, ScratchBuffer } from "../../../mesh/model.ts";
import { writeParticles } from "../../_shared/measured/particles.ts";
import { allColumns, type Columns } from "../../_shared/records/columns.ts";
import { NARROW_INT } from "../../_shared/records/point_list.ts";
import { writeValueFile } from "../../_shared/records/value_list.ts";
import { writeMatchfile } from "./companions.ts";
import type { MeshWriter } from "./dialect.ts";
import {
  type Case,
  type Constant,
  DECLARED_MOTION,
  type Variable,
  type VariablePlace,
} from "./model.ts";
import { CaseOutput } from "./output.ts";
import { variableLine } from "./print.ts";

const SUFFIXES: Partial<Record<FieldKind, string>> = { scalar: "scl", vector: "vec" };

/** The mesh as it is at one step of a series. */
export interface Moment<W> {
  readonly mesh: Mesh;
  readonly writer: W;
  readonly step: number;
  readonly time: number;
}

/** A geometry, a variable or anything else that is written at each of its times. */
export interface Track<W> {
  readonly times: readonly number[];
  write(moment: Moment<W>): Promise<void>;
}

/** A field's values at a moment, for every place. A frame that lacks the field has none defined. */
export async function valuesAt(
  { mesh, time }: Pick<Moment<unknown>, "mesh" | "time">,
  wanted: Field,
  scratch?: ScratchBuffer,
): Promise<Columns> {
  const { name, on, components } = wanted;
  const field = mesh.fields.find((one) =>
    one.name === name && one.on === on && one.components === components
  );
  const values = await field?.load(stepAt(field, time), scratch) ??
    { data: new Float64Array(0), at: NO_MEMBERS };
  const particles = on === "particle" && values.at
    ? await mesh.particles?.load(stepAt(mesh.particles, time))
    : undefined;
  const size = on === "global"
    ? 1
    : on === "particle"
    ? (particles?.xyz.length ?? 0) / 3
    : placeCount(mesh, wanted);
  return allColumns(denseValues(values, components, size), components);
}

export class CaseWriter<W extends MeshWriter> {
  readonly output: CaseOutput;
  readonly #variables: Variable[] = [];
  readonly #constants: Constant[] = [];
  readonly #known = new Set<string>();
  readonly #scratch: ScratchBuffer = {};
  #tracks: Track<W>[] = [];
  #measured: Case["measured"];

  constructor(
    readonly mesh: Mesh,
    sink: Sink,
    readonly settings: Settings,
    intWidth: number,
    readonly writerOf: (mesh: Mesh) => W,
  ) {
    this.output = new CaseOutput(sink, settings, intWidth, allTimes(mesh)[0]);
  }

  /** The times at which to write a series. Where the cells change, everything changes with them. */
  timesOf(series: { readonly times: readonly number[] } | undefined): readonly number[] {
    return this.mesh.frames ? allTimes(this.mesh) : series?.times ?? [];
  }

  /** Has `track` write these fields, in place of a variable each. */
  claim(fields: readonly Field[], track: Track<W>): void {
    for (const field of fields) this.#known.add(keyOf(field));
    this.#tracks.push(track);
  }

  async write(): Promise<Case> {
    const { mesh } = this;
    const onlyMoves = !mesh.frames && this.timesOf(mesh.motion).length > 1;
    const { change_coords_only: asked } = this.settings;
    const isDeclared = asked
      ? asked === "true"
      : mesh.extras.some(({ name }) => name === DECLARED_MOTION);
    const line = `model: ${onlyMoves && isDeclared ? ` ${DECLARED_MOTION}` : ""}`;
    const model = this.output.series({ suffix: "geo", line }, this.timesOf(mesh.motion), true);
    this.#tracks.unshift({
      times: this.timesOf(mesh.motion),
      async write({ mesh: { nodes, motion }, writer, step, time }) {
        const xyz = await motion?.load(stepAt(motion, time)) ?? nodes.xyz;
        await model.write(step, (out) => writer.geometry(out, xyz));
      },
    });
    this.#addTracksOf(mesh);
    // A later frame may bring a field that the first lacks, and that takes another pass.
    while (this.#tracks.length > 0) await this.#run(this.#tracks.splice(0));
    return {
      model: { ...model.name, cellsAtStep: onlyMoves ? 0 : undefined, undeclared: !isDeclared },
      measured: this.#measured,
      match: await writeMatchfile(mesh, this.output),
      variables: this.#variables,
      constants: this.#constants,
      unread: [],
    };
  }

  async #run(tracks: readonly Track<W>[]): Promise<void> {
    const { frames } = this.mesh;
    if (frames) {
      for (const [step, time] of this.timesOf(frames).entries()) {
        const mesh = await frames.load(stepAt(frames, time));
        const writer = this.writerOf(mesh);
        for (const track of tracks) await track.write({ mesh, writer, step, time });
        this.#addTracksOf(mesh);
      }
      return;
    }
    const { mesh } = this;
    const writer = this.writerOf(mesh);
    for (const track of tracks) {
      for (let step = 0; step < Math.max(1, track.times.length); step++) {
        await track.write({ mesh, writer, step, time: track.times[step] ?? 0 });
      }
    }
  }

  #addTracksOf({ fields, particles }: Mesh): void {
    if (particles && !this.#measured) {
      this.#tracks.push(this.#particleTrack(this.timesOf(particles)));
    }
    for (const field of fields.filter((one) => !this.#known.has(keyOf(one)))) {
      this.claim(
        [field],
        field.on === "global" ? this.#constantTrack(field) : this.#variableTrack(field),
      );
    }
  }

  #particleTrack(times: readonly number[]): Track<W> {
    const files = this.output.series({ suffix: "mgeo", line: "measured: " }, times, true);
    this.#measured = files.name;
    const write = async ({ mesh: { particles }, step, time }: Moment<W>): Promise<void> => {
      const points = await particles?.load(stepAt(particles, time)) ?? { xyz: new Float64Array(0) };
      await files.write(step, (out) => writeParticles(out.with({ intWidth: NARROW_INT }), points));
    };
    return { times, write };
  }

  #constantTrack(field: Field): Track<W> {
    const times = this.timesOf(field);
    const values: number[] = [];
    this.#constants.push({ name: field.name, timeSet: this.output.timeSet(times), values });
    return {
      times,
      write: async (moment) => void values.push((await valuesAt(moment, field)).data[0]),
    };
  }

  #variableTrack(field: Field): Track<W> {
    const { name, kind, components, frequency } = field;
    const on = field.on as VariablePlace;
    const times = this.timesOf(field);
    const suffixes = kind === "complex" ? ["re", "im"] : [SUFFIXES[kind] ?? "ten"];
    const line = variableLine({ ...field, on }, "", suffixes.map(() => ""));
    const files = suffixes.map((suffix) =>
      this.output.series({ label: name, suffix, line, filesOnLine: suffixes.length }, times)
    );
    this.#variables.push({
      name,
      kind,
      components,
      on,
      frequency,
      files: files.map((file) => file.name),
    });
    const write = async (moment: Moment<W>): Promise<void> => {
      const values = await valuesAt(moment, field, this.#scratch);
      const count = components / files.length;
      for (const [i, file] of files.entries()) {
        const columns = { ...values, first: i * count, count };
        await file.write(moment.step, async (out) => {
          await (on === "particle"
            ? writeValueFile(out, name, columns)
            : moment.writer.variable(out, name, on, columns));
        });
      }
    };
    return { times, write };
  }
}

function keyOf({ on, components, name }: Field): string {
  return `${on} ${components} ${name}`;
}
