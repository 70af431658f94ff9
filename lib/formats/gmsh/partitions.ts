/**
 * Partitions as marks on cells: `partition_3` on those that partition 3 owns, and `halo_3` on those
 * of which it has a ghost copy.
 */

import type { Group } from "../../mesh/model.ts";

export type PartitionRole = "partition" | "halo";

export function partitionMarkName(role: PartitionRole, number: number): string {
  return `${role}_${number}`;
}

export function partitionOf(
  { role, on, name = "" }: Group,
): { role: PartitionRole; number: number } | undefined {
  const found = role === "mark" && on === "cell" && /^(partition|halo)_([1-9]\d{0,8})$/.exec(name);
  return found ? { role: found[1] as PartitionRole, number: Number(found[2]) } : undefined;
}

/** It marks cells that are in the file only as copies of another partition's. */
export function isGhostMark({ role, on, name }: Group): boolean {
  return role === "mark" && on === "cell" && name === "ghost";
}
