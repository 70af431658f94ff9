import type { Sink } from "../../io/sink.ts";
import { printInt, WIDEST_INT } from "../../io/text/print_numbers.ts";
import { TextWriter } from "../../io/text/writer.ts";
import {
  blockFinder,
  cellNodes,
  cellsOfDimension,
  type PlacedBlock,
  placedBlocks,
} from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import { clipMembers, filterMembers, memberAt, sizeOf } from "../../mesh/members.ts";
import type { Group, Members, Mesh, Range } from "../../mesh/model.ts";
import { withPoints } from "./ffd.ts";
import { elementOfType, type KeptText } from "./layout.ts";
import { zoneFinder, zoneParts, zonesOf } from "./zones.ts";

/** Tells our files from Gmsh's, which are laid out alike but may end before `NMARK=`. */
const SIGNATURE = "% Written by meshpipe\n";

const LINE_FEED = 10, SPACE = 32;

export async function writeSu2(mesh: Mesh, sink: Sink): Promise<void> {
  const out = new TextWriter(sink);
  const { dimension } = mesh;
  const zones = zonesOf(mesh);
  const cellsByZone = zones.length > 1
    ? zoneParts(mesh, dimension).map(({ members }) => members)
    : [cellsOfDimension(mesh, dimension)];
  const [cellBlocks, faceBlocks] = [
    placedBlocks(mesh, dimension),
    placedBlocks(mesh, dimension - 1),
  ];
  await out.text(SIGNATURE);
  if (zones.length > 1) await out.text(`NZONE= ${zones.length}\n`);
  for (const [zone, nodes] of zones.entries()) {
    if (zones.length > 1) await out.text(`IZONE= ${zone + 1}\n`);
    await out.text(`NDIME= ${dimension}\n${keptText(mesh, zone, "start")}`);
    await out.text(`NELEM= ${sizeOf(cellsByZone[zone])}\n`);
    await writeCells(out, cellBlocks, cellsByZone[zone], {
      firstNode: nodes.start,
      numbered: true,
    });
    await writeNodes(out, mesh, nodes);
    const markers = markersOf(mesh, zone);
    await out.text(`NMARK= ${markers.length}\n`);
    for (const { name, members } of markers) {
      await out.text(`MARKER_TAG= ${name}\nMARKER_ELEMS= ${sizeOf(members)}\n`);
      await writeCells(out, faceBlocks, members, { firstNode: nodes.start, numbered: false });
    }
    await out.text(keptText(mesh, zone, "end"));
  }
  await out.close();
}

function keptText({ extras, dimension }: Mesh, zone: number, place: KeptText["place"]): string {
  return extras.map(({ value, geometry }) => {
    const kept = value as KeptText | undefined;
    if (kept?.zone !== zone || kept.place !== place) return "";
    return geometry?.points ? withPoints(kept.text, dimension, geometry.points) : kept.text;
  }).join("");
}

/** The faces of each marker that are in a zone. An empty marker goes to the first. */
function markersOf(mesh: Mesh, zone: number): Group[] {
  const markers = partsOf(mesh).filter(({ dimension }) => dimension < mesh.dimension);
  if (!mesh.pieces) return markers;
  const [blockOf, zoneOf] = [blockFinder(mesh), zoneFinder(mesh)];
  const isInZone = (face: number): boolean => {
    const { block, start } = blockOf(face);
    return zoneOf(cellNodes(block, face - start)[0]) === zone;
  };
  return markers.flatMap((marker) => {
    const members = filterMembers(marker.members, isInZone);
    return sizeOf(members) > 0 || (zone === 0 && sizeOf(marker.members) === 0)
      ? [{ ...marker, members }]
      : [];
  });
}

async function writeNodes(out: TextWriter, mesh: Mesh, nodes: Range): Promise<void> {
  const { dimension, nodes: { xyz } } = mesh;
  await out.text(`NPOIN= ${sizeOf(nodes)}\n`);
  await out.rows(sizeOf(nodes), `${"r".repeat(dimension)}i`, (batch, rows, first) => {
    for (let node = first, at = 0; node < first + rows; node++) {
      for (let axis = 0; axis < dimension; axis++) {
        batch[at++] = xyz[3 * (nodes.start + node) + axis];
      }
      batch[at++] = node;
    }
  });
}

/** A line is the type, the nodes counted from `firstNode` and, if `numbered`, its own position. */
async function writeCells(
  out: TextWriter,
  blocks: readonly PlacedBlock[],
  cells: Members,
  { firstNode, numbered }: { firstNode: number; numbered: boolean },
): Promise<void> {
  let written = 0;
  for (const placed of blocks) {
    const { block: { type, nodes }, start } = placed;
    const chosen = clipMembers(cells, placed);
    const { code, fileOrder: order } = elementOfType(type);
    await out.print(sizeOf(chosen), (order.length + 2) * (WIDEST_INT + 1), (view, at, from, to) => {
      for (let i = from; i < to; i++) {
        const first = (memberAt(chosen, i) - start) * order.length;
        at = printInt(view, at, code);
        for (let k = 0; k < order.length; k++) {
          view.setUint8(at, SPACE);
          at = printInt(view, at + 1, nodes[first + order[k]] - firstNode);
        }
        if (numbered) {
          view.setUint8(at, SPACE);
          at = printInt(view, at + 1, written + i);
        }
        view.setUint8(at++, LINE_FEED);
      }
      return at;
    });
    written += sizeOf(chosen);
  }
}
