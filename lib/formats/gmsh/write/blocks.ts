/** The nodes and elements of 4.1, in blocks that lie on entities. */

import {
  cellCount,
  nodeCount,
  nodeOffset,
  type PlacedBlock,
  placedBlocks,
} from "../../../mesh/blocks.ts";
import { extent } from "../../../mesh/ids.ts";
import type { Mesh, Range } from "../../../mesh/model.ts";
import { typeNumber } from "../element_types.ts";
import type { Topology } from "../extras.ts";
import type { Tagged } from "../hints.ts";
import { endOfRun } from "../labels.ts";
import { listLayout } from "./entities.ts";
import type { EntityPlan } from "./entity_plan.ts";
import type { MshOutput } from "./output.ts";

export function writeNodeBlocks(
  out: MshOutput,
  mesh: Mesh,
  { nodeBlocks }: Topology,
): Promise<void> {
  const { xyz, ids } = mesh.nodes;
  const total = nodeCount(mesh);
  const tagRange = total === 0 ? [0, 0] : ids ? extent(ids) : [1, total];
  return out.section("Nodes", async () => {
    await out.row("ssss", [nodeBlocks.length, total, ...tagRange]);
    let start = 0;
    for (const { dimension, tag, count } of nodeBlocks) {
      await out.row("iiis", [dimension, tag, 0, count]);
      await out.tagRows(count, 1, [ids], (batch, rows, first) => {
        for (let i = 0, node = start + first; i < rows; i++, node++) {
          batch[i] = ids ? ids[node] : node + 1;
        }
      });
      await out.sizes.reals(xyz.subarray(3 * start, 3 * (start += count)), 3);
    }
  });
}

interface Run extends Range {
  readonly placed: PlacedBlock;
  readonly carrier: Tagged;
}

/** There is a block for each run of one type and entity, so the cells keep their order. */
export function writeElementBlocks(
  out: MshOutput,
  mesh: Mesh,
  { labelOf }: EntityPlan,
  carrierOf: readonly Tagged[],
): Promise<void> {
  const runs: Run[] = [];
  const limits: number[] = [];
  for (const placed of placedBlocks(mesh)) {
    limits.push(...placed.block.ids ? extent(placed.block.ids) : [placed.start + 1, placed.end]);
    for (let start = placed.start, end = start; start < placed.end; start = end) {
      const carrier = carrierOf[labelOf[start]];
      while (end < placed.end && carrierOf[labelOf[end]] === carrier) {
        end = endOfRun(labelOf, end, placed.end);
      }
      runs.push({ placed, start, end, carrier });
    }
  }
  return out.section("Elements", async () => {
    await out.row("ssss", [
      runs.length,
      cellCount(mesh),
      ...runs.length > 0 ? extent(limits) : [0, 0],
    ]);
    for (const run of runs) await writeRun(out, mesh, run);
  });
}

async function writeRun(
  out: MshOutput,
  mesh: Mesh,
  { placed, start, end, carrier }: Run,
): Promise<void> {
  const { block, block: { nodes, ids } } = placed;
  const nodeIds = mesh.nodes.ids;
  const size = nodeOffset(block, 1);
  await out.row("iiis", [carrier.dimension, carrier.tag, typeNumber(block.type), end - start]);
  await out.tagRows(end - start, 1 + size, [ids, nodeIds], (batch, _rows, first) => {
    for (let index = start + first - placed.start, to = 0; to < batch.length; index++) {
      batch[to++] = ids ? ids[index] : placed.start + index + 1;
      for (let at = index * size, last = at + size; at < last; at++) {
        batch[to++] = nodeIds ? nodeIds[nodes[at]] : nodes[at] + 1;
      }
    }
  });
}

/** Lists the cells of which other partitions have ghost copies. */
export async function writeGhosts(
  out: MshOutput,
  mesh: Mesh,
  { labels, labelOf }: EntityPlan,
): Promise<void> {
  if (labels.every(({ halo }) => halo.length === 0)) return;
  const count = labelOf.reduce((total, label) => total + Math.sign(labels[label].halo.length), 0);
  await out.section("GhostElements", async () => {
    await out.row("s", [count]);
    for (const { block: { ids }, start, end } of placedBlocks(mesh)) {
      for (let cell = start; cell < end; cell++) {
        const { partition, halo } = labels[labelOf[cell]];
        if (halo.length === 0) continue;
        const tag = ids ? ids[cell - start] : cell + 1;
        await out.row(`si${listLayout(halo)}`, [tag, partition[0] ?? 0, halo.length, ...halo]);
      }
    }
  });
}
