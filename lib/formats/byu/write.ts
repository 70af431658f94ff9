/** Writes in free format, since the classic columns hold five digits of a real or of an index. */

import type { Sink } from "../../io/sink.ts";
import { printInt, WIDEST_INT } from "../../io/text/print_numbers.ts";
import { TextWriter } from "../../io/text/writer.ts";
import { blockFinder, cellCount, nodeCount, nodeOffset } from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import { forEachMember, sizeOf } from "../../mesh/members.ts";
import type { Field, Group, Mesh } from "../../mesh/model.ts";
import { type VariableFile, writeResults } from "../_shared/results/write.ts";

export const EXTENSIONS: readonly string[] = [".byu", ".g"];

const LINE_FEED = 10, SPACE = 32;

export async function writeByu(mesh: Mesh, sink: Sink): Promise<void> {
  await writeGeometry(mesh, sink);
  const files = mesh.fields.map(variableFile);
  await writeResults(mesh, sink, { extensions: EXTENSIONS, files, writeGeometry });
}

async function writeGeometry(mesh: Mesh, sink: Sink): Promise<void> {
  const parts = partsOf(mesh).filter(({ members }) => sizeOf(members) > 0);
  const numbers = polygonNumbers(mesh, parts);
  const out = new TextWriter(sink);
  await out.intRow(parts.length, nodeCount(mesh), cellCount(mesh), numbers.length);
  let last = 0;
  for (const { members } of parts) await out.intRow(last + 1, last += sizeOf(members));
  await out.reals(mesh.nodes.xyz, 3);
  await out.print(numbers.length, WIDEST_INT + 1, (view, at, from, to) => {
    for (let i = from; i < to; i++) {
      at = printInt(view, at, numbers[i]);
      view.setUint8(at++, numbers[i] < 0 ? LINE_FEED : SPACE);
    }
    return at;
  });
  await out.close();
}

/** The node numbers of the polygons, part by part, with the last of each negated. */
function polygonNumbers(mesh: Mesh, parts: readonly Group[]): Int32Array {
  const numbers = new Int32Array(mesh.blocks.reduce((total, { nodes }) => total + nodes.length, 0));
  const blockOf = blockFinder(mesh);
  let next = 0;
  for (const { members } of parts) {
    forEachMember(members, (cell) => {
      const { block, start } = blockOf(cell);
      const end = nodeOffset(block, cell - start + 1);
      for (let at = nodeOffset(block, cell - start); at < end; at++) {
        numbers[next++] = block.nodes[at] + 1;
      }
      numbers[next - 1] *= -1;
    });
  }
  return numbers;
}

/** A field's place in the list names its files, so no name of a user's comes into a path. */
function variableFile(field: Field, index: number): VariableFile {
  const kind = field.components === 1 ? "scalar" : "vector";
  return {
    suffix: `.${kind === "scalar" ? "scl" : "dis"}${index + 1}`,
    variables: [{ name: field.name, kind }],
    async write(sink, moment) {
      const out = new TextWriter(sink);
      await out.reals(await moment.valuesOf(field), field.components);
      await out.close();
    },
  };
}
