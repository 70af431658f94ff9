/** Tells the format of an input, loading no more formats than that takes. */

import type { Format } from "../codec/format.ts";
import { detectFormat, headOf } from "../codec/sniff.ts";
import { loadAllFormats, loadCandidates } from "../formats/mod.ts";
import { suffixOf } from "../io/file_names.ts";
import type { Source } from "../io/source.ts";

/**
 * How the files of some formats often start. It only says which to ask before all are loaded, so a
 * format need not be here.
 */
const USUAL_STARTS: Readonly<Record<string, RegExp>> = {
  gambit: /^\s*CONTROL INFO/,
  gmsh: /^\$(?:MeshFormat|NO[DE])/,
  vtk: /^(?:# vtk|<\?xml|<VTKFile)/,
  su2: /^(?:%|NDIME)/,
  fluent: /^\s*\(/,
  tecplot: /^\s*(?:#!TDV|TITLE|VARIABLES)/i,
  nastran: /^(?:\$|BEGIN BULK|(?:NASTRAN|ID|SOL|GRID)\b)/,
  cgns: /^.HDF/,
  exodus: /^(?:CDF|.HDF)/,
  abaqus: /^\*/,
};

/** A format that the file's suffix or start announces, if its content is sure to be that too. */
export async function announcedFormat(source: Source): Promise<Format | undefined> {
  const head = await headOf(source);
  // What is named .csv is read as curves, however it starts.
  const starts = suffixOf(source.fileName, [".csv"]) ? [] : Object.entries(USUAL_STARTS);
  const names = starts.filter(([, start]) => start.test(head.text)).map(([name]) => name);
  // Only a case of OpenFOAM is a folder.
  const candidates = source.isFolder
    ? loadCandidates("", ["openfoam"])
    : loadCandidates(source.fileName, names);
  for await (const format of candidates) {
    if (await format.sniff(head) === "certain") return format;
  }
}

export async function formatOf(source: Source): Promise<Format> {
  const announced = await announcedFormat(source);
  if (announced) return announced;
  await (await import("./data_files.ts")).refuseData(source);
  return detectFormat(await loadAllFormats(), source);
}
