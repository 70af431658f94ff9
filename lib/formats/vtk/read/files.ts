/** Opens files, and reads a dataset from one, or from the pieces that a parallel file names. */

import { headOf } from "../../../codec/sniff.ts";
import type { Source } from "../../../io/source.ts";
import { quoted } from "../../../io/wording.ts";
import { createMesh } from "../../../mesh/model.ts";
import { concatenate } from "./concatenate.ts";
import { readLegacy } from "./legacy.ts";
import type { Dataset, Reading } from "./stored.ts";
import type { XmlElement } from "./xml.ts";
import { XmlArrays } from "./xml_arrays.ts";
import { isDatasetType, readXmlDataset } from "./xml_dataset.ts";
import { encodingOf } from "./xml_encoding.ts";
import { childrenNamed, XmlFile } from "./xml_file.ts";

/** An XML file, or else the source of a legacy one. */
export type VtkFile = XmlFile | Source;

export async function openFile(source: Source): Promise<VtkFile> {
  return /^\s*</.test((await headOf(source)).text) ? XmlFile.open(source) : source;
}

/** Opens the file that an attribute names. */
export async function openNamed(file: XmlFile, element: XmlElement, key: string): Promise<VtkFile> {
  const name = element.attributes.get(key) ?? "";
  const source = name ? await file.source.sibling(name) : undefined;
  if (source && !source.isFolder) return openFile(source);
  throw await file.error(element, `it names the file ${quoted(name)}, which does not exist`);
}

export async function readDataset(file: VtkFile, reading: Reading): Promise<Dataset> {
  const isParallel = file instanceof XmlFile && file.type[0] === "P" &&
    isDatasetType(file.type.slice(1));
  if (!isParallel) return readSerial(file, reading);
  const pieces: Dataset[] = [];
  for (const piece of childrenNamed(await file.body(), "Piece")) {
    pieces.push(await readSerial(await openNamed(file, piece, "Source"), reading));
  }
  const own = await ownData(file, reading);
  const fieldData = pieces[0]?.fieldData.length ? pieces[0].fieldData : own.fieldData;
  const mesh = await concatenate(pieces.map(({ mesh }) => mesh), file.source);
  return { source: file.source, mesh, fieldData };
}

async function readSerial(file: VtkFile, reading: Reading): Promise<Dataset> {
  if (!(file instanceof XmlFile)) return readLegacy(file, reading);
  if (isDatasetType(file.type)) return readXmlDataset(file, reading);
  const expected = "UnstructuredGrid, PolyData, StructuredGrid, RectilinearGrid or ImageData";
  throw await file.error(file.root, `expected the type ${expected}, found ${quoted(file.type)}`);
}

/** The field data of a file that has no points or cells of its own. */
export async function ownData(file: XmlFile, reading: Reading): Promise<Dataset> {
  const arrays = new XmlArrays(file, await encodingOf(file, reading.warn));
  const fieldData = await arrays.fieldData();
  const mesh = createMesh({ nodes: { xyz: new Float64Array(0) }, extras: arrays.extras });
  return { source: file.source, fieldData, mesh };
}
