/** What is measured beyond the race. Each case prints a table, and marks a figure past its bound. */

import { cellCount, type Mesh, renumber, transform, write, type WriteOptions } from "../mod.ts";
import { blockGrid, layeredBox, withSteps } from "./meshes.ts";
import { polarGrid, type Pole, triangleFan } from "./poles.ts";
import { atMost, type Bench, heading, meshpipe, row } from "./process.ts";

const ENCODINGS: readonly (readonly [string, WriteOptions?])[] = [
  ["a.neu"],
  ["a.msh", { set: { version: 1 } }],
  ["a.msh", { set: { version: 2.2 } }],
  ["a.msh"],
  ["a.msh", { set: { encoding: "binary" } }],
  ["a.mesh"],
  ["a.meshb"],
  ["a.ugrid"],
  ["a.lb8.ugrid"],
  ["a.case"],
  ["a.case", { set: { encoding: "ascii" } }],
  ["a.case", { to: "ensight6" }],
  ["a.geo", { to: "ensight5" }],
  ["a.sos", { set: { servers: 4 } }],
  ["a.vtk"],
  ["a.vtu"],
  ["a.vtm"],
  ["a.su2"],
  ["a.foam"],
];

function flagsOf({ to, set = {} }: WriteOptions): string[] {
  return [
    ...to ? [`--to=${to}`] : [],
    ...Object.entries(set).map(([key, value]) => `--set=${key}=${value}`),
  ];
}

/** Each format to itself, so that its reader and its writer both count. */
export async function mixed(bench: Bench): Promise<void> {
  const meshes = { plain: layeredBox(bench.cells, false), mixed: layeredBox(bench.cells, true) };
  heading("Format, read and written", "Plain, s", "Mixed, s", "Time per byte, mixed over plain");
  for (const [name, options = {}] of ENCODINGS) {
    for (const [kind, mesh] of Object.entries(meshes)) {
      await write(mesh, bench.path(`${kind}/${name}`), options);
    }
    const kinds = Object.keys(meshes);
    const timings = bench.time(
      kinds.map((kind) =>
        meshpipe("convert", `${kind}/${name}`, `out/${name}`, ...flagsOf(options))
      ),
    );
    const [plain, mixed] = kinds.map((kind, i) => timings[i].seconds / bench.bytesIn(kind));
    row(
      [name.slice(1), ...flagsOf(options)].join(" "),
      ...timings.map(({ seconds }) => seconds),
      atMost(mixed / plain, 2),
    );
    kinds.forEach((kind) => bench.remove(kind));
  }
}

interface Job {
  readonly title: string;
  /** Writes the inputs into a folder, and returns the mesh that says how large they are. */
  prepare(folder: string, cells: number): Promise<Mesh>;
  command(folder: string): string[];
}

async function written(mesh: Mesh, ...paths: string[]): Promise<Mesh> {
  for (const path of paths) await write(mesh, path);
  return mesh;
}

const boxAs = (...names: string[]): Job["prepare"] => (folder, cells) =>
  written(layeredBox(cells, false), ...names.map((name) => `${folder}/${name}`));

const JOBS: readonly Job[] = [
  {
    title: "Gold of 10 steps to Gold",
    prepare: (folder, cells) =>
      written(withSteps(layeredBox(cells, false), 10), `${folder}/a.case`),
    command: (folder) => meshpipe("convert", `${folder}/a.case`, "out/a.case"),
  },
  {
    title: "PLOT3D of 200 blocks to UGRID",
    prepare: (folder, cells) => written(blockGrid(cells), `${folder}/a.xyz`),
    command: (folder) => meshpipe("convert", `${folder}/a.xyz`, "out/a.lb8.ugrid"),
  },
  {
    title: "UGRID to OpenFOAM",
    prepare: boxAs("a.lb8.ugrid"),
    command: (folder) => meshpipe("convert", `${folder}/a.lb8.ugrid`, "out/a.foam"),
  },
  {
    title: "`--renumber rcm`",
    prepare: boxAs("a.meshb"),
    command: (folder) => meshpipe("convert", `${folder}/a.meshb`, "out/a.meshb", "--renumber=rcm"),
  },
  {
    title: "`merge` with welding",
    async prepare(folder, cells) {
      const half = layeredBox(cells / 2, false);
      await write(transform(half, { mirror: "x" }), `${folder}/b.meshb`);
      const steps = [...["a", "b"].map((name) => ({ read: `${folder}/${name}.meshb`, as: name })), {
        merge: { inputs: ["a", "b"], weld: true },
      }, { write: "out/a.meshb" }];
      await written(half, `${folder}/a.meshb`);
      Deno.writeTextFileSync(`${folder}/merge.json`, JSON.stringify({ steps }));
      return half;
    },
    command: (folder) => meshpipe("run", `${folder}/merge.json`),
  },
  {
    title: "`check`",
    prepare: boxAs("a.meshb"),
    command: (folder) => meshpipe("check", `${folder}/a.meshb`),
  },
  {
    title: "`diff`",
    prepare: boxAs("a.meshb", "a.lb8.ugrid"),
    command: (folder) => meshpipe("diff", `${folder}/a.meshb`, `${folder}/a.lb8.ugrid`),
  },
  {
    title: "`view` as PNG",
    prepare: boxAs("a.meshb"),
    command: (folder) => meshpipe("view", `${folder}/a.meshb`, "out/a.png"),
  },
];

export async function growth(bench: Bench): Promise<void> {
  heading("Job", `${bench.cells} cells, s`, "Ten times as many, s", "Growth");
  const folders = ["small", "large"];
  for (const { title, prepare, command } of JOBS) {
    const sizes: number[] = [];
    for (const [i, folder] of folders.entries()) {
      sizes.push(cellCount(await prepare(bench.path(folder), bench.cells * 10 ** i)));
    }
    const [small, large] = bench.time(folders.map((folder) => command(bench.path(folder))));
    row(
      title,
      small.seconds,
      large.seconds,
      atMost(large.seconds / small.seconds * 10 * sizes[0] / sizes[1], 13),
    );
    folders.forEach((folder) => bench.remove(folder));
  }
}

export async function inspect(bench: Bench): Promise<void> {
  await boxAs("a.meshb", "a.lb8.ugrid")(bench.folder, bench.cells);
  const commands = [["check", "a.meshb"], ["diff", "a.meshb", "a.lb8.ugrid"], [
    "view",
    "a.meshb",
    "out/a.png",
  ], ["view", "a.meshb", "out/a.html"]];
  const [convert, ...others] = bench.time(
    [["convert", "a.meshb", "out/a.mesh"], ...commands].map((args) => meshpipe(...args)),
  );
  heading("Command", "Seconds", "Over converting to `.mesh`");
  others.forEach(({ seconds }, i) =>
    row(
      `\`${commands[i].join(" ").replace("out/", "")}\``,
      seconds,
      atMost(seconds / convert.seconds, 3),
    )
  );
}

/** Many nodes at one place must cost no more than as many apart. The bound allows for noise. */
export async function poles(bench: Bench): Promise<void> {
  const count = Math.round(bench.cells / 10);
  const kinds: Pole[] = ["apart", "equal", "round-off"];
  for (const kind of kinds) {
    const path = (name: string): string => bench.path(`${kind}/${name}`);
    await write(triangleFan(count, kind), path("a.meshb"));
    await write(renumber(triangleFan(count, kind, 1, 1), { order: "hilbert" }), path("b.meshb"));
    await write(triangleFan(count, kind, 100), path("a.case"));
    await write(polarGrid(count, kind), path("a.xyz"));
    const steps = [{ read: path("a.meshb") }, { weld: true }, { write: "out/a.meshb" }];
    Deno.writeTextFileSync(path("weld.json"), JSON.stringify({ steps }));
  }
  const jobs: Record<string, (folder: string) => string[]> = {
    "`weld`": (folder) => ["run", `${folder}/weld.json`],
    "Joining 100 Gold parts": (folder) => ["convert", `${folder}/a.case`, "out/a.meshb"],
    "Joining a PLOT3D O-grid": (folder) => ["convert", `${folder}/a.xyz`, "out/a.vtu"],
    "`check`": (folder) => ["check", `${folder}/a.meshb`],
    "`diff`": (folder) => ["diff", `${folder}/a.meshb`, `${folder}/b.meshb`],
  };
  heading(`${count} nodes at a pole`, "Apart, s", "Equal, over apart", "Round-off, over apart");
  for (const [title, argsOf] of Object.entries(jobs)) {
    const [apart, ...others] = bench.time(kinds.map((kind) => meshpipe(...argsOf(kind))));
    row(title, apart.seconds, ...others.map(({ seconds }) => atMost(seconds / apart.seconds, 1.5)));
  }
}

export async function series(bench: Bench): Promise<void> {
  const mesh = layeredBox(bench.cells, false);
  for (const steps of [2, 200]) await write(withSteps(mesh, steps), bench.path(`${steps}/a.case`));
  heading("Gold to", "2 steps, MB", "200 steps, MB", "Ratio");
  for (const name of ["a.case", "a.pvd"]) {
    const [few, many] = bench.time(
      [2, 200].map((steps) => meshpipe("convert", `${steps}/a.case`, `out/${name}`)),
      1,
    );
    row(name.slice(1), few.megabytes, many.megabytes, atMost(many.megabytes / few.megabytes, 1.2));
  }
}

export async function openfoam(bench: Bench): Promise<void> {
  await write(
    await boxAs("a.lb8.ugrid", "peer/a.foam")(bench.folder, bench.cells),
    bench.path("a.msh"),
    { set: { version: 2.2 } },
  );
  const [ours, theirs] = bench.time([meshpipe("convert", "a.lb8.ugrid", "out/a.foam"), [
    "gmshToFoam",
    "-case",
    "peer",
    "a.msh",
  ]]);
  heading("To OpenFOAM", "Seconds", "MB");
  row("meshpipe, from UGRID", ours.seconds, ours.megabytes);
  row("gmshToFoam, from MSH 2.2", theirs.seconds, theirs.megabytes);
}

export async function startup(bench: Bench): Promise<void> {
  Deno.writeTextFileSync(bench.path("empty.ts"), "");
  Deno.writeTextFileSync(
    bench.path("each.json"),
    JSON.stringify({ steps: [{ read: "${file}" }, { write: "out/${stem}.lb8.ugrid" }] }),
  );
  await write(layeredBox(48, false), bench.path("tiny.mesh"));
  const bundle = bench.path("meshpipe.js");
  const task = { args: ["task", "bundle", bundle], cwd: import.meta.dirname };
  if (!new Deno.Command(Deno.execPath(), task).outputSync().success) {
    throw new Error("deno task bundle failed");
  }
  const [empty, tiny, bundled] = bench.time([
    [Deno.execPath(), "run", "empty.ts"],
    meshpipe("convert", "tiny.mesh", "out/a.meshb"),
    [Deno.execPath(), "run", "-RW", bundle, "convert", "tiny.mesh", "out/a.meshb"],
  ], 10 * bench.runs);
  heading("Small jobs", "Seconds", "Beside", "Seconds", "Ratio");
  const beside = ["An empty Deno program", empty.seconds];
  row("Converting 48 cells", tiny.seconds, ...beside, (tiny.seconds / empty.seconds).toFixed(2));
  row("The same, bundled", bundled.seconds, ...beside, atMost(bundled.seconds / empty.seconds, 3));
  for (const cells of [20_000, 50_000, 100_000]) {
    await write(layeredBox(cells, false), bench.path("many/0.mesh"));
    for (let i = 1; i < 100; i++) {
      Deno.copyFileSync(bench.path("many/0.mesh"), bench.path(`many/${i}.mesh`));
    }
    const [one, two] = bench.time(
      [1, 2].map((jobs) => meshpipe("run", "each.json", "--each=many/*.mesh", `--jobs=${jobs}`)),
    );
    row(
      `100 files of ${cells} cells, \`--jobs 2\``,
      two.seconds,
      "`--jobs 1`",
      one.seconds,
      atMost(two.seconds / one.seconds, 1),
    );
  }
}
