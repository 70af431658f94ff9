// Pipelines on files that other programs wrote, judged by outside readers.
import { bandwidth, filter, read, renumber } from "../../mod.ts";
import { shuffledBox } from "../../bench/shuffled_box.ts";
import { assert, assertNear } from "../support/assert.ts";
import { folderTest, ROOT, runProgram } from "../support/run.ts";
import { corpus, python } from "./peers.ts";

folderTest(
  "a GAMBIT fluid and a GMF solid with its solution, joined, open in VTK and meshio",
  async (folder) => {
    const steps = [
      { read: corpus("gambit/gmsh-mixed.neu") },
      { filter: { keep: ["core", "pri*", "bricks"] }, as: "fluid" },
      {
        read: {
          path: corpus("gmf/mmg-cube-bigendian.meshb"),
          with: [corpus("gmf/mmg-cube-bigendian.solb")],
        },
      },
      { filter: { dimension: [3, 2] } },
      { transform: { scale: "${unit}", translate: [-3, 0, 0] }, as: "solid" },
      { merge: { inputs: ["fluid", "solid"], weld: true } },
      { renumber: { order: "rcm", map: "out/ids.csv" } },
      { write: "out/all.case" },
      {
        write: {
          path: "out/all.lb8.ugrid",
          strict: true,
          allow: ["fields.", "groups.dropped", "groups.marks"],
        },
      },
    ];
    folder.put("p.json", JSON.stringify({ vars: { unit: 2 }, steps }));
    const { code, stderr } = await folder.cli(["run", "p.json"]);
    assert.equal(code, 0, stderr);
    const { gold, ugrid } = await python("pipeline_by_peers.py", [
      folder.path("out/all.case"),
      folder.path("out/all.lb8.ugrid"),
    ]);
    assert.deepEqual(ugrid, {
      nodes: 115 + 98,
      cells: {
        triangle: 126 + 192,
        quad: 28,
        tetra: 206 + 229,
        pyramid: 4,
        wedge: 28,
        hexahedron: 8,
      },
      positive: true,
      box: [[-3, 0, 0], [2, 2, 2]],
    });
    assertNear(gold.reduce((sum, { volume }) => sum + volume, 0), 4 + 8, 1e-5);
    assert.ok(gold.every(({ positive }) => positive));
    const isFluid = ({ name }) => ["core", "prisms", "bricks"].includes(name);
    assert.deepEqual(
      [gold.filter(isFluid), gold.filter((part) => !isFluid(part))].map((parts) =>
        parts.map(({ quarters }) => quarters)
      ),
      [[0, 0, 0], [98]],
    );
  },
);

Deno.test("rcm's bandwidth is within 1.2 times SciPy's", async () => {
  const meshes = [
    shuffledBox(20_000),
    filter(await read(corpus("gmf/refine-cube-cylinder.meshb")), { dimension: 3 }),
  ];
  for (const mesh of meshes) {
    const { buffer, byteOffset, byteLength } = mesh.blocks[0].nodes;
    const { stdout, stderr } = await runProgram(`${Deno.env.get("MESHPIPE_PEERS")}/bin/python`, [
      Deno.realPathSync(new URL("bench/python/scipy_rcm.py", ROOT)),
    ], { stdin: new Uint8Array(buffer, byteOffset, byteLength) });
    const ours = bandwidth(renumber(mesh, { order: "rcm" }));
    assert.ok(ours <= 1.2 * JSON.parse(stdout).bandwidth, `${ours} ${stdout} ${stderr}`);
  }
});
