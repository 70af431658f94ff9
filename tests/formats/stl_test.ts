import { describe, fit, type Mesh, nodeCount, read, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  boxMesh,
  cellsOf,
  MeshBuilder,
  mixedDuct,
  partSizes,
  QUADRATIC,
} from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { folderTest } from "../support/run.ts";

const readFile = (content: string | Uint8Array) => read(new File([content as BlobPart], "a.stl"));

const facet = (...corners: string[]) =>
  `facet normal 0 0 1\n outer loop\n${
    corners.map((one) => `  vertex ${one}\n`).join("")
  } endloop\nendfacet\n`;

const SQUARE = `solid lower half\n${facet("0 0 0", "1.5 0 0", "1.5 1 0")}endsolid lower half\n` +
  `solid upper\n${facet("0 0 0", "1.5 1 0", "0 1 0")}endsolid upper\n`;

/** Positive where the triangles point outward. */
function enclosedVolume(mesh: Mesh) {
  return cellsOf(mesh).reduce(
    (sum, { points: [[a, b, c], [d, e, f], [g, h, i]] }) =>
      sum + (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)) / 6,
    0,
  );
}

folderTest("solids are groups, and equal corners one node", async (folder) => {
  const mesh = await readFile(SQUARE);
  assert.deepEqual([nodeCount(mesh), partSizes(mesh)], [4, { "lower half": 1, upper: 1 }]);
  await write(mesh, folder.path("b.stl"), { strict: true });
  assert.equal(folder.text("b.stl"), SQUARE);
  assert.deepEqual(partSizes(await readFile(SQUARE.replaceAll("lower half", "upper"))), {
    upper: 2,
  });
  assert.deepEqual(partSizes(await readFile(SQUARE.replace(/solid .*/g, "solid"))), {
    "2:1": 1,
    "2:2": 1,
  });
});

Deno.test("files as people save them read the same", async () => {
  const plain = await canonical(await readFile(SQUARE));
  const variants = [
    `\ufeff${SQUARE.replaceAll("\n", "\r\n")}`,
    SQUARE.replaceAll("\n ", "\n\n\t").trimEnd(),
    SQUARE.replace(/\w*(?:solid|facet|loop)|normal|outer|vertex/g, (word) => word.toUpperCase()),
    SQUARE.replaceAll("normal 0 0 1", "normal -1.#IND nan 0").replaceAll("1.5", "+0.15D+01"),
    SQUARE.replaceAll("1.5", "1.50000000000000000000000").replace(/endsolid.*/g, "end solid"),
    `${SQUARE}\0\0\x1a`,
  ];
  for (const text of variants) assert.deepEqual(await canonical(await readFile(text)), plain);
});

folderTest("the boundary of solids is closed and points outward", async (folder) => {
  const inward = fit(mixedDuct(), "a.ugrid").mesh;
  const bare = { ...mixedDuct(), blocks: mixedDuct().blocks.slice(0, 5), groups: [] };
  for (const mesh of [bare, mixedDuct(QUADRATIC), inward]) {
    await write(mesh, folder.path("a.stl"));
    assertNear(enclosedVolume(await read(folder.path("a.stl"))), 3);
  }
  assert.deepEqual(partSizes(await read(folder.path("a.stl"))), { inlet: 2, outlet: 2, wall: 24 });
});

folderTest(
  "a binary file keeps groups by number, whatever its title starts with",
  async (folder) => {
    await write(boxMesh("hexa8", [30, 30, 1]), folder.path("a.stl"), {
      set: { encoding: "binary" },
    });
    const bytes = folder.bytes("a.stl");
    assert.equal(bytes.length, 84 + 50 * 3840);
    assert.equal(partSizes(await read(folder.path("a.stl"))).zmax, 1800);
    bytes.set(new TextEncoder().encode("solid by another program\n"));
    const foreign = await readFile(bytes);
    assertNear(enclosedVolume(foreign), 900);
    assert.deepEqual(foreign.groups, []);
    assert.match(foreign.extras[0].name, /colours/);
    await assert.rejects(
      readFile(bytes.subarray(0, 1000)),
      /byte 80: the count of triangles is 3,840, but .* 18/,
    );
  },
);

folderTest("text longer than the reader's window is whole", async (folder) => {
  await write(boxMesh("hexa8", [20, 20, 1], [Math.PI, 0, 0]), folder.path("a.stl"));
  const mesh = await read(folder.path("a.stl"));
  assert.deepEqual([nodeCount(mesh), (await describe(mesh)).cells], [882, { triangle3: 1760 }]);
  assertNear(enclosedVolume(mesh), 400);
});

Deno.test("nodes at one place are joined, and that is a loss", () => {
  const sheets = new MeshBuilder();
  for (const z of [0, 1]) sheets.cell("triangle3", [[0, 0, z], [1, 0, z], [0, 1, z]]);
  const { report: { losses } } = fit(sheets.build(([x, y]) => [x, y, 0]), "a.stl");
  assert.deepEqual(losses.map(({ code, count }) => [code, count]), [["nodes.joined", 3]]);
});

Deno.test("each fault gets its line and cause", async () => {
  const faults: [string, string, RegExp][] = [
    ["1.5 0 0", "1.5 0", /line 6: expected a number \(a vertex\), found "vertex"/],
    ["1.5 0 0", "1,5 0 0", /line 5: .* decimal comma/],
    [" endloop", "vertex 1 1 1\nendloop", /line 7: expected "endloop", found "vertex"/],
    ["endfacet\nendsolid upper\n", "", /expected "facet" or "endsolid", found the end of the file/],
    ["solid upper", "upper", /line 10: expected "solid", found "upper"/],
  ];
  for (const [old, next, message] of faults) {
    await assert.rejects(readFile(SQUARE.replace(old, next)), message);
  }
});

/** What a reading warns of, and what a write of it loses. */
async function findings(content: string | Uint8Array) {
  const warnings: string[] = [];
  const mesh = await read(new Blob([content as BlobPart]), {
    from: "stl",
    onWarning: (message) => warnings.push(message),
  });
  const losses = fit(mesh, "a.vtu").report.losses.map(({ code }) => code);
  return { mesh, warnings: warnings.join("\n"), losses };
}

Deno.test("the dialects of a facet give the same triangles, alone and mixed", async () => {
  const corners = (i: number) => [`${i} 0 0`, `${i + 1} 0 0`, `${i} 2.5 0`];
  const dialects: ((text: string) => string)[] = [
    (text) => text.replace(" normal 0 0 1", ""),
    (text) => text.replace(" 0 0 1", ""),
    (text) => text.replace("outer loop", "outerloop"),
    (text) => text.replaceAll("end", "end "),
    (text) => text.replace("endfacet", ""),
    (text) => text.replace("endloop", ""),
    (text) => text.replaceAll("\n", " "),
    (text) => text.replace("endfacet", "endfacet color 31"),
    (text) => `COLOUR 1 0.5 1e-1 1\n${text}`,
    (text) => text,
  ];
  // Longer than the reader's window.
  const solid = (change: (text: string, i: number) => string) =>
    `solid strip\n${
      Array.from({ length: 3000 }, (_, i) => change(facet(...corners(i)), i)).join("")
    }endsolid\n`;
  const plain = await readFile(solid((text) => text));
  const mixed = (text: string, i: number) => dialects[Math.floor(i / 7) % dialects.length](text);
  for (const text of [...dialects, mixed].map(solid)) {
    const mesh = await read(new Blob([text]), { onWarning: assert.fail });
    assert.deepEqual([mesh.nodes, mesh.blocks], [plain.nodes, plain.blocks]);
    const skipped = /colou?r/i.test(text) ? ["the colours of triangles"] : [];
    assert.deepEqual(mesh.extras.map(({ name }) => name), skipped);
  }
});

Deno.test("the first and last lines of a solid may be doubled, or lack a blank", async () => {
  const variants = [
    SQUARE.replace(/^(?:end)?solid.*\n/gm, "$&$&"),
    SQUARE.replaceAll("endsolid ", "endsolid"),
    SQUARE.replace(/ upper\n$/, ""),
  ];
  for (const text of variants) {
    const { mesh, warnings, losses } = await findings(text);
    assert.deepEqual([partSizes(mesh), warnings, losses], [{ "lower half": 1, upper: 1 }, "", []]);
  }
});

Deno.test("a solid that is not closed opens, as a loss", async () => {
  const texts = [
    SQUARE.replace("endsolid upper\n", ""),
    SQUARE.replace("endsolid lower half\n", ""),
    SQUARE.slice(0, -3),
  ];
  for (const text of texts) {
    const { mesh, warnings, losses } = await findings(text);
    assert.deepEqual([partSizes(mesh), losses], [{ "lower half": 1, upper: 1 }, ["cells.unread"]]);
    assert.match(warnings, /seems cut short: the solid ".*" lacks a whole "endsolid" line/);
  }
});

folderTest(
  "text after the last solid is a warning, or a loss if it may be data",
  async (folder) => {
    const remark = await findings(`${SQUARE}Exported in 0.2 s\n`);
    assert.match(
      remark.warnings,
      /passed over text after the last section, from "Exported in 0.2 s"/,
    );
    assert.deepEqual(remark.losses, []);
    for (const rest of ["sol", "1 2 3\n"]) {
      assert.deepEqual((await findings(SQUARE + rest)).losses, ["extras.unread"]);
    }
    await write(remark.mesh, folder.path("a.stl"), { set: { encoding: "binary" } });
    for (const rest of ["endsolid", "a remark ".repeat(20), "\0".repeat(100)]) {
      const { mesh } = await findings(
        Uint8Array.of(...folder.bytes("a.stl"), ...new TextEncoder().encode(rest)),
      );
      assert.deepEqual([cellsOf(mesh).length, mesh.extras], [2, [
        { name: `${rest.length} bytes after the last triangle` },
      ]]);
    }
  },
);

Deno.test("corners are numbered as they first come, however many differ", async () => {
  const count = 9000;
  // Most are new, so the table of nodes has to grow. Every fifth goes back, with -0 for 0.
  const points = Array.from(
    { length: 3 * count },
    (_, i) => i % 5 === 4 ? [Math.floor(i / 3), -0, 0.5] : [i, 0, 0.5],
  );
  const numbers = new Map<number, number>();
  const nodes = points.map(([x]) => numbers.get(x) ?? numbers.set(x, numbers.size).size - 1);
  const binary = new DataView(new ArrayBuffer(84 + 50 * count));
  binary.setUint32(80, count, true);
  points.flat().forEach((value, i) =>
    binary.setFloat32(96 + 50 * Math.floor(i / 9) + 4 * (i % 9), value, true)
  );
  const words = points.map(([x, y, z]) => `${x} ${Object.is(y, -0) ? "-0" : y} ${z}`);
  const facets = Array.from({ length: count }, (_, i) => facet(...words.slice(3 * i, 3 * i + 3)));
  for (const content of [new Uint8Array(binary.buffer), `solid\n${facets.join("")}endsolid\n`]) {
    const mesh = await readFile(content);
    assert.deepEqual([...mesh.blocks[0].nodes], nodes);
    assert.deepEqual([...mesh.nodes.xyz.filter((_, i) => i % 3 === 0)], [...numbers.keys()]);
  }
});

Deno.test("a keyword that is wrong in any letter is found among sound facets", async () => {
  const sound = facet("0 0 0", "1 0 0", "0 1 0").replace("outer loop", "outerloop");
  const wrong = ["facet", "outerloop", "vertex", "endloop", "endfacet"].flatMap((word) =>
    [...word, ""].map((_, k) => sound.replace(word, `${word.slice(0, k)}q${word.slice(k + 1)}`))
  );
  for (const one of wrong) {
    await assert.rejects(readFile(`solid\n${sound}${sound}${one}${sound}endsolid\n`), /line \d\d:/);
  }
});
