/**
 * Between cyclic patches and links. Face i of one patch matches face i of the other, which starts
 * at the matching node and runs the other way.
 */

import {
  blockFinder,
  cellNodes,
  gatherRows,
  nodeCount,
  type PlacedBlock,
} from "../../../mesh/blocks.ts";
import { withRigidMotion } from "../../../mesh/geometry/rigid_motion.ts";
import { forEachMember, listMembers, memberAt, sizeOf, toMembers } from "../../../mesh/members.ts";
import type { Group, Link, Members, Mesh } from "../../../mesh/model.ts";
import { FaceTable } from "../../../mesh/topology/face_table.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { addToList } from "../../../mesh/util/list_map.ts";
import type { FaceList } from "./face_list.ts";

/** Pairs of nodes, in either order. */
export class NodePairs {
  readonly #table = new FaceTable();
  readonly #pair = new Int32Array(2);

  /** Says whether the pair is new. */
  add(a: number, b: number): boolean {
    const known = this.#table.size;
    this.#pair[0] = a;
    this.#pair[1] = b;
    return this.#table.add(this.#pair, 2) === known;
  }
}

/** How many distinct pairs of nodes are in `links` and not in `kept`. */
export function countPairsLeftOut(links: readonly Link[], kept: readonly Link[]): number {
  const seen = new NodePairs();
  const countNew = (some: readonly Link[]): number =>
    some.reduce(
      (total, { nodes, masters }) =>
        total + nodes.filter((node, i) => seen.add(masters[i], node)).length,
      0,
    );
  countNew(kept);
  return countNew(links);
}

/** The link that two patches make; undefined if their faces differ in number or size. */
export function linkOfFaces(
  first: FaceList,
  second: FaceList,
  xyz: Float64Array,
): Link | undefined {
  if (first.offsets.length !== second.offsets.length) return undefined;
  const [masters, nodes, pairs] = [new IntList(), new IntList(), new NodePairs()];
  for (let face = 0; face + 1 < first.offsets.length; face++) {
    const start = first.offsets[face], other = second.offsets[face];
    const size = first.offsets[face + 1] - start;
    if (second.offsets[face + 1] - other !== size) return undefined;
    for (let k = 0; k < size; k++) {
      const master = first.nodes[start + k], image = second.nodes[other + (size - k) % size];
      if (!pairs.add(master, image)) continue;
      masters.push(master);
      nodes.push(image);
    }
  }
  return withRigidMotion({ nodes: nodes.toArray(), masters: masters.toArray() }, xyz);
}

export interface CyclicPair {
  readonly master: Group;
  readonly image: Group;
  /** The cells of the image's faces, in the order of the master's. */
  readonly imageCells: Int32Array;
  readonly masterFaces: FaceList;
  readonly imageFaces: FaceList;
}

/**
 * The pairs of patches that the links map onto one another face for face. Those that `isTyped` as
 * cyclic may also lie back to back on the same nodes.
 */
export function findCyclicPairs(
  mesh: Mesh,
  patches: readonly Group[],
  isTyped: (patch: Group) => boolean,
): CyclicPair[] {
  if (mesh.links.length === 0 && !patches.some(isTyped)) return [];
  const matcher = new PatchMatcher(mesh, patches);
  const pairs: CyclicPair[] = [];
  const free = new Set(patches.filter(({ members }) => sizeOf(members) > 0));
  const pairBy = (links: readonly Link[]): void => {
    matcher.follow(links);
    for (const patch of free) {
      const pair = matcher.pairOf(patch);
      if (!pair || !free.has(pair.image)) continue;
      pairs.push(pair);
      free.delete(pair.master);
      free.delete(pair.image);
    }
  };
  byTransform(mesh.links).forEach(pairBy);
  for (const patch of free) if (!isTyped(patch)) free.delete(patch);
  if (free.size > 0) {
    const nodes = listMembers({ start: 0, end: nodeCount(mesh) });
    pairBy([{ nodes, masters: nodes }]);
  }
  return pairs;
}

/** A patch may be several CAD faces, each with a link; links of one transform make one map. */
function byTransform(links: readonly Link[]): Link[][] {
  const sets = new Map<string, Link[]>();
  for (const link of links) {
    const key = link.transform?.map((value) => Math.round(value * 1e6)).join() ?? "";
    addToList(sets, key, link);
  }
  const together = [...sets.values()];
  return [...links.map((link) => [link]), ...together.filter((set) => set.length > 1)];
}

class PatchMatcher {
  readonly #table = new FaceTable();
  /** For each face of the table in each sense, its cell and the position of its patch, or -1. */
  readonly #cells = new IntList();
  readonly #patchOf = new IntList();
  readonly #imageOf: Int32Array;
  readonly #blockOf: (cell: number) => PlacedBlock;
  #links: readonly Link[] = [];

  constructor(mesh: Mesh, private readonly patches: readonly Group[]) {
    this.#imageOf = new Int32Array(nodeCount(mesh)).fill(-1);
    this.#blockOf = blockFinder(mesh);
    patches.forEach(({ members }, patch) =>
      forEachMember(members, (cell) => {
        const nodes = this.#nodesOf(cell);
        const face = this.#table.add(nodes, nodes.length);
        while (this.#cells.length < 2 * this.#table.size) {
          this.#cells.push(-1);
          this.#patchOf.push(-1);
        }
        const slot = 2 * face + +this.#table.runsSameWay(face, nodes, nodes.length);
        this.#cells.data[slot] = cell;
        this.#patchOf.data[slot] = patch;
      })
    );
  }

  /** Takes these links as the map from masters to images. */
  follow(links: readonly Link[]): void {
    const imageOf = this.#imageOf;
    for (const { masters } of this.#links) for (const master of masters) imageOf[master] = -1;
    for (const { masters, nodes } of this.#links = links) {
      masters.forEach((master, pair) => imageOf[master] = nodes[pair]);
    }
  }

  pairOf(master: Group): CyclicPair | undefined {
    const faces = this.#imagesOf(master.members);
    if (!faces) return undefined;
    const patchOf = (face: number) => this.patches[this.#patchOf.data[face]];
    const image = patchOf(faces[0]);
    const isWhole = sizeOf(image.members) === faces.length &&
      faces.every((face) => patchOf(face) === image);
    if (!isWhole || image === master) return undefined;
    const [offsets, nodes, images] = [new IntList(), new IntList(), new IntList()];
    offsets.push(0);
    forEachMember(master.members, (cell) => {
      const face = this.#nodesOf(cell);
      nodes.pushAll(face);
      offsets.push(nodes.length);
      face.forEach((_, k) => images.push(this.#imageOf[face[(face.length - k) % face.length]]));
    });
    return {
      master,
      image,
      imageCells: gatherRows(this.#cells.data, 1, faces),
      masterFaces: { offsets: offsets.toArray(), nodes: nodes.toArray() },
      imageFaces: { offsets: offsets.toArray(), nodes: images.toArray() },
    };
  }

  /** The slot that each cell maps onto, if all map onto distinct faces of the opposite sense. */
  #imagesOf(cells: Members): Int32Array | undefined {
    const faces = new IntList();
    for (let i = 0; i < sizeOf(cells); i++) {
      const image = gatherRows(this.#imageOf, 1, this.#nodesOf(memberAt(cells, i)));
      const face = this.#table.find(image, image.length);
      if (face < 0) return undefined;
      const slot = 2 * face + +!this.#table.runsSameWay(face, image, image.length);
      if (this.#cells.data[slot] < 0) return undefined;
      faces.push(slot);
    }
    const areDistinct = sizeOf(toMembers(faces.toArray().slice())) === faces.length;
    return areDistinct ? faces.toArray() : undefined;
  }

  #nodesOf(cell: number): Int32Array {
    const { block, start } = this.#blockOf(cell);
    return cellNodes(block, cell - start);
  }
}
