/** Reads the large arrays of nodes, with no copy of the whole. */

import { LIMITS } from "../../../io/limits.ts";
import { returnScratch, takeScratch } from "../../../io/scratch.ts";
import { counted, withThousands } from "../../../io/wording.ts";
import { spread } from "../../../mesh/util/concatenate.ts";
import type { TreeNode } from "./node.ts";

const BATCH = 1 << 15;

/** Puts the values at `first`, `first + stride` and so on. */
export async function readRealsInto(
  { stored: { array }, count }: TreeNode,
  out: Float64Array,
  first: number,
  stride: number,
): Promise<void> {
  if (stride === 1) return void await array?.read(out.subarray(first, first + count));
  const scratch = takeScratch(8 * Math.min(count, BATCH));
  for (let done = 0; array && done < count; done += BATCH) {
    const batch = new Float64Array(scratch, 0, Math.min(BATCH, count - done));
    spread(await array.read(batch, done), out, first + done * stride, stride);
  }
  returnScratch(scratch);
}

export async function readReals({ stored: { array }, count }: TreeNode): Promise<Float64Array> {
  return await array?.read(new Float64Array(count)) ?? new Float64Array();
}

export async function readIntegers(node: TreeNode): Promise<Int32Array> {
  const { stored: { array }, count } = node;
  if (count > LIMITS.count) {
    const limit = withThousands(LIMITS.count);
    throw node.error(`it has ${counted(count, "value")}, past the limit of ${limit}`);
  }
  return await array?.read(new Int32Array(count)) ?? new Int32Array();
}
