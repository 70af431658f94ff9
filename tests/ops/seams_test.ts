// Seams whose two sides differ by rounding, where wall layers are thinner than the tolerance allows.
import {
  check,
  connect,
  createMesh,
  diff,
  merge,
  type Mesh,
  nodeCount,
  read,
  Report,
  weld,
  write,
} from "../../mod.ts";
import { FLOAT32, significantDigits } from "../../lib/codec/rounding.ts";
import { withNodes } from "../../lib/mesh/blocks.ts";
import { structuredBlock } from "../../lib/mesh/structured.ts";
import { findOuterSides } from "../../lib/mesh/topology/outer_sides.ts";
import { precisionOf } from "../../lib/ops/connect/precision.ts";
import { assert } from "../support/assert.ts";
import { folderTest } from "../support/run.ts";

type Size = [number, number, number];
type Block = [Size, (i: number, j: number, k: number) => number[]];

function grids(precision: number | undefined, ...blocks: Block[]): Mesh {
  const xyz: number[] = [];
  const pieces = blocks.map(([[ni, nj, nk], at]) => {
    const start = xyz.length / 3;
    for (let n = 0; n < ni * nj * nk; n++) {
      xyz.push(...at(n % ni, Math.floor(n / ni) % nj, Math.floor(n / ni / nj)));
    }
    return { start, end: xyz.length / 3 };
  });
  return createMesh({
    nodes: { xyz: Float64Array.from(xyz) },
    blocks: blocks.map(([size], i) => structuredBlock({ size, firstNode: pieces[i].start })),
    groups: blocks.map(([size], i) => {
      const count = size.reduce((product, n) => product * Math.max(1, n - 1), 1);
      const members = { start: i * count, end: (i + 1) * count };
      return { tag: i + 1, role: "part", on: "cell", dimension: size[2] > 1 ? 3 : 2, members };
    }),
    pieces,
    precision,
  });
}

const unstructured = (mesh: Mesh): Mesh => ({
  ...mesh,
  blocks: mesh.blocks.map((block) => withNodes(block, block.nodes.slice())),
});
const onePiece = (mesh: Mesh): Mesh => ({ ...unstructured(mesh), pieces: undefined });

/** Heights from a first layer on, each three times as thick as the last. */
const LAYERS = 13;
const height = (first: number, j: number) => first * (3 ** j - 1) / 2;

/** Two blocks on the wall y = 0 that meet at x = 2, where the second starts `gap` later. */
function wallBlocks(first: number, gap: (j: number, k: number) => number, depth = 3): Block[] {
  return [0, 1].map((b) => [
    [3, LAYERS, depth],
    (i, j, k) => [2 * b + i + (b === 1 && i === 0 ? gap(j, k) : 0), height(first, j), k],
  ]);
}

function outcome(join: (report: Report) => Mesh) {
  const report = new Report();
  return [nodeCount(join(report)), ...report.losses.map(({ code }) => code)];
}

/** The same for each way of joining two blocks. */
function assertJoins(precision: number | undefined, blocks: Block[], expected: unknown[]) {
  const both = grids(precision, ...blocks);
  const each = blocks.map((block) => onePiece(grids(precision, block)));
  assert.deepEqual(outcome((report) => connect(both, report)), expected);
  assert.deepEqual(outcome((report) => connect(unstructured(both), report)), expected);
  assert.deepEqual(outcome((report) => weld(onePiece(both), {}, report)), expected);
  assert.deepEqual(outcome((report) => merge(each, { weld: true }, report)), expected);
}

const ULP = 2 ** -22;
const SIX_DIGITS = significantDigits(6).error;

Deno.test("a seam that agrees to the file's precision is joined through the wall layers", () => {
  const uneven = (j: number, k: number) => (j + 2 * k) % 3 - 1;
  for (const depth of [1, 3]) {
    const whole = [5 * LAYERS * depth];
    for (const first of [1e-4, 1e-6, 1e-8]) {
      for (const steps of [() => 1, () => -1, uneven]) {
        assertJoins(FLOAT32.error, wallBlocks(first, (j, k) => ULP * steps(j, k), depth), whole);
      }
    }
    for (const first of [1e-4, 1e-6]) {
      assertJoins(SIX_DIGITS, wallBlocks(first, () => 1e-5, depth), whole);
      assertJoins(SIX_DIGITS, wallBlocks(first, (j) => j === 2 ? 1e-5 : 0, depth), whole);
    }
  }
});

Deno.test("a seam that is wider than rounding, and joins only in part, is a loss", async () => {
  // A gap of 2e-6 is within a thousandth of the layers from the seventh node up.
  const partly = [(6 * LAYERS - 7) * 3, "nodes.unjoined"];
  assertJoins(undefined, wallBlocks(1e-5, () => 2e-6), partly);
  assertJoins(FLOAT32.error, wallBlocks(1e-5, () => 2e-6), partly);
  assertJoins(undefined, wallBlocks(1e-5, (j) => j < 2 ? 1e-6 : 0), [
    (5 * LAYERS + 2) * 3,
    "nodes.unjoined",
  ]);

  const mesh = grids(undefined, ...wallBlocks(1e-5, () => 2e-6));
  const { message } = (await check(mesh)).warnings.find(({ code }) => code === "nodes.unjoined")!;
  assert.match(message, /opens at 2 faces: at \(2, 0.00121, \d\) its sides are 2.0e-6 apart/);
  const closed = weld(onePiece(mesh), { tolerance: 0.3 });
  assert.equal(nodeCount(closed), 5 * LAYERS * 3);
});

Deno.test("a given tolerance is not widened to the file's precision", () => {
  const mesh = onePiece(grids(FLOAT32.error, ...wallBlocks(1e-6, () => ULP)));
  assert.equal(nodeCount(weld(mesh, { tolerance: 0 })), nodeCount(mesh));
});

Deno.test("layers thinner than the rounding of their other coordinates stay apart", () => {
  for (const precision of [FLOAT32.error, SIX_DIGITS]) {
    const [block] = wallBlocks(1e-8, () => 0);
    const mesh = grids(precision, block);
    assert.deepEqual(outcome((report) => connect(mesh, report)), [nodeCount(mesh)]);
    assert.deepEqual(outcome((report) => weld(mesh, {}, report)), [nodeCount(mesh)]);
  }
});

Deno.test("a gap that the file resolves stays open, with no word", () => {
  const facing = (gap: number): Block[] =>
    [1, -1].map((
      side,
    ) => [[3, 4, 2], (i, j, k) => [50 + i, side * (gap / 2 + height(1e-3, j)), k]]);
  assertJoins(SIX_DIGITS, facing(1e-4), [48]);
  assertJoins(undefined, facing(1e-5), [48]);
  assertJoins(SIX_DIGITS, facing(4e-6), [42]);
});

Deno.test("a wake cut closes up to the trailing edge, and the airfoil stays open", () => {
  const stations = [9, 3, 1.1, 1.001, 1, 0.9999, 0.99, 0.5, 0];
  const cGrid: Block = [[17, 6, 2], (i, j, k) => {
    const [x, side] = [stations[8 - Math.abs(8 - i)], Math.sign(i - 8)];
    const y = x < 1 ? 0.14 * Math.sqrt(x) * (1 - x) : 2e-8;
    const away = height(1e-6, j);
    return [x - (side === 0 ? away : 0), side * (y + away), k].map(Math.fround);
  }];
  for (const precision of [FLOAT32.error, SIX_DIGITS]) {
    assert.deepEqual(outcome((report) => connect(grids(precision, cGrid), report)), [204 - 10]);
  }
});

const oGrid = (round: (value: number) => number): Block => [[25, LAYERS, 2], (i, j, k) => {
  const [angle, radius] = [Math.fround(0.3 + i * Math.PI / 12), 1.1 + height(2e-5, j)];
  return [radius * Math.cos(angle), radius * Math.sin(angle), k].map(round);
}];

Deno.test("an O-grid closes also where its file does not state its precision", () => {
  for (const round of [Math.fround, significantDigits(7).round, significantDigits(9).round]) {
    const report = new Report();
    const mesh = connect(grids(undefined, oGrid(round)), report);
    assert.deepEqual([nodeCount(mesh), report.losses], [24 * LAYERS * 2, []]);
    assert.equal(findOuterSides(mesh, 3, "all").cells.length, 48 * LAYERS);
  }
});

Deno.test("precision is read off rounded values, and not off round ones", () => {
  const of = (block: Block) => precisionOf(grids(undefined, block));
  assert.equal(of(oGrid(Math.fround)), FLOAT32.error);
  assert.equal(of(oGrid(significantDigits(6).round)), SIX_DIGITS);
  assert.equal(of(oGrid((value) => value)), 0);
  assert.equal(of([[2, 5, 2], (i, j, k) => [1 + i / 1e5, j / 4, k]]), 0);
});

folderTest("parts, pieces and blocks of 32-bit or six-digit files join whole", async (folder) => {
  const files = [["a.case", {}, ULP], ["b.case", { encoding: "ascii" }, 1e-5], [
    "c.xyz",
    { precision: "single" },
    ULP,
  ]] as const;
  for (const [name, set, gap] of files) {
    const blocks = grids(undefined, ...wallBlocks(1e-5, () => gap));
    await write(name === "c.xyz" ? blocks : unstructured(blocks), folder.path(name), { set });
    const stored = await read(folder.path(name));
    assert.equal(nodeCount(stored), nodeCount(blocks));
    assert.deepEqual(outcome((report) => connect(stored, report)), [5 * LAYERS * 3]);
    assert.ok((await diff(stored, connect(stored))).equal);
  }
});

Deno.test("merging with a weld keeps a baffle that runs through the seam two-sided", () => {
  const row = (y: number) =>
    onePiece(grids(
      undefined,
      ...[0, 1].map((x): Block => [[2, 2, 2], (i, j, k) => [x + i, y + j, k]]),
    ));
  const mesh = merge([row(0), row(1)], { weld: true });
  assert.deepEqual([nodeCount(mesh), findOuterSides(mesh, 3, "all").cells.length], [24, 20]);
  // Where it ends at the seam, its two sides share their edge.
  const whole = onePiece(grids(undefined, [[3, 2, 2], (i, j, k) => [i, 1 + j, k]]));
  const ended = merge([row(0), whole], { weld: true });
  assert.deepEqual([nodeCount(ended), findOuterSides(ended, 3, "all").cells.length], [20, 18]);
});
