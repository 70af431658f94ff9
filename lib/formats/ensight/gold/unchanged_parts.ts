/** Completes a part that says `no_change` or `coord_change`, and leaves out what is as before. */

import { counted } from "../../../io/wording.ts";
import { blockFinder, isFixed, withNodes } from "../../../mesh/blocks.ts";
import { idsFrom } from "../../../mesh/ids.ts";
import { clipMembers, forEachMember, NO_MEMBERS, sizeOf } from "../../../mesh/members.ts";
import type { Mesh, Points, Range } from "../../../mesh/model.ts";
import { GHOST_PREFIX } from "../elements.ts";
import type { GeometryBuilder } from "../parts/builder.ts";
import { addGrid } from "../parts/grids.ts";
import type { Section, Selection, StoredPart } from "../parts/stored.ts";

/** `part` has no elements of its own, and has nodes only if the file gave them. */
export async function endAsBefore(
  builder: GeometryBuilder,
  selection: Selection,
  part: Omit<StoredPart, "elements">,
  change: string,
): Promise<void> {
  const { number } = part;
  const isWanted = selection.parts?.has(number) ?? true;
  const earlier = await selection.earlier?.();
  const before = earlier?.parts.get(number);
  if (!earlier || !before) {
    // With nothing to take, it is a part of nodes alone, or an empty one.
    if (part.nodes || !earlier) return builder.endPart({ ...part, elements: [] }, isWanted);
    throw await builder.records.errorAtKeyword(
      `part ${number} says ${change} and is empty, but the step before has no such part`,
    );
  }
  const [count, had] = [part.nodes?.count ?? 0, before.nodes?.count ?? 0];
  if ((part.nodes || change === "coord_change") && count !== had) {
    throw await builder.records.errorAtKeyword(
      `part ${number} says ${change} and has ${counted(count, "node")}, but had ${had} before`,
    );
  }
  const oldRows = before.nodes?.rows;
  if (!isWanted || !before.nodes || !oldRows) {
    return builder.endPart({ ...before, ...part, nodes: before.nodes }, isWanted);
  }
  const { mesh } = earlier;
  const points = pointsOf(mesh, oldRows, builder.header.nodeIds === "given");
  if (before.nodes.keyword === "block") {
    if (part.nodes) throw await builder.records.errorAtKeyword(`part ${number} was a block before`);
    const { extras } = mesh.groups.find(({ tag }) => tag === number) ?? {};
    const sections = copyGrid(builder, mesh, points, before.elements[0].rows ?? NO_MEMBERS);
    return builder.endPart({ ...part, ...sections }, true, extras);
  }
  const rows = part.nodes?.rows ?? builder.addNodes(points);
  const blockOf = blockFinder(mesh);
  const elements = before.elements.map(({ keyword, count, rows: cells }): Section => {
    if (!cells || selection.nodesOnly) return { keyword, count };
    if (count === 0) return { keyword, count, rows: NO_MEMBERS };
    const { block } = blockOf(cells.start);
    const shift = rows.start - oldRows.start;
    const copy = shift === 0 ? block : withNodes(block, block.nodes.map((node) => node + shift));
    const added = builder.addCells(copy);
    if (keyword.startsWith(GHOST_PREFIX)) builder.mark("ghost", copy, added);
    return { keyword, count, rows: added };
  });
  builder.endPart({ ...part, nodes: { ...before.nodes, rows }, elements }, true);
}

function pointsOf({ nodes }: Mesh, { start, end }: Range, hasIds: boolean): Points {
  const ids = hasIds ? nodes.ids?.slice(start, end) ?? idsFrom(start + 1)(end - start) : undefined;
  return { xyz: nodes.xyz.slice(3 * start, 3 * end), ids };
}

function copyGrid(
  builder: GeometryBuilder,
  mesh: Mesh,
  points: Points,
  cells: Range,
): Pick<StoredPart, "nodes" | "elements"> {
  const block = sizeOf(cells) > 0 ? blockFinder(mesh)(cells.start).block : undefined;
  const grid = block && isFixed(block) ? block.grid : undefined;
  const ghosts = mesh.groups.filter(({ role, name }) => role === "mark" && name === "ghost");
  const ghostFlags = new Int32Array(sizeOf(cells));
  for (const { members } of ghosts) {
    forEachMember(clipMembers(members, cells), (cell) => void (ghostFlags[cell - cells.start] = 1));
  }
  const size = grid?.size ?? [points.xyz.length / 3, 1, 1];
  return addGrid(builder, { size, iblank: grid?.iblank, points, cellIds: block?.ids, ghostFlags });
}
