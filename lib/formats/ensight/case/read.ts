/** Reads the mesh that a case describes. Only one geometry is read at once, and the rest on demand. */

import type { ReadContext } from "../../../codec/format.ts";
import { CONNECT_OPTION, type OptionTable } from "../../../codec/options.ts";
import { UsageError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { alternatives, counted, quoted } from "../../../io/wording.ts";
import { onlyStep, stepAt } from "../../../mesh/fields.ts";
import { chooseGroups } from "../../../mesh/groups.ts";
import { NO_MEMBERS } from "../../../mesh/members.ts";
import type { Extra, Group, Mesh } from "../../../mesh/model.ts";
import type { Geometry, Selection } from "../parts/stored.ts";
import { withDetectedEncoding } from "../records/reader.ts";
import { withNamedCompanions } from "./companions.ts";
import type { DialectReader, StepOpener } from "./dialect.ts";
import type { Case } from "./model.ts";
import { withVariables } from "./series.ts";
import { StepFiles, timesOf, timesOfSet } from "./step_files.ts";

export const CASE_READ_OPTIONS: OptionTable = {
  ...CONNECT_OPTION,
  parts: {
    help: "Take only these parts: names, * patterns or numbers, with commas between",
    values: "text",
  },
};

/** `index` is the case file, beside which the files that it names are found. */
export async function readCase(
  index: Source,
  about: Case,
  dialect: DialectReader,
  context: ReadContext,
): Promise<Mesh> {
  const { model } = about;
  const files = new StepFiles(index);
  const geometryTimes = timesOf(model);
  const frameTimes = geometryTimes.length > 1 && model.cellsAtStep === undefined
    ? everyTime(about)
    : undefined;
  const geometryStepAt = (time: number) =>
    Math.max(0, geometryTimes.findLastIndex((one) => one <= time));
  const startTime = frameTimes?.at(context.step === "last" ? -1 : context.step ?? 0) ?? -Infinity;
  const startStep = geometryTimes.length > 1 ? model.cellsAtStep ?? geometryStepAt(startTime) : 0;

  return withDetectedEncoding(await files.source(model, startStep), async (encoding) => {
    const open: StepOpener = (name, step) => files.open(name, step, encoding);
    const read = async (step: number, selection: Partial<Selection>) =>
      dialect.readGeometry(await open(model, step), { ...context, ...selection });
    const choice = context.settings.parts;
    const parts = choice === undefined
      ? undefined
      : chooseParts(await read(startStep, { parts: new Set() }), choice);
    const start = await read(startStep, { parts });
    const complete = async (geometry: Geometry, change: Partial<Mesh> = {}): Promise<Mesh> => {
      const mesh = { ...withVariables(geometry, about, dialect, open), ...change };
      const whole = { ...mesh, extras: [...mesh.extras, ...unreadOf(about, dialect)] };
      return await withNamedCompanions(geometry.finish?.(whole) ?? whole, about, files, context);
    };

    if (frameTimes) {
      const load = async (frame: number): Promise<Mesh> => {
        const step = geometryStepAt(frameTimes[frame]);
        return atTime(
          await complete(step === startStep ? start : await read(step, { parts })),
          frameTimes[frame],
        );
      };
      return { ...atTime(await complete(start), startTime), frames: { times: frameTimes, load } };
    }
    if (geometryTimes.length < 2) return complete(start);
    const load = async (step: number): Promise<Float64Array> => {
      if (step === startStep) return start.mesh.nodes.xyz;
      const records = await open(model, step);
      const moved = await dialect.readGeometry(records, { ...context, parts, nodesOnly: true });
      const change = changeOfNodes(start, moved);
      if (change) {
        throw await records.numbers.error(`only the coordinates may change, but ${change}`);
      }
      return moved.mesh.nodes.xyz;
    };
    return complete(start, {
      nodes: { ...start.mesh.nodes, xyz: await load(0) },
      motion: { times: geometryTimes, load },
    });
  });
}

function everyTime({ model, measured, variables, constants, materials }: Case): number[] {
  const names = [model, measured, materials?.ids, ...variables.map(({ files }) => files[0])];
  const times = [
    ...names.flatMap((name) => name ? timesOf(name) : []),
    ...constants.flatMap(({ timeSet }) => timesOfSet(timeSet)),
  ];
  return [...new Set(times)].sort((a, b) => a - b);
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
