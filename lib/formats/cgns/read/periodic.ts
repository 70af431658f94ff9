/** Makes a link of each periodic join, and a part of its faces. */

import type { ReadContext } from "../../../codec/format.ts";
import { counted } from "../../../io/wording.ts";
import { blockFinder, cellNodes } from "../../../mesh/blocks.ts";
import { type Affine, inverse, movePoints } from "../../../mesh/geometry/affine.ts";
import { isSameMotion, withRigidMotion } from "../../../mesh/geometry/rigid_motion.ts";
import { meanOf, minus, norm, pointAt } from "../../../mesh/geometry/vectors.ts";
import { listMembers } from "../../../mesh/members.ts";
import type { Link, Mesh } from "../../../mesh/model.ts";
import { FaceTable } from "../../../mesh/topology/face_table.ts";
import { PERIODIC } from "../layout.ts";
import { transformOf } from "../periodicity.ts";
import type { Pending } from "./boundaries.ts";
import type { ZoneCells } from "./cells.ts";
import { angleUnitOf } from "./coordinates.ts";
import type { PeriodicJoin } from "./joins.ts";
import { type Claims, membersOf } from "./parts.ts";
import { rankOf } from "./patches.ts";
import { checkBox, placesIn, walk } from "./point_sets.ts";

type Pairs = Pick<Link, "masters" | "nodes">;

/** Each side lists the join, and the first to do so has the masters. */
export async function readLinks(
  mesh: Mesh,
  joins: readonly PeriodicJoin[],
  zones: readonly ZoneCells[],
  { claims, patches }: { claims: Claims } & Pending,
  { unread }: ReadContext,
): Promise<Link[]> {
  const { xyz } = mesh.nodes;
  const cellsOf = new Map(zones.map((cells) => [cells.zone, cells]));
  const seen = new FaceTable();
  const links: Link[] = [];
  for (const join of joins) {
    const { node, zone, donor, set, donorSet } = join;
    const label = { name: node.name, code: PERIODIC };
    const stated = await statedTransforms(join);
    let pairs: Pairs | undefined;
    if (set.location === "Vertex") {
      pairs = nodePairs(join);
      const isPatch = zone.isStructured && set.box && [1, 2].includes(rankOf(set.box));
      if (isPatch) patches.push({ zone, boxes: [set.box], label, into: claims.periodic });
    } else {
      const [faces, images] = [
        cellsOf.get(zone)?.cellsOf(set),
        cellsOf.get(donor)?.cellsOf(donorSet),
      ]
        .map((places) => listMembers(places ?? new Int32Array()));
      checkSizes(join, faces, images);
      claims.periodic.push({ label, members: membersOf(faces) });
      pairs = facePairs(mesh, faces, images, stated);
    }
    if (!pairs) unread(node.say("its faces do not match those of the donor"), "links");
    else if (addIfNew(seen, pairs)) links.push(withTransform(pairs, stated, xyz));
  }
  return links;
}

/** The transform as stated, and then as it is with the usual mistakes undone. */
async function statedTransforms({ periodic }: PeriodicJoin): Promise<Affine[]> {
  const lists: number[][] = [];
  for (const name of ["RotationCenter", "RotationAngle", "Translation"]) {
    const array = periodic.need("DataArray_t", name);
    const values = (await array.expect(Math.min(3, array.count)).load()).numbers();
    if (!values.every(Number.isFinite)) throw array.error("expected finite numbers");
    // In a plane, either angle is about z.
    const isPlanar = name === "RotationAngle" && values.length < 3;
    lists.push(isPlanar ? [0, 0, values.find(Boolean) ?? 0] : [...values, 0, 0, 0].slice(0, 3));
  }
  const [centre, angles, shift] = lists;
  const unit = angleUnitOf(periodic.need("DataArray_t", "RotationAngle")) ?? 1;
  return [unit, unit === 1 ? Math.PI / 180 : 1]
    .map((factor) => transformOf({ centre, shift, angles: angles.map((angle) => factor * angle) }))
    .flatMap((map) => [map, inverse(map)]);
}

function checkSizes({ node }: PeriodicJoin, own: Int32Array, donor: Int32Array): void {
  if (own.length === donor.length) return;
  throw node.error(`it has ${counted(own.length, "point")}, and its donor has ${donor.length}`);
}

function nodePairs(join: PeriodicJoin): Pairs {
  const { node, zone, donor, set, donorSet } = join;
  if (node.label === "GridConnectivity1to1_t" && set.box && donorSet.box) {
    checkBox(set.node, set.box, zone.size);
    checkBox(donorSet.node, donorSet.box, donor.size);
    return rangePairs(join);
  }
  const masters = listMembers(placesIn(set, zone.size, zone.nodes.start));
  const nodes = listMembers(placesIn(donorSet, donor.size, donor.nodes.start));
  checkSizes(join, masters, nodes);
  return { masters, nodes };
}

/** A step along axis `a` is one along the donor's axis `|turn[a]|`, backward if that is negative. */
function rangePairs({ node, zone, donor, set, donorSet }: PeriodicJoin): Pairs {
  const axes = [...zone.size.keys()];
  const turn = node.children.find(({ name }) => name === "Transform")?.integers(axes.length) ??
    axes.map((axis) => axis + 1);
  const [own, other] = [set, donorSet].map((one) => one.node.numbers());
  const spans = axes.map((axis) => own[axes.length + axis] - own[axis]);
  const targets = turn.map((to) => Math.abs(to) - 1);
  // Some writers give the donor's corners in ascending order, whatever the signs.
  const corner = donorSet.box?.low.slice() ?? [];
  const used = new Set<number>();
  for (const axis of axes.filter((one) => spans[one] !== 0)) {
    const to = targets[axis];
    const span = Math.abs(other[donor.size.length + to] - other[to]);
    if (span !== Math.abs(spans[axis]) || !(to in corner) || used.has(to)) {
      throw node.error(`the transform ${turn.join(" ")} does not take the range to the donor's`);
    }
    used.add(to);
    if (spans[axis] * turn[axis] < 0) corner[to] += span;
  }
  const stridesOf = ([ni, nj = 1]: readonly number[]) => [1, ni, ni * nj];
  const [mine, theirs] = [stridesOf(zone.size), stridesOf(donor.size)];
  const startOf = (indices: number[], strides: number[], first: number) =>
    indices.reduce((sum, index, axis) => sum + (index - 1) * strides[axis], first);
  const extent = spans.map((span) => Math.abs(span) + 1);
  const steps = spans.map((span, axis) =>
    span && Math.sign(span * turn[axis]) * theirs[targets[axis]]
  );
  const start = startOf(own.slice(0, axes.length), mine, zone.nodes.start);
  return {
    masters: walk(start, extent, spans.map((span, axis) => Math.sign(span) * mine[axis])),
    nodes: walk(startOf(corner, theirs, donor.nodes.start), extent, steps),
  };
}

function moved(point: readonly number[], map: Affine): number[] {
  return [...movePoints(Float64Array.from(point), map)];
}

/** The transform that brings a point nearest to its image. */
function bestOf(maps: readonly Affine[], point: number[], image: number[]): Affine {
  const miss = (map: Affine) => norm(minus(moved(point, map), image));
  return maps.reduce((best, map) => miss(map) < miss(best) / 2 ? map : best);
}

/** A face with more nodes is not matched, since that takes the square of their number. */
const MOST_CORNERS = 1000;

/** Each node goes to the nearest on the donor's face. Undefined if two go to the same one. */
function facePairs(
  mesh: Mesh,
  faces: Int32Array,
  images: Int32Array,
  stated: readonly Affine[],
): Pairs | undefined {
  const { xyz } = mesh.nodes;
  const blockOf = blockFinder(mesh);
  const nodesOf = (cell: number) => cellNodes(blockOf(cell).block, cell - blockOf(cell).start);
  const imageOf = new Map<number, number>();
  let map: Affine | undefined;
  for (const [i, face] of faces.entries()) {
    const [own, other] = [nodesOf(face), nodesOf(images[i])];
    if (own.length !== other.length || own.length > MOST_CORNERS) return undefined;
    map ??= bestOf(stated, meanOf(xyz, own), meanOf(xyz, other));
    for (const node of own.filter((one) => !imageOf.has(one))) {
      const point = moved(pointAt(xyz, node), map);
      const miss = (one: number) => norm(minus(point, pointAt(xyz, one)));
      imageOf.set(node, other.reduce((best, one) => miss(one) < miss(best) ? one : best));
    }
  }
  if (new Set(imageOf.values()).size < imageOf.size) return undefined;
  return { masters: Int32Array.from(imageOf.keys()), nodes: Int32Array.from(imageOf.values()) };
}

/** False for the other side of a join that was seen before. */
function addIfNew(seen: FaceTable, { masters, nodes }: Pairs): boolean {
  const pair = new Int32Array(2);
  const load = (i: number): Int32Array => {
    pair[0] = masters[i];
    pair[1] = nodes[i];
    return pair;
  };
  const isMirror = masters.every((master, i) => {
    const known = seen.find(load(i), 2);
    return known >= 0 && (master === nodes[i] || !seen.runsSameWay(known, pair, 2));
  });
  if (!isMirror) masters.forEach((_, i) => seen.add(load(i), 2));
  return !isMirror;
}

/** The file has single precision, so the transform that the nodes give is the better one. */
function withTransform(pairs: Pairs, stated: readonly Affine[], xyz: Float64Array): Link {
  const at = Math.max(0, pairs.masters.findIndex((master, i) => master !== pairs.nodes[i]));
  const master = pairs.masters[at];
  const transform = bestOf(stated, pointAt(xyz, master), pointAt(xyz, pairs.nodes[at]));
  const fitted = withRigidMotion(pairs, xyz);
  const agrees = fitted.transform && isSameMotion(fitted.transform, transform, xyz, master);
  return agrees ? fitted : { ...pairs, transform };
}
