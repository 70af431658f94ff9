/** Joins the meshes that the processors have at one time. */

import type { ReadContext } from "../../../codec/format.ts";
import type { FaceList } from "../../../codec/kit/face_mesh/face_list.ts";
import type { Source } from "../../../io/source.ts";
import { counted } from "../../../io/wording.ts";
import type { Range } from "../../../mesh/model.ts";
import { MESH_FILES } from "../layout.ts";
import { scatter } from "../read_field.ts";
import { binaryFile, binaryList, type Content, joinFaces, meshFiles } from "./mesh_files.ts";
import { ADDRESSING_FILES, joinedNumbering, type Numbering, storedNumbering } from "./numbering.ts";
import { type Layout, layoutOf } from "./patches.ts";
import type { Processors } from "./processors.ts";
import { folderOfFiles, readSubdomain, type Subdomain } from "./subdomain.ts";

/** What it takes to join fields. It is small beside the faces, which are not kept. */
export interface Decomposition extends Numbering, Layout {
  /** For each processor. */
  readonly internalCounts: readonly number[];
  /** The faces from `internalCount` on. */
  readonly boundary: FaceList;
}

export interface JoinedMesh {
  readonly decomposition: Decomposition;
  readonly files: ReadonlyMap<string, Content>;
}

const NEEDED_FILES = MESH_FILES.filter((name) => !name.endsWith("Zones"));

/** `pathOf` gives the path of each file of the mesh within a processor's folder. */
export async function joinMesh(
  processors: Processors,
  pathOf: (file: string) => string,
  { report }: ReadContext,
): Promise<JoinedMesh> {
  const files = new Map<string, (Source | undefined)[]>();
  for (const name of [...MESH_FILES, ...ADDRESSING_FILES]) {
    const path = pathOf(name);
    files.set(
      name,
      await (NEEDED_FILES.includes(name) ? processors.neededFiles(path) : processors.files(path)),
    );
  }
  const subdomains: Subdomain[] = [];
  for (let i = 0; i < processors.count; i++) {
    const own = new Map(Array.from(files, ([name, sources]) => [name, sources[i]]));
    subdomains.push(await readSubdomain(folderOfFiles(own.get("faces")!.name, own)));
  }
  const layout = await layoutOf(subdomains, processors);
  const stored = await storedNumbering(subdomains, layout);
  if (stored === "incomplete") {
    throw processors.missing(processors.count, "whose cells cellProcAddressing leaves room for");
  }
  if (typeof stored === "string") {
    const why = stored === "absent"
      ? "have no *ProcAddressing"
      : "have *ProcAddressing of another mesh";
    const message = `the processors ${why}, so they were joined through their patches, ` +
      "and the cells are numbered processor after processor";
    report.note("format.addressing", 1, message);
  }
  const numbering = typeof stored === "string" ? await joinedNumbering(subdomains, layout) : stored;
  const whole = joinFaces(subdomains, numbering, layout);
  const made = await meshFiles(subdomains, numbering, layout, whole);
  made.set("points", await joinPoints(subdomains.map(({ xyz }) => () => xyz), numbering));
  const internalCounts = subdomains.map(({ neighbour }) => neighbour.length);
  const boundary = copyOfFaces(whole.faces, { start: layout.internalCount, end: layout.faceCount });
  return { decomposition: { ...numbering, ...layout, internalCounts, boundary }, files: made };
}

function copyOfFaces({ offsets, nodes }: FaceList, { start, end }: Range): FaceList {
  return {
    offsets: offsets.slice(start, end + 1).map((offset) => offset - offsets[start]),
    nodes: nodes.slice(offsets[start], offsets[end]),
  };
}

async function joinPoints(
  loaders: readonly (() => Float64Array | Promise<Float64Array>)[],
  { addressing, pointCount }: Numbering,
): Promise<Content> {
  const xyz = new Float64Array(3 * pointCount);
  for (const [i, load] of loaders.entries()) scatter(xyz, addressing[i].points, await load(), 3);
  return binaryFile("vectorField", binaryList(xyz, 3));
}

/** For points that have moved, while the faces stay. */
export async function joinMovedPoints(
  files: readonly Source[],
  numbering: Numbering,
): Promise<Content> {
  const loaders = files.map((file, i) => async (): Promise<Float64Array> => {
    const folder = folderOfFiles(file.name, new Map([["points", file]]));
    const [xyz, { length }] = [await folder.points(), numbering.addressing[i].points];
    if (xyz.length === 3 * length) return xyz;
    throw folder.error(
      `expected ${counted(length, "point")}, as the mesh has, found ${xyz.length / 3}`,
    );
  });
  return await joinPoints(loaders, numbering);
}
