/** In 4.1 the cells of a partition lie on a piece of their entity, and its ghosts on one more. */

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

export function planPartitions(plan: EntityPlan): PartitionPlan {
  const pieces = new Map<string, EntityPiece>();
  const ghosts = new Map<number, GhostEntity>();
  const present = new Set(plan.labels.flatMap(({ ghost, partition }) => ghost ? [] : partition));
  let count = 0;
  const carrierOf = plan.labels.map(({ dimension, partition: partitions, halo, ghost }, label) => {
    const parent = plan.entityOf[label];
    count = [...partitions, ...halo].reduce((a, b) => Math.max(a, b), count);
    if (ghost) {
      const partition = halo.find((number) => present.has(number)) ?? halo[0];
      const key = keyOf({ dimension, tag: partition });
      const entity = ghosts.get(key) ?? { dimension, tag: plan.freeTag(dimension), partition };
      ghosts.set(key, entity);
      return entity;
    }
    if (partitions.length === 0) return parent;
    const key = `${keyOf(parent)} ${partitions}`;
    const piece = pieces.get(key) ??
      { dimension, tag: plan.freeTag(dimension), parent, partitions };
    pieces.set(key, piece);
    return piece;
  });
  return {
    count,
    pieces: [...pieces.values()].sort((a, b) => keyOf(a) - keyOf(b)),
    ghosts: [...ghosts.values()],
    carrierOf,
  };
}
