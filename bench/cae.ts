/** The formats of structural analysis, each to and from `.vtu` beside the peers that can do it. */

import { type Mesh, write } from "../mod.ts";
import { contest } from "./contest.ts";
import { layeredBox } from "./meshes.ts";
import { gmsh, meshio, vtk } from "./peers.ts";
import { type Bench, meshpipe } from "./process.ts";

/** A peer's command for a conversion, or undefined if it cannot do that one. */
type Peer = (input: string, output: string) => string[] | undefined;

interface Format {
  readonly title: string;
  readonly suffix: string;
  /** How many times as fast as the fastest peer meshpipe must be. */
  readonly lead: number;
  readonly peers: Readonly<Record<string, Peer>>;
  /** Where the box with its 8 volumes and 6 sides would give the peers another job than ours. */
  readonly mesh?: (cells: number) => Mesh;
  /** The writer's options for a file that every peer can read. */
  readonly set?: Readonly<Record<string, string>>;
}

const MESHIO: Peer = (input, output) => meshio("plain", input, output);
const VTK: Peer = (input, output) => vtk("convert", input, output);

/** Gmsh has no `.vtu`, so it gets binary legacy VTK. */
const GMSH: Peer = (input, output) => {
  const legacy = (path: string): string => path.replace(/\.vtu$/, ".vtk");
  return gmsh(legacy(input), legacy(output), ...output.endsWith(".vtu") ? ["-bin"] : []);
};

function onlyTo(suffix: string, peer: Peer): Peer {
  return (input, output) => output.endsWith(suffix) ? peer(input, output) : undefined;
}

export const EXODUS: Format = {
  title: "Exodus",
  suffix: ".exo",
  lead: 1.3,
  peers: { meshio: MESHIO, VTK },
};

export const ABAQUS: Format = {
  title: "Abaqus",
  suffix: ".inp",
  lead: 3,
  peers: { meshio: MESHIO, Gmsh: onlyTo(".inp", GMSH) },
};

export const NASTRAN: Format = {
  title: "Nastran",
  suffix: ".bdf",
  lead: 3,
  peers: { meshio: MESHIO, Gmsh: GMSH },
};

export const TECPLOT: Format = {
  title: "Tecplot text",
  suffix: ".dat",
  set: { doubles: "false" },
  lead: 3,
  peers: { meshio: MESHIO, VTK: onlyTo(".vtu", VTK) },
  // meshio reads only the first zone, and writes only one.
  mesh(cells) {
    const box = layeredBox(cells, false);
    return { ...box, blocks: box.blocks.filter(({ type }) => type === "tetra4"), groups: [] };
  },
};

/** The arrays are the coordinates, each cell's nodes, and its part's number. */
export function mostMegabytes({ nodes, blocks }: Mesh): number {
  const bytes = blocks.reduce(
    (sum, block) => sum + block.nodes.byteLength + 4 * block.count,
    nodes.xyz.byteLength,
  );
  return 1.5 * bytes / 2 ** 20 + 70;
}

export async function bothWays(bench: Bench, format: Format): Promise<void> {
  const { title, suffix, lead, peers, set } = format;
  const mesh = format.mesh?.(bench.cells) ?? layeredBox(bench.cells, false);
  await write(mesh, bench.path(`a${suffix}`), { set });
  for (const one of [".vtu", ".vtk"]) await write(mesh, bench.path(`a${one}`));
  const routes = [
    [`${title} to \`.vtu\``, `a${suffix}`, "out/a.vtu"],
    [`\`.vtu\` to ${title}`, "a.vtu", `out/a${suffix}`],
  ];
  for (const [job, input, output] of routes) {
    contest(bench, {
      job,
      target: lead,
      mostMegabytes: mostMegabytes(mesh),
      ours: meshpipe("convert", input, output),
      peers: Object.fromEntries(
        Object.entries(peers).map(([name, peer]) => [name, peer(input, output)]),
      ),
    });
  }
}
