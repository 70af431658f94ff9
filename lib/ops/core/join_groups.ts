import { listed } from "../../io/wording.ts";
import { largestMagnitude } from "../../mesh/geometry/measure.ts";
import { groupLabel } from "../../mesh/groups.ts";
import { unionOf } from "../../mesh/members.ts";
import type { BoundaryCode, Extra, Group } from "../../mesh/model.ts";
import { addToList } from "../../mesh/util/list_map.ts";
import type { Reporter } from "./reporter.ts";

/** Groups are of one kind if their numbers must differ. */
export function kindOf({ role, on, dimension }: Group): string {
  return `${role} ${on} ${dimension}`;
}

/** Makes one group of those of one kind that have one name. It has the first's number and code. */
export function joinGroups(
  groups: readonly Group[],
  reporter: Reporter,
  mayJoin: (group: Group) => boolean = () => true,
): Group[] {
  const sets = new Map<string | number, Group[]>();
  groups.forEach((group, i) => {
    const key = group.name !== undefined && mayJoin(group) ? `${kindOf(group)} ${group.name}` : i;
    addToList(sets, key, group);
  });
  const clashes = [...sets.values()].filter(haveSeveralCodes).map(([first]) => groupLabel(first));
  if (clashes.length > 0) {
    const message = "groups of one name had different boundary codes, and the first was kept; " +
      `rename one to keep them apart: ${listed(clashes)}`;
    reporter.lose("groups.codes", clashes.length, message);
  }
  const differing = [...sets.values()].flatMap(extrasLeftOut);
  if (differing.length > 0) {
    const message = "groups of one name differed, and the first was kept; " +
      `rename one to keep them apart: ${listed(differing)}`;
    reporter.lose("extras.joined", differing.length, message);
  }
  return [...sets.values()].map((set) =>
    set.length === 1 ? set[0] : {
      ...set[0],
      tag: set.find(({ tag }) => tag !== undefined)?.tag,
      code: set.find(({ code }) => code)?.code,
      extras: set.find(({ extras }) => extras?.length)?.extras,
      members: unionOf(set.map(({ members }) => members)),
    }
  );
}

/** The joined group has the extras of the first that has any. */
function extrasLeftOut(groups: readonly Group[]): string[] {
  const [kept, ...others] = groups.flatMap(({ extras }) => extras?.length ? [extras] : []);
  if (others.length === 0) return [];
  const known = Map.groupBy(kept, withoutGeometry);
  const gone = others.flat().filter((extra) =>
    !extra.incidental && !known.get(withoutGeometry(extra))?.some((one) => lieTogether(one, extra))
  );
  return [...new Set(gone.map(({ name }) => `${name} of ${groupLabel(groups[0])}`))];
}

function withoutGeometry({ geometry, ...rest }: Extra): string {
  return JSON.stringify([rest, Object.keys(geometry ?? {})]);
}

/** A rotation about an axis leaves that axis where it was only up to round-off. */
function lieTogether(a: Extra, b: Extra): boolean {
  const [mine, theirs] = [a, b].map(({ geometry = {} }) =>
    Object.values(geometry) as Float64Array[]
  );
  return mine.every((values, i) => {
    const tolerance = 1e-12 * largestMagnitude(values);
    return values.length === theirs[i].length &&
      values.every((value, at) => Math.abs(value - theirs[i][at]) <= tolerance);
  });
}

function haveSeveralCodes(groups: readonly Group[]): boolean {
  const words = ({ vocabulary, value }: BoundaryCode) => `${vocabulary} ${value}`;
  return new Set(groups.flatMap(({ code }) => code ? [words(code)] : [])).size > 1;
}
