/** Between a matchfile and the links of a mesh. Face 1 has the masters. */

import type { FitStep } from "../../../codec/holds.ts";
import { counted } from "../../../io/wording.ts";
import { nodeCount } from "../../../mesh/blocks.ts";
import { stridesOf, visitCellOrigins } from "../../../mesh/grids.ts";
import { IdIndex } from "../../../mesh/ids.ts";
import type { Link, Mesh } from "../../../mesh/model.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { numberedGrids } from "../block_numbers.ts";
import { follows, matrixOf, periodicityOf } from "./periodicity.ts";
import type { LocatedMatchfile, Matchfile, Periodicity } from "./syntax.ts";

export async function linkOf(mesh: Mesh, file: LocatedMatchfile): Promise<Link> {
  const [masters, nodes] = [new IntList(), new IntList()];
  const index = new IdIndex(mesh.nodes.ids, nodeCount(mesh));
  for (let at = 0; at < file.pairs.length; at++) {
    const node = index.find(file.pairs[at]);
    if (node < 0) throw await file.errorAtId(`no node has the id ${file.pairs[at]}`, at);
    (at % 2 === 0 ? masters : nodes).push(node);
  }
  const grids = numberedGrids(mesh);
  const matched = new Set<number>();
  for (const [line, { first, last, axis }] of file.blocks.entries()) {
    const refuse = (reason: string) => file.errorAtBlocks(reason, line);
    if (last > grids.length) {
      const blocks = counted(grids.length, "structured block");
      throw await refuse(`the mesh has ${blocks}, so none is number ${last}`);
    }
    for (let block = first; block <= last; block++) {
      if (matched.has(block)) throw await refuse(`block ${block} has a periodic direction already`);
      matched.add(block);
      const grid = grids[block - 1]?.grid;
      if (!grid) continue;
      const across = (grid.size[axis] - 1) * stridesOf(grid.size)[axis];
      const plane = grid.size.map((count, own) => own === axis ? 0 : count);
      visitCellOrigins(grid, [0, 0, 0], plane, (node) => {
        masters.push(node);
        nodes.push(node + across);
      });
    }
  }
  const transform = matrixOf(file.periodicity);
  return { nodes: nodes.toArray(), masters: masters.toArray(), transform };
}

function pairCount(links: readonly Link[]): number {
  return links.reduce((total, link) => total + link.nodes.length, 0);
}

/** The transform of the largest link that has one which a matchfile can state. */
function mainPeriodicity({ links, nodes }: Mesh): Periodicity | undefined {
  for (const link of links.toSorted((a, b) => b.nodes.length - a.nodes.length)) {
    const periodicity = link.nodes.length > 0 && periodicityOf(link, nodes.xyz);
    if (periodicity) return periodicity;
  }
  return undefined;
}

/** Keeps the links of one transform, since a matchfile has only one. */
export const fitLinksToMatchfile: FitStep = (mesh, { title, report }) => {
  const periodicity = mainPeriodicity(mesh);
  const links = mesh.links.filter((link) =>
    periodicity && follows(link, periodicity, mesh.nodes.xyz)
  );
  const gone = pairCount(mesh.links) - pairCount(links);
  if (gone > 0) {
    const message = `${title} has one translation, or one rotation about a coordinate axis, ` +
      `so ${counted(gone, "periodic pair")} of another transform had to be left out`;
    report.lose("links.dropped", gone, message);
  }
  return { ...mesh, links };
};

/** The matchfile of fitted links, if there are any. Nodes go by their ids, or else count from 1. */
export function matchfileOf(mesh: Mesh): Matchfile | undefined {
  const periodicity = mainPeriodicity(mesh);
  if (!periodicity) return undefined;
  const idOf = (node: number) => mesh.nodes.ids?.[node] ?? node + 1;
  const pairs = new Float64Array(2 * pairCount(mesh.links));
  let at = 0;
  for (const { nodes, masters } of mesh.links) {
    nodes.forEach((node, pair) => {
      pairs[at++] = idOf(masters[pair]);
      pairs[at++] = idOf(node);
    });
  }
  return { periodicity, pairs, blocks: [] };
}
