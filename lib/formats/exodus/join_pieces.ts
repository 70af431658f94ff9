/** Makes one mesh of the pieces of a parallel run, whose maps have the nodes' global numbers. */

import type { ReadContext } from "../../codec/format.ts";
import { cellCount, nodeCount, withIds } from "../../mesh/blocks.ts";
import { extendIds, idsFrom } from "../../mesh/ids.ts";
import { sizeOf } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import { connect } from "../../ops/connect/mod.ts";
import { append } from "../../ops/core/append.ts";
import type { LossCode, LossTopic } from "../../ops/core/reporter.ts";
import { roleOf } from "./extras.ts";

export function joinPieces(pieces: readonly Mesh[], name: string, context: ReadContext): Mesh {
  const keyOf = (part: Group): string => `${roleOf(part)?.kind} ${roleOf(part)?.id}`;
  // Every piece lists every block and set, and an empty one does not show its dimension.
  const filled = new Set(
    pieces.flatMap(({ groups }) => groups.filter(({ members }) => sizeOf(members) > 0).map(keyOf)),
  );
  const fullest = pieces.reduce((most, piece) => cellCount(piece) > cellCount(most) ? piece : most);
  const hasNodeIds = pieces.some(({ nodes }) => nodes.ids);
  const hasCellIds = pieces.some(({ blocks }) => blocks.some(({ ids }) => ids));
  const prepared = pieces.map((piece): Mesh => {
    const { xyz, ids = hasNodeIds ? extendIds(undefined, nodeCount(piece), 1) : undefined } =
      piece.nodes;
    return {
      ...piece,
      nodes: { xyz, ids },
      blocks: hasCellIds ? withElementIds(piece) : piece.blocks,
      groups: piece.groups.filter((part) =>
        sizeOf(part.members) > 0 || (piece === fullest && !filled.has(keyOf(part)))
      ),
      fields: piece.fields.filter(({ on }) => on !== "global" || piece === fullest),
      extras: piece === fullest ? piece.extras : [],
    };
  });
  const lose = (code: LossCode, message: string): void =>
    context.unread(`${name}: ${message}`, code.split(".")[0] as LossTopic, { isUsable: true });
  const whole = connect(append(prepared, { inPlace: true, groupKey: keyOf }), {
    note: () => {},
    lose: (code, _, message) => lose(code, message),
    loseLazily: (code, found, describe) => lose(code, describe(found.count, [found.name])),
  });
  context.report.note("nodes.joined", pieces.length, `read ${pieces.length} pieces as one mesh`);
  // Back to the file's order, in which blocks come before sets.
  const order = new Map(fullest.groups.map((part, i) => [keyOf(part), i]));
  const place = (part: Group): number => order.get(keyOf(part)) ?? order.size;
  return { ...whole, groups: whole.groups.toSorted((a, b) => place(a) - place(b)) };
}

/** A map that runs from 1 in order is read as none, which among pieces would lose it. */
function withElementIds({ blocks, groups }: Mesh): Mesh["blocks"] {
  let left = groups.reduce(
    (total, part) => total + (roleOf(part)?.kind === "block" ? sizeOf(part.members) : 0),
    0,
  );
  const next = idsFrom(1);
  if (blocks[0]?.ids) return blocks;
  return blocks.map((block) =>
    (left -= block.count) < 0 ? block : withIds(block, next(block.count))
  );
}
