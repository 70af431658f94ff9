// Fields written into a case whose mesh stays as it is.
import { type FixedBlock, type Mesh, read, rename, renumber, transform, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, MeshBuilder, withBoundary } from "../support/builder.ts";
import { assertAllNear, linear, placesOf, rowsOf, withValues } from "../support/results.ts";
import { type Folder, folderTest } from "../support/run.ts";

const KEEP = { fields: true, mesh: "keep" };

/** Hexahedra and wedges take turns in its files, so often that reading sorts them by type. */
async function mixedCase(folder: Folder, name = "case") {
  const builder = new MeshBuilder(), turns = 150;
  for (let x = 0; x < 2 * turns; x++) builder.cube(x % 2 ? "wedge6" : "hexa8", [x, 0, 0], "fluid");
  const sorted = builder.build();
  const blocks = Array.from(
    { length: turns },
    (_, turn) =>
      sorted.blocks.map(({ type, count, nodes }) => {
        const length = nodes.length / turns, own = nodes.slice(turn * length, (turn + 1) * length);
        return { type, count: count / turns, nodes: own } as FixedBlock;
      }),
  ).flat();
  const mesh = withBoundary({ ...sorted, blocks }, ([x]) => x === 0 ? "the inlet" : "walls");
  await write(mesh, folder.path(`${name}/`));
  return folder.path(`${name}/`);
}

function filesIn(folder: Folder, name: string): [string, string][] {
  return folder.list(name).map((one) => `${name}/${one}`).flatMap((path) =>
    Deno.statSync(folder.path(path)).isFile ? [[path, folder.text(path)]] : filesIn(folder, path)
  );
}

const solved = (mesh: Mesh) => withValues(withValues(mesh, "cell"), "node", linear, "g");

folderTest("fields take the order of the case, whose other files stay", async (folder) => {
  const path = await mixedCase(folder);
  folder.put("case/constant/polyMesh/cellLevel", "450{0}");
  const before = filesIn(folder, "case");
  // The mesh of another folder has to be compared with the case's files.
  for (const input of [path, await mixedCase(folder, "copy")]) {
    const mesh = solved(await read(input, { onWarning() {} }));
    assert.equal(mesh.blocks[0].count, 150);
    await write(mesh, path, { set: KEEP, onWarning: assert.fail });
    const back = await read(path, { fields: ["*"], onWarning() {} });
    assertAllNear(await rowsOf(back), placesOf(back, "cell").map(linear));
    assertAllNear(await rowsOf(back, "g"), placesOf(back, "node").map(linear));
    const [, inFile] = /internalField[^(]*\(([^)]*)/.exec(folder.text("case/0/f"))!;
    const values = inFile.trim().split(/\s+/).map(Number);
    assertAllNear([values[0], values[3]], [linear([0.5, 0.5, 0.5]), linear([2.5, 0.5, 0.5])]);
    Deno.removeSync(folder.path("case/0"), { recursive: true });
    assert.deepEqual(filesIn(folder, "case"), before);
  }
});

folderTest("a mesh that is not the case's own is refused, and nothing written", async (folder) => {
  const path = await mixedCase(folder), mesh = solved(await read(path));
  const refuses = async (
    one: Mesh,
    message: RegExp,
    set: Record<string, boolean | string> = KEEP,
  ) => {
    const before = filesIn(folder, "case");
    await assert.rejects(write(one, path, { set }), message);
    assert.deepEqual(filesIn(folder, "case"), before);
  };
  await refuses(transform(mesh, { scale: 2 }), /mesh=keep: the case's mesh differs in its nodes/);
  await refuses({ ...mesh, blocks: mesh.blocks.toReversed() }, /differs in its cells/);
  await refuses(rename(mesh, { groups: { walls: "sides" } }), /differs in the group "sides"/);
  await refuses({ ...mesh, groups: mesh.groups.slice(1) }, /differs in the group "fluid"/);
  const link = { nodes: Int32Array.of(1), masters: Int32Array.of(0) };
  await refuses({ ...mesh, links: [link] }, /differs in its periodic links/);
  await refuses(mesh, /needs fields=true/, { mesh: "keep" });
  await refuses(mesh, /not for regions/, { ...KEEP, regions: true });
  await assert.rejects(write(mesh, folder.path("new/"), { set: KEEP }), /has no constant.polyMesh/);
  assert.deepEqual(folder.list(), ["case"]);
  folder.put("case/0/f", "the user's own");
  await refuses(mesh, /fields=replace allows that/);
  folder.put("case/1/polyMesh/points", "");
  await refuses(mesh, /changes with time, in 1/);
});

folderTest("a case that changed after it was read is read again", async (folder) => {
  const path = folder.path("case/");
  await write(withBoundary(boxMesh("hexa8", [4, 3, 2]), () => "walls"), path);
  const mesh = await read(path);
  await write(renumber(mesh, { order: "hilbert" }), path);
  await assert.rejects(write(solved(mesh), path, { set: KEEP }), /the case's mesh differs/);
});

folderTest("a time goes into the folder that the case has for it", async (folder) => {
  const path = await mixedCase(folder), mesh = solved(await read(path));
  folder.put("case/0.000/f", "the user's own");
  await assert.rejects(write(mesh, path, { set: KEEP }), /fields=replace allows that/);
  await write(mesh, path, { set: { ...KEEP, fields: "replace" } });
  assert.deepEqual(folder.list("case/0.000"), ["f", "g"]);
  assert.ok(!folder.list("case").includes("0"));
});
