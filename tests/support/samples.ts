// Small files of every format and encoding, held in memory so that a test can damage them.
import { createMesh, type Mesh, MeshpipeError, steadyField, write } from "../../mod.ts";
import { bytesSource, type Source } from "../../lib/io/source.ts";
import { structuredBlock } from "../../lib/mesh/structured.ts";
import { meshOf, type Recipe } from "./arbitrary.ts";
import { ENCODINGS } from "./encodings.ts";
import { gzip, inFolder } from "./run.ts";

export function seedMeshes(): Mesh[] {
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

export interface Sample {
  /** The name of the file to open; the others are its companions. */
  main: string;
  files: Map<string, Uint8Array>;
}

/** What each encoding of a format makes of each mesh that it does not refuse. */
export async function samplesOf(format: string) {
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
  return [...samples, ...await storedSamples(format)];
}

/**
 * Our own meshes in containers that we only read. Those of Exodus are a duct with a vector in time,
 * copied by `nccopy -k nc4 -d 4 -s`, and from that by h5py in HDF5's earliest and latest forms.
 */
const STORED: Record<string, string[]> = {
  exodus: ["netcdf4.ex2", "earliest.ex2", "latest.ex2"],
};

export function storedSamples(format: string): Promise<Sample[]> {
  return Promise.all((STORED[format] ?? []).map(async (main) => {
    const packed = Deno.readFileSync(new URL(`stored/${format}/${main}.gz`, import.meta.url));
    return { main, files: new Map([[main, await gzip(packed, "unpack")]]) };
  }));
}

/** One of the files, which opens the others as its siblings. */
export function sourceOf(name: string, files: Sample["files"]): Source | undefined {
  const bytes = files.get(name);
  const beside = (other: string) =>
    name.slice(0, name.lastIndexOf("/") + 1) + other.replace(/^\.\//, "");
  return bytes &&
    {
      ...bytesSource(bytes, name, (other) => Promise.resolve(sourceOf(beside(other), files))),
      identity: name,
    };
}
