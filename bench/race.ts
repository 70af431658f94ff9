/** The race: one shuffled box of tetrahedra with eight groups, from format to format. */

import { contest, verifyWith } from "./contest.ts";
import { LARGE } from "./figures.ts";
import { boxCounts, input } from "./inputs.ts";
import { findProgram, gmsh, meshio, python, vtk } from "./peers.ts";
import { type Bench, Failure, meshpipe } from "./process.ts";

interface Format {
  readonly title: string;
  /** The input's name, which the output gets too. */
  readonly file: string;
  readonly isText?: true;
  /** What chooses it, where the suffix does not. */
  readonly flags?: readonly string[];
  readonly gmshName?: string;
}

const MESH: Format = { title: "`.mesh`", file: "box.mesh", isText: true, gmshName: "mesh" };
const MESHB: Format = { title: "`.meshb`", file: "box.meshb" };
const UGRID: Format = { title: "`.ugrid`", file: "box.ugrid", isText: true };
const LB8: Format = { title: "`.lb8.ugrid`", file: "box.lb8.ugrid" };
const NEU: Format = { title: "`.neu`", file: "box.neu", isText: true, gmshName: "neu" };
const MSH1: Format = {
  title: "MSH 1",
  file: "box-v1.msh",
  isText: true,
  flags: ["--set", "version=1"],
  gmshName: "msh1",
};
const MSH22: Format = { title: "MSH 2.2", file: "box-v22.msh", isText: true };
const MSH41: Format = { title: "MSH 4.1", file: "box-v41.msh", isText: true, gmshName: "msh41" };
const MSH41_BINARY: Format = { title: "binary MSH 4.1", file: "box-v41-binary.msh" };
const GOLD_TEXT: Format = { title: "ASCII Gold", file: "box-ascii.case", isText: true };
const GOLD: Format = { title: "binary Gold", file: "box-binary.case" };
const VTU: Format = { title: "`.vtu`", file: "box.vtu" };

/** Where no peer can write the output, we race one that stops after reading. */
const READER = "VTK, reading only";

type Peer = "meshio" | "Gmsh" | "VTK" | typeof READER;

interface Route {
  readonly from: Format;
  readonly to: Format;
  readonly peers: readonly Peer[];
  /**
   * libMeshb's converter does the route too. No registry has it, so unless it is on the PATH its
   * time is taken as this share of meshio's, as measured side by side.
   */
  readonly transmesh?: number;
}

export const ROUTES: Readonly<Record<string, Route>> = {
  "mesh-meshb": { from: MESH, to: MESHB, peers: ["meshio"], transmesh: 1 },
  "ugrid-meshb": { from: UGRID, to: MESHB, peers: ["meshio"] },
  "neu-lb8": { from: NEU, to: LB8, peers: [READER] },
  "neu-meshb": { from: NEU, to: MESHB, peers: [READER] },
  "asciicase-meshb": { from: GOLD_TEXT, to: MESHB, peers: [READER] },
  "msh22-vtu": { from: MSH22, to: VTU, peers: ["meshio"] },
  "msh41-meshb": { from: MSH41, to: MESHB, peers: ["meshio"] },
  "neu-vtu": { from: NEU, to: VTU, peers: ["VTK"] },
  "asciicase-vtu": { from: GOLD_TEXT, to: VTU, peers: ["VTK"] },
  "meshb-mesh": { from: MESHB, to: MESH, peers: ["meshio"], transmesh: 0.18 },
  "meshb-ugrid": { from: MESHB, to: UGRID, peers: ["meshio"] },
  "msh41b-msh": { from: MSH41_BINARY, to: MSH41, peers: ["meshio", "Gmsh"] },
  "msh1-neu": { from: MSH1, to: NEU, peers: ["Gmsh"] },
  "msh1-mesh": { from: MSH1, to: MESH, peers: ["Gmsh"] },
  "neu-msh1": { from: NEU, to: MSH1, peers: ["Gmsh"] },
  "msh1-msh": { from: MSH1, to: MSH41, peers: ["Gmsh"] },
  "meshb-lb8": { from: MESHB, to: LB8, peers: ["meshio"] },
  "lb8-meshb": { from: LB8, to: MESHB, peers: ["meshio"] },
  "case-meshb": { from: GOLD, to: MESHB, peers: [READER] },
  "lb8-vtu": { from: LB8, to: VTU, peers: ["meshio"] },
  "case-vtu": { from: GOLD, to: VTU, peers: ["VTK"] },
  "vtu-case": { from: VTU, to: GOLD, peers: ["VTK"] },
};

export function targetOf({ from, to, peers }: Route, cells: number): number {
  if (from.isText && to.isText) return 6;
  if (from.isText || to.isText) return peers.includes(READER) ? 2 : 2.5;
  // At the large size, both sides mostly wait for the kernel's fresh pages.
  return cells < LARGE ? 1.3 : 1;
}

function commandOf(peer: Peer, source: string, output: string, to: Format): string[] {
  if (peer === "Gmsh") return gmsh(source, output, "-format", to.gmshName!);
  if (peer === "meshio") return meshio(to === MSH41 ? "plain" : "tagged", source, output);
  return vtk(peer === READER ? "read" : "convert", source, output);
}

function encodingOf({ isText }: Format): string {
  return isText ? "text" : "binary";
}

function run(bench: Bench, name: string, route: Route): void {
  const { from, to, transmesh: share } = route;
  const source = input(bench, from.file), output = bench.path(`out/${to.file}`);
  const transmesh = share ? findProgram("transmesh") : undefined;
  const { nodes, tets } = boxCounts(bench.cells);
  contest(bench, {
    name,
    job: `${from.title[0].toUpperCase()}${from.title.slice(1)} to ${to.title}`,
    group: `Tetrahedra from ${encodingOf(from)} to ${encodingOf(to)}`,
    target: targetOf(route, bench.cells),
    ours: meshpipe("convert", source, output, ...to.flags ?? []),
    peers: {
      ...Object.fromEntries(route.peers.map((peer) => [peer, commandOf(peer, source, output, to)])),
      transmesh: transmesh ? [transmesh, source, output] : undefined,
    },
    estimate: ({ meshio }) =>
      share && !transmesh
        ? { "transmesh, estimated": { seconds: share * meshio.seconds } }
        : undefined,
    checkPeer(peer: string): void {
      if (peer !== READER && bench.bytesIn("out") < 12 * nodes + 16 * tets) {
        throw new Failure(`${peer} wrote too little to hold the mesh`);
      }
    },
    verify: () => verifyWith(bench, python("verify_box", input(bench, MESHB.file), source, output)),
  });
}

export function race(bench: Bench): void {
  bench.eachJob(ROUTES, (name, route) => run(bench, name, route));
}
