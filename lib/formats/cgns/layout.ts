/** What the reader and the writer agree on. */

import { oneLine, withinBytes } from "../../codec/names.ts";
import type { BoundaryCode, Extra } from "../../mesh/model.ts";

export const FORMAT = "cgns";

/** Bytes in the name of a node. */
export const NAME_BYTES = 32;

/** Pointwise's family for what was given none. */
export const NO_FAMILY = "Unspecified";

/** In a list of names by step, a step that has no such node. */
export const NO_POINTER = "Null";

/** Ends the name of a periodic join as its images list it, where the file comes from meshpipe. */
export const IMAGE_SUFFIX = "_back";

/** The names of the descriptors in which meshpipe says what CGNS has no node for. */
export const DESCRIPTORS = {
  /** Of a family: a boundary type that is not one of the standard's. */
  type: "BoundaryType",
  /** Of an array: the kind of its field. */
  kind: "FieldKind",
  /** Of a zone: the number of its domain, whose nodes join those of no other. */
  domain: "SeparateDomain",
} as const;

/** To CGNS a periodic pair is a join and no boundary, so the standard has no such type. */
export const PERIODIC: BoundaryCode = { vocabulary: FORMAT, value: "Periodic" };

/** A node that is kept whole, for the next CGNS file. */
export interface KeptNode {
  readonly name: string;
  readonly label: string;
  /** Text as bytes, or numbers. */
  readonly data?: {
    readonly type: "C1" | "I4" | "R4" | "R8";
    readonly sizes: readonly number[];
    readonly values: readonly number[];
  };
  readonly children: readonly KeptNode[];
}

export function keptNodes(extras: readonly Extra[]): KeptNode[] {
  return extras.flatMap(({ format, value }) => format === FORMAT && value ? value as KeptNode : []);
}

/** The nearest name that a node can have, with room for `spare` more bytes. */
export function cleanName(name: string, spare = 0): string {
  return withinBytes(oneLine(name).replaceAll("/", "_"), NAME_BYTES - spare).replace(/^\.$/, "_");
}

/** Hands out names to the children of one node, which must all differ. */
export class NodeNames {
  readonly #taken: Set<string>;
  readonly #nextNumber = new Map<string, number>();

  constructor(...reserved: string[]) {
    this.#taken = new Set(reserved);
  }

  /** The name, or it with a number. With `endings`, it stands for a child that ends in each. */
  fresh(wanted: string, endings: readonly string[] = [""]): string {
    const spare = endings[0].length;
    let name = cleanName(wanted, spare);
    const stem = name;
    while (endings.some((ending) => this.#taken.has(name + ending))) {
      const number = this.#nextNumber.get(stem) ?? 2;
      this.#nextNumber.set(stem, number + 1);
      name = `${cleanName(stem, spare + `_${number}`.length)}_${number}`;
    }
    for (const ending of endings) this.#taken.add(name + ending);
    return name;
  }
}
