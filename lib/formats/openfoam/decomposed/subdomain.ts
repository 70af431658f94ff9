/** The mesh of one processor, as the lists that its files hold. */

import type { FaceList } from "../../../codec/kit/face_mesh/face_list.ts";
import { bytesSource, type Source } from "../../../io/source.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { greatest } from "../read_cells.ts";
import { FaceStream } from "../read_faces.ts";
import { MeshFolder, type Patch } from "../read_files.ts";

export interface Subdomain {
  readonly folder: MeshFolder;
  readonly xyz: Float64Array;
  readonly faces: FaceList;
  readonly owner: Int32Array;
  /** Of the internal faces, which come first. */
  readonly neighbour: Int32Array;
  readonly cellCount: number;
  readonly patches: readonly Patch[];
}

/** A polyMesh of files that are open already, by their names. */
export function folderOfFiles(
  name: string,
  files: ReadonlyMap<string, Source | undefined>,
): MeshFolder {
  const input = bytesSource(new Uint8Array(0), name, (file) => Promise.resolve(files.get(file)));
  return MeshFolder.at(input, "", new Map());
}

export async function readSubdomain(folder: MeshFolder): Promise<Subdomain> {
  const xyz = await folder.points();
  const stream = await FaceStream.open(folder, xyz.length / 3);
  const { count } = stream;
  const [offsets, owner] = [new Int32Array(count + 1), new Int32Array(count)];
  const [nodes, neighbour] = [new IntList(4 * count), new IntList(count)];
  for await (const run of stream.runs()) {
    const own = run.faces.offsets;
    for (let i = 1; i < own.length; i++) offsets[run.first + i] = nodes.length + own[i];
    append(nodes, run.faces.nodes);
    append(neighbour, run.neighbour);
    owner.set(run.owner, run.first);
  }
  return {
    folder,
    xyz,
    faces: { offsets, nodes: nodes.toArray() },
    owner,
    neighbour: neighbour.toArray(),
    cellCount: Math.max(greatest(owner), greatest(neighbour.toArray())) + 1,
    patches: await folder.patches({ start: neighbour.length, end: count }),
  };
}

function append(list: IntList, values: Int32Array): void {
  list.reserve(values.length);
  list.data.set(values, list.length);
  list.length += values.length;
}
