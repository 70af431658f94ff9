/** Mends the cells of faces that have c0 and c1 the wrong way round, as Fluent's repair does. */

import type { ReadContext } from "../../codec/format.ts";
import { counted } from "../../io/wording.ts";
import { cellCount, cellNodes, cellsOfDimension } from "../../mesh/blocks.ts";
import { CellCollector } from "../../mesh/cell_collector.ts";
import { fillsSpace, invertedTest } from "../../mesh/geometry/orientation.ts";
import { filterMembers, listMembers, memberAt, sizeOf, unionOf } from "../../mesh/members.ts";
import type { CellBlock, Mesh, PolyhedronBlock } from "../../mesh/model.ts";
import { findOwners } from "../../mesh/topology/face_owners.ts";
import { edgesCancel, orientPolyhedra } from "../../mesh/topology/orient_polyhedra.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import { CellFaces } from "../../mesh/topology/solids.ts";
import { flipCells } from "../../ops/core/flip_cells.ts";
import { replaceCells } from "../../ops/core/remap.ts";

/** How many cells are asked which way round the file is. */
const SAMPLE = 64;

/** `top` is the dimension of the cells. */
export function mendHandedness(mesh: Mesh, top: number, file: string, context: ReadContext): Mesh {
  const agreeing = mendOddFaces(mesh, file, context);
  const mended = flipIfInsideOut(agreeing, top, agreeing !== mesh, context);
  if (mended === mesh) return mesh;
  const { faces, owner, neighbour, outward } = findOwners(mended, top);
  return flipCells(
    mended,
    faces.filter((_, i) => owner[i] >= 0 && neighbour[i] < 0 && !outward[i]),
  );
}

/**
 * Some writers have the opposite rule, for all faces or only for the inner ones. Where all faces
 * agree and only some cells are inverted, those are a tangle, and stay as they are.
 */
function flipIfInsideOut(
  mesh: Mesh,
  top: number,
  hadOddFaces: boolean,
  { report }: ReadContext,
): Mesh {
  const cells = cellsOfDimension(mesh, top), count = sizeOf(cells);
  if (count === 0 || !fillsSpace(mesh)) return mesh;
  const isInverted = invertedTest(mesh);
  let votes = 0;
  for (let i = 0; i < SAMPLE; i++) {
    votes += isInverted(memberAt(cells, Math.floor(i * count / SAMPLE))) ? 1 : -1;
  }
  if (votes <= 0) return mesh;
  const inverted = filterMembers(cells, isInverted);
  if (!hadOddFaces && sizeOf(inverted) < count) return mesh;
  const message = `flipped ${counted(sizeOf(inverted), "cell")} whose faces were all left-handed`;
  report.note("cells.turned", sizeOf(inverted), message);
  return flipCells(mesh, unionOf([inverted, cellsOfDimension(mesh, top - 1)]));
}

/** A cell with some left-handed faces has come out as a polyhedron whose faces do not agree. */
function mendOddFaces(mesh: Mesh, file: string, { report, warn }: ReadContext): Mesh {
  const blocks = mesh.blocks.filter((block) => block.type === "polyhedron");
  const wrong = countUnclosed(blocks);
  if (wrong === 0) return mesh;
  for (const block of blocks) orientPolyhedra(mesh.nodes.xyz, block);
  const open = countUnclosed(blocks);
  if (open > 0) warn(`${file}: the faces of ${counted(open, "cell")} do not meet edge to edge`);
  if (open >= wrong) return mesh;
  const message = `flipped the left-handed faces of ${counted(wrong - open, "cell")}`;
  report.note("cells.turned", wrong - open, message);
  const cells = new CellCollector();
  for (const block of mesh.blocks) addRecognized(block, cells);
  const { blocks: made, fileIndex } = cells.finish();
  const from = fileIndex ?? listMembers({ start: 0, end: cellCount(mesh) });
  return replaceCells(mesh, made, { from });
}

function countUnclosed(blocks: readonly PolyhedronBlock[]): number {
  let count = 0;
  for (const block of blocks) {
    for (let cell = 0; cell < block.count; cell++) if (!edgesCancel(block, cell)) count++;
  }
  return count;
}

function addRecognized(block: CellBlock, cells: CellCollector): void {
  const [walker, faces] = [new SideWalker(block), new CellFaces()];
  for (let index = 0; index < block.count; index++) {
    if (block.type !== "polyhedron") {
      cells.add(block.type, cellNodes(block, index));
      continue;
    }
    faces.load(walker, index);
    const type = faces.recognize();
    if (type) cells.add(type, faces.solid);
    else cells.addPolyhedron(faces);
  }
}
