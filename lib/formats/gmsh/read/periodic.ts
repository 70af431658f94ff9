/** `$Periodic`, which has three layouts. */

import type { IdLookup } from "../../../codec/kit/nodes.ts";
import type { NumberReader } from "../../../io/number_reader.ts";
import type { Link } from "../../../mesh/model.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import type { MshInput } from "./input.ts";

export async function readPeriodic(input: MshInput, nodes: IdLookup): Promise<Link[]> {
  // In version 2 the section is text even in a binary file.
  const isText = input.version < 4;
  const [ints, tags] = isText ? [input.text, input.text] : [input.ints, input.tags];
  if (!isText) await input.startData();
  const links: Link[] = [];
  for (let left = await tags.count("ii", "periodic links"); left > 0; left--) {
    const entities = {
      dimension: await input.dimension(ints),
      tag: await input.entityTag(ints),
      master: await input.entityTag(ints),
    };
    const transform = await readTransform(input);
    const count = await (isText ? tags : input.sizes).int("the count of periodic pairs");
    links.push({ entities, transform, ...await readPairs(input, tags, count, nodes) });
  }
  return links;
}

async function readTransform(input: MshInput): Promise<number[] | undefined> {
  const { text, sizes, version } = input;
  let reader = sizes;
  if (version >= 4.1) {
    const count = await sizes.int("the size of a transform");
    if (count === 0) return undefined;
    if (count !== 16) {
      throw await sizes.error(`expected a transform of 0 or 16 values, found ${count}`);
    }
  } else if (version === 4 && input.isBinary) {
    const start = sizes.offset;
    if (await sizes.int("the count of periodic pairs") >= 0) return void sizes.seek(start);
  } else {
    if ((await text.peekWord())?.toLowerCase() !== "affine") return undefined;
    await text.word();
    reader = text;
  }
  return Array.from(await reader.reals(16, "a periodic transform"));
}

/** Gmsh lists the pairs of entities whose nodes it does not save, too. */
async function readPairs(
  input: MshInput,
  reader: NumberReader,
  count: number,
  lookup: IdLookup,
): Promise<Pick<Link, "nodes" | "masters">> {
  const [nodes, masters] = [new IntList(), new IntList()];
  await reader.rows(count, "ii", "periodic pairs", (pairs) => {
    for (let at = 0; at < pairs.length; at += 2) {
      const [node, master] = [lookup.indexOf(pairs[at]), lookup.indexOf(pairs[at + 1])];
      if (node < 0 || master < 0) input.skipped.add("periodic pairs of nodes that the file lacks");
      else {
        nodes.push(node);
        masters.push(master);
      }
    }
  });
  return { nodes: nodes.toArray(), masters: masters.toArray() };
}
