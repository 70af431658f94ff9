// Generated meshes: every cell type, overlapping groups, awkward names, ids, fields and links.
import fc from "fast-check";
import type { Dimension, Field, FieldKind, FixedCellType, Group, Mesh } from "../../mod.ts";
import {
  cellCount,
  cellsOfDimension,
  nodeCount,
  topDimension,
  withIds,
} from "../../lib/mesh/blocks.ts";
import { cellInfo, FIXED_CELL_TYPES } from "../../lib/mesh/cell_types.ts";
import { filterMembers, listMembers, sizeOf, toMembers } from "../../lib/mesh/members.ts";
import { sidesAsCells } from "../../lib/mesh/topology/outer_sides.ts";
import { SideWalker } from "../../lib/mesh/topology/sides.ts";
import { appendCells } from "../../lib/ops/core/remap.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import {
  cellsOf,
  centreOf,
  LINEAR,
  MeshBuilder,
  type Point,
  QUADRATIC,
  SERENDIPITY,
} from "./builder.ts";

/** A seeded stream of choices. */
export class Dice {
  constructor(private state: number) {}

  next() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let h = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    h = Math.imul(h ^ (h >>> 15), 0x735a2d97);
    return ((h ^ (h >>> 15)) >>> 0) / 2 ** 32;
  }

  below(count: number) {
    return Math.floor(this.next() * count);
  }

  chance(probability: number) {
    return this.next() < probability;
  }

  pick<T>(items: readonly T[]) {
    return items[this.below(items.length)];
  }

  shuffled<T>(items: readonly T[]) {
    return items.map((item) => ({ item, key: this.next() })).sort((a, b) => a.key - b.key).map((
      { item },
    ) => item);
  }
}

const LOOSE_TYPES = [
  ...FIXED_CELL_TYPES.filter((type) => cellInfo(type).order <= 4),
  "polygon",
  "polyhedron",
] as const;
const PLAIN_NAMES = ["fluid", "solid", "wall", "inlet", "outlet", "farfield", "wing_upper", "Wall"];
const AWKWARD_NAMES = [
  "two words",
  "two_words",
  "101",
  "entrée",
  'a"b<c>&',
  "../up",
  "x".repeat(90),
  "tab\there",
  "# not a comment",
  "End",
  "cfd_bc 1",
];
const WIDTHS: Record<FieldKind, number[]> = {
  scalar: [1, 1],
  vector: [2, 3],
  symmetric: [3, 6],
  tensor: [4, 9],
  complex: [2, 2],
  plain: [5, 5],
};

const recipes = fc.record({
  seed: fc.integer(),
  body: fc.constantFrom(
    "linear",
    "linear",
    "quadratic",
    "serendipity",
    "polyhedral",
    "flat",
    "surface",
    "loose",
  ),
  loose: fc.array(fc.constantFrom(...LOOSE_TYPES), { maxLength: 3 }),
  strays: fc.boolean(),
  exact: fc.boolean(),
  awkward: fc.boolean(),
  ids: fc.boolean(),
  decorated: fc.boolean(),
  fields: fc.integer({ min: 0, max: 3 }),
  steps: fc.constantFrom(0, 0, 1, 3),
});

export type Recipe = typeof recipes extends fc.Arbitrary<infer T> ? T : never;

/** Recipes print small and shrink well; `meshOf` makes the mesh. */
export const meshRecipes = recipes;

/** One recipe for each cell type, so that none is left to chance. */
export const RECIPE_PER_TYPE: Recipe[] = LOOSE_TYPES.map((type, seed) => ({
  seed,
  body: "loose",
  loose: [type],
  strays: false,
  exact: true,
  awkward: false,
  ids: false,
  decorated: false,
  fields: 1,
  steps: 0,
}));

export function meshOf(recipe: Recipe): Mesh {
  const dice = new Dice(recipe.seed);
  let mesh = withFaces(bodyOf(recipe, dice), dice);
  mesh = { ...mesh, groups: groupsOf(mesh, recipe, dice) };
  mesh = {
    ...mesh,
    fields: Array.from({ length: recipe.fields }, (_, i) => fieldOf(mesh, i, recipe, dice)),
  };
  if (recipe.ids) mesh = withSparseIds(mesh, dice);
  if (recipe.decorated && nodeCount(mesh) > 1 && dice.chance(0.3)) {
    mesh = { ...mesh, links: [{ nodes: Int32Array.of(1), masters: Int32Array.of(0) }] };
  }
  return mesh;
}

function bodyOf({ body, loose, strays, exact }: Recipe, dice: Dice): Mesh {
  const builder = new MeshBuilder();
  const family = Object.values(
    body === "quadratic" ? QUADRATIC : body === "serendipity" ? SERENDIPITY : LINEAR,
  );
  const isSheet = body === "flat" || body === "surface";
  for (let x = 0, count = body === "loose" ? 0 : 1 + dice.below(3); x < count; x++) {
    const [a, b, c, d] = [[x, 0, 0], [x + 1, 0, 0], [x + 1, 1, 0], [x, 1, 0]];
    if (!isSheet) {
      builder.cube(body === "polyhedral" && x !== 1 ? "polyhedron" : dice.pick(family), [x, 0, 0]);
    } else if (dice.chance(0.5)) builder.cell("quad4", [a, b, c, d]);
    else builder.cell("triangle3", [a, b, c]).cell("triangle3", [a, c, d]);
  }
  const extra = body === "loose"
    ? (loose.length > 0 ? loose : ["tetra4" as const])
    : strays && !isSheet
    ? loose
    : [];
  extra.forEach((type, i) => {
    const moved = (point: Point) => [point[0] + 2 * i, point[1] + 3, point[2]];
    if (type === "polyhedron") builder.cube(type, moved([0, 0, 0]));
    else if (type === "polygon") {
      builder.cell(type, [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0.5, 1.5, 0], [0, 1, 0]].map(moved));
    } else builder.cell(type as FixedCellType, cellInfo(type).corners.map(moved));
  });
  if (strays && dice.chance(0.5)) builder.node([-2, -2, 0]);
  // The bend makes each curved cell's nodes tell their places apart.
  const scale = exact ? 3 : Math.SQRT2;
  const mesh = builder.build(([x, y, z]) => {
    const bent = [x + y * y / 16, y + z * z / 32, body === "flat" ? 0 : z + x * x / 64];
    return bent.map((value) => exact ? Math.round(value * scale * 16) / 16 : value * scale);
  });
  return { ...mesh, dimension: body === "flat" ? 2 : 3 };
}

/** Some sides of the cells, inner ones too, as faces that point either way. */
function withFaces(mesh: Mesh, dice: Dice): Mesh {
  const top = topDimension(mesh);
  if (top < 2) return mesh;
  const probability = dice.pick([0, 0.3, 0.6]);
  const seen = new Set<string>();
  const chosen = cellsOf(mesh, top).flatMap(({ cell, block, index }) => {
    const walker = new SideWalker(block);
    return Array.from({ length: walker.count(index) }, (_, side) => {
      const size = walker.load(index, side);
      return { cell, side, key: walker.corners.slice(0, size).sort().join() };
    });
  }).filter(({ key }) => dice.chance(probability) && !seen.has(key) && seen.add(key));
  const sides = {
    cells: Int32Array.from(chosen, ({ cell }) => cell),
    sides: Int32Array.from(chosen, ({ side }) => side),
  };
  const faced = appendCells(mesh, sidesAsCells(mesh, sides).blocks);
  return flipCells(
    faced,
    filterMembers({ start: cellCount(mesh), end: cellCount(faced) }, () => dice.chance(0.2)),
  );
}

function groupsOf(mesh: Mesh, { awkward, decorated }: Recipe, dice: Dice): Group[] {
  const groups: Group[] = [];
  const names = dice.shuffled([...PLAIN_NAMES, ...awkward ? AWKWARD_NAMES : []]);
  const top = topDimension(mesh);
  const allNodes = { start: 0, end: nodeCount(mesh) };
  for (const dimension of [3, 2, 1, 0] as Dimension[]) {
    const cells = cellsOfDimension(mesh, dimension);
    if (sizeOf(cells) === 0) continue;
    const tags = dice.shuffled([1, 2, 3, 7, 101, 70_000]);
    const count = dice.below(4);
    const overlap = dice.chance(0.4);
    const owner = new Map([...listMembers(cells)].map((cell) => [cell, dice.below(count + 1)]));
    for (let i = 0; i < count; i++) {
      const members = filterMembers(
        cells,
        (cell) => owner.get(cell) === i || (overlap && dice.chance(0.3)),
      );
      if (sizeOf(members) === 0 && !awkward) continue;
      const name = dice.chance(0.8) ? names.pop() : undefined;
      const code = dimension === top - 1 && dice.chance(0.3)
        ? dice.pick([{ vocabulary: "gambit", value: 51 }, { vocabulary: "fun3d", value: 5000 }])
        : undefined;
      groups.push({
        role: "part",
        on: "cell",
        dimension,
        members,
        name,
        code,
        tag: name && dice.chance(0.3) ? undefined : tags[i],
      });
    }
    if (decorated && dice.chance(0.3)) {
      groups.push({ role: "entity", on: "cell", dimension, tag: 12, members: cells });
    }
    if (decorated && dimension === 1) {
      groups.push({
        role: "mark",
        on: "cell",
        dimension,
        name: "ridge",
        members: toMembers(listMembers(cells).slice(0, 1)),
      });
    }
  }
  if (decorated && dice.chance(0.5)) {
    const members = filterMembers(allNodes, (node) => node === 0 || dice.chance(0.3));
    groups.push({
      role: "part",
      on: "node",
      dimension: 0,
      name: dice.chance(0.7) ? "probes" : undefined,
      tag: 5,
      members,
    });
  }
  if (decorated && dice.chance(0.3)) {
    groups.push({
      role: "mark",
      on: "node",
      dimension: 0,
      name: "corner",
      members: { start: 0, end: 1 },
    });
  }
  return groups;
}

/** Each value depends on its place, step and component, so one that is misplaced shows. */
function fieldOf(mesh: Mesh, index: number, { exact, awkward, steps }: Recipe, dice: Dice): Field {
  const kind = dice.pick(
    ["scalar", "scalar", "vector", "vector", "symmetric", "tensor", "complex", "plain"] as const,
  );
  const components = WIDTHS[kind][mesh.dimension - 2];
  const on = dice.pick(["node", "node", "node", "cell", "cell", "cell", "cell-node"] as const);
  const cells = cellsOf(mesh);
  const all = { start: 0, end: on === "node" ? nodeCount(mesh) : cells.length };
  const some = on === "node" || dice.chance(0.5)
    ? filterMembers(all, (i) => i === 0 || dice.chance(0.6))
    : cellsOfDimension(mesh, topDimension(mesh));
  const at = dice.chance(0.3) ? some : undefined;
  const places = [...listMembers(at ?? all)].flatMap((i) =>
    on === "node"
      ? [[...mesh.nodes.xyz.subarray(3 * i, 3 * i + 3)]]
      : on === "cell"
      ? [centreOf(cells[i].points)]
      : cells[i].points.map(([x, y, z]) => [x + i, y, z])
  );
  const valueAt = ([x, y, z]: Point, step: number, component: number) => {
    const value = x + 3 * y + 7 * z + 10 * component + 100 * step + index;
    return exact ? Math.round(4 * value) / 4 : value;
  };
  return {
    name: awkward && dice.chance(0.5)
      ? ["wall shear", "2nd-order/p", "Température"][index]
      : ["pressure", "velocity", "stress"][index],
    kind,
    components,
    on,
    times: [0.25, 0.5, 2].slice(0, steps),
    load: (step) =>
      Promise.resolve({
        data: Float64Array.from(places.flatMap((place) =>
          Array.from({ length: components }, (_, c) => valueAt(place, step, c))
        )),
        at,
      }),
  };
}

function withSparseIds(mesh: Mesh, dice: Dice): Mesh {
  const gap = dice.pick([3, 1000, 100_000]);
  const sparse = (count: number) =>
    Int32Array.from(dice.shuffled(Array.from({ length: count }, (_, i) => 2 + i * gap)));
  const cellIds = sparse(cellCount(mesh));
  let end = 0;
  return {
    ...mesh,
    nodes: { ...mesh.nodes, ids: sparse(nodeCount(mesh)) },
    blocks: mesh.blocks.map((block) => withIds(block, cellIds.subarray(end, end += block.count))),
  };
}
