/** Mends the cells of faces that have c0 and c1 the wrong way round, as Fluent's repair does. */

import type { ReadContext } from "../../codec/format.ts";
import { counted } from "../../io/wording.ts";
import { cellCount, cellNodes } from "../../mesh/blocks.ts";
import { CellCollector } from "../../mesh/cell_collector.ts";
import { listMembers } from "../../mesh/members.ts";
import type { CellBlock, Mesh, PolyhedronBlock } from "../../mesh/model.ts";
import { edgesCancel, orientPolyhedra } from "../../mesh/topology/orient_polyhedra.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import { CellFaces } from "../../mesh/topology/solids.ts";
import { replaceCells } from "../../ops/core/remap.ts";

/** Such a cell has come out as a polyhedron whose faces do not agree. */
export function mendHandedness(mesh: Mesh, file: string, { report, warn }: ReadContext): Mesh {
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
