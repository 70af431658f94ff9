/** Puts a mapped wall on each side of the faces between two regions, as splitMeshRegions does. */

import { ownersOf } from "../../../codec/fit/boundary.ts";
import { labels } from "../../../codec/fit/leave_out.ts";
import type { FitContext, FitStep } from "../../../codec/holds.ts";
import { listed } from "../../../io/wording.ts";
import { blockFinder, cellCount, cellNodes } from "../../../mesh/blocks.ts";
import { CellCollector } from "../../../mesh/cell_collector.ts";
import { freshName } from "../../../mesh/groups.ts";
import { filterMembers, listMembers, sizeOf, toMembers, unionOf } from "../../../mesh/members.ts";
import type { CellBlock, Group, Mesh } from "../../../mesh/model.ts";
import { cellParts } from "../../../mesh/tags.ts";
import { FaceTable } from "../../../mesh/topology/face_table.ts";
import { matchSides, sideFinder } from "../../../mesh/topology/side_matches.ts";
import { appendCells } from "../../../ops/core/remap.ts";
import {
  codeOf,
  FACE_ZONES,
  FLIP_MARK,
  isFaceZone,
  isFlipMark,
  isPatch,
  patchesOf,
  typeOf,
} from "../layout.ts";
import { originExtra, settingExtra } from "../settings.ts";
import { regionOfCells, regionsOf } from "./parts.ts";

const TYPE = "mappedWall";

/** Two regions, and for each the faces that point from it into the other, in matching order. */
interface Interface {
  readonly regions: readonly [number, number];
  readonly faces: readonly [number[], number[]];
}

export const fitInterfaces: FitStep = (mesh, context) => {
  const names = regionsOf(mesh).map(({ name }) => name as string);
  const { interfaces, blocks } = findInterfaces(mesh, names.length);
  if (interfaces.length === 0) {
    if (names.length > 1 && !mesh.groups.some((group) => typeOf(group)?.startsWith("mapped"))) {
      context.warn(
        "the regions share no face, so nothing couples them; if they touch, weld them first",
      );
    }
    return mesh;
  }
  const plainNames = interfaces.map((
    { regions: [a, b] },
  ) => [`${names[a]}_to_${names[b]}`, `${names[b]}_to_${names[a]}`]);
  const groups = asZones(mesh, interfaces, new Set(plainNames.flat()), context);
  const taken = new Set(patchesOf({ groups }).map(({ name }) => name));
  const patches = interfaces.flatMap(({ regions, faces }, i) => {
    const pair = plainNames[i].map((plain) => {
      const name = freshName(plain, taken);
      taken.add(name);
      return name;
    });
    return pair.map((name, side) =>
      mappedWall(name, faces[side], names[regions[1 - side]], pair[1 - side])
    );
  });
  const message = `the faces between regions became patches of the type ${TYPE}: ${
    listed(patches.map(({ name }) => name as string))
  }`;
  context.report.note("groups.interfaces", patches.length, message);
  return { ...appendCells(mesh, blocks), groups: [...groups, ...patches] };
};

function mappedWall(
  name: string,
  faces: readonly number[],
  sampleRegion: string,
  samplePatch: string,
): Group {
  const settings = {
    inGroups: "1(wall)",
    sampleMode: "nearestPatchFace",
    sampleRegion,
    samplePatch,
  };
  const extras = Object.entries(settings).map(([key, text]) => settingExtra({ key, text }, TYPE));
  return {
    ...cellParts(2),
    name,
    code: codeOf(TYPE),
    members: toMembers(Int32Array.from(faces)),
    extras: [originExtra({ name, type: TYPE }), ...extras],
  };
}

/** `blocks` has the faces that the mesh lacks, to be numbered after its cells. */
function findInterfaces(
  mesh: Mesh,
  regionCount: number,
): { interfaces: Interface[]; blocks: CellBlock[] } {
  const [regionOf, blockOf, first] = [regionOfCells(mesh), blockFinder(mesh), cellCount(mesh)];
  const table = new FaceTable();
  // By twice a face's number in the table, plus 1 if it points out of the later region.
  const listedFaces = new Map<number, number>();
  const { faces, neighbour } = ownersOf(mesh);
  faces.forEach((face, entry) => {
    if (neighbour[entry] < 0 || regionOf[face] === regionOf[neighbour[entry]]) return;
    const nodes = cellNodes(blockOf(face).block, face - blockOf(face).start);
    listedFaces.set(
      2 * table.add(nodes, nodes.length) + +(regionOf[face] > regionOf[neighbour[entry]]),
      face,
    );
  });

  const [found, added, visitSide] = [
    new Map<number, Interface>(),
    new CellCollector(),
    sideFinder(mesh),
  ];
  const shared = (cell: number, other: number, hash: number): void => {
    if (regionOf[cell] === regionOf[other]) return;
    const cells = regionOf[cell] < regionOf[other] ? [cell, other] : [other, cell];
    const regions = [regionOf[cells[0]], regionOf[cells[1]]] as const;
    const key = regions[0] * regionCount + regions[1];
    const between = found.get(key) ?? { regions, faces: [[], []] };
    found.set(key, between);
    cells.forEach((owner, side) =>
      visitSide(owner, hash, (corners, size) => {
        const face = listedFaces.get(2 * table.find(corners, size) + side);
        between.faces[side].push(face ?? first + added.count);
        if (face === undefined) {
          added.add(size === 3 ? "triangle3" : size === 4 ? "quad4" : "polygon", corners, size);
        }
      })
    );
  };
  matchSides(mesh, 3, new Uint8Array(first), { outer() {}, shared });
  const { blocks, cellOf } = added.finish();
  const placed = (face: number) => cellOf && face >= first ? first + cellOf[face - first] : face;
  const interfaces = [...found].sort(([a], [b]) => a - b).map((
    [, { regions, faces }],
  ): Interface => ({
    regions,
    faces: [faces[0].map(placed), faces[1].map(placed)],
  }));
  return { interfaces, blocks };
}

/**
 * The mesh's groups, with their faces between regions as face zones. A side that had to be added
 * joins the zones of the other, flipped, so that both regions have them.
 */
function asZones(
  mesh: Mesh,
  interfaces: readonly Interface[],
  patchNames: ReadonlySet<string | undefined>,
  { report }: FitContext,
): Group[] {
  const first = cellCount(mesh);
  const opposite = new Map<number, number>();
  for (const { faces: [front, back] } of interfaces) {
    front.forEach((face, i) => opposite.set(face, back[i]).set(back[i], face));
  }
  const [changed, flipped]: [Group[], Group["members"][]] = [[], []];
  const groups = mesh.groups.flatMap((group): Group[] => {
    if (!isPatch(group) && !isFaceZone(group)) return [group];
    const between = filterMembers(group.members, (face) => opposite.has(face));
    if (sizeOf(between) === 0) return [group];
    const added = toMembers(
      listMembers(between).map((face) => opposite.get(face) as number).filter((face) =>
        face >= first
      ),
    );
    flipped.push(added);
    if (isFaceZone(group)) return [{ ...group, members: unionOf([group.members, added]) }];
    const outer = filterMembers(group.members, (face) => !opposite.has(face));
    const rest = sizeOf(outer) > 0 ? [{ ...group, members: outer }] : [];
    // Regions that were read and welded have their interfaces already.
    if (patchNames.has(group.name)) return rest;
    changed.push(group);
    const zone = { ...cellParts(2), name: group.name, code: codeOf(FACE_ZONES.type) };
    return [...rest, { ...zone, members: unionOf([between, added]) }];
  });
  const isLost = changed.some((group) =>
    !/^(?:wall|patch|mappedWall)$/.test(typeOf(group) ?? "wall")
  );
  const message = `faces between regions went from these groups to face zones of their names: ${
    labels(changed)
  }`;
  if (isLost) report.lose("groups.codes", changed.length, message);
  else if (changed.length > 0) report.note("groups.zones", changed.length, message);
  const members = unionOf([...groups.filter(isFlipMark).map(({ members }) => members), ...flipped]);
  return [...groups.filter((group) => !isFlipMark(group)), { ...FLIP_MARK, members }];
}
