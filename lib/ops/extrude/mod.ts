import { MeshpipeError } from "../../io/errors.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import {
  cellCount,
  cellNodes,
  nodeCount,
  placedBlocks,
  topDimension,
  usedNodes,
} from "../../mesh/blocks.ts";
import { mapSeries } from "../../mesh/fields.ts";
import { isFlat } from "../../mesh/geometry/measure.ts";
import { freshName, groupLabel } from "../../mesh/groups.ts";
import { extendIds, extent } from "../../mesh/ids.ts";
import type { CellBlock, Dimension, Group, Mesh } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { withPart } from "../add_group.ts";
import { connect } from "../connect/mod.ts";
import { inThreeDimensions } from "../core/field_forms.ts";
import { flipCells } from "../core/flip_cells.ts";
import {
  appendCells,
  dropUnusedNodes,
  onEachFrame,
  relabelBlocks,
  remap,
  replaceCells,
} from "../core/remap.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { retypeCollapsed } from "../core/retype_collapsed.ts";
import { orient } from "../orient/mod.ts";
import { moveExtras } from "../transform/move_extras.ts";
import { lazyOnly } from "../weld.ts";
import { blockAtLevel, sweptBlock } from "./cells.ts";
import { turnedWithLayers } from "./fields.ts";
import { Levels, sweptLinks } from "./levels.ts";
import { facingForward, nodesOnAxis, withOneOrder } from "./section.ts";
import { type ExtrudeOptions, type Sweep, sweepOf } from "./sweep.ts";

/** The node numbers of all cells together, which a block indexes with 32 bits. */
const MOST_ENTRIES = 2 ** 31 - 1;

/** Sweeps a surface into solids, or lines into a surface, along a vector or about an axis. */
export function extrude(mesh: Mesh, options: ExtrudeOptions, reporter: Reporter = SILENT): Mesh {
  const sweep = sweepOf(options);
  return onEachFrame(
    connect(mesh, reporter),
    (frame, isFirst) => extrudeFrame(frame, sweep, isFirst ? reporter : lazyOnly(reporter)),
  );
}

function extrudeFrame(frame: Mesh, sweep: Sweep, reporter: Reporter): Mesh {
  const top = topDimension(frame);
  if (top === 0) throw new MeshpipeError("the mesh has no faces or lines to extrude");
  if (top === 3) throw new MeshpipeError("the mesh has solids; filter a boundary out first");
  const { mesh, order, complete } = withOneOrder(frame, reporter);
  const entries = mesh.blocks.reduce(
    (sum, { type, nodes }) => sum + nodes.length * (type === "polygon" ? 6 : order + 1),
    0,
  );
  if (sweep.layers * Math.max(entries, 3 * order * nodeCount(mesh)) > MOST_ENTRIES) {
    const layers = counted(sweep.layers, "layer");
    throw new MeshpipeError(
      `${layers} of ${counted(cellCount(mesh), "cell")} are too many to hold`,
    );
  }
  const onAxis = nodesOnAxis(mesh, sweep);
  const section = facingForward(mesh, sweep, onAxis);
  const levels = new Levels(sweep, order, onAxis);
  let swept = layered(section, levels, complete, reporter);
  if (onAxis.includes(1)) swept = withTrueShapes(swept, section, onAxis, levels, reporter);
  if (!sweep.isClosed) swept = withEnds(swept, section, levels, reporter);
  if (order > 1) {
    const used = usedNodes(section.blocks, nodeCount(section));
    swept = dropUnusedNodes(swept, Uint8Array.from(levels.origins(), (old) => 1 - used[old]));
  }
  return swept.dimension === 2 ? orient(swept) : swept;
}

/** Every cell in every layer, with its groups and values. */
function layered(section: Mesh, levels: Levels, complete: boolean, reporter: Reporter): Mesh {
  const { sweep } = levels, placed = placedBlocks(section);
  const blocks = placed.map(({ block }) => sweptBlock(block, levels, complete));
  const cells = new Int32Array(sweep.layers * cellCount(section));
  let next = 0;
  for (const { start, end } of placed) {
    for (let layer = 0; layer < sweep.layers; layer++) {
      for (let cell = start; cell < end; cell++) cells[next++] = cell;
    }
  }
  const from = levels.origins(), xyz = levels.points(section.nodes.xyz);
  const dimension = section.dimension === 2 && isFlat(xyz) ? 2 : 3;
  const fields = dimension === 3 ? section.fields.map(inThreeDimensions) : section.fields;
  // Values at the nodes of cells are found by node, so for them the cells stand on the old nodes.
  const onOldNodes: readonly CellBlock[] = fields.some(({ on }) => on === "cell-node")
    ? relabelBlocks(blocks, from)
    : blocks;
  const filled = replaceCells(moveExtras({ ...section, fields }, undefined), onOldNodes, {
    from: cells,
  });
  const { ids } = section.nodes, { motion } = section;
  const mesh: Mesh = {
    ...remap({ ...filled, blocks: [], links: [] }, { nodes: { from } }),
    dimension,
    blocks,
    nodes: { xyz, ids: ids && extendIds(ids, from.length - ids.length, extent(ids)[1] + 1) },
    links: sweptLinks(section, levels, reporter),
    motion: motion && mapSeries(motion, (moved: Float64Array, step) => {
      const found = { name: "nodes", step, count: levels.countOffAxis(moved) };
      if (found.count > 0) reporter.loseLazily("nodes.axis", found, describeHeld);
      return levels.points(moved);
    }),
  };
  return {
    ...mesh,
    groups: mesh.groups.map(raised),
    fields: mesh.fields.map((field) =>
      sweep.radial ? turnedWithLayers(field, mesh, levels) : field
    ),
  };
}

function describeHeld(total: number): string {
  return `nodes of the axis leave it at later times, and were held on it in ${
    counted(total, "case")
  }`;
}

function raised(group: Group): Group {
  if (group.on === "node") return group;
  return { ...group, dimension: Math.min(3, group.dimension + 1) as Dimension };
}

/** Cells that touch the axis lose corners, and edges that lie on it sweep nothing. */
function withTrueShapes(
  swept: Mesh,
  section: Mesh,
  onAxis: Uint8Array,
  { order, sweep: { layers } }: Levels,
  reporter: Reporter,
): Mesh {
  const suspects = new IntList();
  for (const { block, start } of placedBlocks(section)) {
    const touching = new IntList();
    for (let index = 0; index < block.count; index++) {
      if (cellNodes(block, index).some((node) => onAxis[node])) touching.push(index);
    }
    for (let layer = 0; layer < layers; layer++) {
      suspects.pushAll(touching.toArray().map((i) => start * layers + layer * block.count + i));
    }
  }
  const { mesh, count, coarsened, vanished } = retypeCollapsed(swept, suspects.toArray());
  const labels = new Set(mesh.groups.map(groupLabel));
  const gone = swept.groups.filter(({ role }) => role === "part").map(groupLabel)
    .filter((label) => !labels.has(label)).map((label) => quoted(label));
  if (gone.length > 0) {
    const message = `what lies on the axis sweeps nothing, so ${listed(gone)} went`;
    reporter.note("groups.axis", gone.length, message);
  }
  // Of a quadratic cell only nodes between two layers go, which the section never had.
  if (coarsened > 0 && order > 2) {
    const message = `${counted(coarsened, "curved cell")} on the axis have shapes with no place ` +
      "for some of their mid nodes";
    reporter.lose("cells.order", coarsened, message);
  }
  const left = suspects.length - count - vanished.length;
  if (left > 0) {
    const message = `no curved type has the shape of ${counted(left, "cell")} on the axis, ` +
      "so they repeat nodes; linearize first for their true shapes";
    reporter.note("cells.collapsed", left, message);
  }
  return mesh;
}

/** Adds `back` where the path starts and `front` where it ends, both pointing outward. */
function withEnds(mesh: Mesh, section: Mesh, levels: Levels, reporter: Reporter): Mesh {
  const dimension = topDimension(section);
  const blocks = placedBlocks(section, dimension).map(({ block }) => block);
  for (const [wanted, level] of [["front", levels.count - 1], ["back", 0]] as const) {
    const name = freshName(wanted, new Set(mesh.groups.map((group) => group.name)));
    if (name !== wanted) {
      const message = `the mesh has a group ${quoted(wanted)}, so that end is ${quoted(name)}`;
      reporter.note("groups.renamed", 1, message);
    }
    let end: Mesh = { ...section, fields: [], groups: [], extras: [] };
    end = { ...end, blocks: blocks.map((block) => blockAtLevel(block, levels, level)) };
    const [start, count] = [cellCount(mesh), cellCount(end)];
    // A line keeps its sense at the start of the quad that it sweeps, and a face at the end.
    if ((level === 0) === (dimension === 2)) end = flipCells(end, { start: 0, end: count });
    const members = { start, end: start + count };
    mesh = withPart(appendCells(mesh, end.blocks), { name, on: "cell", dimension, members });
    if (!levels.sweep.isWedge || dimension === 1) continue;
    const code = { vocabulary: "openfoam", value: "wedge" };
    mesh = {
      ...mesh,
      groups: mesh.groups.map((one) => one.name === name ? { ...one, code } : one),
    };
  }
  return mesh;
}
