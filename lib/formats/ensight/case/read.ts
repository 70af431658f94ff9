/** Reads the mesh that a case describes: one geometry at once, and the rest on demand. */

import type { ReadContext } from "../../../codec/format.ts";
import { CONNECT_OPTION, type OptionTable } from "../../../codec/options.ts";
import { UsageError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { alternatives, counted, quoted } from "../../../io/wording.ts";
import { onlyStep, stepAt, unionTimes } from "../../../mesh/fields.ts";
import { chooseGroups } from "../../../mesh/groups.ts";
import { NO_MEMBERS } from "../../../mesh/members.ts";
import type { Extra, Group, Mesh } from "../../../mesh/model.ts";
import type { Encoding } from "../../_shared/records/encoding.ts";
import { type RecordReader, withDetectedEncoding } from "../../_shared/records/reader.ts";
import type { Geometry, Selection } from "../parts/stored.ts";
import type { DialectReader, StepOpener } from "./dialect.ts";
import { withImpliedFileSets } from "./implied_file_sets.ts";
import { refuseMissingSteps } from "./missing_files.ts";
import { type Case, DECLARED_MOTION, type FileName } from "./model.ts";
import { withVariables } from "./series.ts";
import { StepFiles, timesOf, timesOfSet } from "./step_files.ts";

export const CASE_READ_OPTIONS: OptionTable = {
  ...CONNECT_OPTION,
  parts: {
    help: "Take only these parts: names, * patterns or numbers, with commas between",
    values: "text",
  },
};

const MOTION_WAS_DECLARED: Extra = {
  format: "ensight-gold",
  name: DECLARED_MOTION,
  incidental: true,
};

/** `index` is the case file, beside which the files that it names are found. */
export async function readCase(
  index: Source,
  declared: Case,
  dialect: DialectReader,
  context: ReadContext,
): Promise<Mesh> {
  const about = await withImpliedFileSets(declared, index, context.fields);
  const { model } = about;
  const files = new StepFiles(index, context);
  if (!context.chooseTimes) await refuseMissingSteps(files, about, context.fields);
  const changes = timesOf(model).length > 1;
  const frameTimes = changes && model.cellsAtStep === undefined ? everyTime(about) : undefined;
  const startTime = (frameTimes && (context.chooseTimes?.(frameTimes) ?? frameTimes)[0]) ??
    -Infinity;
  const startStep = changes ? model.cellsAtStep ?? stepInForce(model, startTime) : 0;
  return withDetectedEncoding(await files.source(model, startStep), async (encoding) => {
    const reader = new CaseReader(about, dialect, files, encoding, context);
    const start = await reader.start(startStep);
    if (frameTimes) return reader.withFrames(start, startTime, frameTimes);
    return reader.complete(changes ? await reader.withMotion(start) : start);
  });
}

function stepInForce(name: FileName, time: number): number {
  return Math.max(0, timesOf(name).findLastIndex((own) => own <= time));
}

class CaseReader {
  readonly #open: StepOpener;
  #parts: ReadonlySet<number> | undefined;
  #startStep = 0;
  /** The last geometry that took a part from the step before, as the next is likely to. */
  #carried: { step: number; geometry: Geometry } | undefined;

  constructor(
    readonly about: Case,
    readonly dialect: DialectReader,
    readonly files: StepFiles,
    encoding: Encoding,
    readonly context: ReadContext,
  ) {
    this.#open = (name, step) => files.open(name, step, encoding);
  }

  /** Reads the first geometry, having settled on it which parts are wanted. */
  async start(step: number): Promise<Geometry> {
    const choice = this.context.settings.parts;
    if (choice !== undefined) {
      this.#parts = chooseParts(await this.#geometry(step, new Set()), choice);
    }
    this.#startStep = step;
    const chosen = this.#mayChooseParts() &&
      await this.dialect.readChosenParts?.(() => this.#open(this.about.model, step), this.context);
    return chosen || this.#geometry(step);
  }

  /** Parts that move may come to touch, and materials and companions go by the whole model. */
  #mayChooseParts(): boolean {
    const { model, materials, match, boundary } = this.about;
    return this.context.chooseParts !== undefined && !this.#parts && timesOf(model).length <= 1 &&
      !(materials ?? match ?? boundary);
  }

  async complete(geometry: Geometry): Promise<Mesh> {
    const { about, dialect, files, context } = this;
    const mesh = await withVariables(geometry, about, dialect, this.#open, context);
    const whole = { ...mesh, extras: [...mesh.extras, ...unreadOf(about, dialect)] };
    const finished = geometry.finish?.(whole) ?? whole;
    if (!about.match && !about.boundary) return finished;
    const { withNamedCompanions } = await import("./companions.ts");
    return withNamedCompanions(finished, about, files, context);
  }

  async withFrames(start: Geometry, startTime: number, times: readonly number[]): Promise<Mesh> {
    const frameAt = async (time: number): Promise<Mesh> => {
      const step = stepInForce(this.about.model, time);
      return atTime(
        await this.complete(step === this.#startStep ? start : await this.#geometry(step)),
        time,
      );
    };
    return {
      ...await frameAt(startTime),
      frames: { times, load: (frame) => frameAt(times[frame]) },
    };
  }

  async withMotion(start: Geometry): Promise<Geometry> {
    const { model } = this.about;
    const { nodes, extras } = start.mesh;
    const load = async (step: number): Promise<Float64Array> => {
      if (step === this.#startStep) return nodes.xyz;
      const records = await this.#open(model, step);
      const moved = await this.#read(records, step, { parts: this.#parts, nodesOnly: true });
      const change = changeOfNodes(start, moved);
      if (change) {
        throw await records.numbers.error(`only the coordinates may change, but ${change}`);
      }
      return moved.mesh.nodes.xyz;
    };
    const mesh: Mesh = {
      ...start.mesh,
      nodes: { ...nodes, xyz: await load(0) },
      motion: { times: timesOf(model), load },
      extras: model.undeclared ? extras : [...extras, MOTION_WAS_DECLARED],
    };
    return { ...start, mesh };
  }

  async #geometry(step: number, parts = this.#parts): Promise<Geometry> {
    return this.#read(await this.#open(this.about.model, step), step, { parts });
  }

  async #read(
    records: RecordReader,
    step: number,
    { parts, nodesOnly }: Pick<Selection, "parts" | "nodesOnly">,
  ): Promise<Geometry> {
    let before: Promise<Geometry> | undefined;
    const geometry = await this.dialect.readGeometry(records, {
      ...this.context,
      parts,
      nodesOnly,
      earlier: step > 0 ? () => before ??= this.#carriedTo(step - 1, parts) : undefined,
    });
    if (before && parts === this.#parts) this.#carried = { step, geometry };
    return geometry;
  }

  /** Goes forward from the nearest step in hand, so that only two geometries are held at once. */
  async #carriedTo(target: number, parts?: ReadonlySet<number>): Promise<Geometry> {
    const known = parts === this.#parts ? this.#carried : undefined;
    let last = known && known.step <= target ? known : undefined;
    while (last?.step !== target) {
      const [step, before] = [last ? last.step + 1 : 0, last?.geometry];
      const geometry = await this.dialect.readGeometry(await this.#open(this.about.model, step), {
        ...this.context,
        parts,
        earlier: before && (() => Promise.resolve(before)),
      });
      last = { step, geometry };
    }
    return last.geometry;
  }
}

function everyTime({ model, measured, variables, constants, materials }: Case): number[] {
  const names = [model, measured, materials?.ids, ...variables.map(({ files }) => files[0])];
  return unionTimes([
    ...names.map((name) => name && timesOf(name)),
    ...constants.map(({ timeSet }) => timesOfSet(timeSet)),
  ]);
}

function atTime(mesh: Mesh, time: number): Mesh {
  const { fields, particles } = mesh;
  return {
    ...mesh,
    fields: fields.map((field) => onlyStep(field, stepAt(field, time))),
    particles: particles && onlyStep(particles, stepAt(particles, time)),
  };
}

function unreadOf(
  { unread, materials, measured, variables }: Case,
  dialect: DialectReader,
): Extra[] {
  const orphans = measured ? [] : variables.filter(({ on }) => on === "particle");
  return [
    ...unread,
    ...materials && !dialect.withMaterials ? ["the MATERIAL section"] : [],
    ...orphans.map(({ name }) =>
      `the variable ${quoted(name)}, whose particles the case does not name`
    ),
  ].map((name) => ({ name }));
}

function changeOfNodes(first: Geometry, moved: Geometry): string | undefined {
  const counts = ({ parts, sharedNodes }: Geometry) => [
    `the model has ${counted(sharedNodes?.count ?? 0, "node")}`,
    ...[...parts.values()].flatMap(({ number, nodes }) =>
      nodes?.count ? `part ${number} has ${counted(nodes.count, "node")}` : []
    ),
    "no part follows",
  ];
  const [before, after] = [counts(first), counts(moved)];
  const index = after.findIndex((count, i) => count !== before[i]);
  return index < 0
    ? undefined
    : `${after[index]} here, where in the step with the cells ${before[index]}`;
}

/** A name may have commas of its own, so the whole choice is tried first. */
function chooseParts({ parts }: Geometry, choice: string): Set<number> {
  const groups = [...parts.values()].map(({ name, number }): Group => ({
    role: "part",
    on: "cell",
    dimension: 3,
    name,
    tag: number,
    members: NO_MEMBERS,
  }));
  const choices = groups.some(({ name }) => name === choice)
    ? [choice]
    : choice.split(",").map((one) => one.trim());
  return new Set(choices.flatMap((one) => {
    const chosen = chooseGroups(groups, one);
    if (chosen.length > 0) return chosen.map(({ tag }) => tag ?? 0);
    throw new UsageError(
      `no part is named ${quoted(one)}; ${alternatives(one, groups.map(({ name }) => name ?? ""))}`,
    );
  }));
}
