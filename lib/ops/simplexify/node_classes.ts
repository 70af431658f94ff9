/**
 * Periodic images, and nodes at one place, make a class. A face is cut by the classes of its
 * corners, so its image, or the other side of a baffle, is cut alike.
 */

import { nodeCount } from "../../mesh/blocks.ts";
import type { Mesh } from "../../mesh/model.ts";
import { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { firstCoincident } from "../../mesh/util/hash.ts";
import type { NodeOrder } from "../split/cut_faces.ts";

export interface NodeClasses {
  /** For each node, the least of its class. */
  readonly roots: Int32Array;
  readonly precedes: NodeOrder;
  /** By root: a quad whose corners all have a 1 is cut about its centre. */
  readonly centred: Uint8Array;
}

export function nodeClasses(mesh: Mesh): NodeClasses {
  const { xyz } = mesh.nodes;
  const sets = new DisjointSets(firstCoincident(xyz));
  for (const { nodes, masters } of mesh.links) {
    nodes.forEach((node, pair) => sets.join(node, masters[pair]));
  }
  const roots = sets.roots();
  // Where a period is one cell long, a face has two corners of a class. The step from one to the
  // other is the same in its image, so a direction that no mesh follows can order them.
  const height = (node: number): number =>
    xyz[3 * node] + Math.SQRT2 * xyz[3 * node + 1] + Math.PI * xyz[3 * node + 2];
  const precedes: NodeOrder = (a, b) =>
    roots[a] !== roots[b] ? roots[a] < roots[b] : (height(a) - height(b) || a - b) < 0;
  return { roots, precedes, centred: new Uint8Array(nodeCount(mesh)) };
}
