/**
 * Compares periodic pairs of nodes. Few formats hold them, so they count only if both meshes do.
 */

import { counted } from "../../io/wording.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Comparison, Side } from "./comparison.ts";

function visitPairs({ mesh, places }: Side, visit: (pair: Int32Array, node: number) => void): void {
  const pair = new Int32Array(2);
  for (const { nodes, masters } of mesh.links) {
    nodes.forEach((node, i) => {
      pair[0] = places[node];
      pair[1] = places[masters[i]];
      visit(pair, node);
    });
  }
}

export function compareLinks({ a, b, found }: Comparison): void {
  for (const [side, other] of [[a, b], [b, a]]) {
    const known = new FaceTable();
    visitPairs(other, (pair) => known.add(pair, 2));
    const lone = new IntList();
    visitPairs(side, (pair, node) => known.find(pair, 2) < 0 && lone.push(node));
    const message = `only ${side.label} has ${counted(lone.length, "periodic pair")} of nodes`;
    const examples = side.spotter.examples("node", lone.toArray());
    if (known.size === 0) found.note("links.missing", lone.length, message);
    else found.differ("links.missing", lone.length, message, examples);
  }
}
