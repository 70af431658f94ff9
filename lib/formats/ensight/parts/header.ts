/** The four lines that start a geometry file, in Gold, 6 and 5 alike. */

import { oneLine, withinBytes } from "../../../codec/names.ts";
import { InputError } from "../../../io/errors.ts";
import { IdIndex } from "../../../mesh/ids.ts";
import type { Extra, Mesh } from "../../../mesh/model.ts";
import { type Encoding, TEXT_BYTES } from "../../_shared/records/encoding.ts";
import { itemCountText } from "../../_shared/records/item_count.ts";
import type { RecordReader } from "../../_shared/records/reader.ts";
import type { RecordWriter } from "../../_shared/records/writer.ts";
import { elementNamed } from "../elements.ts";
import type { Selection } from "./stored.ts";

export type IdMode = "off" | "given" | "assign" | "ignore";

export interface Header {
  readonly title: string;
  /** Nodes are shared only as the file says, so none are to be joined by position. */
  readonly connected: boolean;
  /** No cell is listed in two parts, so cells with the same nodes are distinct. */
  readonly disjoint: boolean;
  /** Meshpipe wrote it. */
  readonly isOwn?: boolean;
  readonly nodeIds: IdMode;
  readonly elementIds: IdMode;
}

/** The second description is the one place for what the format has no words for. */
const SIGNATURE = "Written by meshpipe";
const CONNECTED = "; shared nodes share an id";
const DISJOINT = "; parts do not overlap";

const TITLE = "EnSight description";

/** Two are expected. Real files have a blank line more, or a description less. */
const MOST_DESCRIPTIONS = 6;

const NODE_ID = /^node id\b/i;

export async function readHeader(records: RecordReader): Promise<Header> {
  const descriptions: string[] = [];
  for (;;) {
    const start = records.numbers.offset;
    const line = descriptions.length < MOST_DESCRIPTIONS && await records.description();
    if (line === false || NODE_ID.test(line.replace(/\s+/g, " "))) {
      records.numbers.seek(start);
      break;
    }
    descriptions.push(line);
  }
  const mode = async (noun: string): Promise<IdMode> => {
    const pattern = new RegExp(`^${noun} id (off|given|assign|ignore)`);
    return (await records.expect(pattern, `"${noun} id" and off, given, assign or ignore`))[
      1
    ] as IdMode;
  };
  const signature = descriptions.find((line) => line.startsWith(SIGNATURE)) ?? "";
  return {
    title: descriptions.find((line) => line !== "") ?? "",
    isOwn: signature !== "",
    connected: signature.includes(CONNECTED),
    disjoint: signature.includes(DISJOINT),
    nodeIds: await mode("node"),
    elementIds: await mode("element"),
  };
}

/** A part's description. In ASCII, blank lines are skipped unless a keyword is next. */
export async function readPartName(records: RecordReader): Promise<string> {
  const name = await records.description();
  if (name || !records.scanner) return name;
  const next = await records.keyword();
  records.unread();
  return next === undefined || /^(?:coordinates|block|part)\b/.test(next) || elementNamed(next)
    ? ""
    : records.description();
}

/** A header as it was read, with the encoding that the files beside it have too. */
export interface ReadHeader extends Header {
  readonly encoding: Encoding;
}

export function headerExtra(header: ReadHeader): Extra {
  return { format: "ensight-gold", name: TITLE, value: header, incidental: true };
}

/** The header of the file that a mesh was read from. */
export function headerOf({ extras }: Mesh): ReadHeader | undefined {
  return extras.find(({ name }) => name === TITLE)?.value as ReadHeader | undefined;
}

/** Text that no reader takes for a comment, a blank line or the edge of a time step. */
export function asDescription(text: string): string {
  const line = oneLine(text).replace(/^(?=#|node id|(?:c|fortran) binary)/i, "_").replace(
    /(begin|end) (?=time step)/gi,
    "$1_",
  );
  return withinBytes(line, TEXT_BYTES - 1);
}

export async function writeHeader(out: RecordWriter, header: Header, items: number): Promise<void> {
  await out.line(asDescription(header.title || "Mesh"));
  const claims = (header.connected ? CONNECTED : "") + (header.disjoint ? DISJOINT : "");
  await out.line(asDescription(SIGNATURE + claims + itemCountText(items)));
  await out.line(`node id ${header.nodeIds}`);
  await out.line(`element id ${header.elementIds}`);
}

/**
 * Runs `read` with ids if the header says that the file has them. Some programs declare ids in
 * ASCII and write none, so it runs again without if the numbers end too early. `rowLength` is the
 * count of numbers on a line that has no id.
 */
export async function withDeclaredIds<T>(
  builder: { readonly records: RecordReader; lacksIds: boolean },
  mode: IdMode,
  rowLength: number,
  { report }: Selection,
  read: (hasIds: boolean) => Promise<T>,
): Promise<T> {
  if (mode === "off" || mode === "assign") return read(false);
  const { records } = builder;
  const start = records.numbers.offset;
  try {
    return await read(true);
  } catch (error) {
    if (!records.scanner || records.statesItems || !(error instanceof InputError)) throw error;
    records.numbers.seek(start);
    const firstRow = (await records.scanner.nextLine())?.match(/[-+]?[\d.]+(?:e[-+]?\d+)?/gi);
    records.numbers.seek(start);
    const result = await read(false).catch(() => Promise.reject(error));
    if (await records.numberFollows()) throw error;
    // A cut can leave just as many numbers as a list without ids has.
    builder.lacksIds ||= (rowLength > 1 && firstRow?.length === rowLength) ||
      !await records.numbers.atEnd();
    if (!builder.lacksIds) {
      records.reportCut(
        "its last list lacks either some numbers or the ids that it declares",
        "cells",
      );
    }
    report.note(
      "ids.absent",
      1,
      "the geometry declares ids and leaves them out, so it was read without",
    );
    return result;
  }
}

/** Whether some node is stored twice under one id, so that there is something to join. */
export function sharesNodes({ nodes: { ids } }: Mesh): boolean {
  return ids !== undefined && new IdIndex(ids, ids.length).duplicate >= 0;
}
