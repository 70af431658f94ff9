/** Where a case keeps its meshes and fields: in folders for regions and for times. */

import type { ReadContext } from "../../codec/format.ts";
import { InputError } from "../../io/errors.ts";
import type { Source } from "../../io/source.ts";
import { listed, printable } from "../../io/wording.ts";
import { MESH_FOLDER, UNREAD_FILES } from "./layout.ts";
import { MeshFolder } from "./read_files.ts";

export const CASE_MARKER = "case.foam";

/** The file that stands for a mesh with no case of its own, such as a region's. */
export const MESH_MARKER = "boundary";

const TIME = /^-?\d[\d.]*(?:e[-+]\d+)?$/;

/** The sets in which checkMesh lists what it finds. It makes them anew each time. */
const CHECK_MESH_SET = new RegExp(
  "^(?:region\\d+|(?:nonManifold|multiRegion|unused|near)Points|(?:short|nonAligned)Edges|" +
    "(?:nonOrtho|skew|warped|concave|wrongOriented|zeroArea|lowQualityTet|lowWeight|lowVolRatio|" +
    "coupled|edge|outOfRange)Faces|upperTriangularFace|(?:highAspectRatio|nonClosed|zeroVolume|" +
    "concave|underdetermined|illegal|zipUp|(?:one|two)InternalFaces?)Cells)(?:\\.gz)?$",
);

/** An output goes where the same folder would be read from. */
export function fileInFolder(path: string, has: (subfolder: string) => boolean): string {
  const [last, parent] = path.split(/[/\\]/).filter((part) => part && part !== ".").reverse();
  if (has("constant")) return CASE_MARKER;
  if (last === "polyMesh") return MESH_MARKER;
  const holdsMesh = has("polyMesh") || last === "constant" || parent === "constant";
  return holdsMesh ? `polyMesh/${MESH_MARKER}` : CASE_MARKER;
}

export function isProcessorFolder(name: string): boolean {
  return /^processors?\d[\d_-]*$/.test(name);
}

/** `path` starts at the case. */
export function isInTimeFolder(path: string): boolean {
  return TIME.test(path.split(/[/\\]/)[0]);
}

/** The region that the path of a polyMesh, or of a file in it, names. */
export function regionOf(path: string): string | undefined {
  return /(?:^|[/\\])constant[/\\]([^/\\]+)[/\\]polyMesh(?:[/\\][^/\\]*)?$/.exec(path)?.[1];
}

export async function namesIn(source: Source, folder: string): Promise<string[]> {
  if (folder === "." && source.list) return source.list();
  // A server has no listing, and asking it for a folder would fetch some page.
  if (/^https?:\/\//i.test(source.name)) return [];
  return (await source.sibling(folder))?.list?.() ?? [];
}

/** In the order of time. */
export async function timeFolders(source: Source): Promise<string[]> {
  return (await namesIn(source, ".")).filter((name) => TIME.test(name) && Number.isFinite(+name))
    .sort((a, b) => +a - +b);
}

export async function regionFolders(source: Source): Promise<string[]> {
  const found: string[] = [];
  for (const name of await namesIn(source, "constant")) {
    if (await source.sibling(`constant/${name}/polyMesh`)) found.push(`constant/${name}`);
  }
  return found;
}

export async function laterMeshFolders(source: Source): Promise<string[]> {
  const found: string[] = [];
  for (const time of await timeFolders(source)) {
    if ((await namesIn(source, `${time}/polyMesh`)).length > 0) found.push(time);
  }
  return found;
}

async function setsOf(source: Source, { place }: MeshFolder): Promise<string[]> {
  return (await namesIn(source, `${place}sets`)).filter((name) => !CHECK_MESH_SET.test(name));
}

export function shown(names: readonly string[]): string {
  return listed(names.map(printable));
}

/** For a case with no mesh in the usual place. */
export async function refuseCase(source: Source): Promise<never> {
  const others = [...await regionFolders(source), ...await laterMeshFolders(source)];
  const advice = others.length > 0
    ? `; name the folder of one of its other meshes: ${shown(others)}`
    : await source.sibling("system/blockMeshDict")
    ? "; run blockMesh first"
    : "";
  throw new InputError(source.name, undefined, `the case has no ${MESH_FOLDER}/boundary${advice}`);
}

function reporterOfUnread(source: Source, { unread }: ReadContext) {
  return (what: string, names: readonly string[], advice = ""): void => {
    if (names.length > 0) unread(`${source.name} has ${what}: ${shown(names)}${advice}`);
  };
}

/** Reports what lies beside the files of the mesh, and was not read. */
export async function reportUnread(
  source: Source,
  folder: MeshFolder,
  context: ReadContext,
): Promise<void> {
  const passOver = reporterOfUnread(source, context);
  const files: string[] = [];
  for (const name of UNREAD_FILES) if (await folder.file(name)) files.push(name);
  passOver("mesh files that meshpipe does not read", files);
  const sets = await setsOf(source, folder);
  passOver("sets, which are not read", sets, "; setsToZones makes zones of them");
  const maps = (await namesIn(source, folder.place || "."))
    .filter((name) => /Addressing(?:\.gz)?$/.test(name));
  if (maps.length > 0) {
    const message = `the maps to the mesh that this one was split from were not read: ${
      shown(maps)
    }`;
    context.report.note("format.addressing", maps.length, message);
  }
}

export async function reportLaterMeshes(source: Source, context: ReadContext): Promise<void> {
  reporterOfUnread(source, context)(
    "meshes or points that only --fields or --time reads, in its time folders",
    await laterMeshFolders(source),
  );
}

/** Fields and sets go by the order of cells and faces, so those of a replaced mesh go stale. */
export async function warnOfStaleFiles(output: Source): Promise<string | undefined> {
  const mesh = await MeshFolder.find(output);
  if (!mesh) return undefined;
  const region = regionOf(output.name.replace(/[/\\]+$/, ""));
  const root = region === undefined ? output : await output.sibling("../../..") ?? output;
  const filled: string[] = [];
  for (const time of await timeFolders(root)) {
    const name = region === undefined ? time : `${time}/${region}`;
    // The fields that this run writes are hidden files until it ends.
    if ((await namesIn(root, name)).some((file) => !file.startsWith("."))) filled.push(name);
  }
  const hasSets = (await setsOf(output, mesh)).length > 0;
  const warnings = [
    filled.length > 0 &&
    `the case has fields of the mesh that this one replaces, in ${shown(filled)}; ` +
      "those that are not uniform may no longer fit it",
    hasSets && "polyMesh/sets belongs to the mesh that is replaced, and may not fit the new one",
  ];
  return warnings.filter(Boolean).join("; ") || undefined;
}

/** For a case that regions are written into. */
export async function warnOfOtherMeshes(output: Source): Promise<string | undefined> {
  const hasMesh = async (folder: string) =>
    (await namesIn(output, folder)).some((name) => /^boundary(?:\.gz)?$/.test(name));
  const regions: string[] = [];
  // The folders of the new regions are there already, but not their files.
  for (const one of await regionFolders(output)) {
    if (await hasMesh(`${one}/polyMesh`)) regions.push(one);
  }
  const warnings = [
    await hasMesh(MESH_FOLDER) &&
    `the case keeps its ${MESH_FOLDER}, which is read unless --read-set region names others`,
    regions.length > 0 &&
    `the case has regions already: ${shown(regions)}; those that are not replaced stay, as do ` +
      "their fields and constant/regionProperties, which may no longer fit",
  ];
  return warnings.filter(Boolean).join("; ") || undefined;
}
