/** Gathers the parts of all zones. Sets of one name and dimension make one part. */

import { cellCount, placedBlocks, topDimension } from "../../../mesh/blocks.ts";
import { dimensionOf } from "../../../mesh/cell_types.ts";
import { freshName } from "../../../mesh/groups.ts";
import { isRange, maskOf, sizeOf, toMembers, unionOf } from "../../../mesh/members.ts";
import type { Dimension, Group, Members, Mesh } from "../../../mesh/model.ts";
import { cellParts, type GroupKind, NODE_PARTS } from "../../../mesh/tags.ts";
import { type Places, splitterOver, takeFree } from "../places.ts";
import type { Label } from "./names.ts";

export interface Claim {
  readonly label: Label;
  readonly members: Members;
}

/** The set of some places, less the faces that are no cells. */
export function membersOf(places: Places): Members {
  return isRange(places) ? places : toMembers(places.filter((place) => place >= 0));
}

export class Claims {
  readonly nodes: Claim[] = [];
  /** Boundaries and regions, which may overlap. */
  readonly cells: Claim[] = [];
  /** Periodic faces, and then sections and zones: each gets the cells that nothing before has. */
  readonly periodic: Claim[] = [];
  readonly rest: Claim[] = [];
  /** These leave the cells to `rest` too. */
  readonly families: Claim[] = [];
  readonly blanked: Members[] = [];

  groups(mesh: Mesh): Group[] {
    const isTaken = maskOf(this.cells.map(({ members }) => members), cellCount(mesh));
    const leftovers = [...this.periodic, ...this.rest].map(({ label, members }) => ({
      label,
      members: takeFree(members, isTaken),
    }));
    const split = dimensionSplitter(mesh);
    const faces = topDimension(mesh) - 1;
    const pieces = [...this.cells, ...leftovers, ...this.families]
      .flatMap(({ label: { name, code }, members }) =>
        split(members).map(([dimension, own]) =>
          part(cellParts(dimension), { name, code: dimension === faces ? code : undefined }, own)
        )
      ).sort((a, b) => b.dimension - a.dimension);
    const ofNodes = this.nodes.filter(({ members }) => sizeOf(members) > 0)
      .map(({ label, members }) => part(NODE_PARTS, label, members));
    const marks = split(unionOf(this.blanked))
      .map(([dimension, members]): Group => ({
        role: "mark",
        name: "blanked",
        on: "cell",
        dimension,
        members,
      }));
    return [...joinByName([...pieces, ...ofNodes]), ...marks];
  }
}

function part(kind: GroupKind, { name, code }: Label, members: Members): Group {
  return { ...kind, name, members, ...code && { code } };
}

function dimensionSplitter(mesh: Mesh): (members: Members) => [Dimension, Members][] {
  const split = splitterOver(placedBlocks(mesh));
  return (members) => {
    const byDimension = Map.groupBy(split(members), ([{ block }]) => dimensionOf(block.type));
    return Array.from(byDimension, ([dimension, own]) => [
      dimension,
      byDimension.size === 1 ? members : unionOf(own.map(([, some]) => some)),
    ]);
  };
}

/** Boundaries of one name and different types stay apart. One with no type joins the first. */
function joinByName(pieces: readonly Group[]): Group[] {
  const taken = new Set(pieces.map(({ name }) => name));
  const named = Map.groupBy(pieces, ({ on, dimension, name }) => `${on} ${dimension} ${name}`);
  return [...named.values()].flatMap((all) => {
    const usual = all.find(({ code }) => code)?.code;
    const typed = Map.groupBy(all, ({ code = usual }) => code?.value);
    return Array.from(typed.values(), (alike, i): Group => {
      const first = alike.find(({ code }) => code) ?? alike[0];
      const name = i === 0 ? first.name : freshName(first.name ?? "", taken);
      taken.add(name);
      return { ...first, name, members: unionOf(alike.map(({ members }) => members)) };
    });
  });
}
