/** `.sol` and `.solb`: the fields of a mesh, in a file beside it. */

import type { ReadContext } from "../../codec/format.ts";
import { InputError, MisfitError } from "../../io/errors.ts";
import { decodeText, readBytes, type Source } from "../../io/source.ts";
import { counted, withThousands } from "../../io/wording.ts";
import type { Mesh } from "../../mesh/model.ts";
import { Contents } from "./contents.ts";
import { byteOrderOf } from "./encoding.ts";
import { reportEnding } from "./ending.ts";
import { addSolutions, entitiesOf } from "./read_solution.ts";
import { errorIn } from "./section.ts";
import { openWalker } from "./walk.ts";

export async function applySolution(
  mesh: Mesh,
  source: Source,
  context: ReadContext,
): Promise<Mesh> {
  // With no field chosen, the solution's other keywords are left out too.
  if (context.fields?.length === 0) return mesh;
  const walker = await openWalker(source).catch(async (error) => {
    throw error instanceof InputError && await isForeign(source) ? asMisfit(error) : error;
  });
  const contents = await Contents.of(walker, async (section) => {
    const { keyword: { name, role, subject }, count } = section;
    if (role === "cells") {
      throw asMisfit(await errorIn(section, `expected a solution, found a mesh's ${name}`));
    }
    const needed = role === "values" || role === "nodal" ? entitiesOf(mesh, section).count : count;
    if (count === needed || count === 0) return false;
    const noun = subject === "vertex" ? ["vertex", "vertices"] : [`${subject} cell`];
    const reason = `${name} has ${withThousands(count)} records, but the mesh has ` +
      counted(needed, noun[0], noun[1]);
    throw asMisfit(await errorIn(section, reason));
  });
  if (contents.where(({ solution }) => solution !== undefined).length === 0) {
    throw await walker.reader.error("expected a solution keyword, found the end of the file");
  }
  await reportEnding(walker, context);
  const solved = await addSolutions(mesh, contents, context);
  return { ...solved, extras: solved.extras.concat(await contents.extras(true)) };
}

function asMisfit({ file, place, reason }: InputError): MisfitError {
  return new MisfitError(file, place, reason);
}

/** Many programs name their results `.sol`. A file that stops within GMF's first word is none. */
async function isForeign(source: Source): Promise<boolean> {
  const head = await readBytes(source, 0, 4096);
  if (head.length < 4 || byteOrderOf(head)) return false;
  const start = decodeText(head).replace(/#.*|[\s\0]/g, "").slice(0, 20).toLowerCase();
  return !"meshversionformatted".startsWith(start);
}
