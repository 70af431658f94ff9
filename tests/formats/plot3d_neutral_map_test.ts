import { describe, read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { box, gridFile, TEXT } from "../support/plot3d.ts";
import { type Folder, folderTest } from "../support/run.ts";

const map = (sizes: string[], ...lines: string[]) =>
  `# ===== Neutral Map File =====\n${sizes.length}\n\n${
    sizes.map((size, i) => `${i + 1} ${size}\n`).join("")
  }` +
  `# Type B1 F1 S1 E1 S2 E2 B2 F2 S1 E1 S2 E2 Swap\n${lines.join("\n")}\n`;

const TWO_BLOCKS = map(
  ["3 4 2", "2 4 2"],
  "'Subsonic inflow' 1 3 1 4 1 2",
  "'one-to-one'      1 4 1 4 1 2  2 3 1 4 1 2 false",
  "'back_pressure'   2 4 1 4 1 2",
  "'symmetry_y'      1 5 1 2 1 2",
  "'viscous_solid'   1 5 1 2 2 3",
  "'viscous_solid'   2 5 1 2 1 2",
  "'farfield_riem'   1 6 1 2 1 3",
  "'farfield_riem'   2 6 1 2 1 2",
  "'one-to-one'      1 1 1 3 1 4  1 2 1 3 1 4 false",
  "'tangency'        2 1 1 2 1 4",
  "'tangency'        2 2 1 2 1 4",
);

const twoBlocks = (folder: Folder) =>
  folder.put("a.xyz", gridFile([box([3, 4, 2]), box([2, 4, 2], [2, 0, 0])]));

async function boundariesOf(path: string, options = {}) {
  const { groups, dimension } = await describe(await read(path, options));
  return Object.fromEntries(
    groups.filter((group) => group.dimension === dimension - 1)
      .map(({ name, bbox, code }) => [name, `${bbox!.join(" to ")} ${code?.value ?? ""}`.trim()]),
  );
}

folderTest(
  "a neutral map file names the boundaries, and a join that lies apart is periodic",
  async (folder) => {
    for (
      const text of [
        TWO_BLOCKS,
        `\ufeff${TWO_BLOCKS.replace(/\n/g, " \\\r\n").replace(/ {2,}/g, "\t")}`,
      ]
    ) {
      folder.put("a.nmf", text);
      assert.deepEqual(await boundariesOf(twoBlocks(folder)), {
        "Subsonic inflow": "0,0,0 to 0,3,1",
        "back_pressure": "3,0,0 to 3,3,1 5051",
        "symmetry_y": "0,0,0 to 1,0,1 6662",
        "viscous_solid": "1,0,0 to 3,0,1 4000",
        "farfield_riem": "0,3,0 to 3,3,1 5000",
        "periodic_1a": "0,0,0 to 2,3,0 6100",
        "periodic_1b": "0,0,1 to 2,3,1 6100",
        "tangency": "2,0,0 to 3,3,1 3000",
      });
    }
  },
);

folderTest("a grid that is written beside its map has each boundary once", async (folder) => {
  folder.put("a.nmf", TWO_BLOCKS);
  const mesh = await read(twoBlocks(folder));
  await write(mesh, folder.path("a.p3d"), { onWarning() {} });
  assert.deepEqual(
    (await describe(await read(folder.path("a.p3d")))).cells,
    (await describe(mesh)).cells,
  );
});

folderTest("a 2D grid takes Construct2D's edges, or the map of its thick form", async (folder) => {
  const path = folder.put("a.xyz", gridFile([box([4, 3, 1])], { ...TEXT, dimension: 2 }));
  const edges = map(
    ["4 3 1"],
    "in 1 1 1 3 1 1",
    "out 1 2 1 3 1 1",
    "VISCOUS 1 3 1 4 1 1",
    "top 1 4 1 4 1 1",
  );
  const thick = map(
    ["2 4 3"],
    ...["symmetry_y 1 3 1 4 1 3", "symmetry_y 1 4 1 4 1 3", "in 1 5 1 3 1 2", "out 1 6 1 3 1 2"],
    ...["VISCOUS 1 1 1 2 1 4", "top 1 2 1 2 1 4"],
  );
  for (const text of [edges, thick]) {
    assert.deepEqual(await boundariesOf(path, { with: [folder.put("map.txt", text)] }), {
      in: "0,0,0 to 0,2,0",
      out: "3,0,0 to 3,2,0",
      VISCOUS: "0,0,0 to 3,0,0 4000",
      top: "0,2,0 to 3,2,0",
    });
  }
});

folderTest(
  "a faulty neutral map file is refused, and one that is cut is a loss",
  async (folder) => {
    const withMap = (text: string) =>
      read(twoBlocks(folder), { with: [folder.put("b.nmf", text)] });
    await assert.rejects(withMap(TWO_BLOCKS.replace("2 2 4 2", "2 5 4 2")), /b.nmf: it is for /);
    await assert.rejects(
      withMap(TWO_BLOCKS.replace("2 4 1 4", "2 4 1 9")),
      /line 9: block 2 has j from 1 to 4/,
    );
    await assert.rejects(
      withMap(TWO_BLOCKS.replace("2 4 1 4", "2 7 1 4")),
      /line 9: expected a face/,
    );
    await assert.rejects(
      withMap(TWO_BLOCKS.slice(0, -5)),
      /line 17: expected a type and then 6 or 12/,
    );
    const { losses } = await write(
      await withMap(TWO_BLOCKS.replace(/.*\n$/, "")),
      folder.path("a.vtu"),
    );
    assert.match(losses.map(({ message }) => message).join(), /gives no type to 3 faces/);
  },
);
