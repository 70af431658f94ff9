/** The formats of structural analysis, each to and from `.vtu` beside the peers that can do it. */

import { type Mesh, write } from "../mod.ts";
import { layeredBox } from "./meshes.ts";
import { atMost, type Bench, heading, meshpipe, peerProgram, row } from "./process.ts";

/** A peer's command for a conversion, or undefined if it cannot do that one. */
type Peer = (input: string, output: string) => string[] | undefined;

interface Contest {
  readonly suffix: string;
  /** How many times as fast as the fastest peer meshpipe must be. */
  readonly lead: number;
  readonly peers: Readonly<Record<string, Peer>>;
  /** Where the box with its 8 volumes and 6 sides would give the peers another job than ours. */
  readonly mesh?: (cells: number) => Mesh;
  /** The writer's options for a file that every peer can read. */
  readonly set?: Readonly<Record<string, string>>;
}

function python(script: string, ...args: string[]): string[] {
  const preamble = "import sys\nsource, target = sys.argv[1:]";
  return [peerProgram("python"), "-c", `${preamble}\n${script}`, ...args];
}

/** Its `.vtu` is not compressed, as ours is not. `between` is Python that may change `mesh`. */
export function meshio(between = ""): Peer {
  const script = `import meshio\nmesh = meshio.read(source)\n${between}\n` +
    `meshio.write(target, mesh, **({"compression": None} if target.endswith(".vtu") else {}))`;
  return (input, output) => python(script, input, output);
}

/** Gmsh has no `.vtu`, so it gets binary legacy VTK. */
export function gmsh({ reads = true, writes = true } = {}): Peer {
  const legacy = (path: string): string => path.replace(/\.vtu$/, ".vtk");
  return (input, output) => {
    const isRead = output.endsWith(".vtu");
    if (!(isRead ? reads : writes)) return undefined;
    const flags = ["-save", "-v", "1", ...isRead ? ["-bin"] : []];
    return [peerProgram("gmsh"), legacy(input), ...flags, "-o", legacy(output)];
  };
}

const VTK_READS_VTU = `from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
data = vtkXMLUnstructuredGridReader(file_name=source)()`;

const VTK_WRITES_VTU = `from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter
if data.IsA("vtkCompositeDataSet"):
    from vtkmodules.vtkFiltersCore import vtkAppendFilter
    append, blocks = vtkAppendFilter(), data.NewIterator()
    blocks.InitTraversal()
    while not blocks.IsDoneWithTraversal():
        append.AddInputData(blocks.GetCurrentDataObject())
        blocks.GoToNextItem()
    append.Update()
    data = append.GetOutput()
assert data.GetNumberOfCells()
writer = vtkXMLUnstructuredGridWriter(file_name=target, encode_appended_data=False)
writer.SetCompressorTypeToNone()
writer.SetIdTypeToInt32()
writer.SetInputData(data)
assert writer.Write()`;

/** `read` is Python that makes `data` from the file `source`, and `write` stores it as `target`. */
export function vtk({ read, write }: { read?: string; write?: string }): Peer {
  return (input, output) => {
    const steps = output.endsWith(".vtu") ? [read, VTK_WRITES_VTU] : [VTK_READS_VTU, write];
    return steps.includes(undefined) ? undefined : python(steps.join("\n"), input, output);
  };
}

/** By the name of the format, which is also that of its case. */
const VTK_READS_EXODUS = `from vtkmodules.vtkIOExodus import vtkExodusIIReader
reader = vtkExodusIIReader(file_name=source)
reader.UpdateInformation()
for i in range(reader.GetNumberOfSideSetArrays()):
    reader.SetSideSetArrayStatus(reader.GetSideSetArrayName(i), 1)
data = reader()`;

const VTK_WRITES_EXODUS = `from vtkmodules.vtkIOExodus import vtkExodusIIWriter
writer = vtkExodusIIWriter(file_name=target, store_doubles=1)
writer.SetInputData(data)
writer.Write()`;

const CONTESTS: Readonly<Record<string, Contest>> = {
  exodus: {
    suffix: ".exo",
    lead: 1.3,
    peers: { meshio: meshio(), VTK: vtk({ read: VTK_READS_EXODUS, write: VTK_WRITES_EXODUS }) },
  },
  abaqus: { suffix: ".inp", lead: 3, peers: { meshio: meshio(), Gmsh: gmsh({ reads: false }) } },
  tecplot: {
    suffix: ".dat",
    set: { doubles: "false" },
    lead: 3,
    peers: {
      meshio: meshio(),
      VTK: vtk({
        read: "from vtkmodules.vtkIOGeometry import vtkTecplotReader\n" +
          "data = vtkTecplotReader(file_name=source)()",
      }),
    },
    // meshio reads only the first zone, and writes only one.
    mesh(cells) {
      const box = layeredBox(cells, false);
      return { ...box, blocks: box.blocks.filter(({ type }) => type === "tetra4"), groups: [] };
    },
  },
  nastran: { suffix: ".bdf", lead: 3, peers: { meshio: meshio(), Gmsh: gmsh() } },
};

/** The arrays are counted as in the race: coordinates, each cell's nodes, and its part's number. */
export function mostMegabytes({ nodes, blocks }: Mesh): number {
  const bytes = blocks.reduce(
    (sum, block) => sum + block.nodes.byteLength + 4 * block.count,
    nodes.xyz.byteLength,
  );
  return 1.5 * bytes / 2 ** 20 + 70;
}

async function run(bench: Bench, { suffix, lead, peers, mesh: make, set }: Contest): Promise<void> {
  const mesh = make?.(bench.cells) ?? layeredBox(bench.cells, false);
  await write(mesh, bench.path(`a${suffix}`), { set });
  for (const one of [".vtu", ".vtk"]) await write(mesh, bench.path(`a${one}`));
  heading("Route", "Seconds", "Peers, s", "Ours over the fastest", "MB", "Over the most allowed");
  for (const [from, to] of [[suffix, ".vtu"], [".vtu", suffix]]) {
    const rivals = Object.entries(peers).flatMap(([name, peer]) => {
      const command = peer(`a${from}`, `peer${to}`);
      return command ? [{ name, command }] : [];
    });
    const [ours, ...theirs] = bench.time([
      meshpipe("convert", `a${from}`, `out/a${to}`),
      ...rivals.map(({ command }) => command),
    ]);
    const fastest = Math.min(...theirs.map(({ seconds }) => seconds));
    row(
      `\`${from}\` to \`${to}\``,
      ours.seconds,
      rivals.map(({ name }, i) => `${name} ${theirs[i].seconds.toPrecision(3)}`).join(", "),
      atMost(ours.seconds / fastest, Number((1 / lead).toFixed(3))),
      ours.megabytes,
      atMost(ours.megabytes / mostMegabytes(mesh), 1),
    );
  }
}

export const CAE_CASES: Readonly<Record<string, (bench: Bench) => Promise<void>>> = Object
  .fromEntries(
    Object.entries(CONTESTS).map(([name, contest]) => [name, (bench) => run(bench, contest)]),
  );
