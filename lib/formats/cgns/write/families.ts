/** Each part is a family, which has its name and type however many nodes list its members. */

import { kindOfCode, knownCodes } from "../../../codec/boundary_codes.ts";
import type { Group } from "../../../mesh/model.ts";
import { DESCRIPTORS, type NodeNames, PERIODIC } from "../layout.ts";
import { descriptor, type Node, node, numbers, text, word } from "./nodes.ts";

export class Families {
  /** The children of each. VTK complains of a family that has none. */
  readonly #types = new Map<string, Node[]>();

  has(name: string): boolean {
    return this.#types.has(name);
  }

  /** The node that says of its parent that it is in the part. */
  member({ name = "" }: Group): Node {
    if (!this.has(name)) this.#types.set(name, [descriptor("Role", "region")]);
    return word("FamilyName", name);
  }

  /** VTK shows a boundary only if it defers to its family for the type. */
  boundary(part: Group, names: NodeNames, location: string, points: Node): Node {
    const children = [points, word("GridLocation", location), this.typed(part)];
    return node(names.fresh(part.name ?? ""), "BC_t", text("FamilySpecified"), children);
  }

  region(part: Group, names: NodeNames, location: string, points: Node, dimension: number): Node {
    const children = [points, word("GridLocation", location), this.member(part)];
    return node(
      names.fresh(part.name ?? ""),
      "ZoneSubRegion_t",
      numbers("I4", [dimension]),
      children,
    );
  }

  /** CGNS's library refuses a file with a type that the standard lacks. */
  typed(part: Group): Node {
    const { code, name = "" } = part;
    const type = code && kindOfCode(code) !== "none" ? String(code.value) : "UserDefined";
    const isStandard = type !== PERIODIC.value && knownCodes("cgns").includes(type);
    this.#types.set(
      name,
      isStandard
        ? [word("FamilyBC", type)]
        : [word("FamilyBC", "UserDefined"), descriptor(DESCRIPTORS.type, type)],
    );
    return this.member(part);
  }

  nodes(): Node[] {
    return Array.from(
      this.#types,
      ([name, children]) => node(name, "Family_t", undefined, children),
    );
  }
}
