/** Makes each part of faces a zone: with an id of its own, and one type that suits all its faces. */

import {
  codeOfKind,
  isCodeWord,
  isNamedAsInterior,
  isNamedAsWall,
  kindOfName,
} from "../../codec/boundary_codes.ts";
import { ownersOf } from "../../codec/fit/boundary.ts";
import { labels, leaveOutCells } from "../../codec/fit/leave_out.ts";
import type { FitContext, FitStep } from "../../codec/holds.ts";
import { counted, listed } from "../../io/wording.ts";
import { cellCount } from "../../mesh/blocks.ts";
import { freshName } from "../../mesh/groups.ts";
import { filterMembers, maskOf, memberAt, sizeOf, toMembers } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import { cellParts } from "../../mesh/tags.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import {
  codeOf,
  CONDITIONS,
  freeIds,
  hasCells,
  isPeriodic,
  twoSidedFaces,
  typeOf,
  zonesOf,
} from "./layout.ts";

/** The types that need a cell on both sides. Of the others, only a wall may have that. */
const INNER_TYPES: readonly string[] = ["interior", "fan", "porous-jump", "radiator"];

export const fitFaceZones: FitStep = (mesh, context) =>
  [joinOpenSides, splitMixedZones, separateIds].reduce(
    (fitted, step) => step(fitted, context),
    mesh,
  );

function isOpen(zone: Group): boolean {
  const type = typeOf(zone);
  return type
    ? INNER_TYPES.includes(type)
    : isNamedAsInterior(zone.name) && !isNamedAsWall(zone.name);
}

/** Two faces back to back stop the flow, so one goes if either is meant to let it through. */
const joinOpenSides: FitStep = (mesh, context) => {
  const open = zonesOf(mesh, "face").filter(isOpen);
  if (!hasCells(mesh) || open.length === 0) return mesh;
  const isInOpen = maskOf(open.map(({ members }) => members), cellCount(mesh));
  const { faces, first } = ownersOf(mesh);
  const gone = new IntList();
  first.forEach((twin, entry) => {
    const face = twin === entry
      ? undefined
      : [faces[entry], faces[twin]].find((one) => isInOpen[one]);
    if (face !== undefined) gone.push(face);
  });
  if (gone.length === 0) return mesh;
  const message = "Fluent lists an interior face once, so the second side of " +
    `${counted(gone.length, "face")} had to be left out`;
  context.report.lose("cells.interior", gone.length, message);
  return leaveOutCells(mesh, [toMembers(gone.toArray())], context);
};

const splitMixedZones: FitStep = (mesh, { report }) => {
  const isTwoSided = twoSidedFaces(mesh);
  if (!isTwoSided.includes(1)) return mesh;
  const [names, nextId] = [new Set(mesh.groups.map(({ name }) => name)), freeIds(mesh)];
  const [trimmed, added] = [new Map<Group, Group>(), [] as Group[]];
  for (const zone of zonesOf(mesh, "face")) {
    const [outer, inner] = [0, 1].map((wanted) =>
      filterMembers(zone.members, (face) => isTwoSided[face] === wanted)
    );
    if (sizeOf(outer) === 0 || sizeOf(inner) === 0) continue;
    const name = freshName(`${zone.name}-inner`, names);
    names.add(name);
    trimmed.set(zone, { ...zone, members: outer });
    added.push({
      ...cellParts(zone.dimension),
      name,
      tag: nextId(),
      code: zone.code,
      members: inner,
    });
  }
  if (added.length === 0) return mesh;
  const message = "a zone cannot have both outer faces and faces between two cells, " +
    `so the latter went to ${labels(added)}`;
  report.lose("groups.split", added.length, message);
  return {
    ...mesh,
    groups: [...mesh.groups.map((group) => trimmed.get(group) ?? group), ...added],
  };
};

/** Cell and face zones share one set of ids, and the cells keep theirs. */
const separateIds: FitStep = (mesh, { report }) => {
  const [ofCells, nextId] = [new Set(zonesOf(mesh, "cell").map(({ tag }) => tag)), freeIds(mesh)];
  const clashing = zonesOf(mesh, "face").filter(({ tag }) => ofCells.has(tag));
  if (clashing.length === 0) return mesh;
  const moved = new Map(clashing.map((zone) => [zone, { ...zone, tag: nextId() }]));
  const table = [...moved].map(([{ name, tag }, next]) => `${name} = ${next.tag} (was ${tag})`);
  const message = `face zones that had the id of a cell zone got another: ${listed(table, 1000)}`;
  report.note("groups.numbered", moved.size, message);
  return withZones(mesh, moved);
};

export function withZones(mesh: Mesh, changed: ReadonlyMap<Group, Group>): Mesh {
  return { ...mesh, groups: mesh.groups.map((group) => changed.get(group) ?? group) };
}

/** `periodic` has the zones that are in a pair, which alone may have that type. */
export function fitTypes(
  mesh: Mesh,
  periodic: ReadonlyMap<Group, string>,
  { report }: FitContext,
): Mesh {
  const isTwoSided = twoSidedFaces(mesh);
  const [guessed, lost]: string[][] = [[], []];
  const typed = new Map<Group, Group>();
  for (const zone of zonesOf(mesh, "face")) {
    const [given, isInner] = [typeOf(zone), isTwoSided[memberAt(zone.members, 0)] === 1];
    const suits = given !== undefined && isCodeWord("fluent", given) && !isPeriodic(given) &&
      (given === "wall" || !CONDITIONS.has(given) || !hasCells(mesh) ||
        INNER_TYPES.includes(given) === isInner);
    const type = periodic.get(zone) ?? (suits ? given : guessType(zone, isInner));
    typed.set(zone, { ...zone, code: codeOf(type) });
    if (suits || periodic.has(zone)) continue;
    if (given === undefined || given === "interior") guessed.push(`${zone.name} = ${type}`);
    else lost.push(`${zone.name} = ${type} (was ${given})`);
  }
  if (guessed.length > 0) {
    const message = "zone types were guessed from the names, so check them or set them with " +
      `--bc GROUP=TYPE: ${listed(guessed, 1000)}`;
    report.note("groups.guessed", guessed.length, message);
  }
  if (lost.length > 0) {
    const message = "some types do not suit their zones, as a periodic one needs a link to its " +
      `match, an inlet outer faces and a fan inner ones: ${listed(lost)}`;
    report.lose("groups.codes", lost.length, message);
  }
  return withZones(mesh, typed);
}

function guessType({ name }: Group, isInner: boolean): string {
  if (isInner) return isNamedAsWall(name) ? "wall" : "interior";
  const kind = kindOfName(name);
  return String(kind && kind !== "periodic" && codeOfKind("fluent", kind) || "wall");
}
