/** In 4.1 the cells of a partition lie on a piece of their entity, and its ghosts on one more. */

import { extent } from "../../../mesh/ids.ts";
import type { Dimension } from "../../../mesh/model.ts";
import { keyOf, type Tagged } from "../hints.ts";
import type { Entity, EntityPlan } from "./entity_plan.ts";

export interface EntityPiece extends Tagged {
  readonly parent: Entity;
  readonly partitions: readonly number[];
}

export interface GhostEntity extends Tagged {
  readonly partition: number;
}

export interface PartitionPlan {
  /** The highest partition; 0 for a mesh with none. */
  readonly count: number;
  /** By dimension, and then by tag. */
  readonly pieces: readonly EntityPiece[];
  readonly ghosts: readonly GhostEntity[];
  /** For each label, the entity that its blocks of elements name. */
  readonly carrierOf: readonly Tagged[];
}

/**
 * Gmsh wants an entity of the highest dimension for the ghosts of each partition, even if empty.
 */
function ghostEntities(plan: EntityPlan): Map<number, GhostEntity> {
  const dimension = plan.labels.reduce<Dimension>(
    (top, one) => one.dimension > top ? one.dimension : top,
    0,
  );
  const partitions = [...new Set(plan.labels.flatMap(({ halo }) => halo))].sort((a, b) => a - b);
  const entityOf = (partition: number) => ({ dimension, tag: plan.freeTag(dimension), partition });
  return new Map(partitions.map((partition) => [partition, entityOf(partition)]));
}

export function planPartitions(plan: EntityPlan): PartitionPlan {
  const pieces = new Map<string, EntityPiece>();
  const ghosts = ghostEntities(plan);
  const present = new Set(plan.labels.flatMap(({ ghost, partition }) => ghost ? [] : partition));
  const carrierOf = plan.labels.map(({ dimension, partition: partitions, halo, ghost }, label) => {
    const parent = plan.entityOf[label];
    if (ghost) return ghosts.get(halo.find((number) => present.has(number)) ?? halo[0]) ?? parent;
    if (partitions.length === 0) return parent;
    const key = `${keyOf(parent)} ${partitions}`;
    const piece = pieces.get(key) ??
      { dimension, tag: plan.freeTag(dimension), parent, partitions };
    pieces.set(key, piece);
    return piece;
  });
  const numbers = plan.labels.flatMap(({ partition, halo }) => [...partition, ...halo]);
  return {
    count: Math.max(0, extent(numbers)[1]),
    pieces: [...pieces.values()].sort((a, b) => keyOf(a) - keyOf(b)),
    ghosts: [...ghosts.values()],
    carrierOf,
  };
}
