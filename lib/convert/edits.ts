import type { Mesh } from "../mesh/model.ts";
import type { Reporter } from "../ops/core/reporter.ts";
import { filter } from "../ops/filter/mod.ts";
import { flatten } from "../ops/flatten/mod.ts";
import { orient } from "../ops/orient/mod.ts";
import { orderNamed, renumber } from "../ops/renumber/mod.ts";
import { movementOf, transform } from "../ops/transform/mod.ts";
import type { Edits } from "./convert.ts";

/** Checks the edits of a conversion before anything is read, and returns what applies them. */
export function planEdits(edits: Edits): (mesh: Mesh, reporter: Reporter) => Mesh {
  const { keep, drop, scale } = edits;
  const order = edits.renumber === undefined ? undefined : orderNamed(edits.renumber);
  movementOf({ scale });
  return (mesh, reporter) => {
    if ((keep ?? drop) !== undefined) mesh = filter(mesh, { keep, drop }, reporter);
    if (scale !== undefined) mesh = transform(mesh, { scale }, reporter);
    if (edits.flatten) mesh = flatten(mesh, {}, reporter);
    if (edits.orient) mesh = orient(mesh, {}, reporter);
    return order ? renumber(mesh, { order }, reporter) : mesh;
  };
}
