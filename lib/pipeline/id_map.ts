/** The table of old and new numbers that `renumber` writes. */

import type { Sink } from "../io/sink.ts";
import { printAscii, printInt } from "../io/text/print_numbers.ts";
import { TextWriter } from "../io/text/writer.ts";
import { nodeCount, placedBlocks, withIds } from "../mesh/blocks.ts";
import { extendIds, extent, idsFrom } from "../mesh/ids.ts";
import type { Ids, Mesh } from "../mesh/model.ts";

const WIDEST_ROW = 48;

/**
 * Gives ids to all that have none: positions from 1, or the numbers after those that cells have.
 */
export function withEveryId(mesh: Mesh): Mesh {
  const { xyz, ids = extendIds(undefined, nodeCount(mesh), 1) } = mesh.nodes;
  const last = mesh.blocks.reduce((most, { ids }) => Math.max(most, extent(ids ?? [])[1]), 0);
  const newIds = idsFrom(last + 1);
  const blocks = mesh.blocks.map((block) =>
    block.ids ? block : withIds(block, newIds(block.count))
  );
  return { ...mesh, nodes: { xyz, ids }, blocks };
}

/** The mesh's ids are the old numbers, and its order gives the new. */
export async function writeIdMap(mesh: Mesh, sink: Sink): Promise<void> {
  const writer = new TextWriter(sink);
  const rows = (kind: string, ids: Ids | undefined, first: number): Promise<void> =>
    writer.print(ids?.length ?? 0, WIDEST_ROW, (view, at, from, to) => {
      for (let i = from; ids && i < to; i++) {
        at = printAscii(view, at, kind);
        at = (ids[i] | 0) === ids[i]
          ? printInt(view, at, ids[i])
          : printAscii(view, at, String(ids[i]));
        at = printAscii(view, printInt(view, printAscii(view, at, ","), first + i), "\n");
      }
      return at;
    });
  await writer.text("kind,old,new\n");
  await rows("node,", mesh.nodes.ids, 1);
  for (const { block, start } of placedBlocks(mesh)) await rows("cell,", block.ids, start + 1);
  await writer.close();
}
