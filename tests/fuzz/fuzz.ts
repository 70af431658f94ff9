// Reads damaged copies of files that we write. Each must give a valid mesh or an error that names a file.
import {
  createMesh,
  InputError,
  type Mesh,
  MeshpipeError,
  read,
  steadyField,
  write,
} from "../../mod.ts";
import { bytesSource, type Source } from "../../lib/io/source.ts";
import { structuredBlock } from "../../lib/mesh/structured.ts";
import { Dice, meshOf, type Recipe } from "../support/arbitrary.ts";
import { inFolder } from "../support/run.ts";
import { assertValid } from "../support/valid.ts";
import { mutate } from "./mutate.ts";

/** For each format, a file name and options for each of its encodings. */
export const ENCODINGS: Record<string, [string, Record<string, string | number>?][]> = {
  "gambit": [["a.neu"], ["a.neu", { lower: "keep", nodesets: "all" }]],
  "gmsh": [
    ["a.msh", { version: 1 }],
    ...["2.2", "4.1"].flatMap((version) =>
      ["ascii", "binary"].map((
        encoding,
      ): [string, Record<string, string>] => ["a.msh", { version, encoding }])
    ),
  ],
  "gmf": [
    ["a.mesh"],
    ...[1, 2, 3, 4].map((version): [string, Record<string, number>] => ["a.meshb", { version }]),
  ],
  "ugrid": [["a.ugrid"], ["a.lb8.ugrid"], ["a.r4.ugrid"], ["a.b8l.ugrid"]],
  "ensight-gold": ["ascii", "binary", "fortran"].map((encoding) => ["a.case", { encoding }]),
  "ensight6": ["ascii", "binary", "fortran"].map((encoding) => ["a.case", { encoding }]),
  "ensight5": ["ascii", "binary"].map((encoding) => ["a.geo", { encoding }]),
  "ensight-sos": [["a.sos", { servers: 2 }]],
  "ensight-emitter": [["a.emit"]],
  "plot3d": ["ascii", "binary", "fortran"].map((encoding) => ["a.xyz", { encoding }]),
  "byu": [["a.byu"]],
  "fast": ["ascii", "binary"].map((encoding) => ["a.fgrid", { encoding }]),
  "vtk": [
    ["a.vtu"],
    ["a.vtu", { encoding: "ascii" }],
    ["a.vtk"],
    ["a.vtk", { encoding: "ascii" }],
    ["a.vtm"],
    ["a.pvd"],
  ],
  "su2": [["a.su2"]],
  "openfoam": [["a.foam"]],
  "stl": ["ascii", "binary"].map((encoding) => ["a.stl", { encoding }]),
};

function seedMeshes(): Mesh[] {
  const usual = {
    loose: [],
    strays: false,
    exact: true,
    awkward: false,
    ids: false,
    decorated: true,
    fields: 2,
    steps: 0,
  };
  const recipes = [
    { seed: 11, body: "linear", ids: true, steps: 3 },
    { seed: 12, body: "polyhedral", strays: true, loose: ["line2", "point1"] },
    { seed: 13, body: "flat", steps: 1 },
    { seed: 14, body: "loose", loose: ["tetra10", "triangle6"], fields: 3 },
  ];
  const xyz = Float64Array.from(
    { length: 36 },
    (_, i) => Math.floor(Math.floor(i / 3) / [1, 3, 6][i % 3]) % [3, 2, 2][i % 3],
  );
  const grid = createMesh({
    nodes: { xyz },
    blocks: [structuredBlock({ size: [3, 2, 2], firstNode: 0 })],
    fields: [steadyField({ name: "u", on: "node", kind: "vector", components: 3 }, { data: xyz })],
  });
  const points = createMesh({
    nodes: { xyz },
    blocks: [{ type: "point1", count: 3, nodes: Int32Array.of(0, 1, 2) }],
  });
  return [...recipes.map((recipe) => meshOf({ ...usual, ...recipe } as Recipe)), grid, points];
}

interface Sample {
  main: string;
  files: Map<string, Uint8Array>;
}

async function samplesOf(format: string) {
  const samples: Sample[] = [];
  for (const [main, set] of ENCODINGS[format]) {
    for (const mesh of seedMeshes()) {
      await inFolder(async (folder) => {
        const written = await write(mesh, folder.path(main), { to: format, set }).catch((error) => {
          if (error.constructor !== MeshpipeError) throw error;
        });
        const names = written?.files.map((path) => path.slice(folder.root.length + 1)).filter((
          name,
        ) => !name.startsWith("system/"));
        if (names) {
          samples.push({ main, files: new Map(names.map((name) => [name, folder.bytes(name)])) });
        }
      });
    }
  }
  return samples;
}

function sourceOf(name: string, files: Sample["files"]): Source | undefined {
  const bytes = files.get(name);
  const beside = (other: string) =>
    name.slice(0, name.lastIndexOf("/") + 1) + other.replace(/^\.\//, "");
  return bytes &&
    {
      ...bytesSource(bytes, name, (other) => Promise.resolve(sourceOf(beside(other), files))),
      identity: name,
    };
}

export interface Fault {
  seed: number;
  error: Error;
  sample: Sample;
}

/** `onCase` hears of each case before it runs, so that a hang can be traced to its seed. */
export async function fuzz(
  format: string,
  seeds: { first: number; count: number },
  onCase?: (seed: number) => void,
) {
  const samples = await samplesOf(format);
  const outcome = { valid: 0, refused: 0, faults: [] as Fault[] };
  for (let seed = seeds.first; seed < seeds.first + seeds.count; seed++) {
    onCase?.(seed);
    const dice = new Dice(Math.imul(seed, 7919));
    const { main, files: whole } = dice.pick(samples);
    const [name, bytes] = dice.pick([...whole].filter(([, content]) => content.length > 0));
    const files = new Map(whole).set(name, mutate(bytes, dice));
    try {
      await assertValid(
        await read(sourceOf(main, files)!, {
          from: dice.chance(0.9) ? format : undefined,
          onWarning() {},
        }),
      );
      outcome.valid++;
    } catch (error) {
      if (error instanceof InputError) outcome.refused++;
      else outcome.faults.push({ seed, error: error as Error, sample: { main, files } });
    }
  }
  return outcome;
}
