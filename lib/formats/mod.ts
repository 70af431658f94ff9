/** Every format. Adding one is a folder and a line here. */

import type { Format } from "../codec/format.ts";
import { suffixOf } from "../io/file_names.ts";

/** A format's name and suffixes, which let a run load only the formats that it needs. */
type Entry = readonly [name: string, suffixes: string, load: () => Promise<Format>];

// deno-fmt-ignore
const ENTRIES: readonly Entry[] = [
  ["gambit", ".neu", async () => (await import("./gambit/mod.ts")).gambit],
  ["gmsh", ".msh", async () => (await import("./gmsh/mod.ts")).gmsh],
  ["gmf", ".mesh .meshb", async () => (await import("./gmf/mod.ts")).gmf],
  ["ugrid", ".ugrid .ugrid64", async () => (await import("./ugrid/mod.ts")).ugrid],
  ["ensight-gold", ".case .encas", async () => (await import("./ensight/gold/mod.ts")).ensightGold],
  ["ensight6", ".case", async () => (await import("./ensight/six/mod.ts")).ensight6],
  ["ensight5", ".geo", async () => (await import("./ensight/five/mod.ts")).ensight5],
  ["ensight-sos", ".sos", async () => (await import("./ensight/sos/mod.ts")).ensightSos],
  ["ensight-emitter", ".emit", async () => (await import("./ensight/emitter/mod.ts")).ensightEmitter],
  ["plot3d", ".xyz .x .p3d", async () => (await import("./plot3d/mod.ts")).plot3d],
  ["byu", ".byu .g", async () => (await import("./byu/mod.ts")).byu],
  ["fast", ".fgrid", async () => (await import("./fast/mod.ts")).fast],
  ["vtk", ".vtk .vtu .vtm .pvd", async () => (await import("./vtk/mod.ts")).vtk],
  ["su2", ".su2", async () => (await import("./su2/mod.ts")).su2],
  ["openfoam", ".foam .openfoam", async () => (await import("./openfoam/mod.ts")).openfoam],
  ["stl", ".stl", async () => (await import("./stl/mod.ts")).stl],
];

export function loadAllFormats(): Promise<Format[]> {
  return Promise.all(ENTRIES.map(([, , load]) => load()));
}

/** The format of a name if one is given, and otherwise the first with the file's suffix. */
export async function loadFormat(
  name: string | undefined,
  fileName: string,
): Promise<Format | undefined> {
  const entry = ENTRIES.find(([own, suffixes]) =>
    name === undefined ? suffixOf(fileName, suffixes.split(" ")) : own === name.toLowerCase()
  );
  return await entry?.[2]();
}
