/** The step that a function of a TypeScript pipeline becomes. */

import { MeshpipeError } from "../io/errors.ts";
import { counted, quoted } from "../io/wording.ts";
import { cellCount, isFixed, nodeCount, nodeOffset } from "../mesh/blocks.ts";
import { groupLabel } from "../mesh/groups.ts";
import { extent } from "../mesh/ids.ts";
import { listMembers } from "../mesh/members.ts";
import type { Mesh } from "../mesh/model.ts";
import type { StepFunction } from "./pipeline.ts";
import { declareStep, type Step } from "./step.ts";
import { functionType, isMesh } from "./value_types.ts";

export const applyStep: Step = declareStep<{ function: StepFunction }>({
  name: "apply",
  help: "Run a function",
  examples: [],
  shorthand: "function",
  options: { function: { type: functionType(), required: true } },
  async run(context, { function: apply }) {
    const { toolsFor } = await import("./tools.ts");
    let result: unknown;
    try {
      result = await apply(context.mesh, toolsFor(context));
    } catch (error) {
      throw error instanceof MeshpipeError ? error : usersFault(error);
    }
    if (!isMesh(result)) {
      const returned = result === undefined ? "nothing" : "something else";
      throw new MeshpipeError(`the function must return a mesh, but returned ${returned}`);
    }
    const flaw = flawInCells(result) ?? flawInGroups(result);
    if (flaw) throw new MeshpipeError(`in the mesh that the function returned, ${flaw}`);
    return result;
  },
});

/** Writers trust a mesh's indices, so one that was made by hand is validated first. */
function flawInCells(mesh: Mesh): string | undefined {
  for (const block of mesh.blocks) {
    if (isFixed(block) && block.grid) continue;
    const { type, count, nodes } = block;
    if (nodes.length !== nodeOffset(block, count)) {
      return `the ${type} block has ${nodes.length} node numbers for ${counted(count, "cell")}`;
    }
    const flaw = strayIndex(nodes, nodeCount(mesh), "node");
    if (flaw) return `a ${type} cell has ${flaw}`;
  }
}

function flawInGroups(mesh: Mesh): string | undefined {
  for (const group of mesh.groups) {
    const size = group.on === "node" ? nodeCount(mesh) : cellCount(mesh);
    const flaw = strayIndex(listMembers(group.members), size, group.on);
    if (flaw) return `the group ${quoted(groupLabel(group))} has ${flaw}`;
  }
}

function strayIndex(indices: Int32Array, size: number, noun: string): string | undefined {
  const [least, greatest] = extent(indices);
  if (least >= 0 && greatest < size) return undefined;
  return `${noun} ${least < 0 ? least : greatest}, where the mesh's are from 0 to ${size - 1}`;
}

/** An error of the user's own code, located by the first place in its stack that is not ours. */
export function usersFault(error: unknown): MeshpipeError {
  if (!(error instanceof Error)) return new MeshpipeError(String(error));
  const ours = new URL("../", import.meta.url).href;
  const place = error.stack?.match(/\b(?:file|https?):\/\/\S+:\d+:\d+/g)
    ?.find((one) => !one.startsWith(ours));
  const message = error.name === "Error" ? error.message : `${error.name}: ${error.message}`;
  return new MeshpipeError(place ? `${message}, at ${place}` : message, { cause: error });
}
