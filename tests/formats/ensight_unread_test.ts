// What EnSight's readers would pass over: cuts in other programs' files, later steps, absent servers.
import { convert, read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import {
  encode,
  ENCODINGS,
  header,
  inSteps,
  ints,
  type Item,
  numberedNodes,
  part,
  putCase,
  reals,
  TETRA,
  tetraPart,
  valuesOf,
} from "../support/ensight.ts";
import { type Folder, folderTest } from "../support/run.ts";

/** What a conversion to Gold reports as unread. */
async function unreadOf(folder: Folder, path: string) {
  const { losses } = await convert(path, folder.path("out/b.case"), { onWarning() {} });
  return losses.filter(({ code }) => code.endsWith(".unread"))
    .map(({ code, message }) => `${code}: ${message}`).join("\n");
}

const SOLID = [...header(), ...tetraPart()];
const withFace = (number: number) => [...tetraPart(number), "tria3", ints(1), ints(1, 2, 3)];
const onNodes = (value: number) => ["p", ...part(1, "coordinates", reals(value, 0, 0, 0))];
const TIMES = "TIME\ntime set: 1\nnumber of steps: 3\ntime values: 1 2 4";

for (const encoding of ENCODINGS) {
  folderTest(`a variable in ${encoding} that ends within a part is a loss`, async (folder) => {
    const unread = (...items: Item[]) =>
      unreadOf(
        folder,
        putCase(folder, "model: a.geo\nVARIABLE\nscalar per element: p a.p", {
          "a.geo": [...header(), ...withFace(1), ...withFace(2)],
          "a.p": items,
        }, encoding),
      );
    const tetra = (number: number) => part(number, "tetra4", reals(1));
    const first = [...tetra(1), "tria3", reals(2)];
    assert.match(await unread("p", ...first, ...part(2)), /^fields.* tetra4 elements of part 2/);
    assert.match(await unread("p", ...first, ...tetra(2)), /^fields.* tria3 elements of part 2/);
    assert.equal(await unread("p", ...first), "", "a whole part may be left out");
    assert.equal(await unread("p", ...tetra(1), ...tetra(2)), "", "the writer's habit");
    assert.equal(await unread(...inSteps(["p", ...tetra(1)])), "", "the step is closed");

    const six = putCase(
      folder,
      "model: a.geo\nVARIABLE\nscalar per element: p a.p",
      {
        "a.geo": [
          ...header("assign"),
          "coordinates",
          ints(4),
          reals(...TETRA.flat()),
          "part 1",
          "solid",
          "tetra4",
          ints(1),
          ints(1, 2, 3, 4),
          "tria3",
          ints(1),
          ints(1, 2, 3),
        ],
        "a.p": ["p", "part 1", "tetra4", reals(1)],
      },
      encoding,
      "ensight",
    );
    assert.match(await unreadOf(folder, six), /tria3 elements of part 1/);
    await assert.rejects(convert(six, folder.path("c.vtu"), { strict: true, onWarning() {} }));
  });

  folderTest(`steps in ${encoding} are read without a file set number`, async (folder) => {
    const particle = (
      x: number,
    ) => ["m", "particle coordinates", ...numberedNodes(encoding, [1], [[x, 0, 0]])];
    const path = putCase(
      folder,
      `model: 1 a.geo
      measured: 1 a.mgeo
      VARIABLE
      scalar per node: 1 p a.p
      scalar per node: 1 depth a.d
      scalar per measured node: 1 size a.s
      ${TIMES}`,
      {
        "a.geo": inSteps(...[1, 2, 3].map((height) => [...header(), ...tetraPart(1, "s", height)])),
        "a.mgeo": inSteps(...[5, 6, 7].map(particle)),
        "a.p": inSteps(...[10, 20, 30].map(onNodes)),
        "a.d": ["a comment on BEGIN TIME STEP", ...inSteps(onNodes(8)), "another"],
        "a.s": inSteps(...[1, 2, 3].map((size) => ["s", reals(size)])),
      },
      encoding,
    );
    const last = await read(path, { step: "last" });
    assert.equal(last.nodes.xyz[11], 3);
    assert.equal((await last.particles!.load(0)).xyz[0], 7);
    const firsts = await Promise.all(["p", "depth", "size"].map((name) => valuesOf(last, name)));
    assert.deepEqual(firsts.map(([value]) => value), [30, 8, 3]);
    assert.equal(await unreadOf(folder, path), "");
  });
}

folderTest("steps and times that the case does not account for are losses", async (folder) => {
  const unread = (text: string, steps: number) =>
    unreadOf(
      folder,
      putCase(folder, `model: a.geo\nVARIABLE\nscalar per node: ${text}`, {
        "a.geo": SOLID,
        "a.p1": inSteps(...Array.from({ length: steps }, (_, step) => onNodes(step))),
      }),
    );
  const sets = `${TIMES}\nFILE\nfile set: 1\nfilename index: 1\nnumber of steps: 3`;
  assert.equal(await unread(`1 1 p a.p*\n${sets}`, 3), "");
  assert.match(await unread(`1 1 p a.p*\n${sets}`, 4), /^times.*a.p1 has later time steps/);
  assert.match(await unread("p a.p1", 2), /^times.*a.p1 has later time steps/);
  const longer = `${sets}\nfilename index: 2\nnumber of steps: 1`;
  assert.match(await unread(`1 1 p a.p*\n${longer}`, 3), /^times.*has later files/);
  assert.match(await unread(`1 p a.p1\n${TIMES} 8`, 3), /^times.*4 values for 3 steps/);
  assert.match(await unread(`1 p a.p1\n${TIMES}\ntime values: 5 6 7`, 3), /^times.*a second/);
  assert.match(await unread(`1 p a.p1\n${TIMES.replace("4", "2")}`, 3), /^times.*not increase/);
  const lone = folder.put("lone.geo", encode(inSteps(SOLID, SOLID)));
  assert.match(await unreadOf(folder, lone), /^times.*lone.geo has later time steps/);
});

folderTest("a part that a variable lists twice is a loss if the values differ", async (folder) => {
  const unread = (second: number) =>
    unreadOf(
      folder,
      putCase(folder, "model: a.geo\nVARIABLE\nscalar per node: p a.p", {
        "a.geo": SOLID,
        "a.p": [...onNodes(1), ...onNodes(second).slice(1)],
      }),
    );
  assert.equal(await unread(1), "");
  assert.match(await unread(2), /^fields.*lists a part twice/);
});

folderTest("a geometry that stops early is not taken for one without ids", async (folder) => {
  const unread = (...items: Item[]) =>
    unreadOf(folder, putCase(folder, "model: a.geo", { "a.geo": items }));
  const start = [...header("off", "given"), ...tetraPart().slice(0, -3), "bar2", ints(2)];
  assert.match(await unread(...start, ints(1), ints(2), ints(3, 4)), /^cells.*seems cut short/);
  assert.equal(await unread(...start, ints(1, 2), ints(3, 4)), "");
  assert.match(await unread(...header(), "extents", reals(0, 1, 0, 1, 0, 1)), /it has no part/);
});

folderTest("a last value that is alone in its list is held to the earlier ones", async (folder) => {
  const path = putCase(folder, "model: a.geo\nVARIABLE\nscalar per element: p a.p", {
    "a.geo": [...header(), ...withFace(1)],
    "a.p": ["p", ...part(1, "tetra4", reals(1.5), "tria3", reals(0.0525))],
  });
  const whole = folder.text("a.p").trimEnd();
  folder.put("a.p", whole);
  assert.equal(await unreadOf(folder, path), "");
  for (const lost of [1, 4, 8]) {
    folder.put("a.p", whole.slice(0, -lost));
    assert.match(await unreadOf(folder, path), /a.p seems cut short/);
  }
});

folderTest("our own text files read whole without their last line end", async (folder) => {
  const path = putCase(folder, "model: a.geo\nVARIABLE\nscalar per node: p a.p", {
    "a.geo": SOLID,
    "a.p": onNodes(1),
  });
  for (const to of ["ensight-gold", "ensight6"]) {
    await convert(path, folder.path("t.case"), { to, set: { encoding: "ascii" } });
    for (const name of ["t.case", "t.case.geo", "t.case.p.scl"]) {
      folder.put(name, folder.text(name).trimEnd());
    }
    assert.equal(await unreadOf(folder, folder.path("t.case")), "");
  }
});

const block = (number: number, x: number) =>
  part(number, `b${number}`, "block uniform", ints(2, 2, 2), reals(x, 0, 0, 1, 1, 1));

folderTest("boundary files and matchfiles count the blocks that a mesh lacks", async (folder) => {
  const boundaries = folder.put(
    "a.bnd",
    "ENSBND 1.00\nin\nBOUNDARIES\n1 1 1 1 1 $ 1 $\n1 2 1 1 1 $ 1 $\n",
  );
  folder.put("a.match", "translate\n1 0 0\nblocks 1 2 i\n");
  const empties = [part(1, "b1", "block", ints(0, 0, 0)), part(1, "b1")];
  for (const empty of empties) {
    const mesh = await read(putCase(folder, "model: a.geo\nmatch: a.match\nboundary: a.bnd", {
      "a.geo": [...header(), ...empty, ...block(2, 3), ...block(3, 7)],
    }));
    const xOf = (nodes: Int32Array) => Array.from(nodes, (node) => mesh.nodes.xyz[3 * node]);
    assert.deepEqual(xOf(mesh.blocks[2].nodes), [3, 3, 3, 3]);
    assert.deepEqual(xOf(mesh.links[0].nodes), [4, 4, 4, 4]);
  }
  const path = putCase(folder, "model: a.geo", {
    "a.geo": [...header(), ...block(1, 0), ...block(2, 3), ...block(3, 7)],
  });
  const { blocks, nodes } = await read(path, { set: { parts: "b2,b3" }, with: [boundaries] });
  assert.deepEqual(Array.from(blocks[2].nodes, (node) => nodes.xyz[3 * node]), [3, 3, 3, 3]);
});

folderTest("a written boundary file counts blocks in the order of the parts", async (folder) => {
  folder.put("a.bnd", "ENSBND 1.00\nin\nBOUNDARIES\n1 2 1 1 1 $ 1 $\n");
  const mesh = await read(putCase(folder, "model: a.geo\nboundary: a.bnd", {
    "a.geo": [...header(), ...block(1, 0), ...block(2, 3)],
  }));
  const reordered = { ...mesh, groups: mesh.groups.toReversed() };
  await write(reordered, folder.path("b.case"), { set: { boundaries: "file" } });
  const { blocks, nodes } = await read(folder.path("b.case"));
  assert.deepEqual(Array.from(blocks[2].nodes, (node) => nodes.xyz[3 * node]), [3, 3, 3, 3]);
});

folderTest("a boundary file or matchfile that stops after its head is a loss", async (folder) => {
  folder.put("a.bnd", "ENSBND 1.00\nin\nBOUNDARIES\n");
  folder.put("a.match", "rotate_z\n30\n");
  const path = putCase(folder, "model: a.geo\nmatch: a.match\nboundary: a.bnd", {
    "a.geo": [...header(), ...block(1, 0)],
  });
  const unread = await unreadOf(folder, path);
  assert.match(unread, /groups.unread.*a.bnd seems cut short/);
  assert.match(unread, /links.unread.*a.match seems cut short/);
});

folderTest(
  "another mesh's boundary file beside a grid is no loss, but a cut one is",
  async (folder) => {
    const grid = folder.put("g.xyz", "2 2 2\n0 1 0 1 0 1 0 1\n0 0 1 1 0 0 1 1\n0 0 0 0 1 1 1 1\n");
    const head = "ENSBND 1.00\nin\nBOUNDARIES\n";
    for (const text of [`${head}1 2 1 1 1 $ 1 $\n`, `${head}1 1 9 9 1 $ 1 $\n`, "walls 4\n"]) {
      folder.put("g.xyz.bnd", text);
      assert.equal(await unreadOf(folder, grid), "");
    }
    for (const text of ["", "ENS", `${head}1 1 1 1`]) {
      folder.put("g.xyz.bnd", text);
      assert.match(await unreadOf(folder, grid), /^groups.unread/);
    }
  },
);

function putSos(folder: Folder, top: string, ...servers: string[]) {
  const lines = [
    `FORMAT\ntype: master_server ${top}\nSERVERS\nnumber of servers: ${servers.length}`,
  ];
  return folder.put(
    "all.sos",
    [...lines, ...servers.map((one) => `machine id: ${one}`), ""].join("\n"),
  );
}

folderTest("servers whose portions are not at hand are losses", async (folder) => {
  putCase(folder, "model: a.geo", { "a.geo": SOLID });
  const unread = (top: string, ...servers: string[]) =>
    unreadOf(folder, putSos(folder, top, ...servers.map((one) => `${one}\ncasefile: a.case`)));
  const apart = ["m\ndata_path: /none/0", "m\ndata_path: /none/1"];
  const distributed = "gold\nauto_distribute: on";
  assert.match(await unread("gold", ...apart), /^cells.*server 2 .*none\/1\/a.case/);
  assert.match(await unread("gold", "left", "right"), /^cells.*server 2 .*right/);
  assert.match(await unread(distributed, ...apart), /^cells/, "it is ignored for elements");
  assert.equal(await unread("gold", "m", "m"), "");
  assert.equal(await unread(distributed, "left", "right"), "");
  assert.match(await unread("gold\ncfiles pattern: r*.case", "m"), /"cfiles pattern:"/);

  putCase(folder, "model: a.geo", { "a.geo": [...header(), ...block(1, 0)] });
  assert.equal(await unread(distributed, ...apart), "");
  folder.put("copy.case", folder.text("a.case"));
  const copies = putSos(folder, distributed, "m\ncasefile: a.case", "n\ncasefile: copy.case");
  assert.equal((await read(copies)).nodes.xyz.length, 3 * 8);
});

folderTest("each server's constants are kept, and those that differ are a loss", async (folder) => {
  const put = (constants: string) =>
    putCase(folder, `model: a.geo\nVARIABLE\n${constants}`, { "a.geo": SOLID });
  put("constant per case: mach 2\nconstant per case: angle 5");
  folder.put("second.case", folder.text("a.case"));
  const path = putSos(folder, "gold", "m\ncasefile: a.case", "n\ncasefile: second.case");
  put("constant per case: mach 2");
  assert.deepEqual(await valuesOf(await read(path), "angle"), [5]);
  assert.equal(await unreadOf(folder, path), "");
  put("constant per case: mach 3");
  assert.match(await unreadOf(folder, path), /^fields.*constant "mach"/);
});

folderTest("PLOT3D and FAST grids take measured particles", async (folder) => {
  const measured = folder.put("spray.txt", "0 1 0\n2\n1 2\n0 1\ns*.geo\ns*.u u\n");
  for (const step of [0, 1]) {
    const points = numberedNodes("c-big", [4], [[step, 2, 3]]);
    folder.put(`s${step}.geo`, encode(["m", "particle coordinates", ...points], "c-big", true));
    folder.put(`s${step}.u`, encode(["u", reals(step, 5, 6)], "c-big"));
  }
  const grid = folder.put("g.xyz", "2 2 2\n0 1 0 1 0 1 0 1\n0 0 1 1 0 0 1 1\n0 0 0 0 1 1 1 1\n");
  const tetra = folder.put("t.fgrid", "4 0 1\n0. 1. 0. 0.\n0. 0. 1. 0.\n0. 0. 0. 1.\n1 2 3 4\n");
  const servers = putSos(folder, "plot3d", "m\ncasefile: g.xyz\nmeasfile: spray.txt");
  for (const path of [grid, tetra, servers]) {
    const mesh = await read(path, { with: path === servers ? [] : [measured] });
    assert.deepEqual([...(await mesh.particles!.load(1)).xyz], [1, 2, 3]);
    assert.deepEqual(await valuesOf(mesh, "u", 1), [1, 5, 6]);
  }
  await assert.rejects(read(servers, { with: [measured] }), /has measured particles already/);
});
