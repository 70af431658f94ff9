/** What an Exodus file has beyond the mesh, kept so that it can be written back. */

import type { CellType, Extra, Group, Mesh } from "../../mesh/model.ts";

export type SetKind = "block" | "side set" | "element set" | "node set";

/** What the names of each kind's dimensions and variables are made of. */
export const KINDS = {
  "block": { prefix: "eb", count: "num_el_blk", variables: "elem" },
  "side set": { prefix: "ss", count: "num_side_sets", variables: "sset" },
  "element set": { prefix: "els", count: "num_elem_sets", variables: "elset" },
  "node set": { prefix: "ns", count: "num_node_sets", variables: "nset" },
} as const;

/** A property that is the same, and not 0, for the blocks that are the cell types of one part. */
export const PART_PROPERTY = "MESHPIPE_PART";

/** What a part is in the file. */
export interface Role {
  readonly kind: SetKind;
  /** As it was read. */
  readonly id?: number;
  /** Another part of its dimension had that id, as a block and a set may, so it has no number. */
  readonly sharesId?: boolean;
  /** A block's `elem_type`, which tells a solver a beam from a truss. */
  readonly spellings?: Readonly<Partial<Record<CellType, string>>>;
  /** The fields that are a block's attributes, in their order. */
  readonly attributes?: readonly string[];
}

export interface Header {
  readonly title: string;
  readonly dimension: number;
  /** Four words for each program that wrote the file. */
  readonly qa: readonly string[];
  readonly info: readonly string[];
  /** By a field's name, those of its components. */
  readonly components: ReadonlyMap<string, readonly string[]>;
  /** The fields that side sets had and no block did. */
  readonly ofSideSets: ReadonlySet<string>;
}

const ROLE = "the kind of a block or set";
const HEADER = "the title and records of an Exodus file";
const SHELL_SIDES = "which side of a shell is in a side set";

function valueOf(extras: readonly Extra[] | undefined, wanted: string): unknown {
  return extras?.find(({ format, name }) => format === "exodus" && name === wanted)?.value;
}

export function roleOf({ extras }: Pick<Group, "extras">): Role | undefined {
  return valueOf(extras, ROLE) as Role | undefined;
}

export function withRole(part: Group, value: Role): Group {
  const others = part.extras?.filter(({ name }) => name !== ROLE) ?? [];
  return {
    ...part,
    extras: [...others, { format: "exodus", name: ROLE, value, incidental: true }],
  };
}

/** Once `fit` has run, a part of cells with no role is one that it made for sides in no set. */
export function kindOf(part: Pick<Group, "on" | "extras">): SetKind {
  return part.on === "node" ? "node set" : roleOf(part)?.kind ?? "side set";
}

export function idOf(part: Group): number | undefined {
  return part.tag ?? roleOf(part)?.id;
}

export function headerOf({ extras }: Mesh): Header | undefined {
  return valueOf(extras, HEADER) as Header | undefined;
}

export function headerExtra(value: Header): Extra {
  return { format: "exodus", name: HEADER, value, incidental: true };
}

/** The side numbers by which a side set lists each shell in it: 1, 2 or both. */
export function shellSidesOf({ extras }: Group): readonly number[] {
  return valueOf(extras, SHELL_SIDES) as number[] | undefined ?? [1];
}

export function shellSidesExtra(value: readonly number[]): Extra {
  return { format: "exodus", name: SHELL_SIDES, value };
}
