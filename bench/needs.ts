/** What the cases need on the machine, and how to install it. */

import { existsSync } from "node:fs";
import { findProgram, PEERS } from "./peers.ts";
import { execute, Failure, GNU_TIME } from "./process.ts";

const FOAM_PROGRAMS = ["blockMesh", "checkMesh", "foamToEnsight", "foamToVTK", "gmshToFoam"];

function canImport(module: string): boolean {
  const program = findProgram("python");
  if (!program) return false;
  const script = `import importlib.util as u; print(u.find_spec("${module}") is not None)`;
  return execute([program, "-c", script], Deno.cwd()).stdout === "True";
}

/** Those with no package of Debian's come from conda-forge. */
const NEEDS = {
  "GNU time": { debian: "time", isThere: () => existsSync(GNU_TIME) },
  OpenFOAM: { debian: "openfoam", isThere: () => FOAM_PROGRAMS.every(findProgram) },
  Gmsh: { isThere: () => findProgram("gmsh") !== undefined && canImport("gmsh") },
  meshio: { isThere: () => canImport("meshio") },
  netCDF4: { isThere: () => canImport("netCDF4") },
  SciPy: { isThere: () => canImport("scipy") },
  VTK: { isThere: () => canImport("vtkmodules") && canImport("numpy") },
} as const;

export type Need = keyof typeof NEEDS;

const CONDA_PACKAGES = "python=3.12 meshio vtk gmsh python-gmsh numpy scipy netcdf4";
const CONDA_FOLDER = '"$HOME/.cache/meshpipe/bench"';

/** Fails with all that is missing, and the commands that install it. */
export function requireAll(needs: readonly Need[]): void {
  const missing = [...new Set(needs)].filter((need) => !NEEDS[need].isThere());
  if (missing.length === 0) return;
  const debian = missing.map((need) => NEEDS[need]).flatMap((need) =>
    "debian" in need ? [need.debian] : []
  );
  const lines = [`Cannot find ${missing.join(", ")}`];
  if (debian.length > 0) {
    lines.push("On Debian or Ubuntu, run:", `  sudo apt-get install ${debian.join(" ")}`);
  }
  if (debian.length < missing.length) {
    lines.push(
      `MESHPIPE_PEERS names the peers' conda environment, and is ${
        PEERS ?? "not set"
      }. To make one:`,
      `  micromamba create -y -p ${CONDA_FOLDER} -c conda-forge ${CONDA_PACKAGES}`,
      `  export MESHPIPE_PEERS=${CONDA_FOLDER}`,
    );
  }
  throw new Failure(lines.join("\n"));
}
