/** What structured and unstructured zones have in common. */

import type { Affine } from "../../../mesh/geometry/affine.ts";
import { DESCRIPTORS, NodeNames } from "../layout.ts";
import { periodicityOf } from "../periodicity.ts";
import type { Span, ZoneArrays } from "./arrays.ts";
import { array, type Node, node, numbers, word } from "./nodes.ts";

/** Gathers a zone's children. */
export class ZoneDraft {
  readonly names: NodeNames = new NodeNames(
    ...["ZoneType", "GridCoordinates", "FamilyName", "ZoneBC", "ZoneGridConnectivity"],
    ...["ZoneIterativeData", DESCRIPTORS.domain],
  );
  readonly children: Node[] = [];
  readonly boundaries: Node[] = [];
  readonly boundaryNames: NodeNames = new NodeNames();
  readonly joins: Node[] = [];

  finish(name: string, type: string, spans: { node: Span; cell: Span }, arrays: ZoneArrays): Node {
    const { sizes } = spans.node;
    const size = [...sizes, ...spans.cell.sizes, ...sizes.map(() => 0)];
    const { grids, rest } = arrays.nodes(spans, this.names);
    const folder = (own: string, children: readonly Node[]) =>
      children.length > 0 ? [node(own, `${own}_t`, undefined, children)] : [];
    return node(name, "Zone_t", numbers("I4", size, [sizes.length, 3]), [
      word("ZoneType", type),
      ...grids,
      ...this.children,
      ...folder("ZoneBC", this.boundaries),
      ...folder("ZoneGridConnectivity", this.joins),
      ...rest,
    ]);
  }
}

/** CGNS's library takes these numbers only in single precision. */
export function periodicNode(transform: Affine, dimension: number): Node {
  const { centre = [], angles = [], shift = [] } = periodicityOf(transform) ?? {};
  const vector = (name: string, values: readonly number[]) =>
    array(name, numbers("R4", values.slice(0, dimension)));
  const periodic = node("Periodic", "Periodic_t", undefined, [
    vector("RotationCenter", centre),
    vector("RotationAngle", dimension === 2 ? [angles[2], 0] : angles),
    vector("Translation", shift),
  ]);
  return node("GridConnectivityProperty", "GridConnectivityProperty_t", undefined, [periodic]);
}
