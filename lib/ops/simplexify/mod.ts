import { counted } from "../../io/wording.ts";
import { cellCount, isFixed, nodeCount, placedBlocks } from "../../mesh/blocks.ts";
import { cellInfo, dimensionOf } from "../../mesh/cell_types.ts";
import { extent, idsFrom } from "../../mesh/ids.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { connect } from "../connect/mod.ts";
import { onEachFrame, replaceCells } from "../core/remap.ts";
import { consoleReporter, type Reporter, SILENT } from "../core/reporter.ts";
import { linearize } from "../linearize.ts";
import { orient } from "../orient/mod.ts";
import { centreFaces, centreWarpedBounds } from "./centre_faces.ts";
import { SimplexCutter } from "./cutter.ts";
import { extendGroups, extendLinks } from "./new_nodes.ts";
import { type NodeClasses, nodeClasses } from "./node_classes.ts";

/**
 * Splits every cell into positive tetrahedra or triangles that meet face to face. Boundaries,
 * groups, fields, motion and periodic links follow. Curved cells become straight, which is a loss,
 * unless all of them are simplices already.
 *
 * @example
 * ```ts
 * import { read, simplexify } from "../../../mod.ts";
 *
 * simplexify(await read("docs/examples/duct.neu"));
 * ```
 */
export function simplexify(mesh: Mesh, reporter: Reporter = consoleReporter()): Mesh {
  const positive = orient(connect(mesh, reporter), { faces: "keep" }, reporter);
  return onEachFrame(positive, (frame, isFirst) => {
    if (frame.blocks.every(isSimplex)) return frame;
    const own: Reporter = isFirst ? reporter : {
      ...SILENT,
      lose: (code, count, message) =>
        reporter.loseLazily(code, { name: message, step: 0, count }, inLaterMeshes),
    };
    return split(straightened(frame, own), own);
  });
}

function inLaterMeshes(_total: number, messages: string[]): string {
  return `at a later time, ${messages[0]}`;
}

function isSimplex(block: CellBlock): boolean {
  return isFixed(block) && cellInfo(block.type).corners.length === dimensionOf(block.type) + 1;
}

function countOf(blocks: readonly CellBlock[]): number {
  return blocks.reduce((total, { count }) => total + count, 0);
}

/** A curved simplex would not meet its straight neighbours, so it is straightened with them. */
function straightened(mesh: Mesh, reporter: Reporter): Mesh {
  const curved = mesh.blocks.filter((block) => isFixed(block) && cellInfo(block.type).order > 1);
  if (curved.every(isSimplex)) return mesh;
  const linear = linearize(mesh);
  const message = `simplexify cuts straight cells, so ${counted(countOf(curved), "curved cell")} ` +
    `became straight, and ${counted(nodeCount(mesh) - nodeCount(linear), "node")} went; ` +
    "put linearize before it to accept that";
  reporter.lose("cells.linearized", countOf(curved), message);
  return linear;
}

function split(mesh: Mesh, reporter: Reporter): Mesh {
  const classes = nodeClasses(mesh);
  centreWarpedBounds(mesh, classes);
  let cut = cutAll(mesh, classes);
  if (cut.unsound.length > 0) {
    centreFaces(mesh, classes, cut.unsound);
    cut = cutAll(mesh, classes);
  }
  const { cutter, cutter: { centres }, blocks, from, bad } = cut;
  const added = { start: nodeCount(mesh), end: nodeCount(mesh) + centres.count };
  // This may move a centre, so it comes before the nodes are taken.
  const links = centres.count > 0 ? extendLinks(mesh, cutter, added) : mesh.links;
  const groups = extendGroups(mesh.groups, centres, added);

  const count = countOf(mesh.blocks.filter((block) => !isSimplex(block)));
  const made = counted(from.length - cellCount(mesh) + count, "simplex", "simplices");
  const message = `${counted(count, "cell")} became ${made}, with ${
    counted(centres.count, "new node")
  }`;
  reporter.note("cells.simplexified", count, message);
  if (bad > 0) {
    const message = `splitting left flat or inverted pieces in ${counted(bad, "cell")} with no ` +
      "size, or too concave for any one point to see every side; check --bad shows them";
    reporter.lose("cells.inverted", bad, message);
  }
  const pieces = centres.count > 0 ? undefined : mesh.pieces;
  const blendOf = (node: number) => centres.blendOf(node);
  return replaceCells({ ...centres.finish(), groups, links, pieces }, blocks, { from, blendOf });
}

interface Cut {
  readonly cutter: SimplexCutter;
  readonly blocks: readonly CellBlock[];
  /** For each new cell, the old one. */
  readonly from: Int32Array;
  /** The solids whose pieces are thin or worse. */
  readonly unsound: Int32Array;
  /** How many cells have pieces that are not positive. */
  readonly bad: number;
}

function cutAll(mesh: Mesh, classes: NodeClasses): Cut {
  const cutter = new SimplexCutter(mesh, classes);
  const usual = mesh.blocks.reduce((total, block) => total + usualPieces(block), 0);
  const [from, unsound] = [new IntList(usual), new IntList()];
  const lastIds = mesh.blocks.flatMap(({ ids }) => ids ? [extent(ids)[1]] : []);
  const newIds = lastIds.length === 0
    ? undefined
    : idsFrom(lastIds.reduce((a, b) => Math.max(a, b), 0) + 1);
  let bad = 0;
  const blocks = placedBlocks(mesh).map(({ block, start, end }): CellBlock => {
    if (isSimplex(block)) {
      for (let cell = start; cell < end; cell++) from.push(cell);
      return block;
    }
    const width = dimensionOf(block.type) + 1, first = from.length;
    const [walker, nodes] = [new SideWalker(block), new IntList(width * usualPieces(block))];
    for (let i = 0; i < block.count; i++) {
      const outcome = width === 4 ? cutter.solid(walker, i, nodes) : cutter.face(walker, i, nodes);
      if (outcome === "bad") bad++;
      if (outcome !== "sound" && width === 4) unsound.push(start + i);
      while (width * (from.length - first) < nodes.length) from.push(start + i);
    }
    const count = from.length - first;
    const type = width === 4 ? "tetra4" : "triangle3";
    return { type, count, nodes: nodes.toArray(), ids: newIds?.(count) };
  });
  return { cutter, blocks, from: from.toArray(), unsound: unsound.toArray(), bad };
}

/** The room to start with, which is exact where no cell needs a new node. */
function usualPieces(block: CellBlock): number {
  if (!isFixed(block)) return block.nodes.length;
  const pieces: Partial<Record<string, number>> = { quad4: 2, pyramid5: 2, wedge6: 3, hexa8: 6 };
  return block.count * (pieces[block.type] ?? 1);
}
