// A mesh for conjugate heat transfer.
import { MeshBuilder, withBoundary } from "./builder.ts";

/**
 * Two rows of three unit cubes along x. "air" has the row y > 1, "heater" the first two of the other,
 * as wedges, and "fin" the last. The ends are "left" and "right", and the other faces "wall".
 */
export function heatedPlate() {
  const builder = new MeshBuilder();
  for (const x of [0, 1, 2]) builder.cube("hexa8", [x, 1, 0], "air");
  for (const x of [0, 1]) builder.cube("wedge6", [x, 0, 0], "heater");
  builder.cube("hexa8", [2, 0, 0], "fin");
  return withBoundary(builder.build(), ([x]) => x === 0 ? "left" : x === 3 ? "right" : "wall");
}
