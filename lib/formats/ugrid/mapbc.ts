/** `.mapbc`: the name and the solver's boundary code of each surface id. */

import { kindOfCode } from "../../codec/boundary_codes.ts";
import type { Companion, Head, ReadContext, WriteContext } from "../../codec/format.ts";
import { oneWord } from "../../codec/names.ts";
import { MisfitError } from "../../io/errors.ts";
import { stemOf } from "../../io/file_names.ts";
import { siblingOf, type Sink, writeText } from "../../io/sink.ts";
import type { Source } from "../../io/source.ts";
import { listed, quoted } from "../../io/wording.ts";
import { cellCount, cellsOfDimension, topDimension } from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import { filterMembers, maskOf, NO_MEMBERS, sizeOf } from "../../mesh/members.ts";
import type { BoundaryCode, Group, Members, Mesh } from "../../mesh/model.ts";
import { cellParts, isOfKind } from "../../mesh/tags.ts";
import { EXTENSIONS } from "./layout.ts";
import type { Row, RowTable } from "./mapbc_rows.ts";

export const MAPBC: Companion = {
  title: ".mapbc",
  holds: "groups",
  names,
  sniff,
  apply,
  supersede,
};

/** In the 2D form, the boundaries are the edges. */
export function boundaryDimension(mesh: Mesh): 1 | 2 {
  return topDimension(mesh) === 2 && mesh.blocks.some(({ type }) => type === "line2") ? 1 : 2;
}

/** The first is the one to write. */
function names(fileName: string): string[] {
  const stem = stemOf(fileName, EXTENSIONS);
  return fileName.endsWith("UGRID") ? [`${stem}.mapbc`, `${stem}.MAPBC`] : [`${stem}.mapbc`];
}

const COUNT_AND_ROW =
  /^\s*\d+[ \t]*[\r\n]+\s*\d+[ \t]+-?\d+(?:[ \t]+[^\s\d.+-].*)?[ \t]*(?:[\r\n]|$)/;
const USM3D_HEADINGS = /^\s*#[^]*\bpatch\b[^]*\bfamily\b/i;

function sniff({ text, source }: Head): boolean {
  return /\.mapbc$/i.test(source.fileName) || COUNT_AND_ROW.test(text) || USM3D_HEADINGS.test(text);
}

async function readRows(source: Source): Promise<RowTable> {
  return (await import("./mapbc_rows.ts")).readRows(source);
}

async function apply(mesh: Mesh, source: Source, context: ReadContext): Promise<Mesh> {
  const table = await readRows(source);
  const rows = byTag(table);
  const kind = cellParts(boundaryDimension(mesh));
  const patches = mesh.groups.filter((group) => isOfKind(group, kind));
  const tags = new Set(patches.flatMap(({ tag }) => tag ?? []));
  const missing = [...tags].filter((tag) => !rows.has(tag));
  const unused = [...rows.values()].filter(({ tag }) => !tags.has(tag));
  if (tags.size === 0 && unused.some(({ tag }) => tag !== 0)) {
    throw new MisfitError(source.name, undefined, "the mesh has no numbered boundaries");
  }
  if (missing.length > 0) {
    const lack = `has no row for the surface ids ${listed(missing.map(String))}`;
    if (unused.length > 0 || rows.size === 0) {
      const others = listed(unused.map(({ tag }) => String(tag))) || "none";
      throw new MisfitError(source.name, undefined, `it ${lack}, and rows for ${others} instead`);
    }
    if (table.isCounted) context.warn(`${source.name} ${lack}`);
    else context.unread(`${source.name} seems cut short: it ${lack}`, "groups");
  }
  checkLastRow(table, source, context);
  const withMore = table.rows.filter(({ hasMore }) => hasMore).map(({ tag }) => String(tag));
  if (withMore.length > 0) {
    const columns = "USM3D's family and surface numbers";
    context.unread(`${source.name}: passed over ${columns} of the patches ${listed(withMore)}`);
  }
  const groups = mesh.groups.map((group): Group => {
    const row = isOfKind(group, kind) && group.tag !== undefined && rows.get(group.tag);
    return row ? { ...group, code: row.code, name: row.name ?? group.name } : group;
  });
  // Faces with the id 0 are in no part until a row describes them.
  const added = unused.map(({ tag, code, name }): Group =>
    tag === 0
      ? { ...kind, code, name, members: facesOutside(patches, mesh) }
      : { ...kind, code, name, tag, members: NO_MEMBERS }
  );
  return { ...mesh, groups: groups.concat(added) };
}

function checkLastRow({ rows, openRow }: RowTable, source: Source, context: ReadContext): void {
  if (openRow === undefined) return;
  const { tag, name } = rows[rows.length - 1];
  const before = rows.slice(0, -1);
  // With no other row to go by, the blanks that lead up to a name tell.
  const needsName = before.length > 0 ? before.every((row) => row.name) : /\s$/.test(openRow);
  if (name === undefined && needsName) {
    context.unread(`${source.name} seems cut short before the name of surface ${tag}`, "groups");
  } else if (name !== undefined && openRow.endsWith(name)) {
    const message = `${source.name} has no line end after ${
      quoted(name)
    }, so a cut in that name would not show`;
    context.report.note("format.end", 1, message);
  }
}

function byTag({ rows }: RowTable): Map<number, Row> {
  return new Map(rows.map((row) => [row.tag, row]));
}

function facesOutside(patches: readonly Group[], mesh: Mesh): Members {
  const taken = maskOf(patches.map(({ members }) => members), cellCount(mesh));
  return filterMembers(cellsOfDimension(mesh, boundaryDimension(mesh)), (face) => !taken[face]);
}

/** The old file stays if it serves the output too. USM3D's has columns that ours lacks. */
async function supersede(old: Source, next: Source): Promise<"replace" | "keep" | "refuse"> {
  const [before, after] = [byTag(await readRows(old)), byTag(await readRows(next))];
  const serves = ({ tag, code, name }: Row): boolean => {
    const row = before.get(tag);
    return row !== undefined && agree(row.code, code) && oneWord(row.name ?? name ?? "") === name;
  };
  const survives = ({ tag, code, name }: Row): boolean => {
    const row = after.get(tag);
    return row?.code.vocabulary === code.vocabulary && (name ?? row.name) === row.name;
  };
  const gainsNames = [...before.values()].some(({ name }) => name === undefined);
  const canReplace = [...before.values()].every(survives);
  if (canReplace && gainsNames) return "replace";
  if ([...after.values()].every(serves)) return "keep";
  return canReplace ? "replace" : "refuse";
}

function agree(a: BoundaryCode, b: BoundaryCode): boolean {
  if (a.vocabulary === b.vocabulary) return a.value === b.value;
  return kindOfCode(a) !== undefined && kindOfCode(a) === kindOfCode(b);
}

export async function writeMapbc(
  mesh: Mesh,
  sink: Sink,
  { fileName, report }: WriteContext,
): Promise<void> {
  const boundary = boundaryDimension(mesh);
  const patches = partsOf(mesh)
    .filter(({ dimension, members }) => dimension === boundary && sizeOf(members) > 0)
    .sort((a, b) => (a.tag ?? 0) - (b.tag ?? 0));
  if (patches.some(({ tag }, row) => tag !== row + 1)) {
    const message =
      "the surface ids are not 1 to n, and FUN3D numbers boundaries by their row in the .mapbc";
    report.note("groups.gaps", patches.length, message);
  }
  const rows = patches.map(({ tag, code, name }) =>
    `${String(tag).padEnd(7)} ${String(code?.value).padEnd(7)} ${name}\n`
  );
  await writeText(siblingOf(sink, names(fileName)[0]), `${patches.length}\n${rows.join("")}`);
}
