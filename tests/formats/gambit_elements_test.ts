// Node orders and face numbers, held against the specification's own tables of edges and faces.
import { describe, type FixedCellType, read, write } from "../../mod.ts";
import { ELEMENTS } from "../../lib/formats/gambit/elements.ts";
import { cellInfo } from "../../lib/mesh/cell_types.ts";
import { assert, assertNear } from "../support/assert.ts";
import { cellsOf, centreOf, MeshBuilder, straightNodes, withBoundary } from "../support/builder.ts";
import { folderTest } from "../support/run.ts";

/** The outline of each face, or each edge of a 2D element, in the file's numbering; a centre follows a slash. */
const FACES: Record<string, string> = {
  quad4: "0 1,1 2,2 3,3 0",
  quad8: "0 1 2,2 3 4,4 5 6,6 7 0",
  quad9: "0 1 2,2 3 4,4 5 6,6 7 0",
  triangle3: "0 1,1 2,2 0",
  triangle6: "0 1 2,2 3 4,4 5 0",
  triangle7: "0 1 2,2 3 4,4 5 0",
  hexa8: "0 1 5 4,1 3 7 5,3 2 6 7,2 0 4 6,1 0 2 3,4 5 7 6",
  hexa20:
    "0 1 2 9 14 13 12 8,2 4 7 11 19 16 14 9,7 6 5 10 17 18 19 11,5 3 0 8 12 15 17 10,2 1 0 3 5 6 7 4,12 13 14 16 19 18 17 15",
  hexa27:
    "0 1 2 11 20 19 18 9/10,2 5 8 17 26 23 20 11/14,8 7 6 15 24 25 26 17/16,6 3 0 9 18 21 24 15/12,2 1 0 3 6 7 8 5/4,18 19 20 23 26 25 24 21/22",
  wedge6: "0 1 4 3,1 2 5 4,2 0 3 5,0 2 1,3 4 5",
  wedge15: "0 1 2 7 11 10 9 6,2 4 5 8 14 13 11 7,5 3 0 6 9 12 14 8,0 3 5 4 2 1,9 10 11 13 14 12",
  wedge18:
    "0 1 2 8 14 13 12 6/7,2 4 5 11 17 16 14 8/10,5 3 0 6 12 15 17 11/9,0 3 5 4 2 1,12 13 14 16 17 15",
  tetra4: "1 0 2,0 1 3,1 2 3,2 0 3",
  tetra10: "2 1 0 3 5 4,0 1 2 7 9 6,2 4 5 8 9 7,5 3 0 6 9 8",
  pyramid5: "0 2 3 1,0 1 4,1 3 4,3 2 4,2 0 4",
  pyramid13: "0 3 5 6 7 4 2 1,0 1 2 9 12 8,2 4 7 11 12 9,7 6 5 10 12 11,5 3 0 8 12 10",
  pyramid14: "0 3 6 7 8 5 2 1/4,0 1 2 10 13 9,2 5 8 12 13 10,8 7 6 11 13 12,6 3 0 9 13 11",
  pyramid18:
    "0 3 6 7 8 5 2 1/4,0 1 2 11 17 9/10,2 5 8 16 17 11/13,8 7 6 14 17 16/15,6 3 0 9 17 14/12",
  pyramid19:
    "0 3 6 7 8 5 2 1/4,0 1 2 11 18 9/10,2 5 8 17 18 11/14,8 7 6 15 18 17/16,6 3 0 9 18 15/12",
};

function assertSamePoint(actual: readonly number[], expected: readonly number[]) {
  expected.forEach((value, axis) => assertNear(actual[axis] ?? 0, value, 1e-10));
}

function sectionsOf(text: string, heading: string) {
  return text.split("ENDOFSECTION\n").filter((part) => part.trimStart().startsWith(heading)).map((
    part,
  ) => part.trimEnd().split("\n").slice(1));
}

const numbers = (line: string) => line.trim().split(/\s+/).map(Number);
const skewed = (type: FixedCellType) =>
  cellInfo(type).corners.map(([x, y, z]) => [3 * x + y / 2, 5 * y + z / 4, 7 * z]);

Deno.test("there are 21 variants", () => assert.equal(ELEMENTS.length, 21));

for (const [type, table] of Object.entries(FACES) as [FixedCellType, string][]) {
  folderTest(
    `${type}: mid nodes and faces lie where the specification has them`,
    async (folder) => {
      const { order, dimension } = cellInfo(type);
      const mesh = withBoundary(
        new MeshBuilder().cell(type, skewed(type), "body").build(),
        (centre) => `at_${centre.map((v) => Math.round(v * 100)).join("_")}`,
      );
      await write(mesh, folder.path("a.neu"), { set: { dimension: 3 } });
      const text = folder.text("a.neu");
      const points = sectionsOf(text, "NODAL")[0].map((line) => numbers(line).slice(1));
      const element = numbers(sectionsOf(text, "ELEMENTS/CELLS")[0].join(" ")).slice(3).map((
        node,
      ) => points[node - 1]);
      const sets = sectionsOf(text, "BOUNDARY");

      for (const [i, face] of table.split(",").entries()) {
        const [outline, centre] = face.split("/").map((part) =>
          numbers(part).map((k) => element[k])
        );
        const corners = outline.filter((_, k) => k % order === 0);
        for (let k = 1; order === 2 && k < outline.length; k += 2) {
          assertSamePoint(
            outline[k],
            centreOf([outline[k - 1], outline[(k + 1) % outline.length]]),
          );
        }
        if (centre) assertSamePoint(centre[0], centreOf(corners));
        const [heading] = sets.find(([, row]) => numbers(row)[2] === i + 1)!;
        const named = heading.trim().split(" ")[0].split("_").slice(1).map((value) =>
          Number(value) / 100
        );
        centreOf(corners).forEach((value, axis) =>
          assert.ok(Math.abs(value - named[axis]) < 0.011, heading)
        );
        if (dimension === 3) {
          const [u, v, out] = [corners[1], corners[2], centreOf(element)].map((point) =>
            point.map((value, axis) => value - corners[0][axis])
          );
          const normal = [0, 1, 2].map((a) =>
            u[(a + 1) % 3] * v[(a + 2) % 3] - u[(a + 2) % 3] * v[(a + 1) % 3]
          );
          assert.ok(
            normal.reduce((sum, value, a) => sum + value * out[a], 0) < 0,
            `face ${i + 1} points inward`,
          );
        }
      }

      const back = await read(folder.path("a.neu"));
      assert.equal((await describe(back)).inverted, 0);
      for (const cell of cellsOf(back)) {
        straightNodes(cell.type as FixedCellType, cell.points).forEach((point, k) =>
          assertSamePoint(cell.points[k], point)
        );
      }
    },
  );
}

folderTest("a 3-node edge has its mid node in the middle", async (folder) => {
  await write(
    new MeshBuilder().cell("line3", [[0, 0, 0], [4, 0, 0]]).build(),
    folder.path("a.neu"),
  );
  assert.deepEqual(numbers(sectionsOf(folder.text("a.neu"), "ELEMENTS/CELLS")[0][0]), [
    1,
    1,
    3,
    1,
    3,
    2,
  ]);
});

folderTest("a file with all variants as elements is written back whole", async (folder) => {
  const builder = new MeshBuilder();
  ELEMENTS.forEach(({ type }, i) =>
    builder.cell(
      type,
      cellInfo(type).corners.map(([x, y, z]) => [60 * x + 120 * i, 60 * y, 60 * z]),
      `${cellInfo(type).dimension}d`,
    )
  );
  await write(builder.build((point) => point.map(Math.round)), folder.path("a.neu"), {
    set: { lower: "keep" },
  });
  assert.equal((await folder.cli(["convert", "a.neu", "b.neu", "--strict"])).code, 0);
  assert.equal(folder.text("b.neu"), folder.text("a.neu"));
  assert.equal(Object.keys((await describe(await read(folder.path("b.neu")))).cells).length, 21);
});
