/** The time steps of a base, and the lists that name a node for each. */

import type { ReadContext } from "../../../codec/format.ts";
import { LIMITS } from "../../../io/limits.ts";
import { withThousands } from "../../../io/wording.ts";
import { NO_POINTER } from "../layout.ts";
import type { TreeNode } from "../tree/node.ts";

export interface Steps {
  /** Ascending. Empty if the base has no steps. */
  readonly times: readonly number[];
  /** For each time, its place in the file's lists. */
  readonly order: readonly number[];
  /** For each time the names of its zones, where the file lists them. */
  readonly zones?: readonly (readonly string[])[];
}

export async function readSteps(base: TreeNode, { unread }: ReadContext): Promise<Steps> {
  const node = base.find("BaseIterativeData_t");
  const [time, iteration] = ["TimeValues", "IterationValues"]
    .map((name) => node?.children.find((child) => child.name === name));
  const list = time ?? iteration;
  if (!node || !list) return { times: [], order: [] };
  if (list.count > LIMITS.steps) {
    throw list.error(`it has over ${withThousands(LIMITS.steps)} steps, which is the limit`);
  }
  list.isUsed = true;
  let values = (await list.load()).numbers();
  if (!values.every(Number.isFinite) || new Set(values).size < values.length) {
    unread(list.say("the times repeat or are not finite, so the steps count from 0"), "times");
    values = [...values.keys()];
  }
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const steps = { times: order.map((step) => values[step]), order };
  node.find("DataArray_t", "NumberOfZones");
  const zones = node.find("DataArray_t", "ZonePointers");
  return zones ? { ...steps, zones: await namesBySteps(zones, steps) } : steps;
}

/** For each time, the names that a list has for it. */
export async function namesBySteps(list: TreeNode, { order }: Steps): Promise<string[][]> {
  await list.load();
  const [width = 0, ...others] = list.sizes;
  const perStep = others.length === 2 && width > 0 && list.count > 0 ? others[0] : 1;
  return order.map((step) => {
    if (!(width * perStep * step < list.count)) return [];
    return Array.from({ length: perStep }, (_, i) => list.text(step * perStep + i, width))
      .filter((name) => name !== "" && name !== NO_POINTER);
  });
}
