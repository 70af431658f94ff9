/** Reads the files of one time step: a dataset, the pieces of a parallel one, or blocks of them. */

import { headOf } from "../../../codec/sniff.ts";
import type { Source } from "../../../io/source.ts";
import { listed, quoted } from "../../../io/wording.ts";
import { createMesh, type Mesh } from "../../../mesh/model.ts";
import { concatenate } from "./concatenate.ts";
import { wholeParts } from "./groups.ts";
import { interpret, readManifest, readTime } from "./interpret.ts";
import { readLegacy } from "./legacy.ts";
import type { Dataset, Reading } from "./stored.ts";
import type { XmlElement } from "./xml.ts";
import { XmlArrays } from "./xml_arrays.ts";
import { isDatasetType, readXmlDataset } from "./xml_dataset.ts";
import { encodingOf } from "./xml_encoding.ts";
import { childrenNamed, XmlFile } from "./xml_file.ts";

const COMPOSITE_TYPES = [
  "vtkMultiBlockDataSet",
  "vtkPartitionedDataSet",
  "vtkPartitionedDataSetCollection",
];

/** Elements whose datasets are the pieces of one block, and take its name. */
const PIECE_HOLDERS = ["Piece", "Partitions"];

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

/** Each kind of file may name only simpler kinds, so files cannot name one another in a circle. */
export async function readStep(file: VtkFile, reading: Reading, time?: number): Promise<Mesh> {
  return file instanceof XmlFile && COMPOSITE_TYPES.includes(file.type)
    ? readBlocks(file, reading, time)
    : interpret(await readDataset(file, reading), reading, time);
}

async function readDataset(file: VtkFile, reading: Reading): Promise<Dataset> {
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
async function ownData(file: XmlFile, reading: Reading): Promise<Dataset> {
  const arrays = new XmlArrays(file, await encodingOf(file, reading.warn));
  const fieldData = await arrays.fieldData();
  const mesh = createMesh({ nodes: { xyz: new Float64Array(0) }, extras: arrays.extras });
  return { source: file.source, fieldData, mesh };
}

interface Leaf {
  readonly element: XmlElement;
  /** The names of the blocks around it, and then its own, if it has one. */
  readonly path: readonly string[];
}

function leavesOf(parent: XmlElement, path: readonly string[] = []): Leaf[] {
  return parent.children.flatMap((element) => {
    const name = PIECE_HOLDERS.includes(parent.name) && path.length > 0
      ? ""
      : element.attributes.get("name");
    const own = name ? [...path, name] : path;
    if (element.name === "DataSet") {
      return element.attributes.get("file") ? [{ element, path: own }] : [];
    }
    return element.name === "Block" || PIECE_HOLDERS.includes(element.name)
      ? leavesOf(element, own)
      : [];
  });
}

/** A leaf goes by its own name, or by its whole path where that name is another block's too. */
function leafNames(leaves: readonly Leaf[]): (string | undefined)[] {
  const paths = new Map<string | undefined, Set<string>>();
  for (const { path } of leaves) {
    paths.set(path.at(-1), (paths.get(path.at(-1)) ?? new Set<string>()).add(path.join("/")));
  }
  return leaves.map(({ path }) =>
    paths.get(path.at(-1))?.size === 1 ? path.at(-1) : path.join("/")
  );
}

/** The mesh with a part of that name, unless it has one already. */
export function asBlock(mesh: Mesh, name: string | undefined): Mesh {
  if (!name || mesh.groups.some((group) => group.name === name)) return mesh;
  return { ...mesh, groups: [...wholeParts(mesh, name), ...mesh.groups] };
}

async function readBlocks(file: XmlFile, reading: Reading, givenTime?: number): Promise<Mesh> {
  const leaves = leavesOf(await file.body());
  const own = await ownData(file, reading);
  const blocks: Mesh[] = [];
  // Our own blocks are pieces of one dataset, whose groups are in its arrays.
  if ((await readManifest(own)).origins) {
    for (const { element } of leaves) {
      blocks.push((await readDataset(await openNamed(file, element, "file"), reading)).mesh);
    }
    return interpret({ ...own, mesh: await concatenate(blocks, file.source) }, reading, givenTime);
  }
  const time = givenTime ?? await readTime(own.fieldData);
  const names = leafNames(leaves);
  for (const [i, { element }] of leaves.entries()) {
    const dataset = await readDataset(await openNamed(file, element, "file"), reading);
    blocks.push(asBlock(await interpret(dataset, reading, time), names[i]));
  }
  const outer = new Set(
    leaves.flatMap(({ path }, i) => path.at(-1) === names[i] ? path.slice(0, -1) : []),
  );
  if (outer.size > 0) {
    const shown = listed([...outer].map((name) => quoted(name)));
    reading.report.note(
      "groups.flattened",
      outer.size,
      `groups do not nest, so only the blocks inside ${shown} became groups`,
    );
  }
  const common = await interpret(own, reading, time);
  return concatenate(
    common.fields.length + common.extras.length > 0 ? [common, ...blocks] : blocks,
    file.source,
  );
}
