import type { Mesh } from "../mesh/model.ts";
import { groupMatcher } from "../ops/core/choose_groups.ts";
import type { Reporter } from "../ops/core/reporter.ts";
import type { Edits } from "./convert.ts";
import type { ReadHints } from "./read_mesh.ts";

type Edit = (mesh: Mesh, reporter: Reporter) => Mesh | Promise<Mesh>;

export interface PlannedEdits extends ReadHints {
  readonly apply: Edit;
}

/** Checks the edits of a conversion before anything is read, and loads only their verbs. */
export async function planEdits(edits: Edits): Promise<PlannedEdits> {
  const { keep, drop, scale } = edits;
  const steps: Edit[] = [];
  if ((keep ?? drop) !== undefined) {
    const { filterWith } = await import("../ops/filter/keep.ts");
    steps.push(async (mesh, reporter) =>
      filterWith(await joinerOf(mesh), mesh, { keep, drop }, reporter)
    );
  }
  if (scale !== undefined) {
    const { movementOf, transform } = await import("../ops/transform/mod.ts");
    movementOf({ scale });
    steps.push((mesh, reporter) => transform(mesh, { scale }, reporter));
  }
  if (edits.flatten) {
    const { flatten } = await import("../ops/flatten/mod.ts");
    steps.push((mesh, reporter) => flatten(mesh, {}, reporter));
  }
  if (edits.orient) {
    const { orient } = await import("../ops/orient/mod.ts");
    steps.push((mesh, reporter) => orient(mesh, {}, reporter));
  }
  if (edits.renumber !== undefined) {
    const { orderNamed, renumber } = await import("../ops/renumber/mod.ts");
    const order = orderNamed(edits.renumber);
    steps.push((mesh, reporter) => renumber(mesh, { order }, reporter));
  }
  const apply: Edit = async (mesh, reporter) => {
    for (const step of steps) mesh = await step(mesh, reporter);
    return mesh;
  };
  if (keep === undefined) return { apply };
  const chooseParts: ReadHints["chooseParts"] = (groups) => {
    const matches = [keep, drop ?? []].flat().map(groupMatcher({ groups }));
    // A choice that matches none may be a mark, or an error that must list every name.
    return matches.every(({ length }) => length > 0) ? matches.flat() : undefined;
  };
  return { apply, chooseParts };
}

/** `connect` is large, and is loaded only if there may be something to join. */
async function joinerOf(mesh: Mesh): Promise<(mesh: Mesh, reporter: Reporter) => Mesh> {
  const isApart = !mesh.frames &&
    (!mesh.pieces || (await import("../ops/connect/reach.ts")).lieApart(mesh));
  if (isApart) return (apart) => ({ ...apart, pieces: undefined });
  return (await import("../ops/connect/mod.ts")).connect;
}
