/** Chooses among the names that a boundary or a region has, and finds its type. */

import type { BoundaryCode } from "../../../mesh/model.ts";
import { DESCRIPTORS, FORMAT } from "../layout.ts";
import type { TreeNode } from "../tree/node.ts";
import { familyOf, type Zone } from "./zones.ts";

export interface Label {
  readonly name: string;
  readonly code?: BoundaryCode;
}

/** Of two words with one start, the longer comes first. */
const TYPE_WORDS = new RegExp(
  "element?s?|elems?|sections?|cells?|faces?|edges?|grid|mixed|volumes?|" +
    "(?:hexa|tetra|penta|poly)hedr(?:al?|ons?)|hex(?:as?|es)?|tet(?:ra)?s?|pyr(?:amids?|a)?|" +
    "pen(?:ta)?|prisms?|" +
    "wedges?|quad(?:s|rangles?|rilaterals?)?|tri(?:s|angles?)?|bars?|lines?|nodes?|" +
    "n?gons?|nfaces?|poly(?:gons?)?|\\bn\\b",
  "g",
);

/** Whether a section's name, such as `QuadElements` or `TETRA_4`, says only what is in it. */
export function isNamedForType(name: string): boolean {
  const words = name.toLowerCase().replace(/[^\p{L}]+/gu, " ");
  return words.trim() !== "" && words.replace(/nface/g, " ").replace(TYPE_WORDS, "").trim() === "";
}

/** A `BC_t`'s own type, or else its family's. Undefined where neither says anything. */
function typeOf(node: TreeNode, family: TreeNode | undefined): string | undefined {
  const stated = family?.find("FamilyBC_t")?.text();
  const types = [
    node.label === "BC_t" ? node.text() : undefined,
    family?.find("Descriptor_t", DESCRIPTORS.type)?.text(),
    stated,
  ];
  return types.find((type) =>
    type && !/^(?:BCType)?(?:Null|UserDefined)$|^FamilySpecified$/.test(type)
  );
}

/**
 * The label of each `BC_t` and `ZoneSubRegion_t`. It has the family's name, unless the boundaries
 * of that family differ in type.
 */
export function labelsOf(
  nodes: readonly (readonly [TreeNode, Zone])[],
  byFamily: boolean,
): Map<TreeNode, Label> {
  const all = nodes.map(([node, { base }]) => {
    const family = familyOf(node);
    return { node, family, type: typeOf(node, base.families.get(family ?? "")) };
  });
  const isMixed = new Map(
    Array.from(
      Map.groupBy(all.filter(({ node }) => node.label === "BC_t"), ({ family }) => family),
      ([family, members]) => [family, members.some(({ type }) => type !== members[0].type)],
    ),
  );
  return new Map(all.map(({ node, family, type }) => [node, {
    name: byFamily && family && !isMixed.get(family) ? family : node.name,
    code: type === undefined ? undefined : { vocabulary: FORMAT, value: type },
  }]));
}
