/** The cases of the benchmark, in the order in which they run. */

import { ABAQUS, bothWays, EXODUS, NASTRAN, TECPLOT } from "./cae.ts";
import { growth, inspect, mixed, openfoam, poles, series, startup } from "./cases.ts";
import { cgns } from "./cgns.ts";
import { fluent } from "./fluent.ts";
import type { Need } from "./needs.ts";
import { openfoamResults } from "./openfoam_results.ts";
import type { Bench } from "./process.ts";
import { race, ROUTES } from "./race.ts";
import { results } from "./results.ts";
import { slice } from "./slice.ts";
import { steps } from "./steps.ts";
import { WORKLOADS, workloads } from "./workloads.ts";

export interface Case {
  readonly summary: string;
  /** Besides GNU time. */
  readonly needs?: readonly Need[];
  /** What `--only` chooses from, each with what it needs beyond the case. */
  readonly jobs?: ReadonlyMap<string, readonly Need[]>;
  run(bench: Bench): void | Promise<void>;
}

export const CASES: Readonly<Record<string, Case>> = {
  workloads: {
    summary: "Hexahedra, polyhedra, blocks, series and surfaces",
    needs: ["VTK"],
    jobs: new Map(
      Object.entries(WORKLOADS).map(([name, { foam }]) => [name, foam ? ["OpenFOAM"] : []]),
    ),
    run: workloads,
  },
  race: {
    summary: "A box of tetrahedra from format to format",
    needs: ["meshio", "VTK", "Gmsh"],
    jobs: new Map(Object.keys(ROUTES).map((name) => [name, []])),
    run: race,
  },
  fluent: { summary: "Fluent to OpenFOAM and to .vtu", needs: ["VTK", "OpenFOAM"], run: fluent },
  cgns: { summary: "CGNS to .vtu and to itself", needs: ["VTK"], run: cgns },
  abaqus: {
    summary: "Abaqus to and from .vtu",
    needs: ["meshio", "Gmsh"],
    run: (bench) => bothWays(bench, ABAQUS),
  },
  nastran: {
    summary: "Nastran to and from .vtu",
    needs: ["meshio", "Gmsh"],
    run: (bench) => bothWays(bench, NASTRAN),
  },
  exodus: {
    summary: "Exodus to and from .vtu",
    needs: ["meshio", "netCDF4", "VTK"],
    run: (bench) => bothWays(bench, EXODUS),
  },
  tecplot: {
    summary: "Tecplot to and from .vtu",
    needs: ["meshio", "VTK"],
    run: (bench) => bothWays(bench, TECPLOT),
  },
  "openfoam-results": {
    summary: "A solved OpenFOAM case to .pvd",
    needs: ["VTK", "OpenFOAM"],
    run: openfoamResults,
  },
  results: {
    summary: "interpolate beside mapFields, and the steps on fields at two sizes",
    needs: ["OpenFOAM"],
    run: results,
  },
  openfoam: { summary: "UGRID to OpenFOAM", needs: ["OpenFOAM"], run: openfoam },
  steps: { summary: "The steps on meshes at two sizes", needs: ["SciPy"], run: steps },
  mixed: { summary: "A mixed mesh beside a plain one, in each encoding", run: mixed },
  growth: { summary: "Whole jobs at two sizes", run: growth },
  inspect: { summary: "check, diff and view beside a conversion", run: inspect },
  slice: { summary: "A picture of a slice beside a conversion", run: slice },
  poles: { summary: "Many nodes at one place", run: poles },
  series: { summary: "The memory of 200 steps beside that of 2", run: series },
  startup: { summary: "A tiny conversion, the bundle, and --jobs", run: startup },
};
