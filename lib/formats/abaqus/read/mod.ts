/** Reads the mesh of an input deck. */

import type { ReadContext } from "../../../codec/format.ts";
import { PassedOver } from "../../../codec/kit/passed_over.ts";
import { InputError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { listed, quoted, withThousands } from "../../../io/wording.ts";
import { nodeCount } from "../../../mesh/blocks.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { withTypes } from "../type_records.ts";
import { assemble } from "./assembly.ts";
import { Deck } from "./deck.ts";
import { DeckParser } from "./parse.ts";
import { withParts } from "./parts.ts";
import { Sets } from "./sets.ts";
import { Surfaces } from "./surfaces.ts";

export async function readDeck(source: Source, context: ReadContext): Promise<Mesh> {
  const { name } = source;
  const passed = new PassedOver();
  const parser = new DeckParser(await Deck.open(source, context), passed);
  await parser.parse();
  const assembly = await assemble(parser, name, context);
  if (nodeCount(assembly.mesh) === 0) {
    throw new InputError(name, { line: 1 }, "expected a deck with nodes under *NODE, found none");
  }
  const sets = new Sets(assembly);
  const surfaces = new Surfaces(sets, passed);
  const bodies = [...assembly.instances.values(), assembly.model];
  for (const body of bodies) await sets.addThoseOf(body);
  for (const body of bodies) await surfaces.addThoseOf(body);
  const mesh = withTypes(withParts(surfaces, passed), assembly.types);

  const unended = parser.open.at(-1);
  if (unended) context.unread(`${name} seems cut short: it has no *END ${unended.name}`);
  if (sets.missing.size > 0) {
    const counts = Array.from(sets.missing, ([set, n]) => `${withThousands(n)} in ${quoted(set)}`);
    context.unread(
      `${name} lists numbers that no node or element has: ${listed(counts)}`,
      "groups",
    );
  }
  passed.report(name, context);
  return { ...mesh, isStructure: true };
}
