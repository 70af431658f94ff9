/** What a summary says of files and meshes. */

import { counted, listed } from "../io/wording.ts";
import { nodeCount, placedBlocks, topDimension } from "../mesh/blocks.ts";
import { allTimes } from "../mesh/fields.ts";
import type { Mesh } from "../mesh/model.ts";
import type { Reading } from "./read_mesh.ts";

export function filesLabel([first, ...others]: readonly string[]): string {
  return others.length > 0 ? `${first} + ${listed(others, 3)}` : first;
}

export function inputLabel({ source, companions }: Reading): string {
  const names = companions.filter(({ applied }) => applied).map((found) => found.source.name);
  return filesLabel([source.name, ...names]);
}

/** "60 nodes, 116 cells, 14 faces, 2 groups". */
export function meshLabel(mesh: Mesh): string {
  const top = topDimension(mesh);
  const cellsOf = (dimension: number) =>
    placedBlocks(mesh, dimension).reduce((total, { block }) => total + block.count, 0);
  const steps = allTimes(mesh).length;
  const lowerCells = (dimension: number) => dimension < top ? cellsOf(dimension) : 0;
  const others: [number, string][] = [
    [lowerCells(2), "face"],
    [lowerCells(1), "edge"],
    [lowerCells(0), "point"],
    [mesh.groups.filter(({ role }) => role === "part").length, "group"],
    [mesh.fields.length, "field"],
    [steps > 1 ? steps : 0, "step"],
  ];
  const present = others.filter(([count]) => count > 0).map(([count, noun]) =>
    counted(count, noun)
  );
  return [counted(nodeCount(mesh), "node"), counted(cellsOf(top), "cell"), ...present].join(", ");
}
