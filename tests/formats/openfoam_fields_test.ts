import {
  InputError,
  integrate,
  interpolate,
  type Mesh,
  read,
  rename,
  renumber,
  simplexify,
  transform,
  write,
} from "../../mod.ts";
import { namePattern } from "../../lib/formats/openfoam/name_pattern.ts";
import { timeName } from "../../lib/formats/openfoam/write_times.ts";
import { allTimes, denseValues, placeCount, steadyField } from "../../lib/mesh/fields.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { SILENT } from "../../lib/ops/core/reporter.ts";
import { assert, assertNear } from "../support/assert.ts";
import { type Folder, folderTest, gzip } from "../support/run.ts";
import { caseOf, row } from "./openfoam_cases.ts";

const QUIET = { onWarning() {} };
const ALL = { ...QUIET, fields: ["*"] };
const OPEN = '".*" { type zeroGradient; }';

function file(className: string, inner: string, boundary = OPEN, before = "") {
  return `FoamFile { version 2.0; format ascii; class ${className}; object f; }
dimensions [0 1 -1 0 0 0 0]; ${before}
internalField ${inner};
boundaryField { ${boundary} }\n`;
}

const scalars = (inner: string, boundary?: string, before?: string) =>
  file("volScalarField", inner, boundary, before);

/** Two unit cubes along x, with `files` in the case `in`. */
async function solved(folder: Folder, files: Record<string, string | Uint8Array>, types = {}) {
  await caseOf(folder, row(2), types);
  for (const [name, content] of Object.entries(files)) folder.put(`in/${name}`, content);
  return folder.path("in");
}

/** The numbers of a field in the solids, or in a group. */
async function valuesIn(mesh: Mesh, name: string, group?: string, step = 0) {
  const field = mesh.fields.find((one) => one.name === name)!;
  const width = field.components;
  const data = denseValues(await field.load(step), width, placeCount(mesh, field));
  const cells = mesh.groups.find((one) => one.name === group)?.members ?? { start: 0, end: 2 };
  return [...listMembers(cells)].flatMap((
    cell,
  ) => [...data.subarray(cell * width, (cell + 1) * width)]);
}

folderTest(
  "fields are read on request; otherwise a note names them, and info lists them",
  async (folder) => {
    const path = await solved(folder, {
      "0/p": scalars("uniform 1"),
      "0/p.orig": "",
      "0/notes": "speed 3;",
      "10/p.gz": await gzip(scalars("nonuniform List<scalar> 2(5 6)")),
      "2/p": scalars("nonuniform 2{3}"),
    });
    assert.deepEqual((await read(path, { step: "last" })).fields, []);
    await assert.rejects(read(path, { step: "1:2" }), /no step 1: .*p; --fields '\*'/);
    assert.match((await folder.cli(["convert", "in", "a.vtu"])).stderr, /p; --fields '\*'/);
    const mesh = await read(path, { fields: ["*"] });
    assert.deepEqual([mesh.fields.length, allTimes(mesh)], [1, [0, 2, 10]]);
    assert.deepEqual(await valuesIn(mesh, "p", undefined, 1), [3, 3]);
    assert.deepEqual(await valuesIn(await read(path, { time: 10 }), "p"), [5, 6]);
    await assert.rejects(read(path, { fields: ["P"] }), /did you mean "p"/);

    const info = async () => await folder.cli(["info", "in", "--json"]);
    assert.equal(JSON.parse((await info()).stdout).fields[0].name, "p");
    folder.put("in/0/p", scalars("nonuniform 1(1)"));
    const { stdout, stderr } = await info();
    assert.equal(JSON.parse(stdout).nodes, 12);
    assert.match(stderr, /left out the results: .*has 1 value/);
  },
);

folderTest("tensors get the model's order, and each kind of file its place", async (folder) => {
  const mesh = await read(
    await solved(folder, {
      "0/S": file("volSymmTensorField", "uniform (11 12 13 22 23 33)"),
      "0/T": file("volTensorField", "uniform (1 2 3 4 5 6 7 8 9)"),
      "0/I": file("volSphericalTensorField", "nonuniform List<sphericalTensor> 2((4) (5))"),
      "0/V": scalars("uniform 2").replace("Field;", "Field::Internal;").replace(
        "internalField",
        "value",
      ),
      "0/d": file("pointVectorField", "uniform (1 2 3)"),
      "0/raised": scalars("uniform 2", OPEN, "referenceLevel 100;"),
    }),
    ALL,
  );
  assert.deepEqual(await valuesIn(mesh, "S", "left"), [11, 22, 33, 12, 13, 23]);
  assert.deepEqual(await valuesIn(mesh, "T", "left"), [1, 2, 3, 4, 5, 6, 7, 8, 9]);
  assert.deepEqual(await valuesIn(mesh, "I"), [4, 5]);
  assert.deepEqual([await valuesIn(mesh, "V"), await valuesIn(mesh, "V", "left")], [[2, 2], [NaN]]);
  assert.deepEqual(await valuesIn(mesh, "raised", "left"), [102]);
  assert.equal(mesh.fields.find(({ name }) => name === "d")!.on, "node");

  await write(mesh, folder.path("out/"), { set: { fields: true } });
  assert.match(folder.text("out/0/S"), /uniform \(11 12 13 22 23 33\)/);
  assert.match(folder.text("out/0/I"), /volSphericalTensorField/);
  assert.match(folder.text("out/0/V"), /::Internal;[^]*^value +uniform 2;/m);
});

folderTest("binary fields are read in each width and byte order", async (folder) => {
  const path = await solved(folder, {});
  for (const [order, bits] of [["LSB", 32], ["MSB", 32], ["MSB", 64]] as const) {
    const bytes = new DataView(new ArrayBuffer(bits / 4));
    [1.5, -2].forEach((value, i) => bytes[`setFloat${bits}`](i * bits / 8, value, order === "LSB"));
    const parts = scalars(
      "nonuniform List<scalar> 2(@)",
      '".*" { type zeroGradient; ids List<label> 1(@); }',
    )
      .replace("ascii;", `binary; arch "${order};label=64;scalar=${bits}";`).split("@");
    const blob = new Blob([parts[0], bytes.buffer, parts[1], new Uint8Array(8), parts[2]]);
    folder.put("in/0/p", await blob.bytes());
    assert.deepEqual(await valuesIn(await read(path, ALL), "p"), [1.5, -2]);
  }
});

folderTest("a patch takes its stored values, or those that its type implies", async (folder) => {
  const path = await solved(folder, {
    "0/U": file(
      "volVectorField",
      "nonuniform List<vector> 2((1 2 3) (4 5 6))",
      `
      left { type fixedGradient; gradient uniform (2 0 0); }
      right { type uniformFixedValue; uniformValue constant (7 8 9); }
      near { type slip; } far_side { type noSlip; }
      floor { type fixedValue; value nonuniform List<vector> 2((0 0 1) (0 0 2)); }`,
    ),
    "0/phi": file("surfaceScalarField", "uniform 9", '".*" { type calculated; value uniform 4; }'),
  }, { roof: "type empty;" });
  const mesh = await read(path, ALL);
  const expected = {
    left: [2, 2, 3],
    right: [7, 8, 9],
    near: [1, 0, 3, 4, 0, 6],
    far_side: [0, 0, 0, 0, 0, 0],
    floor: [0, 0, 1, 0, 0, 2],
    roof: [1, 2, 3, 4, 5, 6],
  };
  for (const [patch, values] of Object.entries(expected)) {
    assert.deepEqual(await valuesIn(mesh, "U", patch), values, patch);
  }
  assert.deepEqual(await valuesIn(mesh, "phi", "left"), [4]);
  assert.deepEqual(await valuesIn(mesh, "phi", "roof"), [0, 0]);
  const { losses } = await write(mesh, folder.path("out/"), { set: { fields: true } });
  assert.deepEqual(losses.map(({ code }) => code).sort(), ["fields.dropped", "fields.unread"]);
  assert.deepEqual(folder.list("out/0"), ["U"]);
});

folderTest("a patch whose values are unknown gets a warning", async (folder) => {
  const boundary = `left { type flowRate; } right { type inletOutlet; inletValue uniform 5
    value uniform 6; } "(near|far_side|floor)" { type fixedFluxPressure; }`;
  const warnings: string[] = [];
  const mesh = await read(await solved(folder, { "0/p": scalars("uniform 1", boundary) }), {
    fields: ["p"],
    onWarning: (message) => warnings.push(message),
  });
  const found = await Promise.all(["left", "right", "roof"].map((one) => valuesIn(mesh, "p", one)));
  assert.deepEqual(found, [[1], [5], [NaN, NaN]]);
  assert.match(warnings.join("\n"), /^.*undefined on roof\n.*its cell on left \(flowRate\)$/);
});

folderTest("the flux through a face zone has the zone's sign", async (folder) => {
  const zone = (name: string, flip: number) =>
    `${name} { type faceZone; faceLabels List<label> 1(0); flipMap List<bool> 1(${flip}); }`;
  const mesh = await read(
    await solved(folder, {
      "constant/polyMesh/faceZones": `FoamFile { format ascii; } 2(${zone("along", 0)} ${
        zone("back", 1)
      })`,
      "0/phi": file("surfaceScalarField", "nonuniform List<scalar> 1(9)"),
    }),
    ALL,
  );
  assert.deepEqual([await valuesIn(mesh, "phi", "along"), await valuesIn(mesh, "phi", "back")], [[
    9,
  ], [-9]]);
});

folderTest(
  "macros, includes, groups and patterns are resolved as OpenFOAM does",
  async (folder) => {
    const fixed = (value: string) => `{ type fixedValue; value uniform ${value}; }`;
    const text = scalars(
      "uniform $start",
      `
    left { $:base; value $internalField; } right { $left; } right { value uniform \${:deep.alpha.water}; }
    wall ${fixed("$/deep/b")} lids ${fixed("$...start")} near ${fixed("0")} #remove near
    ".*" ${fixed("8")} "(?i)N[[:alpha:]]{2}(r|x)" ${fixed("9")} "roof|floor" ${fixed("0")}
    #includeEtc "caseDicts/setConstraintTypes"
    unused { type coded; code #{ if (a) { "; } #}; }`,
      `#include "include/first" #includeIfPresent "absent" base ${fixed("0")} #default start 0;`,
    );
    const path = await solved(folder, {
      "0/include/first": '#include "second"\n#include "<constant>/third"',
      "0/include/second": "start 1;",
      "constant/third": "deep { alpha.water 2; b 3; }",
    }, { floor: "type wall;", roof: "type wall; inGroups (lids);" });
    for (const saved of [text, `\ufeff${text.replaceAll("\n", "\r\n").replaceAll("; ", ";\t")}`]) {
      folder.put("in/0/p", saved);
      const mesh = await read(path, { fields: ["p"] });
      const patches = ["left", "right", "floor", "roof", "far_side", "near"];
      const found = await Promise.all(
        patches.map(async (one) => (await valuesIn(mesh, "p", one))[0]),
      );
      assert.deepEqual(found, [1, 2, 3, 1, 8, 9]);
    }
  },
);

Deno.test("a pattern matches whole names, without backtracking", () => {
  const names = ["", "a", "ab", "abab", "wall_1", "wall_12", "inlet", "a.b", "a-b"];
  for (
    const pattern of [".*", "(ab)+", "a|ab?", "wall_[0-9]{2,}", "[^w].*t$", "a\\.b", "(a|)(b*a)*b"]
  ) {
    const expected = new RegExp(`^(?:${pattern})$`);
    assert.deepEqual(
      names.filter(namePattern(pattern)!),
      names.filter((one) => expected.test(one)),
    );
  }
  assert.equal(namePattern("((a*)*)*b")!("a".repeat(60)), false);
  assert.deepEqual(["(a", "a)", "*a", "[a"].map(namePattern), Array(4).fill(undefined));
});

folderTest("a field with code is a loss by name, and the others are read", async (folder) => {
  const path = await solved(folder, {
    "0/p": scalars("uniform 1"),
    "0/T": scalars('uniform #calc "2*3"'),
    "0/k": scalars("#codeStream { code #{ os << 1; #}; }"),
  });
  const mesh = await read(path, ALL);
  assert.deepEqual(mesh.fields.map(({ name }) => name), ["p"]);
  const messages = async (from: Mesh) =>
    (await write(from, folder.path("a.vtu"))).losses.map(({ message }) => message).join();
  assert.match(await messages(mesh), /"T".*#calc.*"k".*#codeStream/);
  assert.match(await messages(await read(path, { ...QUIET, fields: ["T"] })), /"T".*#calc/);
  folder.put("in/1/T", scalars("uniform 6"));
  const { code, stderr } = await folder.cli([
    "convert",
    "in",
    "a.pvd",
    "--fields=T",
    "--strict",
    "--allow=extras",
  ]);
  assert.match(stderr, /"T".*#calc/);
  assert.notEqual(code, 0);
  assert.deepEqual(await valuesIn(await read(path, { fields: ["T"], step: 1 }), "T"), [6, 6]);
});

folderTest("a field that cannot be read is a loss, or an error if it is named", async (folder) => {
  const path = await solved(folder, {
    "0/p": scalars("uniform 1"),
    "0/h": file("areaScalarField", "uniform 1"),
    "0/T": "",
  });
  const { losses } = await write(await read(path, ALL), folder.path("a.vtu"));
  assert.match(losses.map(({ message }) => message).join(), /"T" was left out.*"h" was left out/);
  await assert.rejects(read(path, { fields: ["h"] }), /0\/h: the class "areaScalarField"/);
  await assert.rejects(read(path, { fields: ["T"] }), /0\/T, line 1: expected "FoamFile"/);
});

folderTest("a faulty field gets a located error", async (folder) => {
  const path = await solved(folder, { "0/self": '#include "self"' });
  const doubling = Array.from({ length: 30 }, (_, i) => `a${i + 1} $a${i} $a${i};`).join(" ");
  const faults: [string, RegExp][] = [
    [
      scalars("nonuniform List<scalar> 3(1 2 3)"),
      /p, line 3: .* 3 values, but the mesh has 2 cells/,
    ],
    [scalars("nonuniform List<scalar> 2(1 2 3)"), /line 3: expected "\)" after 2 scalars/],
    [scalars("nonuniform List<scalar> 2(1,5 2)"), /line 3: .*decimal comma/],
    [scalars("nonuniform List<scalar> 999999999(1)"), /line 3: the count of scalars/],
    [scalars("uniform (1 2 3)"), /line 3: .* one uniform scalar/],
    [scalars("uniform $none"), /line 3: the macro "\$none"/],
    [
      scalars("uniform 1", '".*" { type a; value nonuniform 5{1}; }'),
      /line 4: .* the patch "\w+" has/,
    ],
    [scalars("uniform 1", "left { value uniform 1; }"), /line 4: .* has no type/],
    [scalars("uniform 1", OPEN, '#include "none"'), /line 2: .*"none" is not there/],
    [scalars("uniform 1", OPEN, '#include "self"'), /self, line 1: .*loop/],
    [scalars("uniform 1", OPEN, `a0 1; ${doubling}`), /line 2: the macros expand past the limit/],
    [scalars("uniform 1", OPEN, "a { ".repeat(100)), /line 2: .*past the limit of 64/],
  ];
  for (const [text, message] of faults) {
    folder.put("in/0/p", text);
    await assert.rejects(async () => valuesIn(await read(path, ALL), "p"), message);
  }
});

folderTest(
  "a half-written time folder is refused, and the other steps can be chosen",
  async (folder) => {
    const whole = scalars("nonuniform List<scalar> 2(1.5 2.5)");
    const path = await solved(folder, { "0/p": whole, "1/p": whole, "2/uniform/time": "" });
    await folder.assertRefused(
      ["convert", "in", "a.pvd", "--fields=p"],
      /in\/2: .*"p".*half written/,
    );
    const mesh = await read(path, ALL);
    await assert.rejects(mesh.fields[0].load(2), InputError);
    folder.put("in/2/p", "");
    const [field] = (await read(path, ALL)).fields;
    for (let length = 0; length < whole.length - 1; length++) {
      folder.put("in/2/p", whole.slice(0, length));
      await assert.rejects(field.load(2), /in\/2\/p, (line|byte) \d+: /);
    }
    assert.deepEqual(await valuesIn(await read(path, { ...ALL, step: 1 }), "p"), [1.5, 2.5]);
  },
);

folderTest("a region's folder gives its own fields", async (folder) => {
  await write(row(2), folder.path("in/constant/solid/"));
  folder.put("in/5/solid/T", scalars("uniform 300"));
  assert.deepEqual(await valuesIn(await read(folder.path("in/constant/solid"), ALL), "T"), [
    300,
    300,
  ]);
});

folderTest(
  "conditions follow their patches through renaming, renumbering and a turn",
  async (folder) => {
    const path = await solved(folder, {
      "0.50/U": file(
        "volVectorField",
        "uniform (1 0 0)",
        `${OPEN}
      left { type swirl; axis (1 0 0); inletValue uniform (2 0 0); value $internalField; }
      floor { type fixedGradient; gradient nonuniform List<vector> 2((1 0 0) (3 0 0)); }`,
      ),
    });
    const turned = transform(await read(path, ALL), { rotate: { angle: 180 } });
    const mesh = renumber(rename(turned, { groups: { left: "inlet" } }), { order: "hilbert" });
    const { losses } = await write(mesh, folder.path("out/"), { set: { fields: true } });
    assert.match(
      losses.map(({ message }) => message).join(),
      /^the mesh was moved.*"U\/left\/axis"$/,
    );
    const text = folder.text("out/0.50/U").replace(/\s+/g, " ");
    assert.match(text, /dimensions \[0 1 -1 0 0 0 0\];/);
    assert.match(
      text,
      /inlet \{ type swirl; axis \(1 0 0\); inletValue uniform \(-2 0 0\); value uniform \(-1 0 0\);/,
    );
    const again = await read(folder.path("out"), ALL);
    assert.deepEqual(await valuesIn(again, "U", "floor"), await valuesIn(mesh, "U", "floor"));
    const elsewhere = await write(mesh, folder.path("a.vtu"));
    assert.match(elsewhere.losses[0].message, /no place for OpenFOAM's boundary conditions/);
  },
);

folderTest("fields from elsewhere get valid conditions and names, with notes", async (folder) => {
  const at = { start: 0, end: 2 };
  const fields = [
    steadyField({ name: "p", on: "cell" }, { data: Float64Array.of(1, NaN), at }),
    steadyField({ name: "../wall heat", on: "cell" }, { data: new Float64Array(12).fill(7) }),
    steadyField({ name: "uniform", on: "node" }, { data: new Float64Array(12) }),
  ];
  const mesh = { ...row(2), fields };
  const plain = await write(mesh, folder.path("plain/"));
  assert.ok(plain.notes.some(({ message }) => message.includes("--set fields=true")));
  const { losses, notes } = await write(mesh, folder.path("out/"), { set: { fields: true } });
  assert.deepEqual(folder.list("out/0"), ["_.._wall_heat", "p", "uniform_"]);
  assert.deepEqual(losses.map(({ code }) => code).sort(), ["fields.renamed", "fields.undefined"]);
  assert.equal(notes.filter(({ code }) => /conditions|dimensions/.test(code)).length, 6);
  assert.match(folder.text("out/0/p"), /\[0 2 -2 0 0 0 0\][^]*\(\n1\n0\n\)[^]*zeroGradient/);
  assert.match(folder.text("out/0/_.._wall_heat"), /fixedValue;\s+value +uniform 7;/);
});

folderTest("a field that the case already has is replaced only on request", async (folder) => {
  const mesh = await read(await solved(folder, { "0/p": scalars("uniform 1") }), ALL);
  const save = (fields: string) => write(mesh, folder.path("out/"), { ...QUIET, set: { fields } });
  await save("true");
  await save("true");
  folder.put("out/0/p", "edited");
  await assert.rejects(save("true"), /would replace .*out\/0\/p, .*fields=replace/);
  const respelt = await folder.cli(["convert", "in", "./out/", "--fields=p", "--set=fields=true"]);
  assert.match(respelt.stderr, /would replace/);
  assert.equal(folder.text("out/0/p"), "edited");
  await save("replace");
  assert.match(folder.text("out/0/p"), /uniform 1/);
  Deno.removeSync(folder.path("out/0/p"));
  folder.put("out/0/p.gz", await gzip("mine"));
  await assert.rejects(save("true"), /would replace .*p\.gz/);
});

Deno.test("a time is named as OpenFOAM names it", () => {
  assert.deepEqual(
    [0, 0.0001, 0.00001, 1.5e-7, -180, 100000, 1e6, 1234567, 0.123456789].map(timeName),
    ["0", "0.0001", "1e-05", "1.5e-07", "-180", "100000", "1e+06", "1234567", "0.123456789"],
  );
});

folderTest("a flux per face is added up, and follows the areas to another mesh", async (folder) => {
  const flux = (before?: string) =>
    file(
      "surfaceScalarField",
      "uniform 0",
      '".*" { type calculated; value uniform 0; } left { type calculated; value uniform -3; }',
      before,
    );
  const files = { "0/phi": flux(), "0/q": flux("\noriented 1;"), "0/weights": flux() };
  const mesh = transform(await read(await solved(folder, files), ALL), { scale: 2 });
  const total = async (of: Mesh, field: string) => {
    const { rows } = await integrate(of, { field, on: "left", kind: "flux" });
    return +Number(rows[0][3]).toFixed(9);
  };
  assert.deepEqual([await total(mesh, "phi"), await total(mesh, "q")], [-3, -3]);
  await assert.rejects(total(mesh, "weights"), /a flux is of a vector/);
  assert.equal(await total(simplexify(mesh, SILENT), "phi"), -3);
  const half = transform({ ...mesh, fields: [] }, { scale: [1, 0.5, 1] });
  assert.equal(await total(interpolate(half, { source: mesh }), "phi"), -1.5);

  const steps = [
    { read: { path: "in", fields: "phi" } },
    { integrate: { field: "phi", on: "left", path: "a.csv" } },
  ];
  const { stderr } = await folder.cli(["run", folder.put("a.json", JSON.stringify({ steps }))]);
  assert.match(stderr, /"phi" is already a flux .* "kind": "flux" adds it up/);
});

folderTest("diff says that it compared no results, and view reads its field", async (folder) => {
  await solved(folder, { "0/p": scalars("uniform 1") });
  const { code, stderr } = await folder.cli(["diff", "in", "in"]);
  assert.equal(code, 0);
  assert.match(stderr, /in: only the mesh of the case was read.*: p; --fields/);
  const drawn = await folder.cli(["view", "in", "a.html", "--field", "p"]);
  assert.equal(drawn.code, 0, drawn.stderr);
  assert.match(drawn.stderr, /1 field/);
});

folderTest("a field that starts later is described from its own first time", async (folder) => {
  const [p, mean] = [scalars("uniform 1"), (top: number) => scalars(`nonuniform 2(4 ${top})`)];
  await solved(folder, { "0/p": p, "1/p": p, "2/p": p, "1/pMean": mean(5), "2/pMean": mean(6) });
  const whole = await folder.cli(["info", "in", "--json"]);
  const { min, max, range } = JSON.parse(whole.stdout).fields[1];
  assert.deepEqual([min, max, range], [4, 5, [4, 6]]);
  assert.match(whole.stderr, /undefined at the times .*: pMean/);
  assert.equal((await folder.cli(["info", "in", "--step", "1:"])).stderr, "");
});

folderTest("a step that finds no field says what to add to the pipeline", async (folder) => {
  const path = await solved(folder, { "0/p": scalars("uniform 1") });
  await assert.rejects(integrate(await read(path), { field: "p" }), /add "fields": "\*" to its/);
  await assert.rejects(integrate(await read(path, ALL), { field: "U" }), /"U"; the choices are p/);
});

folderTest("the time folders that a run writes are not taken for old ones", async (folder) => {
  const path = await solved(folder, { "5/p": scalars("uniform 1") });
  await write(await read(path), folder.path("out/"));
  folder.put("out/0/p", scalars("uniform 0"));
  const { stderr } = await folder.cli(["convert", "in", "out/", "--time=5", "--set=fields=true"]);
  assert.match(stderr, /that this one replaces, in 0;/);
});

folderTest("a force on a wall that was cut from its cells says whence its sign", async (folder) => {
  await solved(folder, { "0/p": scalars("uniform 2") });
  const steps = [
    { read: { path: "in", fields: "p" } },
    { filter: "left" },
    { integrate: { field: "p", kind: "force", path: "a.csv" } },
  ];
  const { stderr } = await folder.cli(["run", folder.put("a.json", JSON.stringify({ steps }))]);
  assert.match(stderr, /the normal follows the winding on 1 cell/);
  assertNear(Number(folder.text("a.csv").split("\n")[1].split(",")[3]), -2);
});
