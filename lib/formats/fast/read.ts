import type { ReadContext } from "../../codec/format.ts";
import { asOptions, type Encoding, isText } from "../../codec/kit/encoding.ts";
import { readParts } from "../../codec/kit/read_parts.ts";
import { FLOAT32 } from "../../codec/rounding.ts";
import { openFortranRecords } from "../../io/binary/fortran_records.ts";
import { BinaryReader } from "../../io/binary/reader.ts";
import { InputError } from "../../io/errors.ts";
import type { NumberReader } from "../../io/number_reader.ts";
import { readBytes, type Source } from "../../io/source.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { steadyField } from "../../mesh/fields.ts";
import { type CellBlock, createMesh, type Mesh } from "../../mesh/model.ts";
import { scatter } from "../plot3d/arrays.ts";
import { type Counts, detectEncoding, type OptionalRecord, optionalRecords } from "./layout.ts";

export async function readFast(source: Source, context: ReadContext): Promise<Mesh> {
  const encoding = await chooseEncoding(source, context);
  const reader = await openNumbers(source, encoding);
  const counts: Counts = {
    nodes: await reader.count("rrr", "nodes"),
    triangles: await reader.count("iiii", "triangles"),
    tets: await reader.count("iiii", "tetrahedra"),
  };
  const precision = encoding.precision === "single" ? FLOAT32.error : undefined;
  let mesh: Mesh = { ...await readGrid(reader, counts), precision };
  for (const record of optionalRecords(counts)) {
    if (await reader.atEnd()) break;
    mesh = await addOptional(reader, mesh, record, counts);
  }
  if (await reader.atEnd()) return mesh;
  throw await reader.error(
    "expected the end of the file after the last optional record, found more",
  );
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

/** Writers differ in where records end, so a Fortran file is read as one run of numbers. */
async function openNumbers(
  source: Source,
  { encoding, endian, precision }: Encoding,
): Promise<NumberReader> {
  if (encoding === "ascii") return Scanner.open(source, { listDirected: true });
  const littleEndian = endian === "little";
  const numbers = encoding === "fortran" ? await openFortranRecords(source, littleEndian) : source;
  const realBytes = precision === "single" ? 4 : 8;
  return new BinaryReader(numbers, { littleEndian, intBytes: 4, realBytes });
}

async function readGrid(reader: NumberReader, { nodes, triangles, tets }: Counts): Promise<Mesh> {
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

async function addOptional(
  reader: NumberReader,
  mesh: Mesh,
  { name, on }: OptionalRecord,
  { nodes, triangles, tets }: Counts,
): Promise<Mesh> {
  if (on === "mesh") {
    const value = await reader.int(name);
    return value ? { ...mesh, extras: [{ format: "fast", name, value, indexed: true }] } : mesh;
  }
  if (on === "tets") {
    const zones = await readParts(reader, 3, triangles, tets, name);
    return { ...mesh, groups: [...mesh.groups, ...zones] };
  }
  const what = `${name.replace("_", " ")} values`;
  const field = on === "nodes"
    ? steadyField({ name, on: "node" }, { data: await reader.reals(nodes, what) })
    : steadyField({ name, on: "cell", integer: true }, {
      data: Float64Array.from(await reader.ints(triangles, what)),
      at: { start: 0, end: triangles },
    });
  return { ...mesh, fields: [...mesh.fields, field] };
}
