/** The structured parts of Gold and EnSight6. */

import { LIMITS } from "../../../io/limits.ts";
import { withThousands } from "../../../io/wording.ts";
import { gridNodeCount, isLeftHanded } from "../../../mesh/grids.ts";
import { filterMembers, NO_MEMBERS } from "../../../mesh/members.ts";
import type { FixedBlock, Grid, Ids, Members, Points } from "../../../mesh/model.ts";
import { gridCellCount, structuredBlock } from "../../../mesh/structured.ts";
import type { RecordReader } from "../../_shared/records/reader.ts";
import type { GeometryBuilder } from "./builder.ts";
import type { StoredPart } from "./stored.ts";

/** A uniform block has no bytes to check its size against. Each cell has 8 node references. */
const MOST_NODES = Math.floor(LIMITS.count / 8);

export async function checkedGridSize(
  records: RecordReader,
  [ni, nj, nk]: Iterable<number>,
): Promise<Grid["size"]> {
  if ([ni, nj, nk].every((n) => n >= 0 && n <= MOST_NODES) && ni * nj * nk <= MOST_NODES) {
    return [ni, nj, nk];
  }
  throw await records.errorAtKeyword(
    `expected a block of 0 to ${withThousands(MOST_NODES)} nodes, found ${ni} by ${nj} by ${nk}`,
  );
}

/** The cells that have a blanked corner. The block's first cell is `start`. */
function blankedCells({ grid, count, nodes }: FixedBlock & { grid: Grid }, start: number): Members {
  const width = nodes.length / count;
  return filterMembers({ start, end: start + count }, (cell) => {
    const at = (cell - start) * width;
    for (let k = at; k < at + width; k++) {
      if (grid.iblank?.[nodes[k] - grid.firstNode] === 0) return true;
    }
    return false;
  });
}

export interface StoredGrid extends Pick<Grid, "size" | "iblank"> {
  readonly points: Points;
  readonly cellIds?: Ids;
  /** Not 0 for each ghost cell. */
  readonly ghostFlags?: Int32Array;
}

export function addGrid(
  builder: GeometryBuilder,
  { size, iblank, points, cellIds, ghostFlags }: StoredGrid,
): Pick<StoredPart, "nodes" | "elements"> {
  const nodes = builder.addNodes(points);
  const grid = { size, iblank, firstNode: nodes.start };
  const block = structuredBlock(grid, {
    ids: cellIds,
    mirrored: isLeftHanded(points.xyz, { size, firstNode: 0 }, 3),
  });
  const cells = builder.addCells(block);
  builder.mark(
    "blanked",
    block,
    iblank?.includes(0)
      ? blankedCells(block as FixedBlock & { grid: Grid }, cells.start)
      : NO_MEMBERS,
  );
  if (ghostFlags) {
    builder.mark(
      "ghost",
      block,
      filterMembers(cells, (cell) => ghostFlags[cell - cells.start] !== 0),
    );
  }
  return {
    nodes: { keyword: "block", count: gridNodeCount(size), rows: nodes },
    elements: [{ keyword: "block", count: block.count, rows: cells }],
  };
}

export function unloadedGrid(size: Grid["size"]): Pick<StoredPart, "nodes" | "elements"> {
  return {
    nodes: { keyword: "block", count: gridNodeCount(size) },
    elements: [{ keyword: "block", count: gridCellCount(size) }],
  };
}
