/** Fits the numbers that a file gave its nodes and cells. */

import { counted } from "../../io/wording.ts";
import { nodeCount, withIds } from "../../mesh/blocks.ts";
import { extent, IdIndex, idsFrom } from "../../mesh/ids.ts";
import type { Ids, Mesh } from "../../mesh/model.ts";
import { concatenated } from "../../mesh/util/concatenate.ts";
import type { FitContext, FitStep, IdRules } from "../holds.ts";

/** `fit` loads it only for a mesh that has ids. */
export const fitIds: FitStep = (mesh, context) => fitCellIds(fitNodeIds(mesh, context), context);

/** Why the format cannot keep these ids, if it cannot. Pieces may repeat one another's. */
function obstacle(ids: Ids, rules: IdRules | undefined, mesh: Mesh, toAdd = 0): string | undefined {
  if (!rules) return "numbers them in order";
  const { least = 1, greatest = 2 ** 31 - 1 } = rules;
  const [lowest, highest] = extent(ids);
  if (lowest < least || highest + toAdd > greatest) return `needs ids from ${least} to ${greatest}`;
  return mesh.pieces || new IdIndex(ids, ids.length).duplicate < 0
    ? undefined
    : "needs ids that do not repeat";
}

function countsFromOne(ids: Ids): boolean {
  return ids.every((id, i) => id === i + 1);
}

function fitNodeIds(mesh: Mesh, { holds, title, report }: FitContext): Mesh {
  const { xyz, ids } = mesh.nodes;
  const why = ids && obstacle(ids, holds.nodeIds, mesh);
  if (!ids || !why) return mesh;
  if (!countsFromOne(ids)) {
    report.lose(
      "ids.nodes",
      ids.length,
      `${title} ${why}, so ${counted(nodeCount(mesh), "node")} lost the file's own ids`,
    );
  }
  return { ...mesh, nodes: { xyz } };
}

function fitCellIds(mesh: Mesh, { holds, title, report }: FitContext): Mesh {
  const lists = mesh.blocks.flatMap(({ ids }) => ids ? [ids] : []);
  if (lists.length === 0) return mesh;
  const known = concatenated(lists);
  const missing = mesh.blocks.reduce((total, { ids, count }) => total + (ids ? 0 : count), 0);
  const why = obstacle(known, holds.cellIds, mesh, missing);
  if (why) {
    if (!countsFromOne(known)) {
      report.lose(
        "ids.cells",
        known.length,
        `${title} ${why}, so ${counted(known.length, "cell")} lost the file's own ids`,
      );
    }
    return {
      ...mesh,
      blocks: mesh.blocks.map((block) => block.ids ? withIds(block, undefined) : block),
    };
  }
  if (missing === 0) return mesh;
  const newIds = idsFrom(extent(known)[1] + 1);
  const blocks = mesh.blocks.map((block) =>
    block.ids ? block : withIds(block, newIds(block.count))
  );
  return { ...mesh, blocks };
}
