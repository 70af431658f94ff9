/** Fits a mesh to the limits of the case file, and of the files of measured particles. */

import { fieldLabels } from "../../../codec/fit/fields.ts";
import type { FitStep } from "../../../codec/holds.ts";
import type { Settings } from "../../../codec/options.ts";
import { MeshpipeError } from "../../../io/errors.ts";
import { counted, listed, quoted } from "../../../io/wording.ts";
import { mapSeries, stepAt, unionTimes } from "../../../mesh/fields.ts";
import { extent } from "../../../mesh/ids.ts";
import type { Field, Points } from "../../../mesh/model.ts";
import { HASH_LENGTH, LONGEST_LINE } from "../../_shared/short_names.ts";
import { fewestWildcards } from "../../_shared/wildcards.ts";
import { variableLine } from "./print.ts";

const MOST_TIME_SETS = 16;

/** A frame does not know how many others there are. With more, the files' names get shorter. */
const ASSUMED_FRAMES = 100;

export function fitCaseLimits(settings: Settings): FitStep {
  const steps = [fitTimeSets(settings), fitComplexNames(settings), fitParticleIds(settings)];
  return (mesh, context) => steps.reduce((fitted, step) => step(fitted, context), mesh);
}

/** Where there are too many lists of times, fields with neighbouring ones share their union. */
function fitTimeSets(settings: Settings): FitStep {
  return (mesh, { title, report }) => {
    const { fields, motion, particles } = mesh;
    const keyOf = ({ times }: Pick<Field, "times">): string => times.join();
    // A particle's values cannot be repeated at a time that has other particles.
    const fixed = new Set(
      [motion, particles, ...fields.filter(({ on }) => on === "particle")]
        .flatMap((series) => series?.times.length ? keyOf(series) : []),
    );
    const free = fields.filter((field) => field.times.length > 0 && !fixed.has(keyOf(field)));
    const sets = [...Map.groupBy(free, keyOf).values()].sort(([a], [b]) => a.times[0] - b.times[0]);
    // With file sets, what never changes takes a time set too.
    const hasSteady = settings.steps !== "files" &&
      (!motion?.times.length || [particles, ...fields].some((one) => one?.times.length === 0));
    const room = MOST_TIME_SETS - fixed.size - Number(hasSteady);
    if (sets.length <= room) return mesh;
    if (room < 1) {
      throw new MeshpipeError(
        `${title} has at most ${MOST_TIME_SETS} time sets, and the particles' fields need too many; ` +
          "choose some with --fields",
      );
    }
    const resampled = new Map<Field, Field>();
    for (const shared of Map.groupBy(sets, (_, i) => Math.floor(i * room / sets.length)).values()) {
      const times = unionTimes(shared.map(([field]) => field.times));
      for (const field of shared.flat().filter((one) => one.times.length < times.length)) {
        const load: Field["load"] = (step, scratch) =>
          field.load(stepAt(field, times[step]), scratch);
        resampled.set(field, { ...field, times, load });
      }
    }
    report.note(
      "fields.repeated",
      resampled.size,
      `${title} has at most ${MOST_TIME_SETS} time sets, so these fields got further times, ` +
        `with the values then in force: ${fieldLabels([...resampled.keys()])}`,
    );
    return { ...mesh, fields: fields.map((field) => resampled.get(field) ?? field) };
  };
}

/** A complex variable's line has two files and a frequency, which may leave its name little room. */
function fitComplexNames(settings: Settings): FitStep {
  const roomFor = (field: Field): number => {
    const steps = Math.max(field.times.length, ASSUMED_FRAMES);
    const [sets, wildcards] = settings.steps === "files"
      ? ["16 ", fewestWildcards(steps)]
      : ["16 16 ", ""];
    const file = "f".repeat(HASH_LENGTH) + wildcards;
    const on = field.on === "node" ? "node" : "cell";
    return LONGEST_LINE - variableLine({ ...field, name: "", on }, sets, [file, file]).length;
  };
  return (mesh, { title, report }) => {
    const taken = new Set(mesh.fields.map(({ name }) => name));
    const changes: string[] = [];
    const fields = mesh.fields.map((field) => {
      const room = field.kind === "complex" ? roomFor(field) : Infinity;
      if (field.name.length <= room) return field;
      if (room < 3) {
        throw new MeshpipeError(
          `the frequency of ${
            quoted(field.name)
          } has too many digits for a line of ${title}'s case file`,
        );
      }
      let name = field.name.slice(0, room);
      for (let n = 2; taken.has(name); n++) {
        name = `${field.name.slice(0, Math.max(0, room - `_${n}`.length))}_${n}`;
      }
      taken.add(name);
      changes.push(`${quoted(field.name)} to ${quoted(name)}`);
      return { ...field, name };
    });
    if (changes.length === 0) return mesh;
    const message = `${counted(changes.length, "field name")} changed to fit the ` +
      `${LONGEST_LINE} characters of a line: ${listed(changes)}`;
    report.lose("fields.renamed", changes.length, message);
    return { ...mesh, fields };
  };
}

function describeLostIds(total: number): string {
  return `a particle's id has 8 columns in ASCII and 32 bits in binary, so ${
    counted(total, "particle")
  } were numbered from 1`;
}

export function fitParticleIds({ encoding }: Settings): FitStep {
  const [least, greatest] = encoding === "ascii"
    ? [-9_999_999, 99_999_999]
    : [-(2 ** 31), 2 ** 31 - 1];
  return (mesh, { report }) => ({
    ...mesh,
    particles: mesh.particles && mapSeries(mesh.particles, (points: Points, step) => {
      const { xyz, ids } = points;
      const [lowest, highest] = extent(ids ?? []);
      if (!ids || (lowest >= least && highest <= greatest)) return points;
      report.loseLazily(
        "ids.particles",
        { name: "particles", step, count: ids.length },
        describeLostIds,
      );
      return { xyz };
    }),
  });
}
