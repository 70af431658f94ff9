// Cuts that leave a PLOT3D, UGRID, FAST or Movie.BYU file with the size or the look of a whole one.
import { InputError, read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { boxMesh } from "../support/builder.ts";
import {
  block,
  box,
  encode,
  FORTRAN,
  functionFile,
  gridFile,
  ints,
  LAYOUTS,
  qFile,
  TEXT,
} from "../support/plot3d.ts";
import { folderTest } from "../support/run.ts";

/** The codes and sentences of what was not read, and the warnings. */
async function findings(path: string) {
  const warnings: string[] = [];
  const { extras } = await read(path, { onWarning: (text) => warnings.push(text) });
  const losses = extras.filter(({ loss }) => loss).map(({ loss, name }) => `${loss}: ${name}`);
  return { losses: losses.join("\n"), warnings: warnings.join("\n") };
}

const PLACES = [
  (...ijk: number[]) => ijk,
  (i: number, j: number, k: number) => [0.37 * i + 0.011 * j, Math.sin(0.3 * j), 0.7 * k + 0.1],
];

Deno.test("a PLOT3D grid that is cut to the size of another layout is refused", async () => {
  const layouts = LAYOUTS.filter(({ dimension, endian }) => dimension === 3 && endian !== "big");
  for (const [i, layout] of layouts.entries()) {
    const blocks = Array(layout.blocks === "multi" ? 2 : 1).fill(
      block([3, 2, 2], PLACES[i % 3 % 2]),
    );
    const bytes = gridFile(blocks, layout);
    const isText = layout.encoding === "ascii";
    const withoutIblank = gridFile(blocks, { ...layout, iblank: false }).length - +isText;
    for (let length = 4; length < bytes.length - 1; length += isText ? 1 : 4) {
      // One block that lacks all of its iblank values is a whole file.
      if ((isText && bytes[length] > 32) || (length === withoutIblank && blocks.length === 1)) {
        continue;
      }
      const cut = new File([bytes.subarray(0, length)], "a.xyz");
      await assert.rejects(read(cut), InputError, `${JSON.stringify(layout)} at ${length}`);
    }
  }
});

Deno.test("one Fortran record of doubles is not two blocks of 32-bit reals", async () => {
  const widened = (i: number, j: number, k: number) =>
    [i + 1, j + 1, k + 1].map((n, axis) =>
      (i + j + k + axis) % 5 ? n + 2 ** -22 * 2 ** Math.floor(Math.log2(n)) : n + 2 ** -23
    );
  for (const place of [...PLACES, widened]) {
    const blocks = Array(2).fill(block([3, 2, 2], place));
    for (const endian of ["little", "big"]) {
      const cut = gridFile(blocks, { ...FORTRAN, endian }).slice(0, -(8 + 36 * 8));
      await assert.rejects(read(cut, { from: "plot3d" }), /2 blocks.*it is cut short/);
    }
    const all = blocks.flatMap(({ points }) =>
      [0, 1, 2].flatMap((c) => points.map((p: number[]) => p[c]))
    );
    const whole = encode([ints(2), ints(3, 2, 2, 3, 2, 2), all], {
      ...FORTRAN,
      precision: "single",
    });
    assert.equal((await read(whole)).nodes.xyz.length, 72);
  }
});

folderTest(
  "a cut solution is a loss, and another grid's or program's a warning",
  async (folder) => {
    const blocks = [box([5, 4, 3]), box([5, 4, 3], [9, 0, 0])];
    const path = folder.put("a.xyz", gridFile(blocks, FORTRAN));
    const binary = { ...FORTRAN, encoding: "binary" };
    const cuts = [
      functionFile(blocks, 1, binary).slice(0, -60 * 8),
      functionFile(blocks, 1, FORTRAN).slice(0, -(60 * 8 + 8)),
      ...[0, 6, 14, 30].flatMap((length) =>
        [binary, FORTRAN].map((layout) => qFile(blocks, layout).slice(0, length))
      ),
      "2\n5 4",
    ];
    for (const content of cuts) {
      folder.put("a.q", content);
      assert.match((await findings(path)).losses, /^fields.unread: .*a\.q/, `${content.length}`);
    }
    const foreign = [
      ["a.q", qFile([box([4, 4, 3])], binary)],
      ["a.q", "select from trades\n"],
      ["a.res", "iter residual\n1 0.5\n"],
      ["a.res", "1 0.5 0.25\n2 0.1 0.05\n"],
    ] as const;
    for (const [name, content] of foreign) {
      folder.put(name, content);
      const { losses, warnings } = await findings(path);
      assert.deepEqual([losses, warnings.includes(name)], ["", true]);
    }
  },
);

folderTest("a results file of which only some files fit is a loss", async (folder) => {
  const path = folder.put("a.xyz", gridFile([box([3, 2, 2])]));
  folder.put("own.f", functionFile([box([3, 2, 2])], 1));
  folder.put("other.f", functionFile([box([4, 2, 2])], 1));
  folder.put("a.res", "2 0 0\n1\n0\nown.f F 1 u\nother.f F 1 v\n");
  assert.match((await findings(path)).losses, /^fields.unread: .*other\.f/);
});

folderTest("the changing iblank of a moving grid is a loss", async (folder) => {
  const gridWith = (first: number) =>
    gridFile([{ ...box([3, 2, 2]), iblank: [first, ...Array(11).fill(1)] }], {
      ...TEXT,
      iblank: true,
    });
  const path = folder.put("a.xyz", gridWith(1));
  folder.put("a.res", "0 0 1\n2\n0 1\n0 1\nstep*.xyz\n");
  folder.put("step0.xyz", gridWith(1));
  folder.put("step1.xyz", gridWith(1));
  assert.equal((await findings(path)).losses, "");
  folder.put("step1.xyz", gridWith(0));
  assert.match((await findings(path)).losses, /^cells.unread: .*iblank/);
  assert.equal((await (await read(path, { onWarning() {} })).motion!.load(1)).length, 36);
});

folderTest("a cut in the last node number shows in the cell's neighbours", async (folder) => {
  const meshes = [
    ["a.ugrid", "tetra4"],
    ["b.ugrid", "hexa8"],
    ["c.ugrid", "pyramid5"],
    ["d.fgrid", "tetra4"],
    ["e.byu", "hexa8"],
  ] as const;
  for (const [name, type] of meshes) {
    const mesh = boxMesh(type, [3, 3, 3]);
    await write({ ...mesh, groups: [] }, folder.path(name));
    const whole = folder.text(name).trimEnd();
    assert.equal((await findings(folder.put(name, whole))).losses, "");
    const { losses } = await findings(folder.put(name, whole.slice(0, -1)));
    assert.match(
      losses,
      new RegExp(`^cells.unread: .* only with node ${/\d+$/.exec(whole)}$`),
      name,
    );
  }
});

folderTest("a .mapbc that lacks its last name or row is a loss", async (folder) => {
  const path = folder.put(
    "a.ugrid",
    "4 2 0 0 0 0 0\n0 0 0\n1 0 0\n1 1 0\n0 1 1\n1 2 3\n1 4 3\n1 2\n",
  );
  const usm3d = "#Patch BC Family\n1 3 3 0 0 box\n";
  for (const text of ["2\n1 5000 box\n2 40", usm3d, `${usm3d}2 4 4`, `${usm3d}2 4 4 0 0`]) {
    folder.put("a.mapbc", text);
    assert.match((await findings(path)).losses, /^groups.unread: .*a\.mapbc/, text);
  }
  for (const text of ["2\n1 5000\n2 4000", "2\n1 5000 box\n2 4000\n", "1\n1 5000 box\n"]) {
    folder.put("a.mapbc", text);
    assert.equal((await findings(path)).losses, "", text);
  }
});
