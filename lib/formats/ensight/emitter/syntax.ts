/** The text of a particle emitter file. Each emitter is a point cell, with its time as a field. */

import type { ReadContext } from "../../../codec/format.ts";
import type { Sink } from "../../../io/sink.ts";
import { decodeText, readBytes, type Source } from "../../../io/source.ts";
import { printAscii, printReal, WIDEST_REAL } from "../../../io/text/print_numbers.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { TextWriter } from "../../../io/text/writer.ts";
import { quoted } from "../../../io/wording.ts";
import { nodeCount } from "../../../mesh/blocks.ts";
import { steadyField } from "../../../mesh/fields.ts";
import { listMembers } from "../../../mesh/members.ts";
import { type CellBlock, createMesh, type Mesh } from "../../../mesh/model.ts";
import { END_MARK, END_NOTICE, missingEndMark } from "../../_shared/end_mark.ts";

export const RELEASE_TIME = "release_time";

const HEADING = ["Version 1.0", "EnSight Particle Emitter File"];
/** How much of each end of a file is searched for the comments that show a cut. */
const EDGE_BYTES = 1 << 16;
const LINE_FEED = 10, SPACE = 32;

export function pointOnEachNode(count: number): CellBlock[] {
  return count > 0 ? [{ type: "point1", count, nodes: listMembers({ start: 0, end: count }) }] : [];
}

export async function readEmitters(source: Source, { unread }: ReadContext): Promise<Mesh> {
  const scanner = await Scanner.open(source, { comment: "#", listDirected: true });
  await readHeading(scanner);
  const [coordinates, times]: number[][] = [[], []];
  const stated = new Set<number>();
  const point = new Float64Array(3);
  let time: number | undefined;
  for (let word; (word = (await scanner.peekWord())?.toLowerCase()) !== undefined;) {
    if (word !== "time" && (word !== "emit" || time === undefined)) {
      throw await scanner.unexpected(time === undefined ? "Time" : "Time or Emit");
    }
    await scanner.word();
    if (word === "time") stated.add(time = await scanner.real("the release time"));
    else {
      await scanner.fillRows(point, "r", "x, y and z of an emitter");
      coordinates.push(point[0], point[1], point[2]);
      times.push(time ?? 0);
    }
  }
  const ends = [
    await readBytes(source, 0, EDGE_BYTES),
    await readBytes(source, Math.max(0, source.size - EDGE_BYTES), EDGE_BYTES),
  ];
  const text = ends.map((bytes) => decodeText(bytes)).join("\n");
  const cut = missingEndMark(source.name, text);
  if (cut) unread(cut, "nodes");
  else if (time === undefined && !text.includes(END_MARK)) {
    unread(`${source.name} seems cut short: it has only its heading`, "nodes");
  }
  for (const used of times) stated.delete(used);
  return createMesh({
    nodes: { xyz: Float64Array.from(coordinates) },
    blocks: pointOnEachNode(times.length),
    fields: [steadyField({ name: RELEASE_TIME, on: "node" }, { data: Float64Array.from(times) })],
    extras: stated.size > 0 ? [{ name: "release times that have no emitter" }] : [],
  });
}

async function readHeading(scanner: Scanner): Promise<void> {
  for (const expected of HEADING) {
    await scanner.atEnd();
    const offset = scanner.offset;
    const line = await scanner.nextLine() ?? "";
    if (line.replace(/\s+/g, " ").toLowerCase() !== expected.toLowerCase()) {
      throw await scanner.error(`expected ${quoted(expected)}, found ${quoted(line)}`, offset);
    }
  }
}

/** The emitters keep their order, so a time is stated wherever it changes. */
export async function writeEmitters(mesh: Mesh, sink: Sink): Promise<void> {
  const { xyz } = mesh.nodes;
  const { data: times } = await mesh.fields[0].load(0);
  const out = new TextWriter(sink);
  await out.text(`${[...HEADING, END_NOTICE].join("\n")}\n`);
  await out.print(nodeCount(mesh), 4 * (WIDEST_REAL + 4), (view, at, from, to) => {
    for (let node = from; node < to; node++) {
      if (times[node] !== times[node - 1]) {
        at = printReal(view, printAscii(view, at, "#\nTime "), times[node]);
        view.setUint8(at++, LINE_FEED);
      }
      at = printAscii(view, at, "Emit");
      for (let axis = 0; axis < 3; axis++) {
        view.setUint8(at, SPACE);
        at = printReal(view, at + 1, xyz[3 * node + axis]);
      }
      view.setUint8(at++, LINE_FEED);
    }
    return at;
  });
  await out.text(`${END_MARK}\n`);
  await out.close();
}
