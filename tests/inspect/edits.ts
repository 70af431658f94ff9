// Small changes to a mesh, for planting faults and differences.
import { cellCount, type Field, type Mesh, nodeCount } from "../../mod.ts";
import { isFixed, permuteRows, placedBlocks, withNodes } from "../../lib/mesh/blocks.ts";
import { cellInfo } from "../../lib/mesh/cell_types.ts";
import { mix } from "../../lib/mesh/util/hash.ts";
import { filterMembers, listMembers, unionOf } from "../../lib/mesh/members.ts";
import { nodeAt, referenceNodes } from "../../lib/mesh/reference_cell.ts";
import { remap, replaceCells } from "../../lib/ops/core/remap.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { type Point, pointOf } from "../support/builder.ts";

export function nodeNear(mesh: Mesh, point: Point) {
  return listMembers({ start: 0, end: nodeCount(mesh) })
    .find((node) => pointOf(mesh, node).every((value, axis) => value === point[axis]))!;
}

export function moveNode(mesh: Mesh, node: number, to: Point): Mesh {
  const xyz = mesh.nodes.xyz.slice();
  xyz.set(to, 3 * node);
  return { ...mesh, nodes: { ...mesh.nodes, xyz } };
}

export function addNodes(mesh: Mesh, ...points: Point[]): Mesh {
  return { ...mesh, nodes: { xyz: Float64Array.from([...mesh.nodes.xyz, ...points.flat()]) } };
}

export function flipCell(mesh: Mesh, cell: number) {
  return flipCells(mesh, Int32Array.of(cell));
}

/** Takes a cell out of the parts that it is in, and puts it into the one at `index`. */
export function regroup(mesh: Mesh, cell: number, index: number): Mesh {
  const groups = mesh.groups.map((group, i) => {
    if (group.role !== "part" || group.on !== "cell") return group;
    const others = filterMembers(group.members, (member) => member !== cell);
    return { ...group, members: i === index ? unionOf([others, Int32Array.of(cell)]) : others };
  });
  return { ...mesh, groups };
}

export function changeValue(mesh: Mesh, name: string, step: number, at: number, value: number) {
  const changed = (field: Field): Field => ({
    ...field,
    async load(loaded) {
      const values = await field.load(loaded);
      return loaded === step ? { ...values, data: values.data.with(at, value) } : values;
    },
  });
  return { ...mesh, fields: mesh.fields.map((one) => one.name === name ? changed(one) : one) };
}

/** A scalar on nodes at times 0, 0.5 and 1, which depends on the place alone. */
export function withSeries(mesh: Mesh, name = "heat"): Mesh {
  const { xyz } = mesh.nodes;
  const load = (step: number) =>
    Promise.resolve({
      data: new Float64Array(nodeCount(mesh))
        .map((_, n) => 1.1 + Math.sin(xyz[3 * n] + 2 * step) + xyz[3 * n + 1] / 3),
    });
  const field = {
    name,
    on: "node",
    kind: "scalar",
    components: 1,
    times: [0, 0.5, 1],
    load,
  } as const;
  return { ...mesh, fields: [...mesh.fields, field] };
}

function shuffled(start: number, end: number) {
  return listMembers({ start, end }).sort((a, b) => mix(a) - mix(b));
}

/** The same mesh with its nodes and cells in another order, each cell from another corner. */
export function renumbered(mesh: Mesh): Mesh {
  const blocks = mesh.blocks.map((block) => {
    if (!isFixed(block) || cellInfo(block.type).dimension < 2) return block;
    const { type } = block;
    const isRound = ["triangle", "tetra", "wedge"].includes(cellInfo(type).shape);
    const side = (z: number) => ["tetra", "pyramid"].includes(cellInfo(type).shape) ? 1 - z : 1;
    const order = referenceNodes(type)
      .map(([x, y, z]) => nodeAt(type, isRound ? [side(z) - x - y, x, z] : [side(z) - y, x, z]));
    return order.includes(-1) ? block : withNodes(block, permuteRows(block.nodes.slice(), order));
  });
  const rotated = replaceCells(mesh, blocks, {
    from: listMembers({ start: 0, end: cellCount(mesh) }),
  });
  const cells = Int32Array.from(
    placedBlocks(mesh).reverse().flatMap(({ start, end }) => [...shuffled(start, end)]),
  );
  return remap(rotated, { cells: { from: cells }, nodes: { from: shuffled(0, nodeCount(mesh)) } });
}
