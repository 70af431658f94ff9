import { write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { mixedDuct, partSizes } from "../support/builder.ts";
import { tryFile } from "../support/reading.ts";
import { folderTest } from "../support/run.ts";
import { codes, fieldOn } from "./gmsh_support.ts";

const header = (version: string) => `$MeshFormat\n${version} 0 8\n$EndMeshFormat\n`;
const names = (line: string) => `$PhysicalNames\n1\n${line}\n$EndPhysicalNames\n`;
const TRIANGLE = `${header("2.2")}$Nodes\n3\n1 0 0 0\n2 3 0 0\n3 0 2 0\n$EndNodes\n` +
  "$Elements\n1\n1 2 2 5 1 1 2 3\n$EndElements\n";

Deno.test("a physical name may touch its number, and words may follow it", async () => {
  for (
    const [line, name] of [
      ['5"lid"', "lid"],
      ['2 5"top lid"', "top lid"],
      ['2 5 "top lid"\tshell 3', "top lid"],
      ['2 5 "lid" "other"', "lid"],
      ['2 5 "the "big" lid"', 'the "big" lid'],
    ]
  ) {
    assert.deepEqual(partSizes((await tryFile("a.msh", TRIANGLE + names(line))).mesh), {
      [name]: 1,
    });
  }
});

folderTest("the words after a name are written back, or reported", async (folder) => {
  const line = '2 5 "lid" lower_dimensional_block';
  const { mesh, written, losses } = await tryFile("a.msh", TRIANGLE + names(line));
  assert.deepEqual([written.includes(names(line)), losses], [true, []]);
  for (const [name, set] of [["a.msh", { version: 1 }], ["a.mesh", {}]] as const) {
    const { losses } = await write(mesh, folder.path(name), { set });
    assert.ok(codes(losses).includes("extras.dropped"), name);
  }
});

Deno.test("nodes alone are whole unless the file announces cells", async () => {
  const nodes = "$Nodes\n1 1 1 1\n0 1 0 1\n1\n4 5 6\n$EndNodes\n";
  const entities = (text: string) => `$Entities\n${text}\n$EndEntities\n`;
  for (
    const [before, expected] of [
      ["", []],
      [entities("1 0 0 0\n1 4 5 6 0"), []],
      [entities("1 0 0 0\n1 4 5 6 1 9"), ["cells.unread"]],
      [entities("0 0 0 1\n1 0 0 0 4 5 6 0 0"), ["cells.unread"]],
      [names('3 1 "body"'), ["cells.unread"]],
    ] as const
  ) assert.deepEqual((await tryFile("a.msh", header("4.1") + before + nodes)).losses, expected);
});

Deno.test("a remark after the last section of an MSH file is a warning", async () => {
  const { warnings, losses } = await tryFile("a.msh", `${TRIANGLE}\nmeshed in 2 s\n`);
  assert.match(warnings, /line 15: passed over text .* "meshed in 2 s"/);
  assert.deepEqual(losses, []);
});

Deno.test("a cut in a closing line, and tags of data that are not read, are losses", async () => {
  const data = '$NodeData\n1\n"T"\n2\n0.5\n50\n3\n0\n1\n1\n1 20\n$EndNodeData\n';
  for (const text of [TRIANGLE.slice(0, -3), TRIANGLE + data]) {
    assert.deepEqual((await tryFile("a.msh", text)).losses, ["extras.unread"]);
  }
  assert.deepEqual((await tryFile("a.msh", TRIANGLE.trimEnd())).losses, []);
});

folderTest("a width that the manual of MSH lacks gets a note", async (folder) => {
  const duct = mixedDuct();
  for (const [kind, components] of [["plain", 5], ["symmetric", 6]] as const) {
    const fields = [fieldOn(duct, "node", kind, components)];
    const { notes } = await write({ ...duct, fields }, folder.path("a.msh"));
    assert.equal(codes(notes).includes("format.components"), kind === "plain");
  }
});
