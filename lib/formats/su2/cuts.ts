/** Signs of a cut where the counts of the mesh itself cannot show one. */

import { decodeText, readBytes, type Source } from "../../io/source.ts";
import { cellNodes, nodeOffset } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import type { Mesh } from "../../mesh/model.ts";

/** Whether the lines after `FFD_NBOX=` describe all its boxes, down to the last row. */
export function hasAllBoxes(count: number, lines: readonly string[]): boolean {
  // SU2 ends each box with its surface points, even where there are none.
  const ends = lines.flatMap((line, at) => {
    const rows = /^FFD_SURFACE_POINTS\s*=\s*(\d+)/i.exec(line)?.[1];
    return rows === undefined ? [] : [at + Number(rows)];
  });
  return ends.length >= count && ends[ends.length - 1] < lines.length;
}

/** Gmsh writes no `NMARK=` for a mesh with no physical boundary. Only its layout tells its files. */
export async function isLaidOutLikeGmsh(source: Source): Promise<boolean> {
  const head = decodeText(await readBytes(source, 0, 256));
  const [last] = await readBytes(source, source.size - 1, 1);
  return /^NDIME= \d\r?\nNELEM= \d+\r?\n(?:\d+ ){4,}0\r?\n/.test(head) && last === 10;
}

/** A node index that lost its last digits nearly always makes a face that is on no cell. */
export async function endsInBrokenFace(
  source: Source,
  face: readonly number[],
  { blocks, dimension }: Mesh,
): Promise<boolean> {
  const [last] = await readBytes(source, source.size - 1, 1);
  if (last <= 32) return false;
  if (new Set(face).size < face.length) return true;
  return !blocks.filter(({ type }) => dimensionOf(type) === dimension).some((block) => {
    const { nodes } = block;
    for (let at = -1; (at = nodes.indexOf(face[0], at + 1)) >= 0;) {
      const cell = cellNodes(block, Math.floor(at / nodeOffset(block, 1)));
      if (face.every((node) => cell.includes(node))) return true;
    }
    return false;
  });
}
