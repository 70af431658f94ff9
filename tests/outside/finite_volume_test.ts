import { check, type Mesh, read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, withBoundary } from "../support/builder.ts";
import { folderTest } from "../support/run.ts";
import { checkMeshLog } from "./check_mesh.ts";
import { corpus } from "./peers.ts";

const CASES = JSON.parse(Deno.readTextFileSync(corpus("openfoam/expected.json")))
  .map(({ file }: { file: string }) => file.split("/")[0]);

function assertSameFigures(log: string, { quality }: Awaited<ReturnType<typeof check>>) {
  const [, max, mean] = /non-orthogonality Max: (\S+) average: (\S+)/.exec(log) ?? [, 0, 0];
  const [, skewness] = /Max skewness = ([^\s,]+)/.exec(log)!;
  const found = [
    quality.nonOrthogonality!.max,
    quality.nonOrthogonality!.mean,
    quality.skewness!.max,
  ];
  [max, mean, skewness].map(Number).forEach((theirs, i) =>
    assert.ok(Math.abs(found[i] - theirs) <= 1e-3 * theirs + 1e-5, `${found[i]} for ${theirs}`)
  );
}

for (const name of CASES) {
  folderTest(`non-orthogonality and skewness of ${name} are checkMesh's`, async (folder) => {
    const path = corpus(`openfoam/${name}`);
    const result = await check(await read(path), { for: "openfoam" });
    // Its headers have no version, which Debian's OpenFOAM demands.
    const isTooNew = name === "openfoam-tank-gzip";
    if (isTooNew) await write(await read(path), folder.path("a.foam"));
    const log = await checkMeshLog(isTooNew ? folder.root : path);
    assertSameFigures(log, result);
    if (/^Mesh OK/m.test(log)) assert.deepEqual(result.faults, []);
  });
}

function shaped(size: number[], move: (x: number, y: number, z: number) => number[]): Mesh {
  const box = boxMesh("hexa8", size);
  const mesh = withBoundary(
    { ...box, blocks: box.blocks.slice(0, 1), groups: [] },
    ([, , z]) => z === 0 || z === size[2] ? "ends" : "sides",
  );
  const { xyz } = mesh.nodes;
  return {
    ...mesh,
    nodes: {
      xyz: xyz.map((_, i) => move(xyz[i - i % 3], xyz[i - i % 3 + 1], xyz[i - i % 3 + 2])[i % 3]),
    },
  };
}

const same = (...point: number[]) => point;

/** The mesh, a patch and the type that it gets afterwards, checkMesh's words, and our code. */
const FAULTY: [Mesh, string | undefined, RegExp, string][] = [
  [
    shaped([2, 2, 2], (x, y, z) => [x + 9 * y, y, z]),
    undefined,
    /\*\*\*Max skewness/,
    "quality.skewness",
  ],
  [
    shaped([2, 2, 2], (x, y, z) => [x, y, z / 5000]),
    undefined,
    /\*\*\*High aspect ratio/,
    "cells.aspect",
  ],
  [
    shaped([2, 2, 1], (x, y, z) => x === 1 && y === 1 ? [0.15, 0.15, z] : [x, y, z]),
    undefined,
    /\*\*\*Error in face pyramids/,
    "faces.turned",
  ],
  [
    shaped([2, 2, 3], same),
    "ends empty",
    /\*\*\*Total number of faces on empty/,
    "groups.constraint",
  ],
  [
    shaped([2, 2, 1], (x, y, z) => [x + z / 10, y, z]),
    "ends empty",
    /\*\*\*Number of edges not aligned/,
    "cells.slanted",
  ],
  [shaped([2, 2, 2], same), "sides symmetryPlane", /is not planar/, "groups.constraint"],
];

for (const [mesh, retyped, words, code] of FAULTY) {
  folderTest(`what checkMesh tells as ${words.source} is found as ${code}`, async (folder) => {
    await write(mesh, folder.path("a/a.foam"), { onWarning() {} });
    const [patch, type] = retyped?.split(" ") ?? [];
    const boundary = "a/constant/polyMesh/boundary";
    if (patch) {
      folder.put(
        boundary,
        folder.text(boundary).replace(new RegExp(`(${patch}\\s*\\{\\s*type\\s+)\\w+`), `$1${type}`),
      );
    }
    const log = await checkMeshLog(folder.path("a"));
    assert.match(log, words);
    const result = await check(await read(folder.path("a")), { for: "openfoam" });
    const told = code === "cells.aspect" ? result.warnings : result.faults;
    assert.ok(told.some((finding) => finding.code === code), JSON.stringify(told));
    if (!retyped) assertSameFigures(log, result);
  });
}
