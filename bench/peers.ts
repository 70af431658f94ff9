/** The command lines of the other programs. */

import { existsSync } from "node:fs";
import { resolve } from "node:path";

/** The folder of the conda environment. Without it, the peers are sought on the PATH. */
export const PEERS: string | undefined = Deno.env.get("MESHPIPE_PEERS") || undefined;

/** A path as the user typed it: `deno task` leaves the folder that it was called in. */
export function fromCaller(path: string): string {
  return resolve(Deno.env.get("INIT_CWD") ?? ".", path);
}

/** Where a program is, if it is among the peers or on the PATH. */
export function findProgram(name: string): string | undefined {
  const folders = [...PEERS ? [`${PEERS}/bin`] : [], ...Deno.env.get("PATH")?.split(":") ?? []];
  return folders.map((folder) => fromCaller(`${folder}/${name}`)).find(existsSync);
}

/** A script of the folder `python`, which leaves no compiled files there. */
export function python(script: string, ...args: string[]): string[] {
  const path = `${import.meta.dirname}/python/${script}.py`;
  return [findProgram("python") ?? "python", "-B", path, ...args];
}

/** `job` is one of those in `by_vtk.py`. */
export function vtk(job: string, input: string, output: string): string[] {
  return python("by_vtk", job, input, output);
}

export function meshio(job: "plain" | "tagged", input: string, output: string): string[] {
  return python("by_meshio", job, input, output);
}

export function gmsh(input: string, output: string, ...flags: string[]): string[] {
  return [findProgram("gmsh") ?? "gmsh", input, "-save", "-v", "1", ...flags, "-o", output];
}
