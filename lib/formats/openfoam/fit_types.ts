/** Gives each patch its final type, and entries that agree with it. */

import { isNamedAsWall, kindOfName } from "../../codec/boundary_codes.ts";
import { ownersOf } from "../../codec/fit/boundary.ts";
import type { FitStep } from "../../codec/holds.ts";
import { listed } from "../../io/wording.ts";
import { memberAt, positionOf, sizeOf } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import { codeOf, isPatch, typeOf } from "./layout.ts";
import {
  groupNames,
  originOf,
  settingExtra,
  settingOf,
  withoutSettings,
  withSettings,
} from "./settings.ts";

export const guessTypes: FitStep = (mesh, { report }) => {
  const guesses: string[] = [];
  const groups = mesh.groups.map((patch) => {
    if (!isPatch(patch) || typeOf(patch)) return patch;
    const type = guessType(mesh, patch);
    guesses.push(`${patch.name} = ${type}`);
    return { ...patch, code: codeOf(type) };
  });
  if (guesses.length > 0) {
    const message = "patch types were guessed from the names, so check them or set them with " +
      `--bc GROUP=TYPE: ${listed(guesses, 1000)}`;
    report.note("groups.guessed", guesses.length, message);
  }
  return { ...mesh, groups };
};

/** A baffle is a wall unless its name says otherwise; `patch` suits any condition. */
function guessType(mesh: Mesh, patch: Group): string {
  const kind = kindOfName(patch.name);
  if (kind === "symmetry") return kind;
  if (isNamedAsWall(patch.name)) return "wall";
  const { faces, neighbour } = ownersOf(mesh);
  for (let i = 0; i < sizeOf(patch.members); i++) {
    if (neighbour[positionOf(faces, memberAt(patch.members, i))] < 0) return "patch";
  }
  return kind === undefined && sizeOf(patch.members) > 0 ? "wall" : "patch";
}

/** A patch left in the group of its former type would get that type's boundary conditions. */
export const leaveFormerGroups: FitStep = (mesh) => ({
  ...mesh,
  groups: mesh.groups.map((patch) => {
    const [former, type = ""] = [originOf(patch)?.type, typeOf(patch)];
    if (former === undefined || former === type) return patch;
    const isFormer = (name: string) =>
      name !== type &&
      (name === former || (name === "wall" && /wall/i.test(former) && !/wall/i.test(type)));
    const names = groupNames(settingOf(patch, "inGroups")).filter((name) => !isFormer(name));
    const bare = withoutSettings(
      patch,
      (key) => key === "inGroups" || (key === "physicalType" && settingOf(patch, key) === former),
    );
    const text = `${names.length}(${names.join(" ")})`;
    return names.length === 0
      ? bare
      : withSettings(bare, [settingExtra({ key: "inGroups", text }, type)]);
  }),
});
