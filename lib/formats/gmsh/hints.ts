/** The `$Meshpipe` section, which says what MSH itself cannot. Other readers skip it. */

import { lowerBound } from "../../mesh/members.ts";
import type { Dimension, Field } from "../../mesh/model.ts";

export const HINTS_SECTION = "Meshpipe";

/** Entities and physical groups are identified by dimension and tag together. */
export interface Tagged {
  readonly dimension: Dimension;
  readonly tag: number;
}

/** A unique, sortable key for a pair of dimension and tag. */
export function keyOf({ dimension, tag }: Tagged): number {
  return dimension * 2 ** 33 + tag;
}

/** The entities from `tag` to `last` are pieces of the entity `origin`, or invented if it is 0. */
export interface EntityRun extends Tagged {
  last: number;
  readonly origin: number;
}

export interface FieldHint extends Pick<Field, "name" | "kind" | "components" | "integer"> {
  readonly timeless: boolean;
}

export class Hints {
  constructor(
    /** The space has two dimensions. */
    public flat = false,
    readonly entities: EntityRun[] = [],
    /** Parts with neither a name nor a cell, which leave no other trace. */
    readonly emptyParts: Tagged[] = [],
    readonly fields: FieldHint[] = [],
    /** How many sections follow this one, so that a cut between them shows. */
    public sections = 0,
  ) {}

  lines(): string[] {
    return [
      ...this.sections > 0 ? [`sections ${this.sections}`] : [],
      ...this.flat ? ["dimension 2"] : [],
      ...this.entities.map(({ dimension, tag, last, origin }) =>
        `entities ${dimension} ${tag} ${last} ${origin === 0 ? "made-up" : `from ${origin}`}`
      ),
      ...this.emptyParts.map(({ dimension, tag }) => `empty ${dimension} ${tag}`),
      ...this.fields.map(({ name, kind, components, integer, timeless }) =>
        `field "${name}" ${kind} ${components}${integer ? " integer" : ""}` +
        (timeless ? " timeless" : "")
      ),
    ];
  }

  /** Takes in one line, and says whether it was understood. */
  parse(text: string): boolean {
    const line = text.replace(/("[^"]*")|\s+/g, (_, name?: string) => name ?? " ");
    const entities = /^entities ([0-3]) (\d{1,10}) (\d{1,10}) (?:made-up|from (\d{1,10}))$/i
      .exec(line);
    const empty = /^empty ([0-3]) (\d{1,10})$/i.exec(line);
    const field =
      /^field "([^"]*)" (scalar|vector|symmetric|tensor|plain) (\d+)( integer)?( timeless)?$/i
        .exec(line);
    if (entities) {
      const [dimension, tag, last, origin] = entities.slice(1).map((word) => Number(word ?? 0));
      this.entities.push({ dimension: dimension as Dimension, tag, last, origin });
    } else if (empty) {
      this.emptyParts.push({ dimension: Number(empty[1]) as Dimension, tag: Number(empty[2]) });
    } else if (field) {
      const [, name, kind, components, integer, timeless] = field;
      this.fields.push({
        name,
        kind: kind.toLowerCase() as Field["kind"],
        components: Number(components),
        integer: integer ? true : undefined,
        timeless: timeless !== undefined,
      });
    } else if (/^dimension 2$/i.test(line)) this.flat = true;
    else if (/^sections \d{1,10}$/i.test(line)) this.sections = Number(line.slice(9));
    else return false;
    return true;
  }

  /** Returns a function from an entity of the file to that of the mesh, or to 0 for none. */
  originFinder(): (entity: Tagged) => number {
    const runs = [...this.entities].sort((a, b) => keyOf(a) - keyOf(b));
    const starts = runs.map(keyOf);
    return (entity) => {
      const run = runs[lowerBound(starts, keyOf(entity) + 1) - 1];
      return run?.dimension === entity.dimension && entity.tag <= run.last
        ? run.origin
        : entity.tag;
    };
  }
}
