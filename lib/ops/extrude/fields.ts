/** Turns vectors and tensors with the layer that they are in. */

import { blockFinder, cellCount, cellNodes, nodeCount } from "../../mesh/blocks.ts";
import { coverage, mapSeries } from "../../mesh/fields.ts";
import { forEachMember } from "../../mesh/members.ts";
import type { Field, Mesh, Values } from "../../mesh/model.ts";
import { mixRow, rotationWeights } from "../transform/rotate_field.ts";
import type { Levels } from "./levels.ts";

/** `mesh` is as `sweptBlock` made it, and the field has the unturned values in every layer. */
export function turnedWithLayers(field: Field, mesh: Mesh, levels: Levels): Field {
  const { on, components } = field, { sweep } = levels;
  if (on !== "node" && on !== "cell" && on !== "cell-node") return field;
  // A complex vector is two runs of this width.
  const width = Math.sqrt(rotationWeights(field, sweep.mapAt(0))?.length ?? 0);
  if (width === 0) return field;
  const weights = Array.from(
    { length: on === "cell" ? sweep.layers : levels.count },
    (_, i) => rotationWeights(field, on === "cell" ? sweep.mapAt(i + 0.5) : levels.mapAt(i)),
  );
  return mapSeries(field, (values: Values) => {
    const data = values.data.slice(), blockOf = blockFinder(mesh);
    let row = 0;
    const turn = (level: number): void => {
      const own = level < 0 ? undefined : weights[level];
      for (let at = 0; own && at < components; at += width) {
        mixRow(values.data, data, row * components + at, width, own);
      }
      row++;
    };
    const size = on === "node" ? nodeCount(mesh) : cellCount(mesh);
    forEachMember(coverage(values, size), (member) => {
      if (on === "node") return turn(levels.levelOf(member));
      const { block, start } = blockOf(member);
      if (on === "cell") return turn(Math.floor((member - start) / (block.count / sweep.layers)));
      for (const node of cellNodes(block, member - start)) turn(levels.levelOf(node));
    });
    return { data, at: values.at };
  });
}
