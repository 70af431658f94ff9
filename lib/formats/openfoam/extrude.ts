/** OpenFOAM's only kind of 2D mesh is one cell thick, between patches of type `empty`. */

import type { FitStep } from "../../codec/holds.ts";
import { MeshpipeError } from "../../io/errors.ts";
import { counted } from "../../io/wording.ts";
import { cellCount, cellNodes, nodeCount, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { CellCollector } from "../../mesh/cell_collector.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { mapSeries } from "../../mesh/fields.ts";
import { areaVector, flatAxis } from "../../mesh/geometry/measure.ts";
import { freshName } from "../../mesh/groups.ts";
import { listMembers } from "../../mesh/members.ts";
import type { CellBlock, Dimension, Group, Link, Mesh } from "../../mesh/model.ts";
import { cellParts } from "../../mesh/tags.ts";
import { appendCells, remap, replaceCells } from "../../ops/core/remap.ts";
import { codeOf } from "./layout.ts";

/** The mesh must have no cells below its edges. */
export function extrudeFlat(thickness: number): FitStep {
  return (mesh, { report }) => {
    if (topDimension(mesh) === 3) return mesh;
    const axis = axisToExtrude(mesh);
    const count = placedBlocks(mesh, 2).reduce((total, { block }) => total + block.count, 0);
    const name = freshName("frontAndBack", new Set(mesh.groups.map((group) => group.name)));
    const message = `OpenFOAM has only solids, so ${counted(count, "cell")} became one layer, ` +
      `${thickness} thick along ${"xyz"[axis]}, ` +
      `between the two sides of the empty patch ${name}; ` +
      "--set thickness=T changes it";
    report.lose("cells.extruded", count, message);
    return extrude(mesh, axis, thickness, name);
  };
}

function axisToExtrude(mesh: Mesh): number {
  const axis = flatAxis(mesh);
  if (topDimension(mesh) === 2 && axis >= 0) return axis;
  throw new MeshpipeError(
    "OpenFOAM needs solids, or a 2D mesh in a plane of constant x, y or z; STL can hold a surface",
  );
}

function extrude(mesh: Mesh, axis: number, thickness: number, name: string): Mesh {
  const layer = nodeCount(mesh);
  const from = new Int32Array(2 * layer);
  for (let node = 0; node < layer; node++) from[node] = from[layer + node] = node;
  const doubled = remap(mesh, { nodes: { from } });
  const lifted = (xyz: Float64Array): Float64Array =>
    xyz.map((value, at) => at >= 3 * layer && at % 3 === axis ? value + thickness : value);

  const upright = mesh.blocks.map((block) => anticlockwise(block, mesh.nodes.xyz, axis));
  const cells = { start: 0, end: cellCount(mesh) };
  const swept = replaceCells(doubled, upright.map((block) => sweep(block, layer)), {
    from: listMembers(cells),
  });
  const faces = upright.filter(({ type }) => dimensionOf(type) === 2);
  const closed = appendCells(swept, faces.flatMap((block) => ends(block, layer)));
  const raised = swept.groups.map((group): Group =>
    group.on === "node" ? group : { ...group, dimension: group.dimension + 1 as Dimension }
  );
  const members = { start: cells.end, end: cellCount(closed) };
  return {
    ...closed,
    dimension: 3,
    nodes: { ...closed.nodes, xyz: lifted(closed.nodes.xyz) },
    motion: closed.motion && mapSeries(closed.motion, lifted),
    groups: [...raised, { ...cellParts(2), name, code: codeOf("empty"), members }],
    links: mesh.links.map((link) => onBothLayers(link, layer)),
  };
}

/** The block with each face flipped to point along the axis. */
function anticlockwise(block: CellBlock, xyz: Float64Array, axis: number): CellBlock {
  if (dimensionOf(block.type) < 2) return block;
  const flipped = { ...block, grid: undefined, nodes: block.nodes.slice() };
  const normal = new Float64Array(3);
  for (let index = 0; index < block.count; index++) {
    const nodes = cellNodes(flipped, index);
    if (areaVector(xyz, nodes, 0, nodes.length, normal)[axis] < 0) nodes.reverse();
  }
  return flipped;
}

function shifted(nodes: Int32Array, layer: number): Int32Array {
  return nodes.map((node) => node + layer);
}

function sweep(block: CellBlock, layer: number): CellBlock {
  const cells = new CellCollector(block.count);
  const type = block.type === "line2" ? "quad4" : block.type === "triangle3" ? "wedge6" : "hexa8";
  for (let index = 0; index < block.count; index++) {
    const base = cellNodes(block, index);
    if (block.type === "polygon") {
      cells.addPolyhedron(prismFaces(base, layer));
      continue;
    }
    const at = cells.reserve(type);
    for (let k = 0; k < base.length; k++) {
      cells.nodes[at + k] = base[k];
      cells.nodes[at + base.length + k] = base[type === "quad4" ? 1 - k : k] + layer;
    }
  }
  return { ...cells.finish().blocks[0], ids: block.ids };
}

function prismFaces(base: Int32Array, layer: number): ArrayLike<number>[] {
  const walls = Array.from(base, (node, k) => {
    const next = base[(k + 1) % base.length];
    return [node, next, next + layer, node + layer];
  });
  return [base.slice().reverse(), shifted(base, layer), ...walls];
}

/** The faces on the first layer and on the second, pointing outward. */
function ends(block: CellBlock, layer: number): CellBlock[] {
  const back = { ...block, ids: undefined, nodes: block.nodes.slice() };
  for (let index = 0; index < block.count; index++) cellNodes(back, index).reverse();
  return [back, { ...back, nodes: shifted(block.nodes, layer) }];
}

function onBothLayers({ nodes, masters, transform }: Link, layer: number): Link {
  const both = (list: Int32Array) => Int32Array.from([...list, ...shifted(list, layer)]);
  return { nodes: both(nodes), masters: both(masters), transform };
}
