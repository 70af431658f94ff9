import type { ReadContext } from "../../codec/format.ts";
import { FLOAT32 } from "../../codec/rounding.ts";
import { readBytes, refuseUtf16, type Source } from "../../io/source.ts";
import { counted } from "../../io/wording.ts";
import { unionOf } from "../../mesh/members.ts";
import type { Extra, Group, Mesh, Range } from "../../mesh/model.ts";
import { cellParts } from "../../mesh/tags.ts";
import { addToList } from "../../mesh/util/list_map.ts";
import { binarySize, HEADER_BYTES, OUR_TITLE, type Solid } from "./layout.ts";
import { type BinarySolids, readBinary } from "./read_binary.ts";
import { readText } from "./read_text.ts";

export async function readStl(source: Source, context: ReadContext): Promise<Mesh> {
  const head = await readBytes(source, 0, HEADER_BYTES);
  // A binary file may start with "solid" too. Its size tells, or else a zero in its count.
  const hasBinarySize = binarySize(head) === source.size;
  if (!hasBinarySize) refuseUtf16(source, head);
  if (hasBinarySize || head.includes(0)) return meshOfBinary(await readBinary(source));
  const { mesh, solids, hasColours } = await readText(source, context);
  const extras = hasColours ? [{ name: "the colours of triangles" }] : [];
  return { ...mesh, groups: partsOfSolids(solids), extras };
}

function meshOfBinary({ mesh, solids, attributes, trailingBytes }: BinarySolids): Mesh {
  const isOurs = solids.length === 1 && solids[0].name === OUR_TITLE;
  const extras: Extra[] = [];
  if (attributes.length > 0 && !isOurs) {
    extras.push({ name: "the attributes of triangles (colours or regions)" });
  }
  if (trailingBytes > 0) {
    extras.push({ name: `${counted(trailingBytes, "byte")} after the last triangle` });
  }
  const groups = isOurs ? attributes : solids.length > 1 ? partsOfSolids(solids) : [];
  return { ...mesh, groups, extras, precision: FLOAT32.error };
}

/** Solids of one name are one group. Several with no name are numbered; one alone is no group. */
function partsOfSolids(solids: readonly Solid[]): Group[] {
  const named = new Map<string, Range[]>();
  for (const { name, start, end } of solids) {
    addToList(named, name, { start, end });
  }
  return [...named].flatMap(([name, ranges]): Group[] => {
    if (name) return [{ ...cellParts(2), name, members: unionOf(ranges) }];
    return ranges.length > 1
      ? ranges.map((members, i) => ({ ...cellParts(2), tag: i + 1, members }))
      : [];
  });
}
