import { check, type FixedCellType, type Mesh, write } from "../../mod.ts";
import { cellInfo, FIXED_CELL_TYPES } from "../../lib/mesh/cell_types.ts";
import { referenceNodes } from "../../lib/mesh/reference_cell.ts";
import { createMesh } from "../../lib/mesh/model.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh } from "../support/builder.ts";
import { asPolyhedra } from "../support/results.ts";
import { folderTest } from "../support/run.ts";

function moved(mesh: Mesh, move: (x: number, y: number, z: number) => number[]): Mesh {
  const { xyz } = mesh.nodes;
  return {
    ...mesh,
    nodes: {
      xyz: xyz.map((_, i) => move(xyz[i - i % 3], xyz[i - i % 3 + 1], xyz[i - i % 3 + 2])[i % 3]),
    },
  };
}

/** Two cells side by side, whose shared face leans by an angle. */
const leaning = (type: FixedCellType, degrees: number) =>
  moved(boxMesh(type, [2, 1, 1]), (x, y, z) => [x + y * Math.tan(degrees * Math.PI / 180), y, z]);

const leaningBox = () => moved(boxMesh("hexa8", [8, 7, 6]), (x, y, z) => [x + y / 2, y, z]);

const codes = (findings: readonly { code: string }[]) => findings.map(({ code }) => code);

Deno.test("non-orthogonality is the angle by which a face leans, in 3D and in 2D", async () => {
  const strip = createMesh({
    nodes: { xyz: Float64Array.of(0, 0, 0, 1, 0, 0, 2, 0, 0, 1, 1, 0, 2, 1, 0, 3, 1, 0) },
    blocks: [{ type: "quad4", count: 2, nodes: Int32Array.of(0, 1, 4, 3, 1, 2, 5, 4) }],
  });
  for (const mesh of [leaning("hexa8", 45), strip]) {
    const { nonOrthogonality, skewness } = (await check(mesh)).quality;
    assertNear(nonOrthogonality!.max, 45);
    assertNear(nonOrthogonality!.mean, 45);
    // The long sides' centres are half their length from the foot of the cell's centre.
    assertNear(skewness!.max, 1);
  }
  const surface = moved(strip, (x, y) => [x, y, x * x]);
  assert.equal((await check(surface)).quality.skewness, null);
});

Deno.test("hexahedra measure as the same polyhedra do, however their faces are warped", async () => {
  const dice = new Dice(1);
  for (const shake of [0, 1e-9, 0.3, 2]) {
    const shaken = (value: number) => value + shake * dice.next();
    const mesh = moved(leaningBox(), (x, y, z) => [x, y, z].map(shaken));
    const [fixed, loose] = [await check(mesh), await check(asPolyhedra(mesh))];
    for (const name of ["nonOrthogonality", "skewness", "aspectRatio"] as const) {
      assertNear(fixed.quality[name]!.max, loose.quality[name]!.max, 1e-9, name);
    }
    assertNear(fixed.quality.skewness!.mean, loose.quality.skewness!.mean, 1e-11);
    assert.deepEqual(fixed.quality.aspectRatio!.counts, loose.quality.aspectRatio!.counts);
    assert.deepEqual(codes(loose.faults), shake > 1 ? ["cells.inverted"] : []);
  }
});

Deno.test("a polyhedron is degenerate only when its thickness is round-off", async () => {
  for (
    const [height, faults] of [[1e-3, []], [1e-12, []], [1e-17, ["cells.degenerate"]]] as const
  ) {
    const thin = moved(boxMesh("hexa8", [2, 1, 1]), (x, y, z) => [x, y, height * z]);
    const result = await check(asPolyhedra(thin));
    assert.deepEqual(codes(result.faults), faults);
    assertNear(result.quality.aspectRatio!.max * height, 1);
  }
});

Deno.test("a limit on any measure makes a fault, with a group that shows where", async () => {
  const mesh = leaning("hexa8", 60);
  assert.ok((await check(mesh, { limit: { nonOrthogonality: 61, aspectRatio: 3 } })).ok);
  const limit = { nonOrthogonality: 59, skewness: 1, aspectRatio: 1.9, scaledJacobian: 0.6 };
  const { ok, faults, marked } = await check(mesh, { limit });
  assert.deepEqual([ok, codes(faults).sort()], [
    false,
    Object.keys(limit).map((name) => `quality.${name}`).sort(),
  ]);
  assert.ok(marked.groups.some(({ name }) => name === "bad_nonOrthogonality"));
});

Deno.test("OpenFOAM's own bounds count only when it is asked for", async () => {
  const [steep, skewed] = [leaning("hexa8", 72), leaning("hexa8", 80)];
  assert.ok((await check(skewed)).ok);
  const warned = await check(steep, { for: "openfoam" });
  assert.ok(warned.ok && codes(warned.warnings).includes("quality.nonOrthogonality"));
  assert.deepEqual(codes((await check(skewed, { for: "openfoam" })).faults), ["quality.skewness"]);
  assert.ok((await check(skewed, { for: "openfoam", limit: { skewness: 20 } })).ok);
});

folderTest("a wrong limit is refused before the file is read", async (folder) => {
  const { code, stderr } = await folder.cli(["check", "absent.msh", "--limit", "skewnes=2"]);
  assert.match(stderr, /did you mean "skewness"/);
  assert.equal(code, 2);
  await write(leaning("hexa8", 60), folder.path("a.vtu"));
  const args = [
    "check",
    "a.vtu",
    "--limit",
    "nonOrthogonality=50",
    "--limit",
    "skewness=9",
    "--json",
  ];
  const failed = await folder.cli(args);
  assert.deepEqual([failed.code, codes(JSON.parse(failed.stdout).faults)], [1, [
    "quality.nonOrthogonality",
  ]]);
});

Deno.test("a cell that a mid node folds over is a fault, whatever its type", async () => {
  for (const type of FIXED_CELL_TYPES) {
    const { order, dimension, corners } = cellInfo(type);
    if (dimension < 2 || order === 1 || order > 3) continue;
    const withNodeAt = (x: number, y: number) => {
      const xyz = Float64Array.from(referenceNodes(type).flat());
      xyz.set([x, y], 3 * corners.length);
      const nodes = Int32Array.from(referenceNodes(type).keys());
      return check(createMesh({ nodes: { xyz }, blocks: [{ type, count: 1, nodes }] }));
    };
    assert.deepEqual(codes((await withNodeAt(1 / order, -0.05)).faults), [], type);
    assert.deepEqual(codes((await withNodeAt(0.05, 0)).faults), ["cells.tangled"], type);
    if (order === 2) assert.deepEqual(codes((await withNodeAt(0.25, 0)).faults), [], type);
  }
});
