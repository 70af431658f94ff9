/** OpenFOAM's polyMesh, in a case that a `.foam` file marks. */

import { onDemand } from "../../codec/fit/on_demand.ts";
import type { Format, Head, Verdict } from "../../codec/format.ts";
import { nameTableName } from "../../codec/name_table.ts";
import { suffixOf } from "../../io/file_names.ts";
import {
  CASE_MARKER,
  fileInFolder,
  isInTimeFolder,
  isProcessorFolder,
  MESH_MARKER,
  regionFolders,
  regionOf,
  warnOfOtherMeshes,
  warnOfStaleFiles,
} from "./case_folders.ts";
import {
  FORMAT,
  keepsMesh,
  MESH_FILES,
  MESH_FOLDER,
  UNREAD_FILES,
  writesRegions,
} from "./layout.ts";
import { MeshFolder } from "./read_files.ts";

const EXTENSIONS = [".foam", ".openfoam"];

/** Any file of the mesh's own folder stands for the mesh too. */
async function sniff({ source, text }: Head): Promise<Verdict> {
  if (source.isFolder) {
    return await MeshFolder.find(source) || await source.sibling("system/controlDict") ||
        source.list?.().some(isProcessorFolder) || (await regionFolders(source)).length > 0
      ? "certain"
      : "no";
  }
  if (suffixOf(source.fileName, EXTENSIONS)) return source.size === 0 ? "certain" : "likely";
  return /^FoamFile\s*\{/m.test(text) ? "likely" : "no";
}

function supersedes(fileName: string, written: readonly string[] = []): string[] {
  const names = [...MESH_FILES, ...UNREAD_FILES, "cells"].flatMap((name) => [name, `${name}.gz`]);
  if (fileName === MESH_MARKER) return names;
  const regions = new Set(written.flatMap((path) => regionOf(path) ?? []));
  if (regions.size > 0) {
    const stale = [
      ...names,
      ...["cell", "face", "point", "boundary"].map((noun) => `${noun}RegionAddressing`),
    ];
    return [...regions].flatMap((region) =>
      stale.map((name) => `constant/${region}/polyMesh/${name}`)
    );
  }
  // That name table would be read with the folder, whichever .foam file the new mesh has.
  return [...names.map((name) => `${MESH_FOLDER}/${name}`), nameTableName(CASE_MARKER)];
}

export const openfoam: Format = {
  name: FORMAT,
  title: "OpenFOAM",
  summary: "A case: linear cells and polyhedra, typed patches, zones, cyclic links and results",
  extensions: EXTENSIONS,
  readOptions: {
    case: {
      help: "Which data to read, where a case has processor folders beside its own",
      values: ["auto", "reconstructed", "decomposed"],
      default: "auto",
    },
    region: { help: "The regions to read, by name or * pattern: fluid,solid*", values: "text" },
  },
  writeOptions: {
    encoding: { help: "How the lists are stored", values: ["ascii", "binary"], default: "ascii" },
    thickness: { help: "Of the one layer that a 2D mesh becomes", values: "text", default: "1" },
    fields: {
      help: "Write fields into time folders; replace also overwrites those that the case has",
      values: ["false", "true", "replace"],
      default: "false",
    },
    mesh: {
      help: "With keep, only fields are written, into a case that has this mesh already",
      values: ["write", "keep"],
      default: "write",
    },
    regions: {
      help: "Write groups of cells as regions with mapped interfaces, and not as cell zones",
      values: ["false", "true"],
      default: "false",
    },
  },
  fileInFolder,
  supersedes,
  protects: (path, { settings }) =>
    settings.fields === "true" && isInTimeFolder(path)
      ? "a time folder of the case; --set fields=replace allows that"
      : undefined,
  warnAboutFolder: (folder, target) =>
    target && writesRegions(target) ? warnOfOtherMeshes(folder) : warnOfStaleFiles(folder),
  sniff,
  read: async (...given) => (await import("./read.ts")).readOpenfoam(...given),
  holds: onDemand(async () => (await import("./holds.ts")).openfoamHolds),
  write: async (mesh, sink, context) =>
    keepsMesh(context)
      ? (await import("./write_into_case.ts")).writeIntoCase(mesh, sink, context)
      : (await import("./write.ts")).writeOpenfoam(mesh, sink, context),
};
