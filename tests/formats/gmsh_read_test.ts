import { describe, InputError, listMembers, type Mesh, read, write } from "../../mod.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";
import { mixedDuct, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { folderTest } from "../support/run.ts";
import { codes, DIALECTS, fieldOn, readText, through } from "./gmsh_support.ts";

const HEADER = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
const NODES = "4\n10 0 0 0\n30 1 0 0\n20 1 1 0\n7 0 1 0\n";

function version1(...elements: string[]) {
  return `$NOD\n${NODES}$ENDNOD\n$ELM\n${elements.length}\n${elements.join("\n")}\n$ENDELM\n`;
}

function version2(...elements: string[]) {
  const list = [elements.length, ...elements].join("\n");
  return `${HEADER}$Nodes\n${NODES}$EndNodes\n$Elements\n${list}\n$EndElements\n`;
}

const SQUARE = version2("5 2 2 1 4 10 30 20", "9 2 2 1 4 10 20 7");

const VERSION_4 = `$MeshFormat\n4.1 0 8\n$EndMeshFormat
$PhysicalNames\n3\n2 1 "left plate"\n2 2 "all"\n1 8 "unused"\n$EndPhysicalNames
$Entities\n0 0 2 0\n1 0 0 0 1 1 0 2 1 2 0\n2 0 0 0 1 1 0 1 2 0\n$EndEntities
$Nodes\n2 4 7 30\n2 1 0 3\n10\n30\n20\n0 0 0\n1 0 0\n1 1 0\n2 2 0 1\n7\n0 1 0\n$EndNodes
$Elements\n2 2 5 9\n2 1 2 1\n5 10 30 20\n2 2 2 1\n9 10 20 7\n$EndElements\n`;

/** `head` has the time, the step, the components and perhaps the partition. */
function data(kind: string, name: string, head: number[], ...records: string[]) {
  const [time, step, components, partition = 0] = head;
  const lines = [1, `"${name}"`, 1, time, 4, step, components, records.length, partition];
  return `$${kind}\n${[...lines, ...records].join("\n")}\n$End${kind}\n`;
}

function groupsOf({ groups }: Mesh) {
  return groups.map(({ role, dimension, tag, name, members }) =>
    `${role} ${dimension}:${name ?? tag} = ${listMembers(members)}`
  );
}

async function stepOf(mesh: Mesh, field: number, step: number) {
  const { data, at } = await mesh.fields[field].load(step);
  return { data: [...data], at: at && [...listMembers(at)] };
}

Deno.test("version 1 has sparse ids, physical regions and elementary regions", async () => {
  const mesh = await readText(
    version1("5 2 3 1 3 10 30 20", "2 2 0 2 3 10 20 7", "8 1 3 1 2 7 10"),
  );
  assert.deepEqual([...mesh.nodes.ids!], [10, 30, 20, 7]);
  assert.deepEqual(mesh.blocks.map(({ type, ids, nodes }) => [type, [...ids!], [...nodes]]), [
    ["triangle3", [5, 2], [0, 1, 2, 0, 2, 3]],
    ["line2", [8], [3, 0]],
  ]);
  assert.deepEqual(groupsOf(mesh), [
    "part 2:3 = 0",
    "part 1:3 = 2",
    "entity 2:1 = 0",
    "entity 2:2 = 1",
    "entity 1:1 = 2",
  ]);
});

Deno.test("copies of a cell are one cell, wherever they stand and whatever their tags", async () => {
  const mesh = await readText(
    version2("1 2 2 1 4 10 30 20", "2 2 2 1 4 10 20 7", "3 2 2 6 4 10 30 20", "4 2 2 6 5 10 20 7") +
      data("ElementData", "p", [0, 0, 1], "3 0.5", "4 2"),
  );
  assert.deepEqual(groupsOf(mesh).slice(0, 2), ["part 2:1 = 0,1", "part 2:6 = 0,2"]);
  assert.deepEqual(await stepOf(mesh, 0, 0), { data: [0.5, 2], at: [0, 2] });
});

Deno.test("two cells on the same nodes in the same groups stay two", async () => {
  const copies = [1, 6, 1, 6].map((part, i) => `${1 + (i >> 1)} 2 2 ${part} 4 10 30 20`);
  const mesh = await readText(version2(...copies));
  assert.deepEqual(groupsOf(mesh), ["part 2:1 = 0,1", "part 2:6 = 0,1", "entity 2:4 = 0,1"]);
  assert.equal(mesh.blocks[0].ids, undefined);
});

Deno.test("version 4 gives cells the groups of their entity, and keeps a name with no cell", async () => {
  assert.deepEqual(groupsOf(await readText(VERSION_4)), [
    "part 2:left plate = 0",
    "part 2:all = 0,1",
    "part 1:unused = ",
    "entity 2:1 = 0",
    "entity 2:2 = 1",
  ]);
});

Deno.test("sections of nodes and elements may repeat", async () => {
  const more = "$Nodes\n1 1 2 2\n2 2 0 1\n2\n2 0 0\n$EndNodes\n" +
    "$Elements\n1 1 1 1\n2 1 2 1\n1 30 2 20\n$EndElements\n";
  const mesh = await readText(VERSION_4 + more);
  assert.deepEqual(partSizes(mesh), { "left plate": 2, all: 3, unused: 0 });
  assert.equal((await describe(mesh)).measure[2], 1.5);
});

Deno.test("before 2.2 the third tag is the partition, and a 2.0 name has no dimension", async () => {
  const text = version2("1 2 3 1 4 2 10 30 20", "2 1 3 1 4 0 10 30").replace("2.2", "2") +
    '$PhysicalNames\n1\n1 "steel 304"\n$EndPhysicalNames\n';
  assert.deepEqual(groupsOf(await readText(text)).filter((line) => !line.startsWith("entity")), [
    "part 2:steel 304 = 0",
    "part 1:steel 304 = 1",
    "mark 2:partition_2 = 0",
  ]);
  const counted = await readText(version2("1 2 6 0 0 3 2 -1 -5 10 30 20"));
  assert.deepEqual(counted.groups.map(({ name }) => name), ["partition_2", "halo_1", "halo_5"]);
});

Deno.test("a big-endian binary file reads as its text does", async () => {
  const numbers = (layout: string, ...values: number[]) => {
    const view = new DataView(new ArrayBuffer(8 * values.length));
    let at = 0;
    values.forEach((value, i) => {
      if (layout[i % layout.length] === "i") view.setInt32((at += 4) - 4, value);
      else view.setFloat64((at += 8) - 8, value);
    });
    return view.buffer.slice(0, at);
  };
  const file = new Blob([
    "$MeshFormat\n2.2 1 8\n",
    numbers("i", 1),
    "\n$EndMeshFormat\n$Nodes\n4\n",
    numbers("irrr", 10, 0, 0, 0, 30, 1, 0, 0, 20, 1, 1, 0, 7, 0, 1, 0),
    "\n$EndNodes\n$Elements\n2\n",
    numbers("i", 2, 2, 2, 5, 1, 4, 10, 30, 20, 9, 1, 4, 10, 20, 7),
    "\n$EndElements\n",
  ]);
  assert.deepEqual(await canonical(await read(file)), await canonical(await readText(SQUARE)));
});

Deno.test("sections of one name are steps and partitions, until one repeats", async () => {
  const mesh = await readText(
    SQUARE + data("NodeData", "T", [2, 1, 1, 1], "7 4", "10 1") +
      data("NodeData", "T", [2, 1, 1, 2], "20 3", "30 2") +
      data("NodeData", "T", [1, 0, 1], "20 9") + data("NodeData", "T", [5, 0, 1], "7 8") +
      data("ElementNodeData", "e", [0, 0, 1], "9 3 4 5 6", "5 3 1 2 3"),
  );
  assert.deepEqual(mesh.fields.map(({ times }) => times), [[1, 2], [5], [0]]);
  assert.deepEqual(await stepOf(mesh, 0, 0), { data: [9], at: [2] });
  assert.deepEqual(await stepOf(mesh, 0, 1), { data: [1, 2, 3, 4], at: undefined });
  assert.deepEqual(await stepOf(mesh, 2, 0), { data: [1, 2, 3, 4, 5, 6], at: undefined });
});

Deno.test("steps that share a time go by their numbers, and are read only when asked for", async () => {
  const mesh = await readText(
    SQUARE + data("NodeData", "T", [0, 0, 1], "7 1") + data("NodeData", "T", [0, 1, 1], "8 2"),
  );
  assert.deepEqual([mesh.fields[0].times, mesh.extras], [[0, 1], []]);
  assert.deepEqual(await stepOf(mesh, 0, 0), { data: [1], at: [3] });
  await assert.rejects(mesh.fields[0].load(1), /line 38: .* one node of the mesh, found 8/);
});

folderTest("files of data join the mesh, and one another", async (folder) => {
  const path = folder.put("mesh.msh", SQUARE);
  const steps = [2, 1].map((time) =>
    folder.put(`${time}.msh`, HEADER + data("ElementData", "p", [time, 0, 1], `9 ${10 * time}`))
  );
  await write(await read(path), folder.path("old.msh"), { set: { version: 1 } });
  for (const mesh of [path, folder.path("old.msh")]) {
    const joined = await read(mesh, { with: steps });
    assert.deepEqual(joined.fields.map(({ times }) => times), [[1, 2]]);
    assert.deepEqual(await stepOf(joined, 0, 1), { data: [20], at: [1] });
  }
  const moved = SQUARE.replace("7 0 1 0", "7 0 2 0") + data("NodeData", "T", [0, 0, 1], "7 1");
  await assert.rejects(
    read(path, { with: [folder.put("other.msh", moved)] }),
    /node 7 lies elsewhere/,
  );
  await assert.rejects(read(steps[0]), /data alone goes with its mesh, after --with/);
});

folderTest(
  "an unknown section is written back, and what was passed over is reported",
  async (folder) => {
    const section = "$Solver\nprice $5\n$EndSolver\n";
    const mesh = await readText(`$Comments\nfirst\n$EndComments\n${SQUARE}${section}`);
    assert.deepEqual((await through(folder, mesh)).losses, []);
    assert.ok(folder.text("through.msh").includes(section));
    assert.deepEqual((await through(folder, mesh, { version: 1 })).losses, ["extras.dropped"]);

    const scheme = '2\n"e"\n"cubic"';
    for (
      const text of [
        version2("5 2 2 -1 4 10 30 20"),
        version2("5 2 5 1 4 1 1 77 10 30 20"),
        `${SQUARE}$Periodic\n1\n1 1 2\n1\n10 99\n$EndPeriodic\n`,
        `${SQUARE}stray words\n${section}`,
        `${SQUARE}11 2 2 1 4 10 20 7\n`,
        SQUARE + data("ElementNodeData", "e", [0, 0, 1], "5 1 2").replace('1\n"e"', scheme),
        SQUARE + [0, 1].map((step) => data("NodeData", "T", [3, step, 1], "7 1")).join(""),
      ]
    ) {
      const { losses } = await write(await readText(text), folder.path("out.msh"));
      assert.deepEqual(codes(losses), ["extras.unread"], text);
    }
  },
);

Deno.test("files read the same as people save them", async () => {
  const variants = [
    (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
    (text: string) => text.replaceAll("\n", " \n\n").trimEnd(),
    (text: string) => text.replace(/(?<=\d) /g, "\t"),
    (text: string) => text.replace(/\$\w+/g, (word) => word.toLowerCase()),
    (text: string) => text.replace("1 1 0\n", "1.0D+00 .1e1 +0.\n"),
  ];
  const field = data("NodeData", "T", [0, 0, 1], "7 1.5");
  for (const text of [version1("5 2 3 1 3 10 30 20"), SQUARE + field, VERSION_4 + field]) {
    const expected = await canonical(await readText(text));
    for (const vary of variants) {
      assert.deepEqual(await canonical(await read(new Blob([vary(text)]))), expected);
    }
  }
});

Deno.test("a fault is named, with its line", async () => {
  const faults: [string, RegExp][] = [
    [version1("5 2 3 1 3 10 30 21"), /line 10: element 5 has the node 21, which is not defined/],
    [version1("5 2 3 1 4 10 30 20 7"), /line 10: expected 3 as the nodes of a triangle3, found 4/],
    [version2("5 34 0 10 30 20"), /line 13: expected an element type, found 34, which is internal/],
    [
      SQUARE.replace("2\n5 2", "3\n5 2"),
      /line 15: expected .* element 3 of 3, found "\$EndElements"/,
    ],
    [SQUARE.replace("2\n5 2", "1\n5 2"), /line 14: found more elements than the 1 counted/],
    [SQUARE.replace("4\n10", "3\n10"), /line 9: expected \$EndNodes, found "7"; a count above/],
    [SQUARE.replace("4\n10", "4000000000\n10"), /line 5: the count of nodes is 4,000,000,000, but/],
    [SQUARE.replace("7 0 1", "30 0 1"), /repeat the tag 30/],
    [SQUARE.replace("20 1 1", "20 1,5 1"), /line 8: .* decimal comma/],
    [SQUARE.replace("2.2", "3"), /line 2: expected version 2.0, 2.1, 2.2, 4.0 or 4.1, found 3/],
    [SQUARE.slice(0, SQUARE.indexOf("$Elements")), /expected a section of elements/],
    [`${SQUARE}$Notes\nno end\n`, /line 17: expected \$EndNotes/],
    [
      VERSION_4.replace("2 2 2 1\n", "2 2 2 5\n"),
      /line 32: expected a block of up to 1 elements, found 5/,
    ],
    [VERSION_4.replace("9 10 20 7", "9 10 20 8"), /line 33: element 9 has the node 8/],
    ['(0 "made by GAMBIT")\n(2 3)\n', /line 1: .* this is a Fluent mesh/],
  ];
  for (const [text, message] of faults) await assert.rejects(readText(text), message);
});

folderTest("a Fluent mesh is called one, and a cut file leaves no output", async (folder) => {
  folder.put("fluent.msh", '(0 "grid")\n(2 3)\n(10 (0 1 8 0))\n');
  const args = ["convert", "fluent.msh", "out.msh", "--from=gmsh"];
  await folder.assertRefused(args, /this is a Fluent mesh/);
  folder.put("cut.msh", VERSION_4.slice(0, -20));
  await folder.assertRefused(["convert", "cut.msh", "out.msh"], /cut\.msh, line 32: .* cut short/);
});

const MUTATIONS = Number(Deno.env.get("MESHPIPE_FUZZ_RUNS") ?? 150);

folderTest("a damaged file gives a mesh or a located error", async (folder) => {
  const duct = mixedDuct();
  const [layer] = duct.groups;
  const marks = ["partition_1", "halo_2"].map((name) => ({
    ...layer,
    role: "mark" as const,
    name,
  }));
  const mesh = {
    ...duct,
    groups: [...duct.groups, { ...layer, name: "twin", tag: 9 }, ...marks],
    fields: [fieldOn(duct, "node", "symmetric", 6), fieldOn(duct, "cell-node", "scalar", 1)],
    links: [{ nodes: Int32Array.of(1), masters: Int32Array.of(0) }],
  };
  const dice = new Dice(6);
  for (const set of DIALECTS) {
    await write(mesh, folder.path("good.msh"), { set });
    const good = folder.bytes("good.msh");
    for (let run = 0; run < MUTATIONS; run++) {
      // Most of the bytes are values, so the first ones get more than their share.
      const at = dice.below(dice.pick([1500, good.length]));
      const insert = dice.pick([[], [dice.below(256)], [45], [57, 57, 57, 57, 57, 57, 57, 57, 57]]);
      const rest = dice.chance(0.2) ? good.length : at + dice.pick([insert.length, 0, 1, 9]);
      const damaged = new Blob([good.slice(0, at), Uint8Array.from(insert), good.slice(rest)]);
      try {
        const found = await read(damaged, { from: "gmsh", onWarning: () => {} });
        const size = found.nodes.xyz.length / 3;
        assert.ok(
          found.blocks.every(({ nodes }) => nodes.every((node) => node >= 0 && node < size)),
        );
        await write(found, new WritableStream(), { to: "gmsh", set });
      } catch (error) {
        if (!(error instanceof InputError && error.place)) throw error;
      }
    }
  }
});
