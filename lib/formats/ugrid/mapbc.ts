/** `.mapbc`: the name and the solver's boundary code of each surface id. */

import type { Companion, ReadContext, WriteContext } from "../../codec/format.ts";
import { oneWord } from "../../codec/names.ts";
import { InputError } from "../../io/errors.ts";
import { stemOf } from "../../io/file_names.ts";
import { siblingOf, type Sink, writeText } from "../../io/sink.ts";
import { readText, type Source } from "../../io/source.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { topDimension } from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import { NO_MEMBERS, sizeOf } from "../../mesh/members.ts";
import type { BoundaryCode, Group, Mesh } from "../../mesh/model.ts";
import { cellParts, isOfKind } from "../../mesh/tags.ts";
import { EXTENSIONS } from "./layout.ts";

interface Row {
  readonly tag: number;
  readonly code: BoundaryCode;
  readonly name?: string;
}

const ROW = /^([-+]?\d+)[\s,]+([-+]?\d+)(?:[\s,]+(.*))?$/;

/** FUN3D's form starts with a count. USM3D's has headings instead, and three numbers before the name. */
async function readRows(source: Source): Promise<Row[]> {
  const lines = (await readText(source)).split(/\r\n?|\n/).map((text, i) => ({
    text: text.trim(),
    line: i + 1,
  }))
    .filter(({ text }) => text && !/^[#!]/.test(text));
  const refuse = (line: number, reason: string) => new InputError(source.name, { line }, reason);
  const count = /^(\d+)[\s,]*(?:[^\s\d,+-].*)?$/.exec(lines[0]?.text ?? "")?.[1];
  const firstRow = count === undefined ? lines.findIndex(({ text }) => ROW.test(text)) : 1;
  if (firstRow < 0) {
    throw refuse(
      lines[0]?.line ?? 1,
      "expected a count of boundaries, or rows of an id and a code",
    );
  }
  const body = lines.slice(firstRow);
  if (body.length < Number(count)) {
    throw refuse(
      lines[lines.length - 1].line,
      `expected ${counted(Number(count), "row")}, found the end of the file after ${body.length}`,
    );
  }
  const isUsm3d = count === undefined &&
    body.every(({ text }) => /^(?:[-+]?\d+\s+){4}[-+]?\d+(?:\s|$)/.test(text));
  const seen = new Set<number>();
  // Text after the counted rows is a remark, which FUN3D never reaches.
  return body.filter(({ text }, i) => !(i >= Number(count)) || ROW.test(text)).map(
    ({ text, line }) => {
      const [, id, value, rest = ""] = ROW.exec(text) ?? [];
      if (id === undefined) {
        throw refuse(line, `expected a surface id, a code and a name, found ${quoted(text)}`);
      }
      if (seen.has(+id)) throw refuse(line, `surface ${id} has a row already`);
      seen.add(+id);
      const name = isUsm3d ? rest.replace(/^(?:[-+]?\d+(?:\s+|$)){3}/, "") : rest;
      return {
        tag: +id,
        code: { vocabulary: isUsm3d ? "usm3d" : "fun3d", value: +value },
        name: name || undefined,
      };
    },
  );
}

async function apply(mesh: Mesh, source: Source, { warn }: ReadContext): Promise<Mesh> {
  const rows = new Map((await readRows(source)).map((row) => [row.tag, row]));
  const kind = cellParts(boundaryDimension(mesh));
  const patches = mesh.groups.filter((group) => isOfKind(group, kind));
  const tags = new Set(patches.map(({ tag }) => tag));
  const unnamed = patches.filter(({ tag = 0 }) => !rows.has(tag)).map(({ tag }) => String(tag));
  const spare = [...rows.values()].filter(({ tag }) => !tags.has(tag));
  if (unnamed.length > 0 && (spare.length > 0 || rows.size === 0)) {
    const reason = `it has no row for the surface ids ${listed(unnamed)}, and rows for ${
      listed(spare.map(({ tag }) => String(tag))) || "none"
    } instead`;
    throw new InputError(source.name, undefined, reason);
  }
  if (patches.length === 0 && rows.size > 0) {
    throw new InputError(source.name, undefined, "the mesh has no numbered boundaries");
  }
  if (unnamed.length > 0) warn(`${source.name} has no row for the surface ids ${listed(unnamed)}`);
  const groups = mesh.groups.map((group): Group => {
    const row = isOfKind(group, kind) ? rows.get(group.tag ?? 0) : undefined;
    return row ? { ...group, code: row.code, name: row.name ?? group.name } : group;
  });
  return {
    ...mesh,
    groups: [...groups, ...spare.map((row) => ({ ...kind, ...row, members: NO_MEMBERS }))],
  };
}

/** In the 2D form, the boundaries are the edges. */
export function boundaryDimension(mesh: Mesh): 1 | 2 {
  return topDimension(mesh) === 2 && mesh.blocks.some(({ type }) => type === "line2") ? 1 : 2;
}

function mapbcName(fileName: string): string {
  return `${stemOf(fileName, EXTENSIONS)}.mapbc`;
}

export const MAPBC: Companion = {
  title: ".mapbc",
  names: (
    fileName,
  ) => [
    mapbcName(fileName),
    ...fileName.endsWith("UGRID") ? [mapbcName(fileName).replace(/mapbc$/, "MAPBC")] : [],
  ],
  sniff: ({ text, source }) =>
    /\.mapbc$/i.test(source.fileName) ||
    /^\s*\d+[ \t]*[\r\n]+\s*\d+[ \t]+-?\d+(?:[ \t]+[^\s\d.+-].*)?[ \t]*(?:[\r\n]|$)/.test(text) ||
    /^\s*#[^]*\bpatch\b[^]*\bfamily\b/i.test(text),
  apply,
  async supersede(old, next) {
    const [before, after] = [await readRows(old), await readRows(next)];
    const hasRow = (rows: Row[], row: Row, alike: (other: Row) => boolean) =>
      rows.some((other) => other.tag === row.tag && alike(other));
    if (
      before.every((row) =>
        hasRow(after, row, ({ name }) => row.name === undefined || name === row.name)
      )
    ) return "replace";
    const servesToo = after.every((row) =>
      hasRow(
        before,
        row,
        ({ code, name }) => code.value === row.code.value && (!name || oneWord(name) === row.name),
      )
    );
    return servesToo ? "keep" : "refuse";
  },
};

export async function writeMapbc(
  mesh: Mesh,
  sink: Sink,
  { fileName, report }: WriteContext,
): Promise<void> {
  const patches = partsOf(mesh).filter(({ dimension, members }) =>
    dimension === boundaryDimension(mesh) && sizeOf(members) > 0
  )
    .sort((a, b) => (a.tag ?? 0) - (b.tag ?? 0));
  if (patches.some(({ tag }, row) => tag !== row + 1)) {
    const message =
      "the surface ids are not 1 to n, and FUN3D numbers boundaries by their row in the .mapbc";
    report.note("groups.gaps", patches.length, message);
  }
  const rows = patches.map(({ tag, code, name }) =>
    `${String(tag).padEnd(7)} ${String(code?.value).padEnd(7)} ${name}\n`
  );
  await writeText(siblingOf(sink, mapbcName(fileName)), `${patches.length}\n${rows.join("")}`);
}
