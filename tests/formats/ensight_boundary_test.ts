import { convert, type Mesh, read } from "../../mod.ts";
import { findOwners } from "../../lib/mesh/topology/face_owners.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { assert } from "../support/assert.ts";
import { cellsOf, centreOf, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { assertUnreadable, block, box, gridFile, TEXT } from "../support/plot3d.ts";
import { folderTest } from "../support/run.ts";

const GRID = gridFile([box([3, 4, 3]), box([8, 3, 5], [10, 0, 0])]);

const BOUNDARIES = `ENSBND 1.00
caps
blade rows
probe lines
spare
BOUNDARIES
#bnd blk imin imax jmin jmax kmin kmax di dj dk n_ins
 1   1   1    3    1    $    $    $
 1   2   1    $    1    $    1    1
 2   1   1    1    1    $    1    $    2  0  0  2
 2   2   2    2    1    $    1    $    3  0  0  $
 3   1   2    2    3    3    1    3
 3   2   1    8    2    2    4    4
`;

function centres(mesh: Mesh, name: string, axis: number) {
  const cells = cellsOf(mesh);
  const { members } = mesh.groups.find((group) => group.name === name)!;
  return [...new Set([...listMembers(members)].map((cell) => centreOf(cells[cell].points)[axis]))]
    .sort((a, b) => a - b);
}

folderTest("sections make named faces and lines, with $ and repeats", async (folder) => {
  const mesh = await read(GRID, { with: [folder.put("b.txt", BOUNDARIES)] });
  assert.deepEqual(partSizes(mesh), {
    "3:1": 12,
    "3:2": 56,
    "caps": 6 + 14,
    "blade rows": 2 * 6 + 3 * 8,
    "probe lines": 2 + 7,
    "spare": 0,
  });
  assert.deepEqual(centres(mesh, "caps", 2), [0, 2]);
  assert.deepEqual(centres(mesh, "blade rows", 0), [0, 2, 11, 14, 17]);
  assert.deepEqual(centres(mesh, "probe lines", 1), [1, 2]);
});

folderTest("negative indices, CRLF and a repeated section change nothing", async (folder) => {
  const other = BOUNDARIES.replace("$    $    $", "-1   -1   -1").replace(
    "2    2    4    4",
    "-2 -2 -2 -2",
  )
    .concat("1 1 1 2 1 2 3 3\n").replaceAll("\n", "\r\n");
  const [plain, same] = await Promise.all(
    [BOUNDARIES, other].map((text, i) => read(GRID, { with: [folder.put(`b${i}`, text)] })),
  );
  assert.deepEqual(await canonical(same), await canonical(plain));
});

const SIDES = [
  "1 1 1 $ 1 $",
  "$ $ 1 $ 1 $",
  "1 $ 1 1 1 $",
  "1 $ $ $ 1 $",
  "1 $ 1 $ 1 1",
  "1 $ 1 $ $ $",
];

function allSides(count: number) {
  const rows = SIDES.slice(0, count).map((range) => `1 1 ${range}\n`).join("");
  return new TextEncoder().encode(`ENSBND 1.00\nall\nBOUNDARIES\n${rows}`);
}

Deno.test("outer faces and edges point outward, in blocks of either hand", async () => {
  for (const dimension of [2, 3] as const) {
    for (const hand of [1, -1]) {
      const one = block([3, 4, dimension === 3 ? 2 : 1], (i, j, k) => [hand * i, j, k]);
      const mesh = await read(gridFile([one], { ...TEXT, dimension }), {
        with: [allSides(2 * dimension)],
      });
      const { outward } = findOwners(mesh, dimension);
      assert.deepEqual([...outward], Array(dimension === 3 ? 22 : 10).fill(1));
    }
  }
});

folderTest("one command makes a UGRID or GAMBIT mesh with named patches", async (folder) => {
  folder.put("duct.xyz", gridFile([box([3, 2, 2]), block([3, 2, 2], (i, j, k) => [4 - i, j, k])]));
  const walls = [1, 2].flatMap((b) => SIDES.slice(2).map((range) => `3 ${b} ${range}\n`)).join("");
  folder.put(
    "duct.bnd",
    `ENSBND 1.00\ninlet\noutlet\nwall\nBOUNDARIES\n1 1 ${SIDES[0]}\n2 2 ${SIDES[0]}\n${walls}`,
  );
  for (const output of ["duct.lb8.ugrid", "duct.neu"]) {
    const { code, stderr } = await folder.cli([
      "convert",
      "duct.xyz",
      output,
      "--with",
      "duct.bnd",
      "--strict",
    ]);
    assert.equal(code, 0, stderr);
    const mesh = await read(folder.path(output));
    const { inlet, outlet, wall } = partSizes(mesh);
    assert.deepEqual([inlet, outlet, wall, mesh.nodes.xyz.length / 3], [1, 1, 16, 20]);
    assert.deepEqual(centres(mesh, "outlet", 0), [4]);
  }
});

folderTest("boundaries are written beside a PLOT3D grid as whole rectangles", async (folder) => {
  const text = BOUNDARIES.replace("spare\n", "");
  const options = { with: [folder.put("b", text)] };
  await convert(GRID, folder.path("out.xyz"), { ...options, strict: true });
  assert.equal(folder.text("out.xyz.bnd").match(/^\d/gm)?.length, 2 + 5 + 2);
  assert.match(folder.text("out.xyz.bnd"), /^1 1 1 3 1 4 3 3$/m);
  assert.deepEqual(
    await canonical(await read(folder.path("out.xyz"))),
    await canonical(await read(GRID, options)),
  );
});

folderTest("a section that covers a flat block is a part of its own cells", async (folder) => {
  const file = folder.put("b", "ENSBND 1.00\nhot\nBOUNDARIES\n1 1 2 $ 1 2 1 1\n");
  const mesh = await read(gridFile([box([4, 3, 1])]), { with: [file] });
  assert.equal(mesh.blocks.length, 1);
  assert.deepEqual(centres(mesh, "hot", 0), [1.5, 2.5]);
});

folderTest("a faulty section gets its line and its cause", async (folder) => {
  const grid = folder.put("grid.xyz", GRID);
  const faults = {
    "2 1 1 1 1 $ 1 $": /a boundary from 1 to 1, found 2/,
    "1 3 1 1 1 $ 1 $": /2 structured blocks, so none is number 3/,
    "1 1 4 4 1 $ 1 $": /i from 1 to 3, so 4 is outside/,
    "1 1 1 1 0 $ 1 $": /j from 1 to 4, so 0 is outside/,
    "1 1 1 $ 1 $ 1 $": /found a volume/,
    "1 1 1 1 1 1 1 1": /found a single node/,
    "1 1 1 1 1 $ 1 $ 0 1 0 2": /one of di, dj and dk/,
    "1 1 1 1 1 $ 1 $ 2 0 0 3": /room for 2 instances/,
    "1 1 1 1 1 $ 1": /expected bnd blk/,
  };
  for (const [row, cause] of Object.entries(faults)) {
    const file = folder.put("bad.bnd", `ENSBND 1.00\nwall\nBOUNDARIES\n${row}\n`);
    await assertUnreadable(grid, new RegExp(`bad.bnd, line 4: .*${cause.source}`), {
      with: [file],
    });
  }
});
