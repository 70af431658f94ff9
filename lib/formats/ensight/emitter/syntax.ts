/** The text of a particle emitter file. Each emitter is a point cell, with its time as a field. */

import type { Sink } from "../../../io/sink.ts";
import type { Source } from "../../../io/source.ts";
import { printAscii, printReal, WIDEST_REAL } from "../../../io/text/print_numbers.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { TextWriter } from "../../../io/text/writer.ts";
import { quoted } from "../../../io/wording.ts";
import { nodeCount } from "../../../mesh/blocks.ts";
import { steadyField } from "../../../mesh/fields.ts";
import { listMembers } from "../../../mesh/members.ts";
import { type CellBlock, createMesh, type Mesh } from "../../../mesh/model.ts";

export const RELEASE_TIME = "release_time";

const HEADING = ["Version 1.0", "EnSight Particle Emitter File"];
const LINE_FEED = 10, SPACE = 32;

export function pointOnEachNode(count: number): CellBlock[] {
  return count > 0 ? [{ type: "point1", count, nodes: listMembers({ start: 0, end: count }) }] : [];
}

export async function readEmitters(source: Source): Promise<Mesh> {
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
  await out.text(`${HEADING.join("\n")}\n`);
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
  await out.close();
}
