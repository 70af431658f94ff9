import { UsageError } from "../../io/errors.ts";
import { alternatives, quoted, withThousands } from "../../io/wording.ts";
import { cellCount, nodeCount, placedBlocks, withIds } from "../../mesh/blocks.ts";
import { forEachCell } from "../../mesh/cell_runs.ts";
import { listMembers, lowerBound } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { bandwidth, nodeGraph } from "../../mesh/topology/node_graph.ts";
import { sortByKey } from "../../mesh/util/counting_sort.ts";
import { connect } from "../connect/mod.ts";
import { markStale, onEachFrame, remap } from "../core/remap.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { hilbertOrder } from "./hilbert.ts";
import { rcmOrder } from "./rcm.ts";

export const ORDERS = ["compact", "rcm", "hilbert"] as const;

/** The options of `renumber`. */
export interface RenumberOptions {
  /** `compact`, the default, keeps the order and only numbers from 1 without gaps. */
  readonly order?: "compact" | "rcm" | "hilbert";
}

/** Orders the nodes and cells, and numbers them from 1 in place of the file's own ids. */
export function renumber(
  mesh: Mesh,
  { order = "compact" }: RenumberOptions = {},
  reporter: Reporter = SILENT,
): Mesh {
  return withoutIds(reorder(mesh, order, reporter));
}

export function orderNamed(name: string): typeof ORDERS[number] {
  const order = ORDERS.find((one) => one === name);
  if (order) return order;
  throw new UsageError(`there is no order ${quoted(name)}; ${alternatives(name, ORDERS)}`);
}

/** The first half of `renumber`: the ids still tell where each node and cell came from. */
export function reorder(mesh: Mesh, name: string, reporter: Reporter): Mesh {
  const order = orderNamed(name);
  return onEachFrame(connect(mesh, reporter), (frame, isFirst) => {
    if (order === "compact") return frame;
    const from = order === "hilbert"
      ? hilbertOrder(frame.nodes.xyz)
      : narrowestOrder(frame, isFirst ? reporter : SILENT);
    const ordered = from ? remap(frame, { nodes: { from } }) : frame;
    return remap(ordered, { cells: { from: byFirstNode(ordered) } });
  });
}

export function withoutIds(mesh: Mesh): Mesh {
  return onEachFrame(mesh, (frame) => {
    if (!frame.nodes.ids && !frame.blocks.some(({ ids }) => ids)) return frame;
    return {
      ...frame,
      nodes: { xyz: frame.nodes.xyz },
      blocks: frame.blocks.map((block) => withIds(block, undefined)),
      extras: markStale(frame.extras),
    };
  });
}

/** Undefined where the nodes are in a better order already, as a structured grid's are. */
function narrowestOrder(mesh: Mesh, reporter: Reporter): Int32Array | undefined {
  const before = bandwidth(mesh);
  const { order, bandwidth: after } = rcmOrder(nodeGraph(mesh));
  const outcome = after < before
    ? `${withThousands(after)} after`
    : `${withThousands(before)} after: the nodes kept their order, as rcm found none narrower`;
  const message = `the bandwidth was ${
    withThousands(before)
  } before renumbering, and is ${outcome}`;
  reporter.note("nodes.bandwidth", Math.min(before, after), message);
  return after < before ? order : undefined;
}

/** Within each block, the cells in the order of their lowest nodes. */
function byFirstNode(mesh: Mesh): Int32Array {
  const blocks = placedBlocks(mesh);
  const keys = new Int32Array(cellCount(mesh));
  forEachCell(blocks, (cell, nodes, from, to) => {
    let least = nodes[from];
    for (let k = from + 1; k < to; k++) least = Math.min(least, nodes[k]);
    keys[cell] = least;
  });
  const sorted = sortByKey(listMembers({ start: 0, end: keys.length }), keys, nodeCount(mesh));
  // A cell's block is searched for, since a table of them would miss the cache at every cell.
  const ends = Int32Array.from(blocks, ({ end }) => end);
  const next = Int32Array.from(blocks, ({ start }) => start), order = keys;
  for (let i = 0; i < sorted.length; i++) {
    order[next[lowerBound(ends, sorted[i] + 1)]++] = sorted[i];
  }
  return order;
}
