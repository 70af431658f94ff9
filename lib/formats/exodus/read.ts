/** Reads an Exodus file, or all the pieces of a parallel run. */

import type { ReadContext } from "../../codec/format.ts";
import { withoutGzip } from "../../io/file_names.ts";
import type { Source } from "../../io/source.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import { Database } from "./database.ts";
import { roleOf, withRole } from "./extras.ts";
import { readFile } from "./read_file.ts";
import { readTimes } from "./read_times.ts";

export async function readExodus(source: Source, context: ReadContext): Promise<Mesh> {
  const files: Database[] = [];
  for (const piece of await piecesOf(source, context)) files.push(await Database.open(piece));
  const steps = await readTimes(files, context);
  const meshes: Mesh[] = [];
  for (const file of files) meshes.push(await readFile(file, steps, context));
  const mesh = meshes.length === 1
    ? meshes[0]
    : (await import("./join_pieces.ts")).joinPieces(meshes, source.name, context);
  const next = await source.sibling(`${withoutGzip(source.fileName)}-s002`);
  if (next) context.warn(`${next.name} continues the run on another mesh; convert it on its own`);
  return {
    ...mesh,
    groups: numbered(mesh.groups),
    fields: steps.stored ? [...mesh.fields, steps.stored] : mesh.fields,
  };
}

/** `mesh.e.16.03` is piece 3 of 16, counted from 0. */
async function piecesOf(source: Source, { settings, unread }: ReadContext): Promise<Source[]> {
  const [, stem, total, own] = /^(.+\.([1-9]\d*)\.)(\d+)$/.exec(withoutGzip(source.fileName)) ?? [];
  if (!stem || Number(own) >= Number(total) || settings.pieces === "one") return [source];
  const pieces: Source[] = [];
  const isPadded = own.length === total.length;
  for (let i = 0; i < Number(total); i++) {
    const names = [String(i).padStart(total.length, "0"), String(i)].map((end) => stem + end);
    const piece = i === Number(own)
      ? source
      : await source.sibling(names[0]) ?? await source.sibling(names[1]);
    if (!piece) {
      const message = `${source.name} is one of ${total} pieces, and was read alone, since ` +
        `${names[+!isPadded]} is missing; --read-set pieces=one asks for that`;
      unread(message, "cells");
      return [source];
    }
    pieces.push(piece);
  }
  return pieces;
}

/** Of two parts of one dimension with one id, the first has it as its number. */
function numbered(parts: readonly Group[]): Group[] {
  const taken = new Set<string>();
  return parts.map((part) => {
    const role = roleOf(part)!;
    const { id, kind } = role;
    const key = `${part.on} ${part.dimension} ${id}`;
    if (!taken.has(key)) return taken.add(key), { ...part, tag: id };
    const name = part.name ?? `${kind.replace(" ", "")}_${id}`;
    return withRole({ ...part, name }, { ...role, sharesId: true });
  });
}
