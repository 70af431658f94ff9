/** CGNS's nodes in HDF5: each is a group, with its array in the dataset " data". */

import { type Hdf5Object, openHdf5 } from "../../../io/hdf5/read.ts";
import type { Source } from "../../../io/source.ts";
import { heldIfSmall, linkText, type StoredNode } from "./node.ts";

export async function hdf5Tree(source: Source): Promise<StoredNode> {
  return nodeOf("", await openHdf5(source, ["label", "type"]), new Map());
}

const NO_CHILDREN: readonly StoredNode[] = [];

/** `words` has one copy of each name and label, which most nodes share with others. */
async function nodeOf(
  name: string,
  group: Hdf5Object,
  words: Map<string, string>,
): Promise<StoredNode> {
  const attributes = await group.attributes();
  const label = shared(String(attributes.get("label") ?? "").trim(), words);
  const type = String(attributes.get("type") ?? "").trim();
  const member = async (own: string) => (await group.child(own))?.dataset();
  if (type === "LK") {
    const [file, path] = [
      await linkText(await member(" file")),
      await linkText(await member(" path")),
    ];
    return { name, label, children: [], target: { file, path } };
  }
  const children: StoredNode[] = [];
  for (const own of await group.names()) {
    const child = own.startsWith(" ") ? undefined : await group.child(own);
    if (child) children.push(await nodeOf(shared(own, words), child, words));
    group.release();
  }
  // A complex array is a compound, which no other node needs.
  const array = /^X/.test(type) ? undefined : await member(" data");
  const held = await heldIfSmall(label, array);
  group.release();
  // A list that has grown has room to spare, which a copy has not.
  return {
    name,
    label,
    children: children.length > 0 ? children.slice() : NO_CHILDREN,
    array: held,
  };
}

function shared(word: string, words: Map<string, string>): string {
  const known = words.get(word);
  if (known === undefined) words.set(word, word);
  return known ?? word;
}
