import { convert, createMesh, type Mesh, read, steadyField, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { valuesOf } from "../support/ensight.ts";
import { type Folder, folderTest } from "../support/run.ts";

const zone = (x: number) =>
  `NDIME= 2\nNELEM= 1\n5 0 1 2\nNPOIN= 3\n${x} 0\n${x + 1} 0\n${x} 1\n` +
  "NMARK= 1\nMARKER_TAG= wall\nMARKER_ELEMS= 3\n3 0 1\n3 1 2\n3 2 0\n";

const restart = (x = 0, density = 1) =>
  `"PointID","x","y","Density","Momentum_x","Momentum_y","Energy"
0, ${x}, 0, ${density}, 10, 20, 5
1, ${x + 1}, 0, ${density}, 11, 21, 6
2, ${x}, 1, ${density}, 12, 22, 7
`;

function readWith(
  folder: Folder,
  files: Record<string, string | Uint8Array>,
  options = {},
  mesh = zone(0),
) {
  const named = Object.entries(files).map(([name, text]) => folder.put(name, text));
  return read(folder.put("a.su2", mesh), { with: named, ...options });
}

const shapeOf = ({ fields }: Mesh) => fields.map(({ name, components }) => `${name} ${components}`);

folderTest(
  "a restart file gives fields on nodes, as SU2 or a spreadsheet saves it",
  async (folder) => {
    const [heading, ...rows] = restart().trim().split("\n");
    for (
      const text of [
        restart(),
        `\ufeff${restart().replaceAll('"', "").replaceAll(", ", ",").replaceAll("\n", "\r\n")}`,
        `${[heading, ...rows.toReversed()].join("\n\n")}\n`,
        restart().replace(/, ?/g, "\t").replace(
          /Momentum_(.)/g,
          (_, axis) => `${axis.toUpperCase()}-Momentum`,
        ),
      ]
    ) {
      const mesh = await readWith(folder, { "r.csv": text });
      assert.deepEqual(shapeOf(mesh), ["Density 1", "Momentum 2", "Energy 1"]);
      assert.deepEqual(await valuesOf(mesh, "Momentum"), [10, 20, 11, 21, 12, 22]);
    }
  },
);

folderTest("a faulty restart file is refused with its place", async (folder) => {
  for (
    const [text, message] of [
      [restart().replace(/2, 0, 1.*\n/, ""), /r.csv, line 3: it has 2 points, but the mesh has 3/],
      [`${restart()}3, 0, 0, 1, 1, 1, 1\n`, /it has over 3 points, but the mesh has 3 nodes/],
      [restart().replace(", 7\n", "\n"), /line 4: the last row has fewer than 7 numbers/],
      [restart().replace("21", "high"), /line 3: expected a number, found "high"/],
      [restart().replace("\n2,", "\n1,"), /line 4: expected a new PointID/],
      [restart().replaceAll(",", ";"), /line 1: .*semicolons/],
      [restart(4), /point 0 is 4.00 from the mesh's/],
    ] as const
  ) await assert.rejects(readWith(folder, { "r.csv": text }), message);
});

folderTest("the coordinates of a deformed mesh are taken on request", async (folder) => {
  for (const [coordinates, x] of [["mesh", 0], ["restart", 4]] as const) {
    const mesh = await readWith(folder, { "r.csv": restart(4) }, { set: { coordinates } });
    assert.equal(mesh.nodes.xyz[0], x);
  }
});

folderTest("the settings that end an old restart file are a loss", async (folder) => {
  const mesh = await readWith(folder, { "r.dat": `${restart()}EXT_ITER= 9\nAOA= 2\n` });
  const { losses } = await write(mesh, folder.path("a.vtu"));
  assert.match(losses.map(({ message }) => message).join(), /EXT_ITER= 9/);
});

folderTest("numbered restart files make a series, and each finds its zone", async (folder) => {
  const files = {
    "r_1_00020.csv": restart(5, 4),
    "r_0_00020.csv": restart(0, 3),
    "r_0_00010.csv": restart(0, 1),
    "r_1_00010.csv": restart(5, 2),
  };
  const zones = `NZONE= 2\nIZONE= 1\n${zone(0)}IZONE= 2\n${zone(5)}`;
  const mesh = await readWith(folder, files, {}, zones);
  assert.deepEqual(mesh.fields[0].times, [10, 20]);
  assert.deepEqual(await valuesOf(mesh, "Density", 0), [1, 1, 1, 2, 2, 2]);
  assert.deepEqual(await valuesOf(mesh, "Density", 1), [3, 3, 3, 4, 4, 4]);

  await write(mesh, folder.path("b.su2"), { set: { restart: "csv" } });
  assert.equal(folder.text("b_1.csv"), restart(5, 2).replaceAll(", ", ","));
  await assert.rejects(readWith(folder, { "r.csv": restart(), "s.csv": restart() }), /same nodes/);
});

folderTest("a binary restart file is read back, and refused when it is cut", async (folder) => {
  const options = { set: { restart: "binary" }, strict: true };
  await write(await readWith(folder, { "r.csv": restart() }), folder.path("b.su2"), options);
  const bytes = folder.bytes("b.dat");
  assert.deepEqual(await valuesOf(await readWith(folder, { "r.dat": bytes }), "Energy"), [5, 6, 7]);
  for (let length = 4; length < bytes.length; length += 7) {
    await assert.rejects(readWith(folder, { "r.dat": bytes.slice(0, length) }), /r.dat, byte \d+/);
  }
});

folderTest(
  "the unknowns go first, and what a restart file cannot hold is a loss",
  async (folder) => {
    const field = (name: string, ...data: number[]) =>
      steadyField(
        { name, on: "node", ...data.length > 3 && { kind: "vector", components: 3 } },
        { data: Float64Array.from(data) },
      );
    const bare = createMesh({
      nodes: { xyz: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0) },
      blocks: [{ type: "triangle3", count: 1, nodes: Int32Array.of(0, 1, 2) }],
    });
    const fields = [
      field("Cp", 1, NaN, 3),
      field("Velocity", 1, 2, 9, 1, 2, 0, 1, 2, 0),
      field("Pressure", 4, 5, 6),
    ];
    const set = { restart: "csv" };
    const { losses } = await write({ ...bare, fields }, folder.path("a.su2"), { set });
    assert.deepEqual(folder.text("a.csv").split("\n").slice(0, 3), [
      '"PointID","x","y","Pressure","Velocity_x","Velocity_y","Cp"',
      "0,0,0,4,1,2,1",
      "1,1,0,5,1,2,0",
    ]);
    assert.deepEqual(losses.map(({ code }) => code).sort(), [
      "fields.flattened",
      "fields.undefined",
    ]);

    const derived = [fields[2], fields[1], field("Nu_Tilde", 1, 1, 1), field("Enthalpy", 2, 2, 2)];
    await write({ ...bare, fields: derived }, folder.path("own.su2"), { set });
    assert.match(folder.text("own.csv"), /"Velocity_y","Nu_Tilde","Enthalpy"/);

    const warnings: string[] = [];
    const onWarning = (message: string) => void warnings.push(message);
    await write({ ...bare, fields: [fields[0]] }, folder.path("b.su2"), { set, onWarning });
    assert.match(warnings.join(), /takes its unknowns by position/);
    await assert.rejects(write(bare, folder.path("c.su2"), { set }), /needs fields on nodes/);
  },
);

folderTest(
  "a restart file that was read is not replaced by one that holds less",
  async (folder) => {
    const options = {
      with: [folder.put("b.csv", restart())],
      fields: ["Density", "Momentum"],
      set: { restart: "csv" },
    };
    await assert.rejects(
      convert(folder.put("a.su2", zone(0)), folder.path("b.su2"), options),
      /would replace .*b.csv/,
    );
    assert.equal(folder.text("b.csv"), restart());
  },
);
