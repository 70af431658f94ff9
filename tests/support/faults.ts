// Generated meshes with planted faults: those that `fit` must mend, and those that it cannot.
import { type CellBlock, type FixedCellType, type Mesh, steadyField } from "../../mod.ts";
import { cellCount, cellsOfDimension, topDimension } from "../../lib/mesh/blocks.ts";
import { cellInfo, dimensionOf } from "../../lib/mesh/cell_types.ts";
import { filterMembers, listMembers } from "../../lib/mesh/members.ts";
import { findOuterSides, sidesAsCells } from "../../lib/mesh/topology/outer_sides.ts";
import { matchSides } from "../../lib/mesh/topology/side_matches.ts";
import { SideWalker } from "../../lib/mesh/topology/sides.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { appendCells, remap } from "../../lib/ops/core/remap.ts";
import { Dice } from "./arbitrary.ts";
import {
  boxMesh,
  cellsOf,
  MeshBuilder,
  mixedDuct,
  pointOf,
  QUADRATIC,
  SERENDIPITY,
  withBoundary,
} from "./builder.ts";

/** Squares in the plane z = 0, three by two, in the part "fluid", with their outline in two. */
export function sheet(quad: FixedCellType = "quad4", triangle: FixedCellType = "triangle3"): Mesh {
  const builder = new MeshBuilder();
  for (let i = 0; i < 6; i++) {
    const [x, y] = [i % 3, Math.floor(i / 3)];
    const [a, b, c, d] = [[x, y, 0], [x + 1, y, 0], [x + 1, y + 1, 0], [x, y + 1, 0]];
    if (x > 0) builder.cell(quad, [a, b, c, d], "fluid");
    else builder.cell(triangle, [a, b, c], "fluid").cell(triangle, [a, c, d], "fluid");
  }
  return withBoundary(builder.build(), ([x]) => x < 1e-9 ? "inlet" : "wall");
}

function houses() {
  const builder = new MeshBuilder();
  for (const y of [0, 1, 2]) builder.cube("polyhedron", [0, y, 0], "fluid");
  return withBoundary(builder.build(), () => "wall");
}

export const BODIES = {
  duct: () => mixedDuct(),
  quadratic: () => mixedDuct(QUADRATIC),
  serendipity: () => mixedDuct(SERENDIPITY),
  tetrahedra: () => boxMesh("tetra4", [2, 2, 2]),
  hexahedra: () => boxMesh("hexa8", [3, 2, 2]),
  polyhedra: houses,
  plane: (): Mesh => ({ ...sheet(), dimension: 2 }),
  curvedPlane: (): Mesh => ({ ...sheet("quad9", "triangle6"), dimension: 2 }),
  flat: () => sheet(),
};

/** Adds cells, in a part of their own if it has a name. */
export function withCells(mesh: Mesh, blocks: readonly CellBlock[], name?: string): Mesh {
  const more = appendCells(mesh, blocks);
  if (name === undefined || blocks.length === 0) return more;
  const members = { start: cellCount(mesh), end: cellCount(more) };
  const dimension = dimensionOf(blocks[0].type);
  return {
    ...more,
    groups: [...more.groups, { role: "part", on: "cell", dimension, name, members }],
  };
}

export function blockOf(type: FixedCellType, nodes: readonly number[]): CellBlock {
  return { type, count: nodes.length / cellInfo(type).nodeCount, nodes: Int32Array.from(nodes) };
}

export function copiesOf(mesh: Mesh, cells: readonly number[], flipped = false) {
  const copies = remap(mesh, { cells: { from: Int32Array.from(cells) } });
  return (flipped ? flipCells(copies, { start: 0, end: cells.length }) : copies).blocks;
}

/** A face for each side that two cells share, pointing out of the first, or of the second. */
export function interiorFaces(mesh: Mesh, ofSecond = false) {
  const top = topDimension(mesh);
  const pairs: number[][] = [];
  const shared = (a: number, b: number) => pairs.push(ofSecond ? [b, a] : [a, b]);
  matchSides(mesh, top, new Uint8Array(cellCount(mesh)), { outer() {}, shared });
  const cells = cellsOf(mesh);
  const sides = pairs.map(([own, other]) => {
    const { block, index } = cells[own];
    const walker = new SideWalker(block);
    return Array.from({ length: walker.count(index) }, (_, side) => side).find((side) => {
      const corners = new Set(walker.corners.subarray(0, walker.load(index, side)));
      return corners.size >= top && corners.isSubsetOf(new Set(cells[other].nodes));
    })!;
  });
  return sidesAsCells(mesh, {
    cells: Int32Array.from(pairs, ([own]) => own),
    sides: Int32Array.from(sides),
  }).blocks;
}

function moved(mesh: Mesh, place: (point: number[], node: number) => number[]): Mesh {
  const points = Array.from({ length: mesh.nodes.xyz.length / 3 }, (_, i) => pointOf(mesh, i));
  return { ...mesh, nodes: { xyz: Float64Array.from(points.flatMap(place)) } };
}

function some(mesh: Mesh, below: number, dice: Dice) {
  const all = [...listMembers(cellsOfDimension(mesh, topDimension(mesh) - below))];
  return dice.shuffled(all).slice(0, 1 + dice.below(3)).sort((a, b) => a - b);
}

/** As programs do that know only bricks and quads. */
const AS_COLLAPSED: Record<string, [FixedCellType, number[]]> = {
  triangle3: ["quad4", [0, 1, 2, 2]],
  tetra4: ["hexa8", [0, 1, 2, 2, 3, 3, 3, 3]],
  pyramid5: ["hexa8", [0, 1, 2, 3, 4, 4, 4, 4]],
  wedge6: ["hexa8", [0, 1, 2, 0, 3, 4, 5, 3]],
};

export function asBricks(mesh: Mesh): Mesh {
  const blocks = mesh.blocks.map((block) => {
    const [type, order] = AS_COLLAPSED[block.type] ?? [];
    const cells = cellsOf({ ...mesh, blocks: [block] });
    return type ? blockOf(type, cells.flatMap(({ nodes }) => order.map((k) => nodes[k]))) : block;
  });
  return { ...mesh, blocks };
}

type Plant = (mesh: Mesh, dice: Dice) => Mesh;

/** A new node, far from the others, and the corners of an outer side. */
function beside(mesh: Mesh, dice: Dice) {
  const { cells, sides } = findOuterSides(mesh, topDimension(mesh), "all");
  const { block, index } = cellsOf(mesh)[cells[0]];
  const walker = new SideWalker(block);
  const side = [...walker.corners.subarray(0, walker.load(index, sides[0]))];
  const points = [0, 1].flatMap((i) => [-3 - i, -2 - dice.next(), side.length > 2 ? -1 - i : 0]);
  const xyz = Float64Array.of(...mesh.nodes.xyz, ...points);
  return { more: { ...mesh, nodes: { xyz } }, side, node: mesh.nodes.xyz.length / 3 };
}

/** In the order in which they are planted. */
export const MENDABLE = {
  unlistedFaces(mesh, dice) {
    const gone = some(mesh, 1, dice);
    const kept = filterMembers({ start: 0, end: cellCount(mesh) }, (cell) => !gone.includes(cell));
    return remap(mesh, { cells: { from: listMembers(kept) } });
  },
  interiorFaces: (mesh) => withCells(mesh, interiorFaces(mesh)),
  collapsed: asBricks,
  invertedCells: (mesh, dice) => flipCells(mesh, Int32Array.from(some(mesh, 0, dice))),
  mirrored: (mesh) => moved(mesh, ([x, y, z]) => [1 - x, y, z]),
  repeatedCells: (mesh, dice) =>
    withCells(mesh, copiesOf(mesh, some(mesh, 0, dice), dice.chance(0.3)), "porous"),
  tripledCells(mesh, dice) {
    const cells = some(mesh, 0, dice);
    return withCells(mesh, copiesOf(mesh, [...cells, ...cells]));
  },
  repeatedFaces(mesh, dice) {
    const outer = mesh.groups.find(({ name }) => name === "wall" || name === "xmin")!;
    return withCells(mesh, copiesOf(mesh, [...listMembers(outer.members)], dice.chance(0.5)));
  },
  nullCells: (mesh) =>
    withCells(mesh, [
      blockOf("triangle3", [0, 1, 1]),
      topDimension(mesh) === 3 ? blockOf("tetra4", [0, 1, 2, 1]) : blockOf("line2", [2, 2]),
    ]),
} satisfies Record<string, Plant>;

export const UNMENDABLE = {
  baffle: (mesh) =>
    withCells(withCells(mesh, interiorFaces(mesh), "front"), interiorFaces(mesh, true), "back"),
  roundOff: (mesh, dice) =>
    mesh.dimension === 2 ? mesh : moved(mesh, ([x, y, z]) => [x, y, z + 1e-16 * dice.next()]),
  tangled: (mesh) => moved(mesh, ([x, y, z]) => [x === 1 && y === 1 ? -1.5 : x, y, z]),
  squashed: (mesh) => moved(mesh, ([x, y, z]) => [x, y <= 1 ? 0 : y, z]),
  pinched: (mesh) => moved(mesh, (point, node) => node === 1 ? pointOf(mesh, 0) : point),
  /** 32-bit floats cannot tell such nodes apart. */
  farAway: (mesh) => moved(mesh, ([x, y, z]) => [x + 2 ** 25, y, z]),
  fins(mesh, dice) {
    const { more, side, node } = beside(mesh, dice);
    const type = ({ 2: "triangle3", 3: "tetra4", 4: "pyramid5" } as const)[side.length as 2];
    return withCells(more, [blockOf(type, [...side, node, ...side, node + 1])], "fins");
  },
  looseFace(mesh, dice) {
    const { more, side, node } = beside(mesh, dice);
    const ends = [side[0], node, node + 1].slice(0, Math.min(3, side.length));
    return withCells(more, [blockOf(ends.length === 3 ? "triangle3" : "line2", ends)], "loose");
  },
} satisfies Record<string, Plant>;

export interface Faulty {
  /** Without the faults. */
  sound: Mesh;
  mesh: Mesh;
  label: string;
  isMendable: boolean;
}

/** Each fault alone on two bodies, and then `mixtures` of several. */
export function faultyMeshes(seed: number, mixtures: number): Faulty[] {
  const dice = new Dice(seed);
  const plants: Record<string, Plant> = { ...UNMENDABLE, ...MENDABLE };
  const names = Object.keys(plants);
  const lists = [
    [],
    ...names.flatMap((name) => [[name], [name]]),
    ...Array.from(
      { length: mixtures },
      (_, i) => names.filter((name) => dice.chance(name in MENDABLE ? 0.35 : i % 2 * 0.2)),
    ),
  ];
  return lists.map((faults) => {
    const body = dice.pick(Object.keys(BODIES) as (keyof typeof BODIES)[]);
    const sound = BODIES[body]();
    const mesh = faults.reduce((worse, name) => plants[name](worse, dice), sound);
    const data = Float64Array.from({ length: mesh.nodes.xyz.length / 3 }, (_, node) => node);
    return {
      sound,
      mesh: { ...mesh, fields: [steadyField({ name: "p", on: "node" }, { data })] },
      label: `${body} with ${faults.join(", ") || "no fault"} (seed ${seed})`,
      isMendable: faults.every((name) => name in MENDABLE),
    };
  });
}
