import { convert, type Curve, InputError, readData, writeData } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { folderTest } from "../support/run.ts";

const PLOT = `2
Depth vs. Heat, along a line
Depth
Heat
1
2
0 4.5
1 0.1
Depth vs. Load
Depth
Load
2
1
0.25 -1
2
3 7
4 8
`;

const CSV = `curve,name,x_axis,y_axis,segment,x,y
1,"Depth vs. Heat, along a line",Depth,Heat,1,0,4.5
1,"Depth vs. Heat, along a line",Depth,Heat,1,1,0.1
2,Depth vs. Load,Depth,Load,1,0.25,-1
2,Depth vs. Load,Depth,Load,2,3,7
2,Depth vs. Load,Depth,Load,2,4,8
`;

folderTest("convert takes XY plot data to CSV and back", async (folder) => {
  folder.put("a.xy", PLOT);
  assert.equal((await folder.cli(["convert", "a.xy", "a.csv", "--strict"])).code, 0);
  assert.equal(folder.text("a.csv"), CSV);
  await convert(folder.path("a.csv"), folder.path("b.xy"));
  assert.equal(folder.text("b.xy"), PLOT);
  await folder.assertRefused(["convert", "a.xy", "a.ugrid"], /holds no mesh/);
});

folderTest("files as people save them read the same", async (folder) => {
  const plain = await readData(folder.put("a.xy", PLOT));
  const variants = {
    "spaced.txt": `\ufeff${PLOT.replaceAll("\n", " \r\n\r\n")}`,
    "excel.csv": `\ufeffsep=;\r\n${
      CSV.replace(/,(?! )/g, ";").replace(/(\d)\.(\d)/g, "$1,$2")
    };;;\r\n`,
    "tabs.csv": CSV.replace(/,(?! )/g, "\t").trimEnd(),
  };
  for (const [name, text] of Object.entries(variants)) {
    assert.deepEqual(await readData(folder.put(name, text)), plain, name);
  }
});

folderTest("names stay text in a spreadsheet, and come back as they were", async (folder) => {
  const names = ["=1+2", "+a", "-b", "@c", "'d", "007", "TRUE", 'e"f;g', "", "é", "7"];
  const content = names.map((name, i): Curve => ({
    name,
    xAxis: name,
    yAxis: name,
    segments: [Float64Array.of(1, 2), new Float64Array(0)].slice(i % 3),
  }));
  for (const name of ["a.csv", "a.xy"]) {
    await writeData({ kind: "xy", content }, folder.path(name));
    assert.deepEqual((await readData(folder.path(name))).content, content);
  }
  const cells = folder.text("a.csv").split("\n").slice(1, -1).map((row) => row.split(",")[1]);
  assert.deepEqual([...new Set(cells)].slice(0, 7), names.slice(0, 7).map((name) => `'${name}`));
});

folderTest("a plain table gives a curve for each column, broken at empty cells", async (folder) => {
  const { content } = await readData(folder.put("a.csv", "t,lift,drag\n0,1,5\n1,,6\n2,3,7\n"));
  assert.deepEqual(content, [
    {
      name: "lift",
      xAxis: "t",
      yAxis: "lift",
      segments: [Float64Array.of(0, 1), Float64Array.of(2, 3)],
    },
    { name: "drag", xAxis: "t", yAxis: "drag", segments: [Float64Array.of(0, 5, 1, 6, 2, 7)] },
  ]);
});

folderTest("info describes each file that is no mesh, and formats lists each", async (folder) => {
  const files = {
    "a.xy": [PLOT, "ensight-xy", /"yMin":-1,"yMax":8/],
    "f.res": [
      "3\n1.5 2.5 3.5\n8 2\nrun**.uni\n",
      "fluent-universal",
      /"run08.uni","run10.uni","run12.uni"/,
    ],
    "p.res": ["0 1 2\n-2\n0 1\ng*\nq* S 2 3 4 Flux\n", "ensight-results", /"location":"S 2 3 4"/],
    "b.bnd": [
      "ENSBND 1.00\nwall\nBOUNDARIES\n#\n# bnd blk\n1 2 1 1 1 $ 1 $\n",
      "ensight-boundary",
      /"wall".*"blocks":"2"/,
    ],
    "m.match": ["rotate_x\n30\n1\n4 5\n", "ensight-match", /"rotate_x 30","pairs":1/],
  } as const;
  const listed = JSON.parse((await folder.cli(["formats", "--json"])).stdout).map((
    one: { name: string },
  ) => one.name);
  for (const [name, [text, format, facts]] of Object.entries(files)) {
    const data = await readData(folder.put(name, text));
    const info = JSON.parse((await folder.cli(["info", name, "--json"])).stdout);
    assert.equal(info.format, format);
    assert.match(JSON.stringify(info), facts);
    assert.ok(listed.includes(format));
    await writeData(data, folder.path(`copy/${name}`));
    assert.deepEqual(await readData(folder.path(`copy/${name}`)), data);
  }
});

folderTest(
  "a Universal file is refused as unspecified, and so is its index as a mesh",
  async (folder) => {
    folder.put("run00.uni", "anything");
    folder.put("run.res", "1\n0.5\nrun00.uni\n");
    await folder.assertRefused(["info", "run00.uni"], /\(\.uni\) files is not specified/);
    await folder.assertRefused(
      ["convert", "run.res", "a.ugrid"],
      /\.uni files; those are not specified/,
    );
  },
);

folderTest("a faulty file gets its line and its cause", async (folder) => {
  const faults: [string, string, RegExp][] = [
    ["a.xy", PLOT.replace("4 8", "4 x"), /line 17: expected a number/],
    ["a.xy", PLOT.replace("1 0.1", "1 0.1 9"), /line 8: expected the name of a curve/],
    ["a.xy", PLOT.replace("4.5", "4,5"), /line 7: .*decimal comma/],
    ["a.xy", PLOT.replace("2\n3 7", "2000000000\n3 7"), /line 15: the count of points/],
    ["a.csv", "t,lift\n0,1\n1,high\n", /line 3: expected a number in column 2/],
    ["a.csv", "t,lift\n0,5,1,5\n", /line 2: expected 2 cells/],
    ["a.csv", 't,"lift\n0,1\n', /line 1: a quoted cell/],
    ["a.res", "2\n1.0 2.0\n0 1\n", /line \d: expected the name of the Universal files/],
  ];
  for (const [name, text, message] of faults) {
    await assert.rejects(
      readData(folder.put(name, text)),
      (error) => error instanceof InputError && message.test(error.message),
      `${message}`,
    );
  }
});
