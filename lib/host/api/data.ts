/** For scripts: the files that hold no mesh. */

import { readDataFile, writeDataFile } from "../../convert/data_files.ts";
import type { Data } from "../../formats/data.ts";
import type { Input, Output } from "../../io/files.ts";
import { runJob } from "./meshes.ts";

/**
 * Reads XY plot data, a FLUENT Universal index, a results file, a boundary file or a matchfile.
 *
 * @example
 * ```ts
 * import { readData } from "../../../mod.ts";
 *
 * const data = await readData(new Blob(["time,lift\n0,1.5\n1,2.5\n"]), { from: "csv" });
 * if (data.kind === "xy") console.log(data.content[0].name); // lift
 * ```
 */
export function readData(input: Input, { from }: { from?: string } = {}): Promise<Data> {
  return runJob({}, async (job) => (await readDataFile(await job.files.open(input), from)).data);
}

/**
 * Writes what `readData` gives, in the format that the suffix or `to` selects.
 *
 * @example
 * ```ts
 * import { writeData } from "../../../mod.ts";
 *
 * const segments = [Float64Array.of(0, 1.5, 1, 2.5)];
 * const lift = { name: "lift", xAxis: "t", yAxis: "N", segments };
 * await writeData({ kind: "xy", content: [lift] }, new WritableStream(), { to: "ensight-xy" });
 * ```
 */
export function writeData(data: Data, output: Output, { to }: { to?: string } = {}): Promise<void> {
  return runJob({}, (job) => writeDataFile(job, data, output, to));
}
