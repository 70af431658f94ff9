/** Periodic pairs of nodes, as joins that list them. */

import { inverse } from "../../../mesh/geometry/affine.ts";
import type { Link } from "../../../mesh/model.ts";
import { IMAGE_SUFFIX } from "../layout.ts";
import { list, type Node, node, text, word } from "./nodes.ts";
import { periodicNode, type ZoneDraft } from "./zone.ts";

/** A zone as a join sees it. */
export interface JoinedZone {
  readonly name: string;
  readonly draft: ZoneDraft;
  /** Its nodes along each axis. */
  readonly size: readonly number[];
  readonly start: number;
}

/** The masters are all in `from`, and their images in `to`. Each zone lists the join. */
export function addListJoin(
  name: string,
  { masters, nodes, transform = [] }: Link,
  [from, to]: readonly JoinedZone[],
  dimension: number,
): void {
  const sides = [[from, masters], [to, nodes]] as const;
  sides.forEach(([zone, points], i) => {
    const [donor, donorPoints] = sides[1 - i];
    const children: Node[] = [
      word("GridConnectivityType", "Abutting1to1"),
      list("PointList", points, zone.size, zone.start),
      list("PointListDonor", donorPoints, donor.size, donor.start),
      periodicNode(i === 0 ? transform : inverse(transform), dimension),
    ];
    const own = i === 0 ? name : name + IMAGE_SUFFIX;
    zone.draft.joins.push(node(own, "GridConnectivity_t", text(donor.name), children));
  });
}
