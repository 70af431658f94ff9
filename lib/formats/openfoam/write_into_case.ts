/** Writes fields into a case that has their mesh, in the order of its own cells and faces. */

import type { WriteContext } from "../../codec/format.ts";
import { MeshpipeError } from "../../io/errors.ts";
import type { Sink } from "../../io/sink.ts";
import { quoted } from "../../io/wording.ts";
import { sameMembers } from "../../mesh/members.ts";
import type { CellBlock, Group, Link, Mesh, ScratchBuffer } from "../../mesh/model.ts";
import { sameNumbers } from "../../mesh/util/number_lists.ts";
import { laterMeshFolders, shown, timeFolders } from "./case_folders.ts";
import { cleanName, DEFAULT_REGION, MESH_FOLDER, patchesOf, typeOf } from "./layout.ts";
import { MeshFolder } from "./read_files.ts";
import { readingOf, readPolyMesh } from "./read_mesh.ts";
import { timeFoldersOf, writeFields } from "./write_times.ts";

/** What the reader says of a mesh does not matter to one that stays where it is. */
const QUIETLY = { settings: {}, report: { note() {} }, warn() {}, unread() {} };

export async function writeIntoCase(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const refusal = (reason: string) =>
    new MeshpipeError(`cannot write ${sink.name} with mesh=keep: ${reason}`);
  await sink.close();
  const root = context.folder, folder = root && await MeshFolder.find(root, [`${MESH_FOLDER}/`]);
  if (!folder) throw refusal(`the case has no ${MESH_FOLDER}`);
  const later = await laterMeshFolders(root);
  if (later.length > 0) throw refusal(`the case's mesh changes with time, in ${shown(later)}`);
  const { mesh: kept, cellOf, places } = await readingOf(mesh, folder) ??
    await readPolyMesh(folder, DEFAULT_REGION, QUIETLY);
  const difference = differenceOf(mesh, kept);
  if (difference) {
    throw refusal(
      `the case's mesh differs in ${difference}; read the case, and interpolate the fields onto it`,
    );
  }
  const groups = patchesOf(kept), scratch: ScratchBuffer = {};
  const patches = places().patches.map(({ cells, faces }, i) => ({
    group: groups[i],
    cells,
    faces,
  }));
  // Of `0` and `0.000` only one is read, so a new folder would hide the case's own.
  const ownNames = new Map((await timeFolders(root)).toReversed().map((name) => [+name, name]));
  for (const { time, name } of timeFoldersOf(mesh)) {
    const place = `${ownNames.get(+name) ?? name}/`;
    await writeFields({ mesh, patches, time, cellOf }, place, sink, context, scratch);
  }
}

/** Groups and links count too, since a change to one would not reach the case. */
function differenceOf(mesh: Mesh, kept: Mesh): string | undefined {
  if (!sameNumbers(mesh.nodes.xyz, kept.nodes.xyz)) return "its nodes";
  const { blocks } = kept;
  const isSame = (block: CellBlock, i: number) => isSameBlock(block, blocks[i]);
  if (mesh.blocks.length !== blocks.length || !mesh.blocks.every(isSame)) return "its cells";
  const [ours, theirs] = [mesh, kept].map(({ groups }) => Map.groupBy(groups, keyOf));
  const isIn = (others: typeof ours) => (group: Group) =>
    others.get(keyOf(group))?.some(({ members }) => sameMembers(members, group.members));
  const odd = mesh.groups.find((one) => !isIn(theirs)(one)) ??
    kept.groups.find((one) => !isIn(ours)(one));
  if (odd) return `the group ${quoted(odd.name ?? "")}`;
  const isKept = ({ nodes, masters }: Link) =>
    kept.links.some((link) => sameNumbers(nodes, link.nodes) && sameNumbers(masters, link.masters));
  return mesh.links.every(isKept) ? undefined : "its periodic links";
}

function keyOf(group: Group): string {
  return `${group.dimension} ${typeOf(group)} ${cleanName(group.name ?? "")}`;
}

function isSameBlock(a: CellBlock, b: CellBlock): boolean {
  const listsOf = (block: CellBlock) => [
    block.nodes,
    ..."offsets" in block ? [block.offsets] : [],
    ..."cellFaces" in block ? [block.cellFaces] : [],
  ];
  return a.type === b.type && listsOf(a).every((list, i) => sameNumbers(list, listsOf(b)[i]));
}
