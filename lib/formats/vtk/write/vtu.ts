/** Writes a .vtu file, or the .vts file of a structured block. */

import { OutputBuffer } from "../../../io/output_buffer.ts";
import type { Sink } from "../../../io/sink.ts";
import { TextWriter } from "../../../io/text/writer.ts";
import type { Style } from "../settings.ts";
import { type OutArray, wholeArray, writeAscii } from "./arrays.ts";
import { xmlCellArrays } from "./cell_arrays.ts";
import type { Content } from "./content.ts";
import { type Block, BlockMaker } from "./xml_blocks.ts";
import { type Attributes, emptyTag, endTag, opening, tag } from "./xml_text.ts";

function attributesOf({ type, name, components }: OutArray): Attributes {
  return { type, Name: name, NumberOfComponents: components === 1 ? undefined : components };
}

async function writeAsciiArray(
  out: TextWriter,
  depth: number,
  array: OutArray,
  attributes?: Attributes,
): Promise<void> {
  await out.text(
    tag(depth, "DataArray", { ...attributesOf(array), ...attributes, format: "ascii" }),
  );
  await writeAscii(out, array);
  await out.text(endTag(depth, "DataArray"));
}

/** Always as text: it is small, and people read the groups' numbers there. */
export async function writeFieldData(
  out: TextWriter,
  depth: number,
  arrays: readonly OutArray[],
): Promise<void> {
  if (arrays.length === 0) return;
  await out.text(tag(depth, "FieldData"));
  for (const array of arrays) {
    const NumberOfTuples = array.length / array.components;
    await writeAsciiArray(out, depth + 1, array, { NumberOfTuples });
  }
  await out.text(endTag(depth, "FieldData"));
}

/** Names the first vector and the first tensor, which VTK's filters then take unasked. */
function activeArrays(arrays: readonly OutArray[]): Attributes {
  const first = (wanted: OutArray["role"]) => arrays.find(({ role }) => role === wanted)?.name;
  return { Vectors: first("Vectors"), Tensors: first("Tensors") };
}

/** Returns a function that writes one file after another, through the same buffers. */
export function vtuWriter(style: Style): (content: Content, sink: Sink) => Promise<void> {
  let maker: BlockMaker | undefined;
  return (content, sink) => {
    maker ??= new BlockMaker(new OutputBuffer(sink), style);
    maker.out.sink = sink;
    return writeVtu(content, maker);
  };
}

async function writeVtu(content: Content, maker: BlockMaker): Promise<void> {
  const { xyz, blocks, gridSize, arrays } = content;
  const { style } = maker;
  const out = new TextWriter(maker.out);
  const sections = Object.entries({
    PointData: arrays.node,
    CellData: arrays.cell,
    Points: [wholeArray("Points", "Float64", xyz, 3)],
    ...!gridSize && { Cells: xmlCellArrays(blocks, xyz.length / 3, style.wedges) },
  });
  const appended = await planAppended(style.appended ? sections.flatMap(([, a]) => a) : [], maker);

  const compressor = style.compressed ? "vtkZLibDataCompressor" : undefined;
  const type = gridSize ? "StructuredGrid" : "UnstructuredGrid";
  const Extent = gridSize?.map((nodes) => `0 ${nodes - 1}`).join(" ");
  await out.text(opening(type, { header_type: "UInt64", compressor }, { WholeExtent: Extent }));
  await writeFieldData(out, 2, arrays.global);
  const NumberOfCells = blocks.reduce((total, { count }) => total + count, 0);
  const counts = Extent ? { Extent } : { NumberOfPoints: xyz.length / 3, NumberOfCells };
  // The tags between two arrays' data go out together, since a .vtm may have very many files.
  let text = tag(2, "Piece", counts);
  for (const [name, section] of sections) {
    text += tag(3, name, activeArrays(section));
    for (const array of section) {
      const offset = appended.get(array)?.offset;
      if (offset !== undefined) {
        text += emptyTag(4, "DataArray", { ...attributesOf(array), format: "appended", offset });
        continue;
      }
      await out.text(text);
      await writeInline(out, array, maker);
      text = "";
    }
    text += endTag(3, name);
  }
  await out.text(text + endTag(2, "Piece") + endTag(1, type));
  if (style.appended) {
    const encoding = style.encoding === "binary" ? "raw" : "base64";
    await out.text(`${tag(1, "AppendedData", { encoding })}   _`);
    for (const { block } of appended.values()) await block.write();
    await out.text(`\n${endTag(1, "AppendedData")}`);
  }
  await out.text(endTag(0, "VTKFile"));
  await out.close();
}

/**
 * The last array comes first. meshio rewrites each offset in turn and finds the next by its value,
 * so in the other order it can mistake an array that it has rewritten for the next.
 */
async function planAppended(
  arrays: OutArray[],
  maker: BlockMaker,
): Promise<Map<OutArray, { block: Block; offset: number }>> {
  const plan = new Map<OutArray, { block: Block; offset: number }>();
  let offset = 0;
  for (const array of arrays.reverse()) {
    const block = await maker.block(array);
    plan.set(array, { block, offset });
    offset += block.length;
  }
  return plan;
}

async function writeInline(out: TextWriter, array: OutArray, maker: BlockMaker): Promise<void> {
  if (maker.style.encoding === "ascii") return writeAsciiArray(out, 4, array);
  await out.text(tag(4, "DataArray", { ...attributesOf(array), format: "binary" }));
  await (await maker.block(array)).write();
  await out.text(`\n${endTag(4, "DataArray")}`);
}
