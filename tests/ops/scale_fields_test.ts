import { convert, read, steadyField, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { MeshBuilder } from "../support/builder.ts";
import { folderTest } from "../support/run.ts";

const triangle = new MeshBuilder().cell("triangle3", [[0, 0, 0], [1, 0, 0], [0, 1, 1]]).build();
const withField = (name: string) => ({
  ...triangle,
  fields: [steadyField({ name, on: "node" }, { data: Float64Array.of(1, 2, 4) })],
});

folderTest(
  "a scale applies to UGRID's spacing, and names the fields that it leaves",
  async (folder) => {
    const scaled = async (
      name: string,
      suffix: string,
      scale: number | [number, number, number],
    ) => {
      const [from, to] = ["in", "out"].map((stem) => folder.path(`${stem}.${suffix}`));
      await write(withField(name), from);
      const { notes } = await convert(from, to, { scale });
      const field = (await read(to)).fields.find((one) => one.name === name)!;
      const note = notes.find(({ code }) => code === "fields.unscaled");
      return [[...(await field.load(0)).data], note?.message.split(": ")[1]];
    };
    assert.deepEqual(await scaled("initial_spacing", "ugrid", 0.5), [[0.5, 1, 2], undefined]);
    assert.deepEqual(await scaled("initial_spacing", "ugrid", [1, 2, 1]), [
      [1, 2, 4],
      '"initial_spacing"',
    ]);
    assert.deepEqual(await scaled("size", "mesh", 0.5), [[1, 2, 4], '"size"']);
    assert.deepEqual(await scaled("size", "mesh", -1), [[1, 2, 4], undefined]);
  },
);
