/** Measured particles, whose files are the same in Gold, EnSight6 and EnSight5. */

import { stepAt } from "../../../mesh/fields.ts";
import { extendIds } from "../../../mesh/ids.ts";
import type { Field, Mesh, Points, Series, Values } from "../../../mesh/model.ts";
import { signedDescription } from "../records/item_count.ts";
import { readPointList, writePointList } from "../records/point_list.ts";
import type { RecordReader } from "../records/reader.ts";
import { readValueList } from "../records/value_list.ts";
import type { RecordWriter } from "../records/writer.ts";

export interface MeasuredVariable
  extends Pick<Field, "name" | "kind" | "components" | "frequency"> {
  /** A complex variable has two: the real parts and the imaginary parts. */
  readonly files: readonly Series<RecordReader>[];
}

async function readParticleCount(records: RecordReader): Promise<number> {
  await records.description();
  await records.expect(/^particle coordinates/, '"particle coordinates"');
  return records.numbers.count("irrr", "particles");
}

async function readParticles(records: RecordReader): Promise<Points> {
  const { xyz, ids } = await readPointList(records, await readParticleCount(records), true);
  await records.expectEnd();
  await records.finish(1, "nodes");
  return { xyz, ids: ids?.every((id, i) => id === i + 1) ? undefined : ids };
}

export function withParticles(
  mesh: Mesh,
  geometry: Series<RecordReader>,
  variables: readonly MeasuredVariable[],
): Mesh {
  const particles = {
    times: geometry.times,
    load: async (step: number) => readParticles(await geometry.load(step)),
  };
  const fields = variables.map(({ name, kind, components: width, frequency, files }): Field => {
    const { times } = files[0];
    const load = async (step: number): Promise<Values> => {
      const points = await geometry.load(stepAt(geometry, times[step] ?? -Infinity));
      const data = new Float64Array(await readParticleCount(points) * width);
      const count = width / files.length;
      for (const [i, file] of files.entries()) {
        const columns = { data, width, first: i * count, count };
        await readValueList(await file.load(step), columns, "the particles' values");
      }
      return { data };
    };
    return { name, kind, components: width, on: "particle", frequency, times, load };
  });
  return { ...mesh, particles, fields: [...mesh.fields, ...fields] };
}

export async function writeParticles(out: RecordWriter, { xyz, ids }: Points): Promise<void> {
  const count = xyz.length / 3;
  await out.line(signedDescription("Measured particles", 1));
  await out.line("particle coordinates");
  await out.intRow(count);
  await writePointList(out, { xyz, ids: ids ?? extendIds(undefined, count, 1) });
}
