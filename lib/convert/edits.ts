import type { Mesh } from "../mesh/model.ts";
import { groupMatcher } from "../ops/core/choose_groups.ts";
import type { Reporter } from "../ops/core/reporter.ts";
import { filter } from "../ops/filter/mod.ts";
import { flatten } from "../ops/flatten/mod.ts";
import { orient } from "../ops/orient/mod.ts";
import { orderNamed, renumber } from "../ops/renumber/mod.ts";
import { movementOf, transform } from "../ops/transform/mod.ts";
import type { Edits } from "./convert.ts";
import type { ReadHints } from "./read_mesh.ts";

export interface PlannedEdits extends ReadHints {
  apply(mesh: Mesh, reporter: Reporter): Mesh;
}

/** Checks the edits of a conversion before anything is read. */
export function planEdits(edits: Edits): PlannedEdits {
  const { keep, drop, scale } = edits;
  const order = edits.renumber === undefined ? undefined : orderNamed(edits.renumber);
  movementOf({ scale });
  const apply = (mesh: Mesh, reporter: Reporter): Mesh => {
    if ((keep ?? drop) !== undefined) mesh = filter(mesh, { keep, drop }, reporter);
    if (scale !== undefined) mesh = transform(mesh, { scale }, reporter);
    if (edits.flatten) mesh = flatten(mesh, {}, reporter);
    if (edits.orient) mesh = orient(mesh, {}, reporter);
    return order ? renumber(mesh, { order }, reporter) : mesh;
  };
  if (keep === undefined) return { apply };
  const chooseParts: ReadHints["chooseParts"] = (groups) => {
    const matches = [keep, drop ?? []].flat().map(groupMatcher({ groups }));
    // A choice that matches none may be a mark, or an error that must list every name.
    return matches.every(({ length }) => length > 0) ? matches.flat() : undefined;
  };
  return { apply, chooseParts };
}
