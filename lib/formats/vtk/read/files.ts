/** Opens files, and reads a dataset from one, or from the pieces that a parallel file names. */

import { headOf } from "../../../codec/sniff.ts";
import type { Source } from "../../../io/source.ts";
import { quoted } from "../../../io/wording.ts";
import { cellCount, nodeCount } from "../../../mesh/blocks.ts";
import { createMesh, type Extra, type Mesh } from "../../../mesh/model.ts";
import { sameNumbers } from "../../../mesh/util/number_lists.ts";
import { concatenate } from "./concatenate.ts";
import { type Dataset, type Reading, type SizedArray, skipped } from "./stored.ts";
import type { XmlElement } from "./xml.ts";
import { XmlArrays } from "./xml_arrays.ts";
import { isDatasetType, readXmlDataset } from "./xml_dataset.ts";
import { encodingOf } from "./xml_encoding.ts";
import { childrenNamed, XmlFile } from "./xml_file.ts";

/** An XML file, or else the source of a legacy one. */
export type VtkFile = XmlFile | Source;

export async function openFile(source: Source, reading: Reading): Promise<VtkFile> {
  return /^\s*</.test((await headOf(source)).text) ? XmlFile.open(source, reading) : source;
}

/** Opens the file that an attribute names. */
export async function openNamed(
  file: XmlFile,
  element: XmlElement,
  key: string,
  reading: Reading,
): Promise<VtkFile> {
  const name = element.attributes.get(key) ?? "";
  const source = name ? await file.source.sibling(name) : undefined;
  if (source && !source.isFolder) return openFile(source, reading);
  throw await file.error(element, `it names the file ${quoted(name)}, which does not exist`);
}

export async function readDataset(file: VtkFile, reading: Reading): Promise<Dataset> {
  const isParallel = file instanceof XmlFile && file.type[0] === "P" &&
    isDatasetType(file.type.slice(1));
  if (!isParallel) return readSerial(file, reading);
  const pieces: Dataset[] = [];
  for (const piece of childrenNamed(await file.body(), "Piece")) {
    pieces.push(await readSerial(await openNamed(file, piece, "Source", reading), reading));
  }
  const own = await ownData(file, reading);
  const mesh = await concatenate(pieces.map(({ mesh }) => mesh), file.source);
  await checkDeclaredArrays(file, mesh, reading);
  return withFieldData(file.source, mesh, [...pieces, own], own.mesh.extras);
}

/** A parallel file lists the arrays that its pieces have. */
async function checkDeclaredArrays(file: XmlFile, mesh: Mesh, { unread }: Reading): Promise<void> {
  const found = new Set(mesh.fields.map(({ on, name }) => `${on} ${name}`));
  for (const [section, on] of [["PPointData", "node"], ["PCellData", "cell"]]) {
    if ((on === "node" ? nodeCount : cellCount)(mesh) === 0) continue;
    for (const { attributes } of childrenNamed(await file.body(), section)[0]?.children ?? []) {
      const name = attributes.get("Name");
      if (!name || attributes.get("type") === "String" || found.has(`${on} ${name}`)) continue;
      unread(`${file.source.name} lists the array ${quoted(name)}, which no piece has`, "fields");
    }
  }
}

/** One dataset with the field data of several files. Of arrays of one name, the first is kept. */
export async function withFieldData(
  source: Source,
  mesh: Mesh,
  files: readonly Dataset[],
  extras: readonly Extra[],
): Promise<Dataset> {
  const valuesOf = (array: SizedArray) => array.read(Float64Array, array.rows * array.components);
  const firsts = new Map<string, SizedArray>();
  const fieldData: SizedArray[] = [];
  const differing = new Set<string>();
  for (const file of files) {
    const known = fieldData.length;
    for (const array of file.fieldData) {
      const first = firsts.get(array.name);
      if (!first) fieldData.push(array);
      else if (!sameNumbers(await valuesOf(first), await valuesOf(array))) {
        differing.add(array.name);
      }
    }
    for (const array of fieldData.slice(known)) firsts.set(array.name, array);
  }
  const others = [...differing]
    .map((name) => skipped(`the other pieces' values of the field data ${quoted(name)}`));
  return { source, fieldData, mesh: { ...mesh, extras: [...mesh.extras, ...extras, ...others] } };
}

async function readSerial(file: VtkFile, reading: Reading): Promise<Dataset> {
  if (!(file instanceof XmlFile)) return (await import("./legacy.ts")).readLegacy(file, reading);
  if (isDatasetType(file.type)) return readXmlDataset(file, reading);
  const expected = "UnstructuredGrid, PolyData, StructuredGrid, RectilinearGrid or ImageData";
  throw await file.error(file.root, `expected the type ${expected}, found ${quoted(file.type)}`);
}

/** The field data of a file that has no points or cells of its own. */
export async function ownData(file: XmlFile, reading: Reading): Promise<Dataset> {
  const arrays = new XmlArrays(file, await encodingOf(file, reading));
  const fieldData = await arrays.fieldData();
  const mesh = createMesh({ nodes: { xyz: new Float64Array(0) }, extras: arrays.extras });
  return { source: file.source, fieldData, mesh };
}
