import { UsageError } from "../../io/errors.ts";
import { withIds } from "../../mesh/blocks.ts";
import { allTimes, onlyStep, stepAt, unionTimes } from "../../mesh/fields.ts";
import { lowerBound } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { chooseStep } from "../choose_data.ts";
import { connect } from "../connect/mod.ts";
import { appendGeometry, place } from "../core/append.ts";
import { spreadFieldsOfGroups } from "../core/group_fields.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { lazyOnly, weldFrame, type WeldOptions } from "../weld.ts";
import { mergeFields } from "./fields.ts";
import { mergeGroups } from "./groups.ts";
import { mergeIds } from "./ids.ts";

/** The options of `merge`. */
export interface MergeOptions extends WeldOptions {
  /** Joins the boundary nodes where one mesh meets another; never two nodes of one mesh. */
  readonly weld?: boolean | WeldOptions;
}

/** Puts meshes together. */
export function merge(
  meshes: readonly Mesh[],
  options: MergeOptions = {},
  reporter: Reporter = SILENT,
): Mesh {
  if (meshes.length === 0) throw new UsageError("there are no meshes to merge");
  const welding = weldingOf(options);
  const inputs = meshes.map((mesh) => connect(mesh, reporter));
  if (!inputs.some(({ frames }) => frames)) return mergeFrame(inputs, welding, reporter);

  const ownTimes = inputs.map(allTimes);
  const times = unionTimes(ownTimes);
  const load = async (step: number): Promise<Mesh> => {
    const instants: Mesh[] = [];
    for (const [i, mesh] of inputs.entries()) {
      const own = Math.max(0, lowerBound(ownTimes[i], times[step + 1] ?? Infinity) - 1);
      instants.push(heldAt(await chooseStep(mesh, own), times[step]));
    }
    return mergeFrame(instants, welding, lazyOnly(reporter));
  };
  const first = mergeFrame(inputs.map((mesh) => heldAt(mesh, times[0])), welding, reporter);
  return { ...first, frames: { times, load } };
}

/** Undefined for no weld. */
export function weldingOf({ weld = false, ...given }: MergeOptions): WeldOptions | undefined {
  if (weld) return weld === true ? given : { ...given, ...weld };
  if ((given.tolerance ?? given.seam ?? given.require) === undefined) return undefined;
  throw new UsageError('"require", "tolerance" and "seam" need "weld": true');
}

/** The mesh's first instant, as that of one frame. */
function heldAt(mesh: Mesh, time: number): Mesh {
  const { fields, particles } = mesh;
  return {
    ...mesh,
    fields: fields.map((field) => ({ ...onlyStep(field, stepAt(field, time)), times: [time] })),
    particles: particles && { ...onlyStep(particles, stepAt(particles, time)), times: [time] },
    motion: undefined,
    frames: undefined,
  };
}

function mergeFrame(
  meshes: readonly Mesh[],
  welding: WeldOptions | undefined,
  reporter: Reporter,
): Mesh {
  const inputs = place(meshes.map((mesh) => spreadFieldsOfGroups(mesh, reporter)));
  const ids = mergeIds(meshes, reporter);
  const whole = appendGeometry(inputs);
  const merged: Mesh = {
    ...whole,
    nodes: { ...whole.nodes, ids: ids.nodes },
    blocks: whole.blocks.map((block, i) => withIds(block, ids.blocks[i])),
    ...mergeGroups(inputs, reporter),
    fields: mergeFields(inputs, reporter),
  };
  if (!welding) return merged;
  return weldFrame(merged, welding, reporter, inputs.map(({ node }) => node));
}
