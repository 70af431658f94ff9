import { UsageError } from "../../io/errors.ts";
import { cellCount, isFixed, nodeCount, withIds, withNodes } from "../../mesh/blocks.ts";
import { allTimes, onlyStep, stepAt } from "../../mesh/fields.ts";
import { lowerBound } from "../../mesh/members.ts";
import type { CellBlock, Mesh, Points } from "../../mesh/model.ts";
import { concatenated } from "../../mesh/util/concatenate.ts";
import { chooseStep } from "../choose_data.ts";
import { connect } from "../connect/mod.ts";
import { spreadFieldsOfGroups } from "../core/group_fields.ts";
import { markStale } from "../core/remap.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { lazyOnly, weldFrame, type WeldOptions } from "../weld.ts";
import { mergeFields, mergeSeries } from "./fields.ts";
import { mergeGroups } from "./groups.ts";
import { mergeIds, mergePointIds } from "./ids.ts";
import { type Placed, shifted } from "./placed.ts";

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
  const times = [...new Set(ownTimes.flat())].sort((a, b) => a - b);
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
  if ((given.tolerance ?? given.seam) === undefined) return undefined;
  throw new UsageError('"tolerance" and "seam" need "weld": true');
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
  let [nodes, cells] = [0, 0];
  const inputs = meshes.map((mesh): Placed => ({
    mesh: spreadFieldsOfGroups(mesh, reporter),
    node: { start: nodes, end: nodes += nodeCount(mesh) },
    cell: { start: cells, end: cells += cellCount(mesh) },
  }));
  const ids = mergeIds(meshes, reporter);
  const precision = meshes.reduce((worst, mesh) => Math.max(worst, mesh.precision ?? 0), 0);
  const merged: Mesh = {
    dimension: meshes.some(({ dimension }) => dimension === 3) ? 3 : 2,
    nodes: { xyz: concatenated(meshes.map((mesh) => mesh.nodes.xyz)), ids: ids.nodes },
    blocks: inputs.flatMap(({ mesh, node }) => mesh.blocks.map((one) => moved(one, node.start)))
      .map((block, i) => withIds(block, ids.blocks[i])),
    ...mergeGroups(inputs, reporter),
    fields: mergeFields(inputs, reporter),
    extras: markStale([...new Set(meshes.flatMap(({ extras }) => extras))]),
    motion: mergeMotion(meshes),
    particles: mergeParticles(meshes),
    precision: precision || undefined,
  };
  if (!welding) return merged;
  const ends = inputs.map(({ node }) => node.end);
  const inputOf = (node: number) => lowerBound(ends, node + 1);
  return weldFrame(merged, welding, reporter, (a, b) => inputOf(a) !== inputOf(b));
}

function moved(block: CellBlock, by: number): CellBlock {
  if (by === 0) return block;
  const next = withNodes(block, shifted(block.nodes, by));
  if (!isFixed(block) || !isFixed(next) || !block.grid) return next;
  return { ...next, grid: { ...block.grid, firstNode: block.grid.firstNode + by } };
}

function mergeMotion(meshes: readonly Mesh[]): Mesh["motion"] {
  if (!meshes.some(({ motion }) => motion)) return undefined;
  const all = meshes.map(({ motion, nodes }) =>
    motion ?? { times: [], load: () => Promise.resolve(nodes.xyz) }
  );
  return mergeSeries(all, concatenated);
}

function mergeParticles(meshes: readonly Mesh[]): Mesh["particles"] {
  const all = meshes.flatMap(({ particles }) => particles ?? []);
  if (all.length < 2) return all[0];
  return mergeSeries(all, (sets): Points => ({
    xyz: concatenated(sets.map(({ xyz }) => xyz)),
    ids: mergePointIds(sets).ids,
  }));
}
