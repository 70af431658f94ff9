// A choice of parts reaches the reader, and nothing shows it but the bytes that are read.
import { convert, type ConvertOptions, filter, type Mesh, read, Report } from "../../mod.ts";
import { planEdits } from "../../lib/convert/edits.ts";
import { readMesh } from "../../lib/convert/read_mesh.ts";
import { ensightGold } from "../../lib/formats/ensight/gold/mod.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";
import {
  columns,
  ENCODINGS,
  header,
  ints,
  type Item,
  part,
  putCase,
  reals,
  TETRA,
  tetraPart,
  valuesOf,
  watched,
} from "../support/ensight.ts";
import { type Folder, folderTest } from "../support/run.ts";

const CASE = `model: a.geo
  VARIABLE\nvector per node: 1 u u*\nscalar per element: 1 p p*
  TIME\ntime set: 1\nnumber of steps: 2\nfilename numbers: 0 1\ntime values: 0 1`;

/** Elements on the nodes of `TETRA`, and on a fifth at the place of the first. */
const SHAPES: Record<string, Item[]> = {
  tetra4: [ints(1, 2, 3, 4)],
  g_tetra4: [ints(5, 2, 3, 4)],
  tria3: [ints(1, 3, 2)],
  bar2: [ints(1, 4)],
  nsided: [ints(3), ints(1, 2, 4)],
  nfaced: [ints(4), ints(3, 3, 3, 3), ints(1, 2, 3, 1, 2, 4, 2, 3, 4, 1, 4, 3)],
};
const NAMES = ["fluid", "fluid2", "wall", "3", ""];
const CHOICES = ["fluid", "fluid*", "wall", "3", 2, "2:3", "3:*", "*", "ghost", "wal"];

/** Parts that are far apart, or touch, or nearly; and now and then a fault or an oddity. */
function randomCase(dice: Dice): Record<string, Item[]> {
  const rarely = () => dice.chance(0.04);
  const modes = [0, 1].map(() => dice.pick(["off", "given", "given", "ignore"]));
  const [gap, isApart] = [dice.pick([0, 0, 0, 7]), dice.below(3) > 0];
  const next = [1, 1];
  const idsOf = (kind: number, count: number): Item[] =>
    modes[kind] === "off" ? [] : [ints(...Array.from({ length: count }, () => next[kind]++))];
  const files: Record<string, Item[]> = { "a.geo": header(...modes) };
  for (const name of ["u0", "u1", "p0", "p1"]) files[name] = [name];
  for (let number = 1; number <= 4; number++) {
    const [shift, up] = [
      isApart ? 3 * number : dice.pick([0, 0, 1, 1.0002, 5]),
      dice.pick([1, -1]),
    ];
    const points = [...TETRA, ...dice.below(4) ? [[0.2, 0.2, 0.2]] : [TETRA[0]]]
      .map(([x, y, z]) => [x + shift, y, up * z]);
    const types = [dice.pick(Object.keys(SHAPES)), dice.pick(["tetra4", "tria3"])]
      .slice(0, dice.pick([0, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]));
    const nodes = ["coordinates", ints(5), ...idsOf(0, 5), ...columns(points)];
    if (rarely()) nodes[nodes.length - 1] = reals(0, 0, 0, 1, NaN);
    const cells = types.flatMap((type) => [type, ints(1), ...idsOf(1, 1), ...SHAPES[type]]);
    if (rarely()) cells.push("point", ints(1), ...idsOf(1, 1), ints(6));
    files["a.geo"].push(...part(number, NAMES[dice.below(3) ? number - 1 : 4], ...nodes, ...cells));
    next[0] = rarely() ? 1 : next[0] + gap;
    next[1] += gap;
    for (const step of [0, 1]) {
      for (let times = rarely() ? dice.pick([0, 2]) : 1; times > 0; times--) {
        const moved = points.map(([x, y, z]) => [x + step, y + times, z + number % 2]);
        files[`u${step}`].push(...part(number, "coordinates", ...columns(moved)));
        const values = types.flatMap((type, i) => [type, reals(number + step + i / 4 + times)]);
        files[`p${step}`].push(...part(number, ...values));
      }
    }
  }
  if (rarely()) files[dice.pick(Object.keys(files))].pop();
  return files;
}

/** Its fields load every row, whatever is wanted. */
function loadingAll(mesh: Mesh): Mesh {
  const fields = mesh.fields.map((field) => ({ ...field, load: (i: number) => field.load(i) }));
  return { ...mesh, fields };
}

/** All that a user sees of a conversion. */
async function outcome(folder: Folder, path: string, options: ConvertOptions) {
  const warnings: string[] = [];
  const onWarning = (message: string) => void warnings.push(message);
  try {
    const result = await convert(path, folder.path("out.pvd"), { ...options, onWarning });
    return { ...result, warnings, bytes: result.files.map((file) => Deno.readFileSync(file)) };
  } catch (error) {
    return { error: String(error), warnings };
  }
}

async function nodesRead(folder: Folder, keep: ConvertOptions["keep"], drop?: string) {
  const files = { format: ensightGold, source: watched(folder, "a.case").source, named: [] };
  const { mesh } = await readMesh(files, {}, () => {}, await planEdits({ keep, drop }));
  return mesh.nodes.xyz.length / 3;
}

folderTest("keep gives the same whether or not the reader leaves parts out", async (folder) => {
  // A companion makes the reader take the whole mesh.
  const table = folder.put(
    "empty.names.json",
    '{"format":"meshpipe-names","version":1,"groups":[]}',
  );
  const seen = { some: 0, all: 0, failed: 0 };
  for (let seed = 1; seed <= Number(Deno.env.get("MESHPIPE_LAW_RUNS") ?? 200); seed++) {
    const dice = new Dice(seed);
    const choice = () => dice.pick(CHOICES);
    const path = putCase(folder, CASE, randomCase(dice), ENCODINGS[seed % 5]);
    const keep = Array.from({ length: 1 + +(seed % 4 === 0) }, choice);
    const drop = seed % 7 === 0 ? "wall" : undefined;
    const options = { keep, drop, readSet: { connect: seed % 11 > 0 } };
    const found = await outcome(folder, path, options);
    assert.deepEqual(found, await outcome(folder, path, { ...options, with: [table] }), `${seed}`);
    seen["error" in found ? "failed" : await nodesRead(folder, keep, drop) < 20 ? "some" : "all"]++;
  }
  assert.ok(Object.values(seen).every((count) => count >= 20), JSON.stringify(seen));
});

/** The values that a filter leaves, and what it reports. */
async function filtered(mesh: Mesh, keep: string | number) {
  const report = new Report();
  try {
    const kept = filter(mesh, { keep }, report);
    const values = [];
    for (const { name } of kept.fields) values.push(await valuesOf(kept, name, 1));
    return { values, losses: report.losses, notes: report.notes };
  } catch (error) {
    return String(error);
  }
}

folderTest("a filter gets the same from fields that load only the wanted rows", async (folder) => {
  let compared = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const options = { onWarning: () => {} };
    const gold = putCase(folder, CASE, randomCase(new Dice(seed)), "c-little");
    const [six, servers] = [folder.path(`${seed}/six.case`), folder.path(`${seed}/all.sos`)];
    const paths = [gold];
    for (const [path, to] of [[six, "ensight6"], [servers, "ensight-sos"]]) {
      // Some of the cases are faulty.
      await convert(gold, path, { to, ...options }).then(() => paths.push(path), () => {});
    }
    for (const path of paths.length > 1 ? paths : []) {
      const keep = CHOICES[seed % 7];
      const found = await filtered(await read(path, options), keep);
      assert.deepEqual(found, await filtered(loadingAll(await read(path, options)), keep));
      if (typeof found !== "string") compared++;
    }
  }
  assert.ok(compared > 50, `${compared}`);
});

/** A solid of many cells, and a face on it. */
function putLargeCase(folder: Folder, count: number) {
  const many = (values: number[]) => Array.from({ length: count }, () => values).flat();
  const listed = (kind: "ints" | "reals", values: number[]) => ({ [kind]: many(values) }) as Item;
  const start = (number: number, name: string) => tetraPart(number, name).slice(0, 8);
  const geometry = [
    ...header(),
    ...[...start(1, "solid"), "tetra4", ints(count), listed("ints", [1, 2, 3, 4])],
    ...[...start(2, "wall"), "tria3", ints(1), ints(1, 3, 2)],
  ];
  const p = ["p", ...part(1, "tetra4", listed("reals", [7])), ...part(2, "tria3", reals(8))];
  putCase(
    folder,
    "model: a.geo\nVARIABLE\nscalar per element: p p",
    { "a.geo": geometry, p },
    "c-little",
  );
}

folderTest("the values of cells that a filter drops are not read", async (folder) => {
  putLargeCase(folder, 100_000);
  const { source, bytesRead } = watched(folder, "a.case");
  const { mesh } = await readMesh({ format: ensightGold, source, named: [] }, {}, () => {});
  const wall = filter(mesh, { keep: "wall" });
  assert.deepEqual(await valuesOf(wall, "p"), [8]);
  assert.ok(bytesRead.get("p")! < 100_000, `${bytesRead.get("p")} of 400,000 bytes`);
  assert.equal((await valuesOf(mesh, "p")).reduce((sum, value) => sum + value), 700_008);
});

folderTest("a name table's names are the ones that keep goes by", async (folder) => {
  const far = part(2, "b", "coordinates", ints(1), ...columns([[9, 9, 9]]), "point", ints(1, 1));
  const path = putCase(folder, "model: a.geo", {
    "a.geo": [...header(), ...tetraPart(1, ""), ...far],
  }, "c-big");
  assert.equal(await nodesRead(folder, "b"), 1);
  const groups = [{ dimension: 3, tag: 1, name: "b2" }];
  folder.put("a.case.names.json", JSON.stringify({ format: "meshpipe-names", version: 1, groups }));
  await convert(path, folder.path("out.vtu"), { keep: "b*" });
  assert.deepEqual((await read(folder.path("out.vtu"))).groups.map(({ name }) => name), [
    "b2",
    "b",
  ]);
});
