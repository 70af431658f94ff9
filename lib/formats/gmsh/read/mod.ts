/** Makes a mesh of what the sections of a file hold. */

import type { ReadContext } from "../../../codec/format.ts";
import type { Source } from "../../../io/source.ts";
import { topDimension } from "../../../mesh/blocks.ts";
import { isFlat } from "../../../mesh/geometry/measure.ts";
import type { Extra, Group, Link, Mesh } from "../../../mesh/model.ts";
import { topologyExtra } from "../extras.ts";
import type { Tagged } from "../hints.ts";
import { rememberTags } from "./data_file.ts";
import { fieldsOf } from "./fields.ts";
import { MshFile } from "./file.ts";
import { nameParts, restoreEntities } from "./groups.ts";

type OriginOf = (entity: Tagged) => number;

export async function readGmsh(source: Source, context: ReadContext): Promise<Mesh> {
  const file = await MshFile.read(source, context);
  await checkWhole(file, context);
  const { input, hints, nodes: { lookup } } = file;
  file.elementBlocks.tagElements(file.entities);
  const { mesh, findCell } = file.cells.finish();
  const tagged = { mesh, findCell, findNode: (tag: number) => lookup.indexOf(tag) };
  rememberTags(tagged);

  const originOf = hints.originFinder();
  const ofRole = (role: Group["role"]) => mesh.groups.filter((group) => group.role === role);
  const fields = await fieldsOf(input, file.data, hints.fields, tagged);
  return {
    ...mesh,
    dimension: hints.flat && isFlat(mesh.nodes.xyz) ? 2 : 3,
    groups: [
      ...nameParts(ofRole("part"), [...file.names, ...hints.emptyParts], topDimension(mesh)),
      ...restoreEntities(ofRole("entity"), originOf),
      ...ofRole("mark"),
    ],
    fields,
    links: file.links.map((link) => withOwnEntities(link, originOf)),
    extras: [...file.extras, ...topologyOf(file, originOf)],
  };
}

/** A file that is cut between two sections shows no other fault. */
async function checkWhole(
  { input, nodes, cells, data, names, entities }: MshFile,
  { warn, unread }: ReadContext,
): Promise<void> {
  const { text, ints, version } = input;
  if (nodes.sections === 0) {
    const hint = data.length > 0 ? "; a file of data alone goes with its mesh, after --with" : "";
    throw await ints.error(`expected a section of nodes, found the end of the file${hint}`);
  }
  if (cells.sections > 0) return;
  // Gmsh leaves out an empty section of elements in version 4 only.
  if (version < 4) {
    throw await ints.error("expected a section of elements, found the end of the file");
  }
  const message = `${text.window.source.name} has nodes and no $Elements, so it may be cut short`;
  const announcesCells = names.length > 0 ||
    entities.all.some(({ dimension, physicals }) => dimension > 0 || physicals.length > 0);
  // Sections of data come after the elements, so they show that there were none.
  if (announcesCells && data.length === 0) unread(message, "cells");
  else warn(message);
}

function withOwnEntities(link: Link, originOf: OriginOf): Link {
  return link.entities && originOf(link.entities) === 0 ? { ...link, entities: undefined } : link;
}

/** Partitions have a topology of their own, which is not kept. */
function topologyOf({ entities: table, nodes }: MshFile, originOf: OriginOf): Extra[] {
  const entities = table.all.filter((entity) => originOf(entity) === entity.tag)
    .map(({ dimension, tag, bounds }) => ({ dimension, tag, bounds }));
  const isWorthKeeping = !table.isPartitioned && entities.some(({ bounds }) => bounds.length > 0) &&
    [...entities, ...nodes.blocks].every(({ tag }) => tag > 0);
  return isWorthKeeping ? [topologyExtra({ entities, nodeBlocks: nodes.blocks })] : [];
}
