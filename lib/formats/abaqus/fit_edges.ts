/** Lines along the edges of solids, as meshers write them for named curves. */

import { leaveOutCells } from "../../codec/fit/leave_out.ts";
import type { FitContext } from "../../codec/holds.ts";
import { inventedName } from "../../codec/names.ts";
import { counted } from "../../io/wording.ts";
import {
  blockFinder,
  cellCount,
  cellNodes,
  cellsOfDimension,
  isFixed,
  nodeCount,
  topDimension,
} from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { partsOf } from "../../mesh/groups.ts";
import { filterMembers, forEachMember, maskOf, sizeOf } from "../../mesh/members.ts";
import type { Group, Members, Mesh } from "../../mesh/model.ts";
import { NODE_PARTS } from "../../mesh/tags.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { nodeFinder } from "./cell_sets.ts";
import { markedType } from "./type_records.ts";

/** Those of the lines that run along an edge of a face or a solid. */
function alongEdges(mesh: Mesh, lines: Members): Members {
  const blockOf = blockFinder(mesh);
  const endsOf = (line: number): Int32Array =>
    cellNodes(blockOf(line).block, line - blockOf(line).start);
  const table = new FaceTable();
  const isEnd = new Uint8Array(nodeCount(mesh));
  forEachMember(lines, (line) => {
    const ends = endsOf(line);
    isEnd[ends[0]] = isEnd[ends[1]] = 1;
    table.add(ends, 2);
  });
  const isEdge = new Uint8Array(table.size);
  const pair = new Int32Array(2);
  for (const { type, nodes } of mesh.blocks.filter(isFixed)) {
    const { dimension, edges, nodeCount: width } = cellInfo(type);
    for (const [a, b] of dimension < 2 ? [] : edges) {
      for (let at = 0; at < nodes.length; at += width) {
        if (!isEnd[pair[0] = nodes[at + a]] || !isEnd[pair[1] = nodes[at + b]]) continue;
        const found = table.find(pair, 2);
        if (found >= 0) isEdge[found] = 1;
      }
    }
  }
  return filterMembers(lines, (line) => isEdge[table.find(endsOf(line), 2)] === 1);
}

/** Lines that were elements in a deck stay so, unless `takesElements`. */
export function edgesToNodeSets(mesh: Mesh, takesElements: boolean, context: FitContext): Mesh {
  const lines = cellsOfDimension(mesh, 1);
  if (topDimension(mesh) < 3 || sizeOf(lines) === 0) return mesh;
  const marks = takesElements ? [] : mesh.groups.filter(markedType);
  const isElement = maskOf(marks.map(({ members }) => members), cellCount(mesh));
  const gone = alongEdges(mesh, filterMembers(lines, (line) => !isElement[line]));
  if (sizeOf(gone) === 0) return mesh;
  const isGone = maskOf([gone], cellCount(mesh));
  const nodesOf = nodeFinder(mesh);
  const parts = partsOf(mesh).filter(({ dimension, members }) =>
    dimension === 1 && sizeOf(filterMembers(members, (line) => isGone[line] === 1)) > 0
  );
  const sets = parts.map((part): Group => ({
    ...NODE_PARTS,
    name: part.name ?? inventedName(part, 3),
    members: nodesOf(part.members),
  }));
  const message = `a solver would take ${counted(sizeOf(gone), "line")} on the edges of cells ` +
    "for beams, so they gave way to node sets; --set lower=elements keeps them";
  context.report.lose("cells.edges", sizeOf(gone), message);
  const replaced = new Set(
    parts.filter(({ members }) => sizeOf(filterMembers(members, (line) => !isGone[line])) === 0),
  );
  const groups = [...mesh.groups.filter((group) => !replaced.has(group)), ...sets];
  return leaveOutCells({ ...mesh, groups }, [gone], context);
}
