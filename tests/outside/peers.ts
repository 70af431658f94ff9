// The outside readers. `.ci/run` installs them; a test here fails if one is missing.
import { assert } from "../support/assert.ts";
import { ROOT, runProgram } from "../support/run.ts";

const PEERS = Deno.env.get("MESHPIPE_PEERS");

/** A file of the corpus, as in `corpus("gambit/gmsh-mixed.neu")`. */
export function corpus(name: string) {
  return Deno.realPathSync(new URL(`../shared/corpus/${name}`, ROOT));
}

/** A file of the corpus of Fluent, CGNS, Abaqus, Exodus, Nastran and Tecplot. */
export function caeCorpus(name: string) {
  return Deno.realPathSync(new URL(`../shared/corpus-cae/${name}`, ROOT));
}

/** Runs `cgnscheck` or another of CGNS's tools, CalculiX's `ccx`, or `mystran`. */
export function caeProgram(program: string, args: string[], cwd?: string) {
  const folder = Deno.env.get("MESHPIPE_CAE");
  assert.ok(folder, "Set MESHPIPE_CAE to the environment that has CGNS, CalculiX and MYSTRAN");
  return runProgram(`${folder}/bin/${program}`, args, { cwd });
}

/** Runs a program of the conda environment: `gmsh`, `mmg3d_O3`, `python`. */
export function peer(program: string, args: string[], cwd?: string) {
  assert.ok(PEERS, "Set MESHPIPE_PEERS to the environment that has Gmsh, meshio, VTK and Mmg");
  return runProgram(`${PEERS}/bin/${program}`, args, {
    cwd,
    env: { PYTHONDONTWRITEBYTECODE: "1" },
  });
}

/** Runs a script of this folder, and parses the JSON on its last line. */
export async function python(script: string, args: string[]) {
  const { code, stdout, stderr } = await peer("python", [
    Deno.realPathSync(new URL(script, import.meta.url)),
    ...args,
  ]);
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout.trim().split("\n").at(-1) ?? "");
}

/** Runs `SU2_CFD` on the `flow.cfg` of a folder, and gives its log. */
export async function su2Solver(cwd: string) {
  const folder = Deno.env.get("MESHPIPE_SU2");
  assert.ok(folder, "Set MESHPIPE_SU2 to the environment that has SU2");
  const { code, stdout, stderr } = await runProgram(`${folder}/bin/SU2_CFD`, ["flow.cfg"], { cwd });
  assert.equal(code, 0, stdout + stderr);
  return stdout;
}

/** Runs one of OpenFOAM's programs in a case. */
export function openfoam(program: string, args: string[], cwd: string) {
  return runProgram(program, args, {
    cwd,
    env: { WM_PROJECT_DIR: "/usr/share/openfoam", PWD: cwd },
  });
}
