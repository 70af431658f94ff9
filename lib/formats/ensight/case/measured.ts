/** Measured particles, whose files are the same in Gold, 6 and 5. */

import type { Points } from "../../../mesh/model.ts";
import { joinPoints } from "../parts/builder.ts";
import { readPointList, writePointList } from "../records/point_list.ts";
import type { RecordReader } from "../records/reader.ts";
import type { RecordWriter } from "../records/writer.ts";
import { extendIds } from "../../../mesh/ids.ts";

export async function readParticleCount(records: RecordReader): Promise<number> {
  await records.description();
  await records.expect(/^particle coordinates/, '"particle coordinates"');
  return records.numbers.count("irrr", "particles");
}

export async function readParticles(records: RecordReader): Promise<Points> {
  const points = await readPointList(records, await readParticleCount(records), true);
  await records.expectEnd();
  return joinPoints([points]);
}

export async function writeParticles(out: RecordWriter, { xyz, ids }: Points): Promise<void> {
  const count = xyz.length / 3;
  await out.line("Measured particles");
  await out.line("particle coordinates");
  await out.intRow(count);
  await writePointList(out, { xyz, ids: ids ?? extendIds(undefined, count, 1) });
}
