// The folders of a case: regions, times and sets, and files that are cut short.
import { convert, describe, InputError, LossError, read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, mixedDuct } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { codesOf } from "../support/edits.ts";
import { folderTest } from "../support/run.ts";

const BOX = boxMesh("hexa8", [2, 1, 1]);

folderTest("a folder is written where it would be read from", async (folder) => {
  await write(mixedDuct(), folder.path("case/constant/air/"));
  folder.put("case/0/air/T", "");
  folder.put("case/constant/air/points", "mine");
  folder.put("case/constant/air/polyMesh/faceZones", "0()");
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  await write(mixedDuct(), folder.path("case/constant/air"), { onWarning });
  assert.match(warnings.join(), /replaces, in 0\/air;/);
  for (const name of ["case/constant/air", "case/constant/air/polyMesh"]) {
    const path = folder.path(name);
    await convert(path, path, { scale: 0.5, strict: true, onWarning });
  }
  const mesh = await read(folder.path("case/constant/air"));
  assert.equal((await describe(mesh)).bbox![1][0], 0.75);
  assert.deepEqual(mesh.groups.map(({ tag }) => tag), mixedDuct().groups.map(({ tag }) => tag));
  assert.deepEqual(folder.list("case/constant/air"), ["points", "polyMesh"]);
  assert.deepEqual(folder.list("case"), ["0", "constant"]);

  folder.put("case/system/controlDict", "");
  assert.deepEqual((await read(folder.path("case"))).nodes, mesh.nodes);
});

folderTest("other regions, later meshes and sets are losses, and fields a note", async (folder) => {
  for (
    const [i, [file, loss]] of ([
      ["constant/solid/polyMesh/boundary", /other regions.*: constant\/solid;/],
      ["0.5/polyMesh/points", /in its time folders: 0.5$/],
      ["constant/polyMesh/sets/hot", /sets, which are not read: hot;/],
      ["constant/polyMesh/cellLevel", /does not read: cellLevel$/],
      ["constant/polyMesh/cellRegionAddressing", undefined],
      ["constant/triSurface/wing.stl", undefined],
      ["constant/polyMesh/sets/nonOrthoFaces", undefined],
      ["0.5/U", undefined],
    ] as const).entries()
  ) {
    await write(BOX, folder.path(`${i}/`));
    folder.put(`${i}/${file}`, "");
    for (const input of [`${i}`, `${i}/case.foam`]) {
      const { losses } = await convert(folder.path(input), folder.path("out/"));
      assert.deepEqual(codesOf(losses), loss ? ["extras.unread"] : [], file);
      if (loss) assert.match(losses[0].message, loss);
    }
  }
  await assert.rejects(convert(folder.path("0"), folder.path("b/"), { strict: true }), LossError);
});

folderTest("collated files are refused as such", async (folder) => {
  await write(BOX, folder.root);
  const head = "FoamFile { format binary; class decomposedBlockData; }\n// Processor0\n900\n(";
  folder.put("constant/polyMesh/points", head);
  await assert.rejects(read(folder.root), /points, line 1: .* collated files of a decomposed case/);
});

for (const encoding of ["ascii", "binary"]) {
  folderTest(`each file in ${encoding}, cut at any length, is refused or whole`, async (folder) => {
    const tip = { role: "part", on: "node", dimension: 0, members: Int32Array.of(1, 11) } as const;
    const mesh = { ...BOX, groups: [...BOX.groups, { ...tip, name: "tip" }] };
    await write(mesh, folder.root, { set: { encoding }, bc: { xmax: "faceZone" } });
    const whole = await canonical(await read(folder.root));
    const names = folder.list("constant/polyMesh");
    assert.equal(names.length, 8);
    for (const path of names.map((name) => `constant/polyMesh/${name}`)) {
      const bytes = folder.bytes(path);
      // All headers are alike, so only the last part of each is tried.
      for (let size = bytes.indexOf(125) - 4; size < bytes.length; size++) {
        folder.put(path, bytes.subarray(0, size));
        const cut = await read(folder.root).catch((error) =>
          assert.ok(error instanceof InputError)
        );
        if (cut) assert.deepEqual(await canonical(cut), whole, `${path} at ${size}`);
      }
      folder.put(path, "");
      await assert.rejects(read(folder.root), InputError);
      folder.put(path, bytes);
    }
  });
}
