/** The periodic pairs of a mesh whose nodes are being joined, and how they meet at those nodes. */

import { type Affine, inverse } from "../../mesh/geometry/affine.ts";
import { isSameMotion } from "../../mesh/geometry/rigid_motion.ts";
import type { Link, Mesh } from "../../mesh/model.ts";
import { addToList } from "../../mesh/util/list_map.ts";

/** The links of one periodicity. Gmsh has one for each surface, curve and point. */
export interface Family {
  readonly number: number;
  readonly transform?: Affine;
  /** For each of its links, false if it has the inverse transform. */
  readonly runsForward: Map<Link, boolean>;
  /** By `pairKey`. */
  readonly pairs: Map<string, Pair>;
}

export interface Pair {
  readonly family: Family;
  /** The master and its image, in the family's direction. */
  readonly ends: End[];
  /** The links that list it. */
  readonly links: Link[];
  /** A node on the axis of a rotation, which was its own image all along. */
  readonly isFixed: boolean;
}

export interface End {
  readonly pair: Pair;
  /** 0 for the master, 1 for the image. */
  readonly side: number;
  readonly node: number;
  /** The periodic boundary that it is on has become a seam. */
  isInside: boolean;
  /** The end of the one pair that goes on from there, on the other side of the seam. */
  next?: End;
}

function pairKey(master: number, image: number): string {
  return `${master} ${image}`;
}

export class PairGraph {
  /** Each once, however many links list it. */
  readonly pairs: Pair[] = [];
  /** 1 for each node that is an end of a pair. */
  readonly isLinked: Uint8Array;
  readonly #families: Family[] = [];
  readonly #pairsOf = new Map<Link, Pair[]>();
  readonly #endsAt = new Map<number, End[]>();

  /** `roots` has for each node the one that it becomes. */
  constructor(mesh: Mesh, roots: Int32Array) {
    this.isLinked = new Uint8Array(roots.length);
    // Surfaces come before their curves, which join their family.
    const links = mesh.links.filter(({ nodes }) => nodes.length > 0)
      .sort((a, b) => b.nodes.length - a.nodes.length);
    for (const link of links) {
      const family = this.#familyOf(link, mesh.nodes.xyz, roots);
      const [masters, images] = family.runsForward.get(link)
        ? [link.masters, link.nodes]
        : [link.nodes, link.masters];
      const pairs = Array.from(masters, (master, i) => {
        const ends = [roots[master], roots[images[i]]];
        const pair = family.pairs.get(pairKey(ends[0], ends[1])) ??
          this.#addPair(family, ends, master === images[i]);
        if (pair.links.at(-1) !== link) pair.links.push(link);
        return pair;
      });
      this.#pairsOf.set(link, pairs);
    }
  }

  /** In the link's own order. */
  pairsOf(link: Link): readonly Pair[] {
    return this.#pairsOf.get(link) ?? [];
  }

  /** Takes a face of a seam. The periodic boundaries that have all its corners meet there. */
  markInside(corners: Int32Array): void {
    const ends = Array.from(corners, (node) => this.#endsAt.get(node) ?? []);
    const isAlike = (a: End, b: End): boolean =>
      a.pair.family === b.pair.family && a.side === b.side;
    // Periods of one cell have a master at every node, also of the faces that run along them.
    const runsAlong = ({ pair }: End): boolean =>
      pair.ends[0].node !== pair.ends[1].node &&
      pair.ends.every(({ node }) => corners.includes(node));
    const onFace = ends[0].filter((first) =>
      ends.every((here) => here.some((end) => isAlike(end, first) && !runsAlong(end)))
    );
    for (const here of ends) {
      const inside = here.filter((end) => onFace.some((first) => isAlike(end, first)));
      for (const end of inside) end.isInside = true;
      const [a, b] = inside;
      if (inside.length === 2 && a.pair !== b.pair && !a.next && !b.next) [a.next, b.next] = [b, a];
    }
  }

  #addPair(family: Family, nodes: readonly number[], isFixed: boolean): Pair {
    const pair: Pair = { family, ends: [], links: [], isFixed };
    nodes.forEach((node, side) => {
      pair.ends.push({ pair, side, node, isInside: false });
      addToList(this.#endsAt, node, pair.ends[side]);
      this.isLinked[node] = 1;
    });
    family.pairs.set(pairKey(nodes[0], nodes[1]), pair);
    this.pairs.push(pair);
    return pair;
  }

  /** A link without a transform belongs with one that has its first pair too. */
  #familyOf(link: Link, xyz: Float64Array, roots: Int32Array): Family {
    const { transform } = link;
    const [master, image] = [link.masters[0], link.nodes[0]];
    for (const family of this.#families) {
      const known = family.transform;
      const matches = (from: number, to: number, map: Affine | undefined): boolean =>
        map
          ? known !== undefined && isSameMotion(known, map, xyz, from)
          : from !== to && family.pairs.has(pairKey(roots[from], roots[to]));
      const isForward = matches(master, image, transform);
      if (!isForward && !matches(image, master, transform && inverse(transform))) continue;
      family.runsForward.set(link, isForward);
      return family;
    }
    const number = this.#families.length;
    const family = { number, transform, runsForward: new Map([[link, true]]), pairs: new Map() };
    this.#families.push(family);
    return family;
  }
}
