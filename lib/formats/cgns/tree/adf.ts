/** CGNS's nodes in ADF, whose own nodes they are. */

import { type AdfNode, openAdf } from "../../../io/adf/mod.ts";
import type { Source } from "../../../io/source.ts";
import { heldIfSmall, linkText, type StoredNode } from "./node.ts";

export async function adfTree(source: Source): Promise<StoredNode> {
  return withLinks(await openAdf(source));
}

async function withLinks(node: AdfNode): Promise<StoredNode> {
  const children: StoredNode[] = [];
  for (const child of node.children) children.push(await withLinks(child));
  if (node.type !== "LK") {
    return { ...node, children, array: await heldIfSmall(node.label, node.array) };
  }
  // Old libraries part the file from the path with `>`, and later ones with `|`.
  const text = await linkText(node.array);
  const divider = text.search(/[>|]/);
  const target = { file: text.slice(0, Math.max(0, divider)), path: text.slice(divider + 1) };
  return { ...node, children, target };
}
