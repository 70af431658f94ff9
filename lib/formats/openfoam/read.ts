import type { ReadContext } from "../../codec/format.ts";
import type { Source } from "../../io/source.ts";
import type { Mesh } from "../../mesh/model.ts";
import { refuseCase, regionOf, reportLaterMeshes, reportUnread } from "./case_folders.ts";
import { DEFAULT_REGION, MESH_FOLDER } from "./layout.ts";
import { MeshFolder } from "./read_files.ts";
import { readPolyMesh } from "./read_mesh.ts";
import { listTimes, meshPlace, noteUnreadFields, wantsResults } from "./time_folders.ts";
import { readWholeCase } from "./whole_case.ts";

export async function readOpenfoam(source: Source, context: ReadContext): Promise<Mesh> {
  const folder = await MeshFolder.find(source);
  if (folder && folder.place !== `${MESH_FOLDER}/`) return readMeshFolder(source, folder, context);
  return readWholeCase(source, context, readCase);
}

/**
 * The mesh of one region of a case, or of a processor's folder, with its results if they are asked
 * for. `root` is that folder or a file in it. Every field has every time.
 */
export async function readCase(root: Source, context: ReadContext, region = ""): Promise<Mesh> {
  const times = await listTimes(root, region);
  const folder = await MeshFolder.find(root, [meshPlace("constant", region)]);
  const name = region || DEFAULT_REGION;
  if (wantsResults(context) && times.length > 0 && (folder || times[0].meshFiles.has("faces"))) {
    const { readResults } = await import("./results.ts");
    return readResults({ root, region, regionName: name, times, context });
  }
  const { mesh } = await readPolyMesh(folder ?? await refuseCase(root), name, context);
  if (folder) await reportUnread(root, folder, context);
  if (!region) await reportLaterMeshes(root, context);
  if (!context.fields) noteUnreadFields(times, context);
  if (/^https?:\/\//i.test(root.name) && await root.sibling("0")) {
    const message = "only the mesh of the case was read, since a server does not list its fields";
    context.report.note("fields.unread", 1, message);
  }
  return mesh;
}

/** The input is the folder of a region or a time, a polyMesh, or a file in one. */
async function readMeshFolder(
  source: Source,
  folder: MeshFolder,
  context: ReadContext,
): Promise<Mesh> {
  const region = regionOf(folder.boundaryPath);
  const isInConstant = region !== undefined ||
    /(?:^|[/\\])constant[/\\]polyMesh[/\\][^/\\]*$/.test(folder.boundaryPath);
  if (isInConstant && wantsResults(context)) {
    const root = await source.sibling(`${folder.place}../..${region ? "/.." : ""}`);
    if (root) return readWholeCase(root, context, readCase, region ?? "");
  }
  const { mesh } = await readPolyMesh(folder, region ?? DEFAULT_REGION, context);
  await reportUnread(source, folder, context);
  return mesh;
}
