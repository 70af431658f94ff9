import { connect, describe, type Mesh, nodeCount, read, steadyField, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import {
  encode,
  header,
  ints,
  part,
  reals,
  rewritten,
  TETRA,
  valuesOf,
} from "../support/ensight.ts";
import { type Folder, folderTest } from "../support/run.ts";

folderTest("servers get balanced, compact pieces, each a case with every part", async (folder) => {
  const box = boxMesh("hexa8", [10, 2, 2]);
  const mesh = {
    ...box,
    fields: [
      steadyField({ name: "x", on: "node" }, { data: box.nodes.xyz.filter((_, i) => i % 3 === 0) }),
    ],
  };
  const whole = connect(await rewritten(folder, mesh, { set: { servers: 5 } }, "b.sos"));
  assert.deepEqual([whole.nodes.xyz, whole.nodes.ids], [mesh.nodes.xyz, undefined]);
  assert.deepEqual((await canonical(whole)).fields, (await canonical(mesh)).fields);
  assert.deepEqual(partSizes(whole), partSizes(mesh));
  for (let server = 1; server <= 5; server++) {
    const piece = await read(folder.path(`b.${server}.case`));
    const { bbox, cells, fields } = await describe(piece);
    assert.deepEqual([bbox, cells.hexa8, fields[0].max], [
      [[2 * server - 2, 0, 0], [2 * server, 2, 2]],
      8,
      2 * server,
    ]);
    assert.deepEqual(Object.keys(partSizes(piece)), Object.keys(partSizes(mesh)));
    assert.equal(partSizes(piece).xmin, server === 1 ? 4 : 0);
  }
  await write(mesh, folder.path("c.sos"), { set: { servers: 3 } });
  const sizes = [];
  for (const server of [1, 2, 3]) {
    sizes.push(partSizes(await read(folder.path(`c.${server}.case`))).fluid);
  }
  assert.deepEqual(sizes, [14, 13, 13]);
  await assert.rejects(
    write(mesh, folder.path("d.sos"), { set: { servers: 41 } }),
    /40 cells cannot be shared among 41 servers/,
  );
});

folderTest("changing cells are shared out at each step", async (folder) => {
  const load = (step: number): Promise<Mesh> =>
    Promise.resolve(boxMesh("tetra4", [2 + step, 1, 1]));
  const { frames } = await rewritten(
    folder,
    { ...await load(0), frames: { times: [1, 2], load } },
    {},
    "b.sos",
  );
  const last = connect(await frames!.load(1));
  assert.deepEqual([nodeCount(last), partSizes(last)], [16, partSizes(await load(1))]);
});

/** Each server has a share of part 1 with a ghost beside it, and only the second has any of part 2. */
function putServers(folder: Folder) {
  for (const [server, place] of ["joe/", "sally/", ""].entries()) {
    const rod = server === 1 ? [ints(2, 1, 1), reals(0, 0, 5, 1, 1, 1)] : [ints(0, 0, 0)];
    folder.put(
      `${place}portion.case`,
      "FORMAT\ntype: ensight gold\nGEOMETRY\nmodel: a.geo\nVARIABLE\nconstant per case: g 9.75\nscalar per element: p a.p\n",
    );
    folder.put(`${place}a.p`, encode(["p", ...part(1, "block", reals(server, server + 1))]));
    folder.put(
      `${place}a.geo`,
      encode([
        ...header("assign"),
        ...part(
          1,
          "duct",
          "block uniform with_ghost",
          ints(3, 2, 2),
          reals(server, 0, 0, 1, 1, 1),
          "ghost_flags",
          ints(0, 1),
        ),
        ...part(2, "rod", server === 1 ? "block uniform" : "block", ...rod),
      ]),
    );
  }
  return folder.put(
    "all.sos",
    `FORMAT
type: master_server gold
NETWORK_INTERFACES
number of network interfaces: 1
network interface: one.invalid
SERVERS
number of servers: 3
#Server 1
machine id: joe.invalid
executable: /bin/touch ${folder.path("ran")}
data_path: joe
casefile: portion.case
#Server 2
machine id: sally.invalid
executable: /opt/ensight/server
login id:
data_path: ${folder.path("sally")}
casefile: portion.case
#Server 3
machine id: bill.invalid
executable: /opt/ensight/server
casefile: /on/another/machine/portion.case
`,
  );
}

folderTest("the servers' parts join by number, and nothing is run", async (folder) => {
  const mesh = await read(putServers(folder));
  assert.deepEqual([partSizes(mesh), mesh.fields.map(({ name }) => name)], [{ duct: 6, rod: 1 }, [
    "p",
    "g",
  ]]);
  assert.deepEqual(await valuesOf(mesh, "p"), [0, 1, 1, 2, NaN, 2, 3]);
  assert.deepEqual(partSizes(await read(folder.path("all.sos"), { set: { parts: "rod" } })), {
    rod: 1,
  });
  const { code, stderr } = await folder.cli([
    "convert",
    "all.sos",
    "whole.meshb",
    "--read-set",
    "parts=duct",
  ]);
  assert.equal(code, 0, stderr);
  const { nodes, measure } = await describe(await read(folder.path("whole.meshb")));
  assert.deepEqual([nodes, folder.list().includes("ran")], [16, false]);
  assertNear(measure[3], 3);
});

folderTest("servers may have EnSight5 files", async (folder) => {
  folder.put(
    "a.geo",
    encode([
      ...header(),
      "coordinates",
      ints(4),
      reals(...TETRA.flat()),
      "part 1",
      "body",
      "tetra4",
      ints(1),
      ints(1, 2, 3, 4),
    ]),
  );
  folder.put("r.txt", "1 0 0\n1\n0\na.p p\n");
  folder.put("a.p", encode(["p", reals(1, 2, 3, 4)]));
  const server = "machine id: m\nexecutable: e\ncasefile: a.geo\nresfile: r.txt\n";
  const text =
    `FORMAT\ntype: master_server ensight5\nauto_distribute: on\nSERVERS\nnumber of servers: 2\n${server}${server}`;
  assert.deepEqual(await valuesOf(await read(folder.put("a.sos", text)), "p"), [1, 2, 3, 4]);
});

folderTest("a fault of the SOS file is located", async (folder) => {
  const text = Deno.readTextFileSync(putServers(folder));
  const faults: [string, string, RegExp][] = [
    [
      "servers: 3",
      "servers: 4",
      /line 7: expected 4 servers, each with a "casefile:" line, found 3/,
    ],
    ["machine/portion", "machine/other", /line 22: there is no file/],
    [
      "master_server gold",
      "master_server exodus",
      /line 2: expected gold, ensight6, ensight5 or plot3d, found "exodus"/,
    ],
  ];
  for (const [good, bad, message] of faults) {
    await assert.rejects(read(folder.put("all.sos", text.replace(good, bad))), message);
  }
});
