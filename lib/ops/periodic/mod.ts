import { UsageError } from "../../io/errors.ts";
import { counted, listed, quoted, roughly } from "../../io/wording.ts";
import { gatherRows, nodeCount, topDimension } from "../../mesh/blocks.ts";
import { movePoints } from "../../mesh/geometry/affine.ts";
import { minus, norm, pointAt } from "../../mesh/geometry/vectors.ts";
import { groupLabel } from "../../mesh/groups.ts";
import { listMembers, positionOf, sizeOf, unionOf } from "../../mesh/members.ts";
import type { BoundaryCode, Group, Link, Mesh } from "../../mesh/model.ts";
import { findOwners } from "../../mesh/topology/face_owners.ts";
import { connect } from "../connect/mod.ts";
import { checkChoices, type GroupChoice, groupMatcher } from "../core/choose_groups.ts";
import { onEachFrame } from "../core/remap.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { type Match, matchPatches } from "./match.ts";
import { describeMotion, mapOf, ontoAxis } from "./motion.ts";
import { type Patch, patchOf } from "./patch.ts";

/** The options of `periodic`. */
export interface PeriodicOptions {
  /** The boundary that has the masters. */
  readonly a: GroupChoice;
  /** The boundary that is its image. */
  readonly b: GroupChoice;
  /** How far a node may miss its partner, as a fraction of the shortest edge around it: 0.001. */
  readonly tolerance?: number;
}

/** The one periodic code that says no more than the link does. Each writer translates it. */
const LINKED: BoundaryCode = { vocabulary: "cgns", value: "Periodic" };

/** Of an edge. OpenFOAM refuses a pair whose faces differ by 1e-4, so larger misses are closed. */
const HARMLESS_MISS = 1e-5;

export function checkPair({ a, b }: PeriodicOptions): void {
  if (a === b) throw new UsageError(`"a" and "b" are both ${quoted(String(a))}`);
}

/** Links the nodes of two boundaries by the translation or rotation between them. */
export function periodic(mesh: Mesh, options: PeriodicOptions, reporter: Reporter = SILENT): Mesh {
  checkChoices(mesh, [options.a, options.b], reporter);
  return onEachFrame(mesh, (frame, isFirst) => pair(frame, options, isFirst ? reporter : SILENT));
}

function pair(given: Mesh, options: PeriodicOptions, reporter: Reporter): Mesh {
  // Only a copy is joined where that changes no cell, so that structured blocks last.
  const joined = connect(given, SILENT);
  const joinedNode = joined === given ? undefined : nodeMap(given, joined);
  const mesh = joinedNode || joined === given ? given : connect(given, reporter);

  const choices = [options.a, options.b];
  const [first, second] = choices.map((choice) => boundariesOf(joined, choice));
  const owners = findOwners(joined, topDimension(joined));
  const [a, b] = [first, second].map((groups) => {
    const label = listed(groups.map((group) => quoted(groupLabel(group))));
    return patchOf(joined, label, unionOf(groups.map(({ members }) => members)), owners);
  });
  const shared = a.cells.filter((cell) => positionOf(b.cells, cell) >= 0).length;
  if (shared > 0) {
    throw new UsageError(`${a.label} and ${b.label} have ${counted(shared, "face")} in common`);
  }
  const match = matchPatches(joined, a, b, options.tolerance ?? 1e-3);
  const pairs = counted(a.nodes.length, "pair");
  const message = `${describeMotion(match.motion)} takes ${a.label} to ${b.label}, ` +
    `in ${pairs} of nodes`;
  reporter.note("links.paired", a.nodes.length, message);

  const images = gatherRows(b.nodes, 1, match.nearest);
  const link: Link = { masters: a.nodes, nodes: images, transform: mapOf(match.motion) };
  const xyz = mesh.motion ? undefined : closedGaps(joined, a, b, match, reporter);
  const chosen = new Set(choices.flatMap((choice) => boundariesOf(mesh, choice)));
  return {
    ...mesh,
    nodes: xyz
      ? { ...mesh.nodes, xyz: joinedNode ? gatherRows(xyz, 3, joinedNode) : xyz }
      : mesh.nodes,
    groups: mesh.groups.map((group) => chosen.has(group) ? { ...group, code: LINKED } : group),
    links: withLink(mesh, joinedNode ? onCopies(link, joinedNode) : link),
  };
}

function boundariesOf(mesh: Mesh, choice: GroupChoice): Group[] {
  const top = topDimension(mesh);
  const groups = groupMatcher(mesh)(choice).filter(({ on, dimension, members }) =>
    on === "cell" && dimension === top - 1 && sizeOf(members) > 0
  );
  if (top >= 2 && groups.length > 0) return groups;
  throw new UsageError(
    `${quoted(String(choice))} is no boundary: it has no faces of solids, or edges of a surface`,
  );
}

/** For each node its number in the joined mesh; undefined if joining changed more than that. */
function nodeMap(apart: Mesh, joined: Mesh): Int32Array | undefined {
  const isAlike = apart.blocks.length === joined.blocks.length &&
    apart.blocks.every(({ nodes }, i) => nodes.length === joined.blocks[i].nodes.length);
  if (!isAlike) return undefined;
  const to = new Int32Array(nodeCount(apart)).fill(-1);
  apart.blocks.forEach(({ nodes }, i) => {
    const others = joined.blocks[i].nodes;
    for (let at = 0; at < nodes.length; at++) to[nodes[at]] = others[at];
  });
  return to.includes(-1) ? undefined : to;
}

/** The link on the nodes as the pieces store them, with each copy of a node in some pair. */
function onCopies(link: Link, joinedNode: Int32Array): Link {
  const linked = new Set([...link.masters, ...link.nodes]);
  const stored = listMembers({ start: 0, end: joinedNode.length })
    .filter((node) => linked.has(joinedNode[node]));
  const copies = Map.groupBy(stored, (node) => joinedNode[node]);
  const [masters, nodes]: number[][] = [[], []];
  link.masters.forEach((master, pair) => {
    const [own, images] = [master, link.nodes[pair]].map((node) => copies.get(node) ?? []);
    for (let k = 0; k < Math.max(own.length, images.length); k++) {
      masters.push(own[k] ?? own[0]);
      nodes.push(images[k] ?? images[0]);
    }
  });
  return { ...link, masters: Int32Array.from(masters), nodes: Int32Array.from(nodes) };
}

/** The coordinates with each image where its master lands; undefined if all are near enough. */
function closedGaps(
  mesh: Mesh,
  a: Patch,
  b: Patch,
  { motion, nearest, misses }: Match,
  reporter: Reporter,
): Float64Array | undefined {
  if (misses.every((miss, i) => miss <= HARMLESS_MISS * a.shortestEdges[i])) return undefined;
  const [xyz, landed] = [mesh.nodes.xyz.slice(), movePoints(a.xyz, mapOf(motion))];
  let [count, most] = [0, 0];
  nearest.forEach((image, i) => {
    if (misses[i] === 0) return;
    const node = b.nodes[image], old = pointAt(xyz, node);
    const place = node === a.nodes[i] ? ontoAxis(motion, old) : pointAt(landed, i);
    xyz.set(place, 3 * node);
    [count, most] = [count + 1, Math.max(most, norm(minus(place, old)))];
  });
  const message = `moved ${counted(count, "node")} of ${b.label} by up to ${roughly(most, 3)}, ` +
    "so that the pair matches exactly";
  reporter.note("nodes.snapped", count, message);
  return xyz;
}

/** Links that already say all of it stay as they are, and those that say a part give way. */
function withLink(mesh: Mesh, link: Link): readonly Link[] {
  const count = nodeCount(mesh);
  const keysOf = ({ masters, nodes }: Link): number[] =>
    Array.from(masters, (one, i) => Math.min(one, nodes[i]) * count + Math.max(one, nodes[i]));
  const pairs = new Set(keysOf(link));
  const within = mesh.links.filter((old) =>
    old.nodes.length > 0 && keysOf(old).every((key) => pairs.has(key))
  );
  if (within.some((old) => old.transform && new Set(keysOf(old)).size === pairs.size)) {
    return mesh.links;
  }
  return [...mesh.links.filter((old) => old.entities || !within.includes(old)), link];
}
