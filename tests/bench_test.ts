// The benchmark's command line and its documents. The ratios here are made up.
import { chart } from "../bench/chart.ts";
import { documents, type Figure, merged } from "../bench/figures.ts";
import { ROUTES, targetOf } from "../bench/race.ts";
import { parseRequest } from "../bench/request.ts";
import { withTables } from "../bench/tables.ts";
import { verifyVerdict } from "../bench/workloads.ts";
import { assert } from "./support/assert.ts";
import { ROOT, runProgram } from "./support/run.ts";

const WON: Figure = {
  case: "race",
  cells: 1_000_000,
  group: "Text",
  name: "a-b",
  job: "`.a` to <b>",
  peer: "VTK",
  ratio: 4,
  target: 2,
  megabytes: 80,
  peerMegabytes: 120,
};

const LOST: Figure = {
  case: "cgns",
  cells: 1_000_000,
  group: "Binary",
  job: "Blocks",
  peer: "C, estimated",
  ratio: 0.5,
  target: 1,
  megabytes: 9,
};

Deno.test("the chart has its labels as text, and bars from the line at 1", () => {
  const svg = chart([WON, LOST]);
  const labels = [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, label]) => label);
  for (const label of ["Text", ".a to &#60;b&#62;", "4.00", "VTK", "Binary", "Blocks", "0.50"]) {
    assert.ok(labels.includes(label), label);
  }
  const tick = (label: string) => Number(RegExp(`x="(\\d+)"[^>]*>${label}×`).exec(svg)![1]);
  // The first of each kind is the legend's.
  const spans = (style: string) =>
    [...svg.matchAll(RegExp(`class="${style}" x="(\\d+)" y="\\d+" width="(\\d+)"`, "g"))].slice(1)
      .map(([, x, width]) => [+x, +x + +width]);
  assert.ok(svg.includes(`class="level" x1="${tick("1")}"`));
  assert.deepEqual(spans("met"), [[tick("1"), tick("4")]]);
  assert.deepEqual(spans("missed"), [[tick("0.5"), tick("1")]]);
  assert.deepEqual(spans("target").map(([x]) => x + 1), [tick("2"), tick("1")]);
});

Deno.test("a table replaces only what stands between its markers", () => {
  const page = (table: string) =>
    `Before\n\n<!-- figures: a -->\n${table}<!-- end -->\n\n<!-- figures: b -->\nKept\n<!-- end -->\n`;
  assert.equal(
    withTables(page("Stale\n"), { a: [{ ...WON, ratio: 12.39 }, LOST] }),
    page(`
| Job         | Name   | Fastest peer | Ratio | Target    | Our MB | Its MB |
| ----------- | ------ | ------------ | ----- | --------- | ------ | ------ |
| **Text**    |        |              |       |           |        |        |
| \`.a\` to <b> | \`a-b\`  | VTK          | 12.3  | 2         | 80     | 120    |
| **Binary**  |        |              |       |           |        |        |
| Blocks      | \`cgns\` | C, estimated | 0.50  | 1, missed | 9      |        |

`),
  );
  const unclosed = page("").replace("<!-- end -->", "");
  assert.throws(() => withTables(unclosed, { a: [] }), /lacks <!-- figures: a -->/);
});

Deno.test("a fresh figure replaces the same job's at the same size, in its place", () => {
  const [again, large] = [{ ...WON, ratio: 5 }, { ...WON, cells: 10_000_000 }];
  assert.deepEqual(merged([WON, LOST], [large, again]), [again, LOST, large]);
});

Deno.test("the page on speed and its chart show the saved figures", () => {
  for (const [url, text] of documents()) {
    assert.equal(Deno.readTextFileSync(url), text, "Run deno task bench --draw");
  }
});

Deno.test("a route's target follows from its encodings, its peer and its size", () => {
  const routes = ["mesh-meshb", "meshb-mesh", "neu-lb8", "msh1-neu", "meshb-lb8", "case-meshb"];
  const targets = (cells: number) => routes.map((name) => targetOf(ROUTES[name], cells));
  assert.deepEqual(targets(1e6), [2.5, 2.5, 2, 6, 1.3, 1.3]);
  assert.deepEqual(targets(1e7), [2.5, 2.5, 2, 6, 1, 1]);
});

Deno.test("a verdict that is missing, or unlike checkMesh's, is wrong", () => {
  const verdict = JSON.stringify({ quality: { nonOrthogonality: { max: 41.2345 } } });
  const log = (max: number) => `    Mesh non-orthogonality Max: ${max} average: 9`;
  verifyVerdict(verdict, log(41.234));
  assert.throws(() => verifyVerdict(verdict, log(43)), /41.2345 in place of 43/);
  assert.throws(() => verifyVerdict("", log(0)), /output is wrong/);
});

Deno.test("--only chooses the cases, and asks only for what its jobs need", () => {
  const { cases, needs } = parseRequest(["--only", "stl-text"]);
  assert.deepEqual([cases, needs], [["workloads"], ["GNU time", "VTK"]]);
  assert.ok(parseRequest(["--only", "hex-vtu"]).needs.includes("OpenFOAM"));
  assert.deepEqual(parseRequest(["--only=neu-lb8,series"]).cases, ["workloads", "race"]);
});

Deno.test("the benchmark refuses bad flags", () => {
  const refusals = {
    "rcae": /no case "rcae"; did you mean "race"/,
    "race --only hex-vtu": /no job "hex-vtu"/,
    "race cgns --only neu-lb8": /no job of the case cgns/,
    "--cells many": /--cells takes a whole number/,
    "--runs 0": /--runs takes a whole number of at least 1/,
    "--fast": /Unknown option '--fast'; see/,
    "--data": /--data.* missing/,
    "race --save --cells 20000": /--save takes the figures at 1000000 cells/,
    "cgns --save --cells 10000000": /--save takes/,
  };
  for (const [line, message] of Object.entries(refusals)) {
    assert.throws(() => parseRequest(line.split(" ")), message);
  }
});

Deno.test("without its peers, the benchmark says how to install them and times nothing", async () => {
  const { code, stdout, stderr } = await runProgram(
    Deno.execPath(),
    ["run", "-A", new URL("bench/mod.ts", ROOT).href, "workloads", "race"],
    { env: { PATH: "/nowhere", MESHPIPE_PEERS: "" } },
  );
  assert.deepEqual([code, stdout], [2, ""]);
  assert.match(stderr, /^error: Cannot find .*VTK, OpenFOAM, meshio, Gmsh$/m);
  assert.match(
    stderr,
    /apt-get install .*openfoam\n.*not set.*\n +micromamba create .*\n +export /,
  );
  assert.doesNotMatch(stderr, /^\s+at /m);
});
