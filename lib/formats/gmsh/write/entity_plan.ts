/** Gmsh attaches physical groups to entities, so each set of groups needs an entity to itself. */

import type { Dimension, Mesh } from "../../../mesh/model.ts";
import { type EntityRun, keyOf, type Tagged } from "../hints.ts";
import { type Label, labelCells } from "../labels.ts";

export interface Entity extends Tagged {
  tag: number;
  /** The mesh's own entity, of which this is all or a piece; 0 if it is invented. */
  readonly origin: number;
  readonly parts: readonly number[];
}

export class EntityPlan {
  readonly labels: readonly Label[];
  readonly labelOf: Int32Array;
  /** The entity of each label. */
  readonly entityOf: readonly Entity[];
  readonly #entities = new Map<number, Entity>();
  readonly #nextTag = [1, 1, 1, 1];

  /** `named` are entities that the file will refer to, and that must exist even with no cells. */
  constructor(mesh: Mesh, named: readonly Tagged[] = []) {
    ({ labels: this.labels, labelOf: this.labelOf } = labelCells(mesh));
    const distinct = new Map<string | number, Entity>();
    this.entityOf = this.labels.map(({ dimension, entity: origin, parts }, label) => {
      // A point entity is one place, so two points never share one.
      const key = dimension === 0 ? label : `${dimension} ${origin} ${parts}`;
      if (!distinct.has(key)) distinct.set(key, { dimension, tag: 0, origin, parts });
      return distinct.get(key) as Entity;
    });
    const waiting = [...distinct.values()].filter((one) => !this.#claim(one, one.origin));
    for (const { dimension, tag } of named) {
      this.#claim({ dimension, tag, origin: tag, parts: [] }, tag);
    }
    // An entity with its part's number says nothing new to a program that ignores our hints.
    waiting.filter((one) => !(one.parts.length === 1 && this.#claim(one, one.parts[0])))
      .forEach((one) => this.#claim(one, this.freeTag(one.dimension)));
  }

  /** By dimension, and then by tag. */
  get entities(): Entity[] {
    return [...this.#entities.values()].sort((a, b) => keyOf(a) - keyOf(b));
  }

  /** Invents an entity with no cells. */
  addEmpty(dimension: Dimension): Entity {
    const entity = { dimension, tag: 0, origin: 0, parts: [] };
    this.#claim(entity, this.freeTag(dimension));
    return entity;
  }

  /** A tag that no entity of a dimension has, and that is not given out again. */
  freeTag(dimension: Dimension): number {
    while (this.#entities.has(keyOf({ dimension, tag: this.#nextTag[dimension] }))) {
      this.#nextTag[dimension]++;
    }
    return this.#nextTag[dimension]++;
  }

  /** The entities that are not the mesh's own as they stand. */
  changedRuns(): EntityRun[] {
    const runs: EntityRun[] = [];
    for (const { dimension, tag, origin } of this.entities) {
      if (tag === origin) continue;
      const run = runs.at(-1);
      if (run?.dimension === dimension && run.origin === origin && run.last === tag - 1) run.last++;
      else runs.push({ dimension, tag, last: tag, origin });
    }
    return runs;
  }

  #claim(entity: Entity, tag: number): boolean {
    const key = keyOf({ dimension: entity.dimension, tag });
    if (tag <= 0 || this.#entities.has(key)) return false;
    entity.tag = tag;
    this.#entities.set(key, entity);
    return true;
  }
}
