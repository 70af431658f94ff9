/** Reads one time step: a single dataset, or the named blocks of a .vtm file. */

import { listed, quoted } from "../../../io/wording.ts";
import type { Extra, Mesh } from "../../../mesh/model.ts";
import { withBlockNames } from "../block_names.ts";
import { concatenate } from "./concatenate.ts";
import { openNamed, ownData, readDataset, type VtkFile, withFieldData } from "./files.ts";
import { wholeParts } from "./groups.ts";
import { interpret, readManifest, readTime } from "./interpret.ts";
import { type Dataset, type Reading, skipped } from "./stored.ts";
import type { XmlElement } from "./xml.ts";
import { childrenNamed, XmlFile } from "./xml_file.ts";

const COMPOSITE_TYPES = [
  "vtkMultiBlockDataSet",
  "vtkPartitionedDataSet",
  "vtkPartitionedDataSetCollection",
];

/** Elements whose datasets are the pieces of one block, and take its name. */
const PIECE_HOLDERS = ["Piece", "Partitions"];

/** Each kind of file may name only simpler kinds, so files cannot name one another in a circle. */
export async function readStep(file: VtkFile, reading: Reading, time?: number): Promise<Mesh> {
  return file instanceof XmlFile && COMPOSITE_TYPES.includes(file.type)
    ? readBlocks(file, reading, time)
    : interpret(await readDataset(file, reading), reading, time);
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
    if (element.name === "DataSet") return [{ element, path: own }];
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
  const all = leavesOf(await file.body());
  const leaves = all.filter(({ element }) => element.attributes.get("file"));
  const datasetOf = async ({ element }: Leaf, keepsInverted = false) =>
    readDataset(await openNamed(file, element, "file", reading), { ...reading, keepsInverted });
  const own = await ownData(file, reading);
  // Our own blocks are pieces of one dataset, whose groups are in its arrays.
  if ((await readManifest(own)).origins) {
    const pieces: Dataset[] = [];
    for (const leaf of leaves) pieces.push(await datasetOf(leaf, true));
    const mesh = await concatenate(pieces.map(({ mesh }) => mesh), file.source);
    const whole = await withFieldData(file.source, mesh, [own, ...pieces], own.mesh.extras);
    const named = all.map(({ element }) => Object.fromEntries(element.attributes));
    return withBlockNames(await interpret(whole, reading, givenTime), named, reading.unread);
  }
  const blocks: Mesh[] = [];
  const time = givenTime ?? await readTime(own.fieldData);
  const names = leafNames(leaves);
  for (const [i, leaf] of leaves.entries()) {
    blocks.push(asBlock(await interpret(await datasetOf(leaf), reading, time), names[i]));
  }
  noteNesting(leaves, names, reading);
  if (childrenNamed(await file.body(), "DataAssembly").length > 0) {
    const message = "groups do not nest, so the DataAssembly over the blocks was left out";
    reading.report.note("groups.flattened", 1, message);
  }
  const common = await interpret(own, reading, time);
  if (common.fields.length > 0) blocks.unshift({ ...common, extras: [] });
  const mesh = await concatenate(blocks, file.source);
  return { ...mesh, extras: [...mesh.extras, ...common.extras, ...emptyBlocks(all, leaves)] };
}

function noteNesting(
  leaves: readonly Leaf[],
  names: readonly (string | undefined)[],
  { report }: Reading,
): void {
  const outer = new Set(
    leaves.flatMap(({ path }, i) => path.at(-1) === names[i] ? path.slice(0, -1) : []),
  );
  if (outer.size === 0) return;
  const shown = listed([...outer].map((name) => quoted(name)));
  const message = `groups do not nest, so only the blocks inside ${shown} became groups`;
  report.note("groups.flattened", outer.size, message);
}

/** A block with no file has no dimension either, so it cannot be a group. */
function emptyBlocks(all: readonly Leaf[], filled: readonly Leaf[]): Extra[] {
  const known = new Set(["", ...filled.flatMap(({ path }) => [path.join("/"), ...path])]);
  return all.map(({ path }) => path.join("/")).filter((path) => !known.has(path))
    .map((path) => skipped(`the empty block ${quoted(path)}`));
}
