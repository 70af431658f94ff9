/**
 * Compares periodic pairs of nodes, and their transforms. Few formats hold them, so they count only
 * if both meshes do.
 */

import { counted } from "../../io/wording.ts";
import { type Affine, inverse } from "../../mesh/geometry/affine.ts";
import { isSameMotion } from "../../mesh/geometry/rigid_motion.ts";
import type { Link } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Comparison, Side } from "./comparison.ts";

/** Called with the places of an image and its master, in an array that is reused. */
type PairVisitor = (places: Int32Array, link: Link, index: number) => void;

function visitPairs({ mesh, places }: Side, visit: PairVisitor): void {
  const pair = new Int32Array(2);
  for (const link of mesh.links) {
    link.nodes.forEach((node, i) => {
      pair[0] = places[node];
      pair[1] = places[link.masters[i]];
      visit(pair, link, i);
    });
  }
}

export function compareLinks(comparison: Comparison): void {
  const { a, b, found } = comparison;
  for (const [side, other] of [[a, b], [b, a]]) {
    const known = new FaceTable();
    visitPairs(other, (pair) => known.add(pair, 2));
    const missing = new IntList();
    visitPairs(side, (pair, { nodes }, i) => known.find(pair, 2) < 0 && missing.push(nodes[i]));
    const message = `only ${side.label} has ${counted(missing.length, "periodic pair")} of nodes`;
    const examples = side.spotter.examples("node", missing.toArray());
    if (known.size === 0) found.note("links.missing", missing.length, message);
    else found.differ("links.missing", missing.length, message, examples);
  }
  compareTransforms(comparison);
}

/** Either node of a pair may be the master, if the transform is then the inverse. */
function compareTransforms({ a, b, found }: Comparison): void {
  const known = new FaceTable();
  const theirs: { transform: Affine; image: number }[][] = [];
  visitPairs(b, (pair, { transform }) => {
    // A node on an axis is its own image under any rotation.
    if (!transform || pair[0] === pair[1]) return;
    (theirs[known.add(pair, 2)] ??= []).push({ transform, image: pair[0] });
  });
  const inverses = new Map(
    a.mesh.links.map((link) => [link, link.transform && inverse(link.transform)]),
  );
  const differing = new Map<number, number>();
  visitPairs(a, (pair, link, i) => {
    const number = known.find(pair, 2);
    const [forward, backward] = [link.transform, inverses.get(link)];
    if (number < 0 || !forward || !backward) return;
    const isSame = theirs[number].some(({ transform, image }) =>
      image === pair[0]
        ? isSameMotion(forward, transform, a.mesh.nodes.xyz, link.masters[i])
        : isSameMotion(backward, transform, a.mesh.nodes.xyz, link.nodes[i])
    );
    if (!isSame) differing.set(number, link.nodes[i]);
  });
  const nodes = Int32Array.from(differing.values());
  const message = `${a.label} and ${b.label} have different transforms for ` +
    counted(nodes.length, "periodic pair");
  found.differ("links.transform", nodes.length, message, a.spotter.examples("node", nodes));
}
