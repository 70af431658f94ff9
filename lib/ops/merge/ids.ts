/** Raises the ids of merged meshes where they would collide, and reports it. */

import { listed, withThousands } from "../../io/wording.ts";
import type { Ids, Mesh } from "../../mesh/model.ts";
import { concatenated } from "../../mesh/util/concatenate.ts";
import { distinctPointIds, raised, shiftsOf } from "../core/distinct_ids.ts";
import type { Reporter } from "../core/reporter.ts";

/** `blocks` has an entry for each block of each mesh. */
export function mergeIds(
  meshes: readonly Mesh[],
  reporter: Reporter,
): { nodes?: Ids; blocks: (Ids | undefined)[] } {
  const nodes = distinctPointIds(meshes.map((mesh) => mesh.nodes));
  const cellShifts = shiftsOf(
    meshes.map(({ blocks }) => concatenated(blocks.map(({ ids }) => ids ?? []))),
  );
  for (const [what, shifts] of [["node", nodes.shifts], ["cell", cellShifts]] as const) {
    const moves = shifts.flatMap((by, i) =>
      by > 0 ? [`input ${i + 1} by ${withThousands(by)}`] : []
    );
    if (moves.length === 0) continue;
    const message = `${what} ids would have collided, so they were raised: ${listed(moves)}`;
    reporter.note("ids.raised", moves.length, message);
  }
  return {
    nodes: nodes.ids,
    blocks: meshes.flatMap(({ blocks }, i) =>
      blocks.map(({ ids }) => ids && raised(ids, cellShifts[i]))
    ),
  };
}
