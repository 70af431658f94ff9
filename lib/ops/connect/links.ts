/**
 * Makes periodic links follow a joining of nodes. A periodic boundary that becomes a seam is inside
 * the mesh, so its link goes on through the next one to the far end.
 */

import { counted } from "../../io/wording.ts";
import { topDimension } from "../../mesh/blocks.ts";
import { type Affine, composed, inverse } from "../../mesh/geometry/affine.ts";
import type { Link, Mesh } from "../../mesh/model.ts";
import { visitMarkedSides } from "../../mesh/topology/face_owners.ts";
import { faceHash, FaceTable } from "../../mesh/topology/face_table.ts";
import type { Reporter } from "../core/reporter.ts";
import { type End, type Pair, PairGraph } from "./pair_graph.ts";

/** The links on the nodes that stay, and the numbers of pairs that changed. */
export interface JoinedLinks {
  readonly links: readonly Link[];
  /** Pairs that now run through a seam, from end to end. */
  readonly extended: number;
  /** Pairs that became one node, or a closed ring. */
  readonly closed: number;
  /** Pairs that end on a seam, with none to go on from there. */
  readonly lost: number;
}

/** `roots` has for each node the one that it becomes. */
export function joinLinks(mesh: Mesh, roots: Int32Array): JoinedLinks {
  if (mesh.links.length === 0) return { links: mesh.links, extended: 0, closed: 0, lost: 0 };
  const graph = new PairGraph(mesh, roots);
  visitSeamFaces(mesh, roots, graph, (corners) => graph.markInside(corners));

  const extended = new Set<Pair>();
  const reached = new Set<Pair>();
  const links = mesh.links.flatMap((link) => {
    if (link.nodes.length === 0) return [link];
    const pairs = graph.pairsOf(link);
    const chains = pairs.map(chainFrom).filter((chain) => chain !== undefined);
    for (const chain of chains) {
      extended.add(chain[0].pair);
      for (const { pair } of chain) reached.add(pair);
    }
    const farEntity = farEntityFinder(link, chains);
    const routes = Map.groupBy(
      chains,
      (chain) =>
        [farEntity(chain), ...chain.map(({ pair, side }) => `${pair.family.number}.${side}`)]
          .join(),
    );
    const onAxis = pairs.filter((pair) => pair.isFixed && isInside(pair));
    const isKept = (_: number, i: number): boolean => !isInside(pairs[i]) && !isCollapsed(pairs[i]);
    const [nodes, masters] = [link.nodes, link.masters]
      .map((list) => list.filter(isKept).map((node) => roots[node]));
    return [
      ...nodes.length > 0 ? [{ ...link, nodes, masters }] : [],
      ...[...routes.values()].map((alike) =>
        linkOfChains(link, alike, onAxis, farEntity(alike[0]))
      ),
    ];
  });

  const gone = graph.pairs.filter((pair) =>
    !pair.isFixed && !reached.has(pair) && (isInside(pair) || isCollapsed(pair))
  );
  const lost =
    gone.filter((pair) => !isCollapsed(pair) && pair.ends.some(({ next }) => !next)).length;
  return { links, extended: extended.size, closed: gone.length - lost, lost };
}

export function reportJoinedLinks(
  { extended, closed, lost }: JoinedLinks,
  reporter: Reporter,
): void {
  const pairs = (count: number): string => counted(count, "periodic pair");
  if (extended > 0) {
    const message = `periodic boundaries were joined, so ${
      pairs(extended)
    } now run from end to end`;
    reporter.note("links.extended", extended, message);
  }
  if (closed > 0) {
    reporter.note("links.welded", closed, `${pairs(closed)} became one node or a closed ring`);
  }
  if (lost > 0) {
    const message = `${pairs(lost)} had to be left out, since a periodic boundary is now inside ` +
      "the mesh and no link goes on from it";
    reporter.lose("links.dropped", lost, message);
  }
}

function isInside({ ends }: Pair): boolean {
  return ends[0].isInside || ends[1].isInside;
}

function isCollapsed({ ends, isFixed }: Pair): boolean {
  return !isFixed && ends[0].node === ends[1].node;
}

/** Visits the faces on linked nodes that two cells have only once the nodes are joined. */
function visitSeamFaces(
  mesh: Mesh,
  roots: Int32Array,
  graph: PairGraph,
  visit: (corners: Int32Array) => void,
): void {
  const marked = new Uint8Array(roots.length);
  for (let node = 0; node < roots.length; node++) marked[node] = graph.isLinked[roots[node]];
  const table = new FaceTable();
  const formerHashes: number[] = [];
  visitMarkedSides(mesh, topDimension(mesh), { marked, slack: 0 }, (_cell, _side, nodes, size) => {
    const corners = nodes.slice(0, size).map((node) => roots[node]);
    const hash = faceHash(nodes, size);
    if ((formerHashes[table.add(corners, size)] ??= hash) !== hash) visit(corners);
  });
}

/**
 * The ends at which a walk from a pair's outer end leaves each pair on its way to the boundary.
 * Undefined if it does not get there, or if the same chain is taken from its other end.
 */
function chainFrom(pair: Pair): End[] | undefined {
  const [master, image] = pair.ends;
  if (master.isInside === image.isInside || master.node === image.node) return undefined;
  const chain = [image.isInside ? image : master];
  let last = chain[0];
  while (last.isInside) {
    const { next } = last;
    if (!next) return undefined;
    chain.push(last = next.pair.ends[1 - next.side]);
  }
  const isFromMaster = chain[0].side === last.side
    ? last.side === 1
    : pair.family.number < last.pair.family.number;
  return isFromMaster ? chain : undefined;
}

/** The CAD entity that a link has at one end of its pair. */
function entityAt(link: Link, { pair, side }: End): number | undefined {
  return (side === 1) === pair.family.runsForward.get(link)
    ? link.entities?.tag
    : link.entities?.master;
}

/**
 * Returns a function from a chain to the entity at its far end, of the dimension of the first
 * link's. A node on the border of two entities goes with the one that more of the chains end in.
 */
function farEntityFinder(
  first: Link,
  chains: readonly End[][],
): (chain: End[]) => number | undefined {
  const entitiesOf = (chain: End[]): (number | undefined)[] => {
    const end = chain[chain.length - 1];
    return end.pair.links.filter(({ entities }) =>
      entities?.dimension === first.entities?.dimension
    )
      .map((link) => entityAt(link, end));
  };
  const votes = Map.groupBy(chains.flatMap(entitiesOf), (tag) => tag);
  const count = (tag: number | undefined): number => votes.get(tag)?.length ?? 0;
  return (chain) => entitiesOf(chain).sort((a, b) => count(b) - count(a))[0];
}

/** The chains start in one link, and pass through the same transforms to the same entity. */
function linkOfChains(
  first: Link,
  chains: readonly End[][],
  onAxis: readonly Pair[],
  tag: number | undefined,
): Link {
  const [chain] = chains;
  const startOf = ([{ pair, side }]: End[]): End => pair.ends[1 - side];
  const fixed = onAxis.map(({ ends }) => ends[0].node);
  const steps = chain.flatMap(({ pair: { family: { transform } }, side }): Affine[] =>
    transform ? [side === 1 ? transform : inverse(transform)] : []
  );
  const master = entityAt(first, startOf(chain));
  return {
    nodes: Int32Array.from([...chains.map((ends) => ends[ends.length - 1].node), ...fixed]),
    masters: Int32Array.from([...chains.map((ends) => startOf(ends).node), ...fixed]),
    transform: steps.length === chain.length ? composed(steps) : undefined,
    entities: first.entities && master !== undefined && tag !== undefined
      ? { dimension: first.entities.dimension, tag, master }
      : undefined,
  };
}
