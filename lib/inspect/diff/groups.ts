/** Compares parts and marks: their members, names and boundary codes. */

import { isMeaningful, kindOfCode } from "../../codec/boundary_codes.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { cellCount } from "../../mesh/blocks.ts";
import { groupLabel, partsOf } from "../../mesh/groups.ts";
import { forEachMember, listMembers, maskOf, sizeOf } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import { mix } from "../../mesh/util/hash.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { type Comparison, type MatchedSide, placeCount } from "./comparison.ts";
import { identityOf, isCatchAll, pairBy, type Pairing, pairParts } from "./group_pairs.ts";

function titleOf(group: Group): string {
  const label = group.name === undefined ? groupLabel(group) : quoted(group.name);
  return `${group.role === "mark" ? "mark" : "group"} ${label}`;
}

/** Sets of members, in numbers that both meshes share: places, and cells of the first mesh. */
class Membership {
  readonly #comparison: Comparison;
  /** The set that each place or cell was last seen in, so that no set needs clearing. */
  readonly #stamps: Int32Array;
  #stamp = 0;

  constructor(comparison: Comparison) {
    const { a, b } = this.#comparison = comparison;
    this.#stamps = new Int32Array(Math.max(a.partners.length, placeCount(a, b)));
  }

  /** Visits the members that the other mesh has at all. The rest are reported as cells. */
  #visit(group: Group, side: MatchedSide, visit: (shared: number, own: number) => void): void {
    const { places, partners } = side;
    const isFirst = side === this.#comparison.a;
    forEachMember(group.members, (member) => {
      if (group.on === "node") visit(places[member], member);
      else if (partners[member] >= 0) visit(isFirst ? member : partners[member], member);
    });
  }

  /** Whether two groups of cells are the same, as nearly all are. It is quicker than `surplus`. */
  areSameCells(mine: Group, theirs: Group): boolean {
    if (mine.on !== "cell" || sizeOf(mine.members) !== sizeOf(theirs.members)) return false;
    const [stamps, stamp] = [this.#stamps, ++this.#stamp];
    const { partners } = this.#comparison.b;
    const [own, others] = [listMembers(mine.members), listMembers(theirs.members)];
    for (let i = 0; i < own.length; i++) stamps[own[i]] = stamp;
    for (let i = 0; i < others.length; i++) {
      if (stamps[partners[others[i]]] !== stamp) return false;
    }
    return true;
  }

  /** The members of a group that its partner in the other mesh lacks. */
  surplus(group: Group, side: MatchedSide, partner: Group, other: MatchedSide): Int32Array {
    const [stamps, stamp] = [this.#stamps, ++this.#stamp];
    this.#visit(partner, other, (shared) => stamps[shared] = stamp);
    const surplus = new IntList();
    this.#visit(group, side, (shared, own) => stamps[shared] === stamp || surplus.push(own));
    return surplus.toArray();
  }

  /** The same for groups of the same members; undefined for a group of none. */
  key(group: Group, side: MatchedSide): string | undefined {
    let [count, hash] = [0, 0];
    this.#visit(group, side, (shared) => {
      count++;
      hash = (hash + mix(shared)) | 0;
    });
    return count > 0 ? `${count} ${hash}` : undefined;
  }
}

export function compareGroups(comparison: Comparison): void {
  const { a, b } = comparison;
  const membership = new Membership(comparison);
  const [partsA, partsB] = [a, b].map(({ mesh }) => mesh.groups.filter((g) => g.role === "part"));
  const contentOf = (group: Group, side: "a" | "b") => membership.key(group, comparison[side]);
  const parts = pairParts(partsA, partsB, contentOf);
  for (const [mine, theirs] of parts.pairs) {
    compareMembers(comparison, membership, mine, theirs);
    compareLabels(comparison, mine, theirs);
    compareCodes(comparison, mine, theirs);
  }
  noteUnmatchedNames(comparison, parts.pairs);
  reportUnmatchedParts(comparison, a, b, parts.onlyA);
  reportUnmatchedParts(comparison, b, a, parts.onlyB);
  compareMarks(comparison, membership);
}

function compareMembers(
  { a, b, found }: Comparison,
  membership: Membership,
  mine: Group,
  theirs: Group,
): void {
  if (membership.areSameCells(mine, theirs)) return;
  const bothWays = [[mine, a, theirs, b], [theirs, b, mine, a]] as const;
  for (const [group, side, partner, other] of bothWays) {
    const surplus = membership.surplus(group, side, partner, other);
    const message = `${titleOf(group)} has ${counted(surplus.length, group.on)} in ${side.label} ` +
      `that it lacks in ${other.label}`;
    found.differ(
      "groups.members",
      surplus.length,
      message,
      side.spotter.examples(group.on, surplus),
    );
  }
}

/** A part is known by its name where both meshes give it one, and otherwise by its number. */
function compareLabels({ a, b, found }: Comparison, mine: Group, theirs: Group): void {
  const [first, second] = [identityOf(mine), identityOf(theirs)];
  const names = [first.name, second.name].filter((name) => name !== undefined).length;
  if (names === 2 && first.name !== second.name) {
    const message = `${titleOf(mine)} of ${a.label} is ${titleOf(theirs)} in ${b.label}`;
    return found.differ("groups.renamed", 1, message);
  }
  if (first.number === undefined || second.number === undefined) return;
  if (first.number === second.number) return;
  const message = `${titleOf(mine)} has the number ${first.number} in ${a.label} ` +
    `and ${second.number} in ${b.label}`;
  const isForced = mayBeRenumbered(mine, a.mesh) || mayBeRenumbered(theirs, b.mesh);
  if (names === 2 || (names === 0 && isForced)) found.note("groups.renumbered", 1, message);
  else found.differ("groups.renumbered", 1, message);
}

function noteUnmatchedNames({ a, b, found }: Comparison, pairs: Pairing<Group>["pairs"]): void {
  for (const [i, { label }] of [a, b].entries()) {
    const names = pairs.filter((pair) => identityOf(pair[1 - i]).name === undefined)
      .flatMap((pair) => identityOf(pair[i]).name ?? []).map((name) => quoted(name));
    found.note("groups.named", names.length, `only ${label} has the names ${listed(names)}`);
  }
}

/** Some formats have no negative numbers, and some have one set of numbers for all dimensions. */
function mayBeRenumbered(group: Group, { groups }: Mesh): boolean {
  const { tag = 0 } = group;
  return tag < 1 || groups.some((one) => one !== group && one.role === "part" && one.tag === tag);
}

/** A code that only one mesh has was guessed, or had no place. */
function compareCodes({ a, b, found }: Comparison, mine: Group, { code: theirs }: Group): void {
  const { code } = mine;
  if (!isMeaningful(code) || !isMeaningful(theirs)) return;
  const kinds = [kindOfCode(code), kindOfCode(theirs)];
  const isSame = code.vocabulary === theirs.vocabulary
    ? code.value === theirs.value
    : kinds[0] === kinds[1] || kinds.includes(undefined);
  if (isSame) return;
  const [first, second] = [code, theirs].map(({ vocabulary, value }, i) =>
    `${vocabulary} ${value}${kinds[i] ? ` (${kinds[i]})` : ""}`
  );
  found.differ(
    "groups.codes",
    1,
    `${titleOf(mine)} is ${first} in ${a.label} and ${second} in ${b.label}`,
  );
}

/** An empty part says nothing, nor does one that only gathers the cells that had none. */
function reportUnmatchedParts(
  { found }: Comparison,
  side: MatchedSide,
  other: MatchedSide,
  parts: readonly Group[],
): void {
  let tagged: Uint8Array | undefined;
  const isTaggedInOther = (cell: number): boolean => {
    tagged ??= maskOf(partsOf(other.mesh).map(({ members }) => members), cellCount(other.mesh));
    return tagged[side.partners[cell]] === 1;
  };
  const isImplied = (part: Group, members: Int32Array): boolean =>
    isCatchAll(part) &&
    (part.on === "node" ? cellCount(side.mesh) === 0 : !members.some(isTaggedInOther));
  for (const part of parts) {
    const members = listMembers(part.members);
    const size = counted(members.length, part.on);
    const message = `only ${side.label} has ${titleOf(part)}, of ${size}`;
    if (members.length === 0 || isImplied(part, members)) found.note("groups.implied", 1, message);
    else found.differ("groups.missing", 1, message, side.spotter.examples(part.on, members));
  }
}

/** Few formats have marks, so only blanking, which takes cells out of use, must be in both. */
function compareMarks(comparison: Comparison, membership: Membership): void {
  const { a, b, found } = comparison;
  const [onlyA, onlyB] = [a, b].map(({ mesh }) =>
    mesh.groups.filter(({ role, name, members }) =>
      role === "mark" && name !== "ghost" && sizeOf(members) > 0
    )
  );
  const marks = pairBy({ pairs: [], onlyA, onlyB }, (m) => `${m.on} ${m.dimension} ${m.name}`);
  for (const [mine, theirs] of marks.pairs) compareMembers(comparison, membership, mine, theirs);
  for (const [side, unmatched] of [[a, marks.onlyA], [b, marks.onlyB]] as const) {
    const isBlanking = ({ name, on }: Group) => name === "blanked" && on === "cell";
    for (const mark of unmatched.filter(isBlanking)) {
      const cells = listMembers(mark.members);
      const message = `only ${side.label} blanks ${counted(cells.length, "cell")}`;
      found.differ("groups.blanked", cells.length, message, side.spotter.examples("cell", cells));
    }
    const others = [...new Set(unmatched.filter((mark) => !isBlanking(mark)).map(groupLabel))];
    found.note("groups.marks", others.length, `only ${side.label} has the marks ${listed(others)}`);
  }
}
