import type { ReadContext } from "../../codec/format.ts";
import { asOptions, type Encoding } from "../../codec/kit/encoding.ts";
import { readParts } from "../../codec/kit/read_parts.ts";
import { isText, withoutStrayText } from "../../codec/kit/stray_text.ts";
import { FLOAT32 } from "../../codec/rounding.ts";
import type { BinaryOutputLayout } from "../../io/binary/writer.ts";
import { InputError } from "../../io/errors.ts";
import type { NumberReader } from "../../io/number_reader.ts";
import { readBytes, type Source } from "../../io/source.ts";
import { type CellBlock, createMesh, type Mesh } from "../../mesh/model.ts";
import { type GridCounts, openNumbers, readOptionalRecords } from "../_shared/aflr.ts";
import { checkLastNode } from "../_shared/last_node.ts";
import { scatter } from "../plot3d/arrays.ts";
import { detectEncoding } from "./layout.ts";

export async function readFast(file: Source, context: ReadContext): Promise<Mesh> {
  const source = await withoutStrayText(file, context);
  const encoding = await chooseEncoding(source, context);
  const reader = await openNumbers(source, binaryLayout(encoding));
  const counts: GridCounts = {
    nodes: await reader.count("rrr", "nodes"),
    faces: await reader.count("iiii", "triangles"),
    solids: await reader.count("iiii", "tetrahedra"),
  };
  const precision = encoding.precision === "single" ? FLOAT32.error : undefined;
  const mesh = { ...await readGrid(reader, counts), precision };
  const block = mesh.blocks.find(({ type }) => type === "tetra4");
  if (block && encoding.encoding === "ascii" && await reader.atEnd()) {
    await checkLastNode(source, mesh, { block, index: block.count - 1, corner: 3 }, context);
  }
  return readOptionalRecords(reader, mesh, counts, "fast");
}

async function chooseEncoding(
  source: Source,
  { settings, report }: ReadContext,
): Promise<Encoding> {
  const { encoding, endian, precision } = settings;
  if (encoding ? encoding === "ascii" : isText(await readBytes(source, 0, 256))) {
    return { encoding: "ascii" };
  }
  if (encoding && endian && precision) return { encoding, endian, precision };
  const found = (await detectEncoding(source, settings))?.encoding;
  if (!found) {
    const reason = "the counts fit none of FAST's binary layouts, so the file is cut short or is " +
      "no FAST grid; --read-set names the encoding, endian and precision";
    throw new InputError(source.name, { byte: 0 }, reason);
  }
  report.note("format.layout", 1, `${source.name} has the layout ${asOptions(found)}`);
  return found;
}

function binaryLayout({ encoding, endian, precision }: Encoding): BinaryOutputLayout | undefined {
  if (encoding === "ascii") return undefined;
  const [littleEndian, fortran] = [endian === "little", encoding === "fortran"];
  return { littleEndian, fortran, intBytes: 4, realBytes: precision === "single" ? 4 : 8 };
}

async function readGrid(reader: NumberReader, counts: GridCounts): Promise<Mesh> {
  const { nodes, faces: triangles, solids: tets } = counts;
  const xyz = new Float64Array(3 * nodes);
  for (const [axis, letter] of [..."xyz"].entries()) {
    const take = (batch: Float64Array, _: number, first: number) =>
      scatter(batch, xyz, 3 * first + axis, 3);
    await reader.rows(nodes, "r", `${letter} coordinates`, take);
  }
  const faces = await reader.nodeIndices(3 * triangles, nodes, "the nodes of the triangles");
  const groups = await readParts(reader, 2, 0, triangles, "the tags of the triangles");
  const solids = await reader.nodeIndices(4 * tets, nodes, "the nodes of the tetrahedra");
  const blocks: CellBlock[] = [
    { type: "triangle3", count: triangles, nodes: faces },
    { type: "tetra4", count: tets, nodes: solids },
  ];
  return createMesh({ nodes: { xyz }, blocks: blocks.filter(({ count }) => count > 0), groups });
}
