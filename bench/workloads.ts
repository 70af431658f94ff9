/** Meshes as solvers and viewers leave them, beside the program that a user would pick instead. */

import { contest, verifyWith } from "./contest.ts";
import { emptyCase, inLinkedCase } from "./foam_case.ts";
import { input } from "./inputs.ts";
import { python, vtk } from "./peers.ts";
import { type Bench, Failure, meshpipe, type Timing } from "./process.ts";

interface Workload {
  readonly job: string;
  /** An input's name. One with no suffix is an OpenFOAM case. */
  readonly from: string;
  /** The output's suffix. Without it the job is `check`. */
  readonly to?: string;
  readonly flags?: readonly string[];
  /** How much of the input's cells and volume the output has. */
  readonly share?: number;
  /** An input with the same mesh, where VTK cannot read this one to verify against it. */
  readonly twin?: string;
  readonly target: number;
  /** The job in `by_vtk.py`. */
  readonly vtk?: string;
  /** OpenFOAM's utility. */
  readonly foam?: readonly string[];
}

const FOAM_TO_VTU = { to: ".vtu", vtk: "first-block", foam: ["foamToVTK", "-constant"] };
const FOAM_TO_GOLD = { to: ".case", foam: ["foamToEnsight", "-constant"] };
const CHECK = { foam: ["checkMesh"] };
const VTK_TO_VTU = { to: ".vtu", vtk: "as-read" };

export const WORKLOADS: Readonly<Record<string, Workload>> = {
  "hex-ascii-vtu": {
    job: "OpenFOAM hexahedra in text to `.vtu`",
    from: "real/hex-ascii",
    ...FOAM_TO_VTU,
    target: 1.4,
  },
  "hex-vtu": { job: "OpenFOAM hexahedra to `.vtu`", from: "real/hex", ...FOAM_TO_VTU, target: 1.5 },
  "hex-gold": { job: "OpenFOAM hexahedra to Gold", from: "real/hex", ...FOAM_TO_GOLD, target: 2 },
  "poly-vtu": {
    job: "OpenFOAM polyhedra to `.vtu`",
    from: "real/poly",
    ...FOAM_TO_VTU,
    foam: [...FOAM_TO_VTU.foam, "-poly"],
    target: 2,
  },
  "poly-gold": {
    job: "OpenFOAM polyhedra to Gold",
    from: "real/poly",
    ...FOAM_TO_GOLD,
    target: 1.6,
  },
  "hex-check": { job: "`check` of hexahedra", from: "real/hex", ...CHECK, target: 1.5 },
  "poly-check": { job: "`check` of polyhedra", from: "real/poly", ...CHECK, target: 1.4 },
  "msh-foam": {
    job: "MSH 2.2 to OpenFOAM",
    from: "box-v22.msh",
    twin: "box.vtu",
    to: ".foam",
    foam: ["gmshToFoam"],
    target: 7,
  },
  "zlib-read": {
    job: "Reading `.vtu` with zlib",
    from: "real/zlib.vtu",
    ...VTK_TO_VTU,
    target: 1.8,
  },
  "zlib-write": {
    job: "Writing `.vtu` with zlib",
    from: "box.vtu",
    to: ".vtu",
    flags: ["--set", "compression=zlib"],
    vtk: "compress",
    target: 3,
  },
  "series": {
    job: "Gold of 8 parts and 20 steps to `.pvd`",
    from: "real/series.case",
    to: ".pvd",
    vtk: "series",
    target: 2.5,
  },
  "series-part": {
    job: "One part of that series to `.pvd`",
    from: "real/series.case",
    to: ".pvd",
    flags: ["--keep", "zone3"],
    share: 1 / 8,
    vtk: "series-part",
    target: 3.5,
  },
  "plot3d-joined": {
    job: "200 PLOT3D blocks, joined, to `.vtu`",
    from: "real/blocks.xyz",
    to: ".vtu",
    vtk: "weld",
    target: 1.3,
  },
  "plot3d-apart": {
    job: "200 PLOT3D blocks, apart, to `.vtm`",
    from: "real/blocks.xyz",
    to: ".vtm",
    flags: ["--read-set", "connect=false"],
    vtk: "as-read",
    target: 1.3,
  },
  "stl-binary": {
    job: "Binary STL to `.vtu`",
    from: "real/binary.stl",
    ...VTK_TO_VTU,
    target: 2.5,
  },
  "stl-text": { job: "STL in text to `.vtu`", from: "real/text.stl", ...VTK_TO_VTU, target: 2.7 },
};

/** A fault that `check` finds is an answer too, though it exits with 1. */
function check(source: string): string[] {
  return ["sh", "-c", '"$@" || [ $? = 1 ]', "sh", ...meshpipe("check", source, "--json")];
}

/** The worst face is found only by measuring all of them. */
export function verifyVerdict(ours: string, checkMesh: string): void {
  const found = ours ? JSON.parse(ours).quality?.nonOrthogonality?.max : undefined;
  const right = Number(/non-orthogonality Max: (\S+)/.exec(checkMesh)?.[1]);
  if (!(Math.abs(found - right) < 0.01)) {
    throw new Failure(`The output is wrong: a non-orthogonality of ${found} in place of ${right}`);
  }
}

function run(bench: Bench, name: string, workload: Workload): void {
  const { job, from, to, flags = [], share = 1, twin, target, foam } = workload;
  const path = input(bench, from), isCase = !from.includes(".");
  const source = isCase ? `${path}/case.foam` : path, output = bench.path(`out/a${to}`);
  const original = twin ? input(bench, twin) : source;
  const peers: Record<string, string[]> = {};
  if (workload.vtk) peers.VTK = vtk(workload.vtk, source, output);
  if (foam) {
    peers[foam[0]] = isCase
      ? inLinkedCase([`${path}/system`, `${path}/constant`], foam)
      : inLinkedCase([bench.path("empty/system")], [...foam, source]);
  }
  contest(bench, {
    name,
    job,
    group: "Meshes that users bring",
    target,
    ours: to ? meshpipe("convert", source, output, ...flags) : check(source),
    peers,
    verify({ printed }: Timing, { checkMesh }: Readonly<Record<string, Timing>>): void {
      if (to) verifyWith(bench, python("verify_size", original, output, String(share)));
      else verifyVerdict(printed, checkMesh.printed);
    },
  });
}

export function workloads(bench: Bench): void {
  emptyCase(bench.path("empty"), "binary");
  bench.eachJob(WORKLOADS, (name, workload) => run(bench, name, workload));
}
