/** Makes one mesh of the zones that were read. */

import { gatherRows } from "../../mesh/blocks.ts";
import type { CellCollector } from "../../mesh/cell_collector.ts";
import { withRigidMotion } from "../../mesh/geometry/rigid_motion.ts";
import { listMembers, toMembers, unionOf } from "../../mesh/members.ts";
import {
  type CellBlock,
  createMesh,
  type Dimension,
  type Extra,
  type Link,
  type Members,
  type Mesh,
  type Piece,
  type Range,
} from "../../mesh/model.ts";
import { cellParts } from "../../mesh/tags.ts";
import { addToList } from "../../mesh/util/list_map.ts";

interface Halo {
  readonly sends: boolean;
  readonly nodes: Int32Array;
  readonly transforms: Int32Array;
}

/** One whole mesh of the file, as far as it has been read. */
export interface Zone {
  readonly firstNode: number;
  xyz?: Float64Array;
  cells?: CellCollector;
  readonly faces: CellCollector;
  /** The ranges count faces in file order. */
  markers?: (Range & { name: string })[];
  readonly halos: Halo[];
}

/**
 * Markers of one name are one group. Where there are several zones, each is a piece and a group.
 */
export function assemble(zones: readonly Zone[], dimension: 2 | 3, extras: Extra[]): Mesh {
  const pieces = zones.map(({ firstNode, xyz = [] }): Piece => ({
    start: firstNode,
    end: firstNode + xyz.length / 3,
    separate: true,
  }));
  const xyz = zones.length === 1 && zones[0].xyz ||
    new Float64Array(3 * pieces[zones.length - 1].end);
  const blocks: CellBlock[] = [];
  const markers = new Map<string, Members[]>();
  let next = 0;
  const zoneParts = zones.map((zone, i) => {
    if (zone.xyz && zone.xyz !== xyz) xyz.set(zone.xyz, 3 * zone.firstNode);
    const members = { start: next, end: next += zone.cells?.count ?? 0 };
    const { blocks: faces, cellOf } = zone.faces.finish();
    blocks.push(...zone.cells?.finish().blocks ?? [], ...faces);
    for (const marker of zone.markers ?? []) {
      const fileIndices = listMembers(marker);
      const set = toMembers(
        (cellOf ? gatherRows(cellOf, 1, fileIndices) : fileIndices).map((face) => next + face),
      );
      addToList(markers, marker.name, set);
    }
    next += zone.faces.count;
    return { ...cellParts(dimension), tag: i + 1, members };
  });
  const markerParts = Array.from(markers, ([name, sets]) => ({
    ...cellParts(dimension - 1 as Dimension),
    name: name || undefined,
    members: unionOf(sets),
  }));
  const links = zones.map((zone) => haloLinks(zone, xyz));
  return createMesh({
    dimension,
    nodes: { xyz },
    blocks,
    groups: [...zones.length > 1 ? zoneParts : [], ...markerParts],
    links: links.flatMap((some) => some ?? []),
    extras: links.includes(undefined) ? [...extras, { name: "SU2's halo markers" }] : extras,
    pieces: zones.length > 1 ? pieces : undefined,
  });
}

/** A link for each transform; undefined where the halos lead to the files of other partitions. */
function haloLinks({ halos, firstNode }: Zone, xyz: Float64Array): Link[] | undefined {
  if (halos.length === 0) return [];
  const [sent, received] = [true, false].map((way) => halos.find(({ sends }) => sends === way));
  if (halos.length !== 2 || !sent || sent.nodes.length !== received?.nodes.length) return undefined;
  const pairsOf = new Map<number, number[]>();
  received.transforms.forEach((transform, pair) => addToList(pairsOf, transform, pair));
  if (pairsOf.has(0)) return undefined;
  return Array.from(pairsOf.values(), (pairs) => {
    const [masters, nodes] = [sent, received]
      .map((halo) => Int32Array.from(pairs, (pair) => firstNode + halo.nodes[pair]));
    return withRigidMotion({ nodes, masters }, xyz);
  });
}
