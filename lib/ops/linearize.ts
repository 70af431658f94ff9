import { counted } from "../io/wording.ts";
import { nodeCount } from "../mesh/blocks.ts";
import { cellInfo, typeOfOrder } from "../mesh/cell_types.ts";
import type { Mesh } from "../mesh/model.ts";
import { lowerOrder } from "./core/lower_order.ts";
import { onEachFrame } from "./core/remap.ts";
import { type Reporter, SILENT } from "./core/reporter.ts";

/**
 * Keeps only the corner nodes of curved cells. Being asked for, this is no loss.
 *
 * @example
 * ```ts
 * import { linearize, read } from "../../mod.ts";
 *
 * linearize(await read("docs/examples/duct.neu"));
 * ```
 */
export function linearize(mesh: Mesh, reporter: Reporter = SILENT): Mesh {
  return onEachFrame(mesh, (frame, isFirst) => {
    const linear = lowerOrder(frame, ({ type }) => typeOfOrder(cellInfo(type).shape, 1));
    const count = frame.blocks
      .reduce(
        (total, { type, count }, i) => total + (type === linear.blocks[i].type ? 0 : count),
        0,
      );
    if (isFirst && count > 0) {
      const freed = counted(nodeCount(frame) - nodeCount(linear), "node");
      const message = `${counted(count, "curved cell")} became straight, and ${freed} went`;
      reporter.note("cells.linearized", count, message);
    }
    return linear;
  });
}
