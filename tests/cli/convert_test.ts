import { describe, read } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { ductText, type Folder, folderTest, gzip } from "../support/run.ts";

const MAPBC = "3\n1       7011    inlet\n2       5051    outlet\n3       4000    wall\n";
const roundedDuct = () => ductText().replace("2.50000000000e+00", "2.50000000001e+00");

async function groupsOf(folder: Folder, ...args: string[]) {
  const { stdout, stderr } = await folder.cli(["info", "--json", ...args]);
  return { stderr, names: JSON.parse(stdout).groups.map(({ name }: { name: string }) => name) };
}

folderTest(
  "a named mesh becomes a grid and a .mapbc, with one summary line and its notes",
  async (folder) => {
    folder.put("duct.neu", ductText());
    const { code, stdout, stderr } = await folder.cli([
      "convert",
      "duct.neu",
      "out/duct.lb8.ugrid",
      "--report",
      "report.json",
    ]);
    assert.deepEqual([code, stdout], [0, ""]);
    const [summary, ...rest] = stderr.trim().split("\n");
    assert.equal(
      summary,
      "duct.neu -> out/duct.lb8.ugrid + out/duct.mapbc, out/duct.lb8.ugrid.names.json: 17 nodes, 10 cells, 17 faces, 5 groups",
    );
    assert.ok(rest.every((line) => line.startsWith("note: ")));
    assert.match(stderr, /inlet = 1, outlet = 2, wall = 3/);
    assert.equal(folder.text("out/duct.mapbc"), MAPBC);
    const { losses, notes } = JSON.parse(folder.text("report.json"));
    assert.deepEqual([losses, Object.keys(notes[0]), notes.length], [[], [
      "output",
      "code",
      "count",
      "message",
    ], rest.length]);
    assert.deepEqual((await groupsOf(folder, "out/duct.lb8.ugrid")).names, [
      "inlet",
      "outlet",
      "wall",
      "layer",
      "core",
    ]);
  },
);

folderTest(
  "--strict writes nothing but the report, unless --allow accepts the loss",
  async (folder) => {
    folder.put("duct.neu", roundedDuct());
    const args = ["convert", "duct.neu", "a.b4.ugrid", "--strict", "--quiet"];
    const refused = await folder.cli([...args, "--report", "report.json", "--allow", "ids."]);
    assert.equal(refused.code, 3);
    assert.match(refused.stderr, /^loss: .*\[precision.rounded\]\nerror: nothing was written/);
    assert.deepEqual(folder.list(), ["duct.neu", "report.json"]);
    assert.equal(JSON.parse(folder.text("report.json")).losses[0].code, "precision.rounded");
    const allowed = await folder.cli([...args, "--allow", "precision."]);
    assert.deepEqual([allowed.code, allowed.stderr.trim().split("\n").length], [0, 1]);
  },
);

folderTest(
  "standard input and output carry one file, gzip or not, and names are then a loss",
  async (folder) => {
    const { code, stdout, stderr } = await folder.cli(["convert", "-", "-", "--to", "ugrid"], {
      stdin: await gzip(ductText()),
    });
    assert.equal(code, 0);
    assert.match(stdout, /^17 6 11 2 5 2 1\n/);
    assert.match(stderr, /loss: .*inlet.*\[groups.names\]/);
    assert.deepEqual(folder.list(), []);
    const refused = await folder.cli(["convert", "-", "-", "--to", "ugrid", "--strict"], {
      stdin: await gzip(ductText()),
    });
    assert.deepEqual([refused.code, refused.stdout], [3, ""]);
  },
);

folderTest("gzip works on both sides, with the companions beside it", async (folder) => {
  folder.put("my duct.NEU.GZ", await gzip(ductText()));
  await folder.cli(["convert", "my duct.NEU.GZ", "a.lb8.ugrid.gz"]);
  await folder.cli(["convert", "my duct.NEU.GZ", "b.lb8.ugrid"]);
  assert.deepEqual(
    await gzip(folder.bytes("a.lb8.ugrid.gz"), "unpack"),
    folder.bytes("b.lb8.ugrid"),
  );
  assert.deepEqual((await groupsOf(folder, "a.lb8.ugrid.gz")).names, [
    "inlet",
    "outlet",
    "wall",
    "layer",
    "core",
  ]);
});

folderTest(
  "a companion that does not fit is a warning when found, and an error when named",
  async (folder) => {
    await folder.cli(["convert", folder.put("duct.neu", ductText()), "a.ugrid"]);
    folder.put("a.mapbc", "2\n7 4000 wing\n8 5000 far\n");
    const { names, stderr } = await groupsOf(folder, "a.ugrid");
    assert.deepEqual(names, [null, null, null, "layer", "core"]);
    assert.match(stderr, /^warning: left out a .mapbc that does not fit the mesh: a.mapbc: /);
    await folder.assertRefused(
      ["convert", "a.ugrid", "b.neu", "--with", "a.mapbc"],
      /a.mapbc: it has no row for the surface ids 1, 2, 3/,
    );
    await folder.assertRefused(
      ["convert", "a.ugrid", "b.neu", "--with", "gone.mapbc"],
      /gone.mapbc: there is no such file/,
    );
    await folder.assertRefused(
      ["convert", "a.ugrid", "b.neu", "--with", "duct.neu"],
      /duct.neu, line 1: expected a companion/,
    );
    await folder.cli(["convert", "a.ugrid", "c.neu", "--report", "report.json"]);
    assert.match(JSON.parse(folder.text("report.json")).warnings[0], /left out a .mapbc/);
    const refused = await folder.cli(["convert", "a.ugrid", "a.b8.ugrid"]);
    assert.match(refused.stderr, /^error: .*would replace a.mapbc, which belongs to the input/m);
    assert.deepEqual([refused.code, folder.text("a.mapbc")], [1, "2\n7 4000 wing\n8 5000 far\n"]);
  },
);

folderTest("a name table applies to a remesher's output, and a stale one goes", async (folder) => {
  await folder.cli(["convert", folder.put("duct.neu", ductText()), "a.meshb"]);
  folder.put("remeshed.meshb", folder.bytes("a.meshb"));
  assert.deepEqual(
    (await groupsOf(folder, "remeshed.meshb", "--with", "a.meshb.names.json")).names.sort(),
    ["core", "inlet", "layer", "outlet", "wall"],
  );
  await folder.cli(["convert", "a.meshb", "a.ugrid"]);
  assert.equal(folder.text("a.mapbc"), MAPBC.replace(/^\d(?= )/gm, (id) => String(+id + 2)));
  await folder.cli(["convert", "remeshed.meshb", "a.meshb"]);
  assert.ok(!folder.list().includes("a.meshb.names.json"));
});

folderTest("an input's .mapbc is kept where it holds more, and updated by --bc", async (folder) => {
  await folder.cli(["convert", folder.put("duct.neu", ductText()), "a.ugrid"]);
  const remarks = MAPBC.replace("wall", "wall of the duct");
  folder.put("a.mapbc", remarks);
  const { code, stderr } = await folder.cli(["convert", "a.ugrid", "a.b8.ugrid"]);
  assert.match(stderr, /left the input's a.mapbc as it is/);
  assert.deepEqual([code, folder.text("a.mapbc")], [0, remarks]);
  folder.put("a.mapbc", MAPBC);
  await folder.cli(["convert", "a.ugrid", "a.b8.ugrid", "--bc", "w*=3000"]);
  assert.equal(folder.text("a.mapbc"), MAPBC.replace("4000", "3000"));
});

folderTest("a name table's code must be one that its vocabulary can have", async (folder) => {
  await folder.cli(["convert", folder.put("duct.neu", ductText()), "a.mesh"]);
  folder.put("b.json", folder.text("a.mesh.names.json").replace(":51", ':"no slip"'));
  await folder.assertRefused(
    ["convert", "a.mesh", "b.neu", "--with", "b.json"],
    /b.json: entry \d of "groups" needs .*a code/,
  );
});

folderTest("wrong usage exits with 2, and names the nearest right word", async (folder) => {
  folder.put("a.neu", ductText());
  for (
    const [words, message] of [
      ["covert a.neu b.neu", /did you mean "convert"/],
      ["convert a.neu", /takes IN and OUT/],
      ["convert a.neu b.neu --stritc", /did you mean "--strict"/],
      ["convert a.neu b.neu --set digit=17", /did you mean "digits"/],
      ["convert a.neu b.neu --read-set x=1", /the gambit reader has no option "x"/],
      ["convert a.neu b.foo", /cannot tell the format to write/],
      ["convert a.neu -", /name it with --to/],
      ["convert a.neu b.ugrid --bc walls=1", /did you mean "wall"/],
      ["convert a.neu b.ugrid --bc wall=slip", /whole number/],
      ["convert a.neu b.neu --fields p", /no field is named "p"/],
      ["convert a.neu b.neu --step 1", /there is no step 1/],
    ] as const
  ) {
    const { code, stderr } = await folder.cli(words.split(" "));
    assert.match(stderr, message);
    assert.equal(code, 2, words);
  }
  assert.deepEqual(folder.list(), ["a.neu"]);
});

folderTest("help has examples, and formats lists each format's options", async (folder) => {
  assert.match((await folder.cli(["--help"])).stdout, /Examples:\n {2}meshpipe convert/);
  assert.match((await folder.cli(["convert", "--help"])).stdout, /--bc GROUP=CODE[^]*Examples:/);
  assert.match(
    (await folder.cli(["formats"])).stdout,
    /^gambit: GAMBIT \(.neu\)\n.*\n {2}--set digits=12\|17/,
  );
});

folderTest("control characters in names do not reach the terminal", async (folder) => {
  folder.put("a.neu", ductText().replace("wall", "\x1b[2J\u009b"));
  for (
    const args of [["info", "a.neu"], ["info", "a.neu", "--json"], ["convert", "a.neu", "b.meshb"]]
  ) {
    const { stdout, stderr } = await folder.cli(args);
    assert.match(stdout + stderr, /\\u001b\[2J\\u009b/);
    assert.doesNotMatch((stdout + stderr).replaceAll("\n", ""), /\p{Cc}/u);
  }
});

folderTest("convert flattens and orients", async (folder) => {
  const clockwiseInXz =
    "MeshVersionFormatted 2\nDimension 3\nVertices 3\n0 5 0 0\n0 5 1 0\n1 5 0 0\nTriangles 1\n1 2 3 0\nEnd\n";
  folder.put("a.mesh", clockwiseInXz);
  assert.equal((await folder.cli(["convert", "a.mesh", "a.su2", "--flatten"])).code, 0);
  assert.match(folder.text("a.su2"), /NDIME= 2/);
  folder.put(
    "b.mesh",
    clockwiseInXz.replace("Vertices 3", "Vertices 4\n0 0 0 0").replace(
      "Triangles 1\n1 2 3",
      "Tetrahedra 1\n2 3 4 1",
    ),
  );
  const inverted = async (...flags: string[]) => {
    await folder.cli(["convert", "b.mesh", "b.vtu", ...flags]);
    return (await describe(await read(folder.path("b.vtu")))).inverted;
  };
  assert.deepEqual([await inverted(), await inverted("--orient")], [1, 0]);
});
