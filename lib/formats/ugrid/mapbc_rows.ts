/** Parses a `.mapbc`, in FUN3D's form or USM3D's. */

import { InputError } from "../../io/errors.ts";
import { readText, type Source } from "../../io/source.ts";
import { counted, quoted } from "../../io/wording.ts";
import type { BoundaryCode } from "../../mesh/model.ts";

export interface Row {
  readonly tag: number;
  readonly code: BoundaryCode;
  readonly name?: string;
  /** USM3D's columns say more than the code: another family number, or surfaces. */
  readonly hasMore?: boolean;
}

export interface RowTable {
  readonly rows: readonly Row[];
  /** Without a count, rows may be missing at the end. */
  readonly isCounted: boolean;
  /** The last row as it stands, if no line end follows it. */
  readonly openRow?: string;
}

interface Line {
  readonly text: string;
  readonly line: number;
}

const COUNT = /^(\d+)[\s,]*(?:[^\s\d,+-].*)?$/;
const ROW = /^([-+]?\d{1,10})[\s,]+([-+]?\d{1,10})(?:[\s,]+(.*))?$/;
/** USM3D has three more numbers between the code and the name. */
const USM3D_ROW = /^(?:[-+]?\d+\s+){4}[-+]?\d+(?:\s+|$)/;
/** As in Fortran. A name may start with `!`, so there a blank must follow. */
const REMARK = /\s+!.*|^!\s.*/;

/** FUN3D's form starts with a count, and USM3D's with headings. */
export async function readRows(source: Source): Promise<RowTable> {
  const all = (await readText(source)).split(/\r\n?|\n/);
  const lines = all.map((text, i) => ({ text: text.trim(), line: i + 1 }))
    .filter(({ text }) => text && !/^[#!]/.test(text));
  const count = COUNT.exec(lines[0]?.text ?? "")?.[1];
  const body = count ? countedLines(source, lines, Number(count)) : headedLines(source, lines);
  const openRow = body.at(-1)?.line === all.length ? all.at(-1) : undefined;
  const hasColumns = ({ text }: Line) => USM3D_ROW.test(text);
  const isUsm3d = !count && body.every(hasColumns);
  if (!count && !isUsm3d && openRow && body.length > 1 && body.slice(0, -1).every(hasColumns)) {
    const reason = `expected five numbers and a name, found the end of the file after ${
      quoted(openRow)
    }`;
    throw new InputError(source.name, { line: all.length }, reason);
  }
  const seen = new Set<number>();
  const rows = body.map(({ text, line }): Row => {
    const [, id, value, rest = ""] = ROW.exec(text) ?? [];
    if (id === undefined) {
      const reason = `expected a surface id, a code and a name, found ${quoted(text)}`;
      throw new InputError(source.name, { line }, reason);
    }
    const tag = Number(id);
    if (seen.has(tag)) {
      throw new InputError(source.name, { line }, `surface ${tag} has a row already`);
    }
    seen.add(tag);
    const name = (isUsm3d ? text.replace(USM3D_ROW, "") : rest).replace(REMARK, "");
    const code = { vocabulary: isUsm3d ? "usm3d" : "fun3d", value: Number(value) };
    const [family, ...surfaces] = isUsm3d ? rest.split(/\s+/, 3).map(Number) : [code.value];
    const hasMore = family !== code.value || surfaces.some(Boolean);
    return { tag, code, name: name || undefined, hasMore };
  });
  return { rows, isCounted: count !== undefined, openRow };
}

/** Text after the counted rows is a remark, which FUN3D never reaches. */
function countedLines(source: Source, lines: readonly Line[], count: number): Line[] {
  const body = lines.slice(1);
  if (body.length >= count) return body.filter(({ text }, i) => i < count || ROW.test(text));
  const { line } = lines[lines.length - 1];
  const reason = `expected ${counted(count, "row")}, found the end of the file after ` +
    body.length;
  throw new InputError(source.name, { line }, reason);
}

function headedLines(source: Source, lines: readonly Line[]): Line[] {
  const first = lines.findIndex(({ text }) => ROW.test(text));
  if (first >= 0) return lines.slice(first);
  const reason = "expected a count of boundaries, or rows of an id and a code";
  throw new InputError(source.name, { line: lines[0]?.line ?? 1 }, reason);
}
