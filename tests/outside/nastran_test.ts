import { convert, type FixedCellType, type Mesh, read } from "../../mod.ts";
import { blockFinder, cellNodes, nodeCount } from "../../lib/mesh/blocks.ts";
import { cellInfo } from "../../lib/mesh/cell_types.ts";
import { distance, measurer } from "../../lib/mesh/geometry/measure.ts";
import { listMembers, sizeOf } from "../../lib/mesh/members.ts";
import { assert, assertNear } from "../support/assert.ts";
import { cellsOf } from "../support/builder.ts";
import { type Folder, inFolder } from "../support/run.ts";
import { caeCorpus, caeProgram, python } from "./peers.ts";

const CUBES = ["tetra", "wedge", "hexa"].flatMap((shape) => [`${shape}-1`, `${shape}-2`]);
const [PRESSURE, MODULUS] = [10, 1000];

/** The share of a uniform load on a face that each of its nodes takes. */
const SHARES: Record<string, number[]> = {
  triangle3: [1 / 3, 1 / 3, 1 / 3],
  triangle6: [0, 0, 0, 1 / 3, 1 / 3, 1 / 3],
  quad4: [1 / 4, 1 / 4, 1 / 4, 1 / 4],
  quad8: [-1 / 12, -1 / 12, -1 / 12, -1 / 12, 1 / 3, 1 / 3, 1 / 3, 1 / 3],
};

/** By the id of each node of a part, the area that falls to it. */
function nodeAreas(mesh: Mesh, name: string) {
  const areas = new Map<number, number>();
  for (const face of listMembers(mesh.groups.find((part) => part.name === name)!.members)) {
    const { block, start } = blockFinder(mesh)(face);
    const area = measurer(mesh.nodes.xyz, block)(face - start);
    cellNodes(block, face - start).forEach((node, k) => {
      const id = mesh.nodes.ids?.[node] ?? node + 1;
      areas.set(id, (areas.get(id) ?? 0) + area * SHARES[block.type][k]);
    });
  }
  return [...areas];
}

async function assertExactDisplacement(folder: Folder, cube: string) {
  const mesh = await read(folder.path(`${cube}.bdf`));
  const set = { delimiters: false, lower: "drop" };
  await convert(folder.path(`${cube}.msh`), folder.path("mesh.bdf"), { set });
  const job = [
    ...["SOL 101", "CEND", "SPC=1", "LOAD=1", "DISP=ALL", "BEGIN BULK", "INCLUDE 'mesh.bdf'"],
    `PSOLID,${mesh.groups.find(({ name }) => name === "steel")!.tag},1`,
    `MAT1,1,${MODULUS}.,,0.`,
    ...nodeAreas(mesh, "base").map(([id]) => `SPC1,1,123,${id}`),
    ...nodeAreas(mesh, "top").filter(([, area]) => area !== 0)
      .map(([id, area]) => `FORCE,1,${id},,${(PRESSURE * area).toFixed(12)},0.,0.,-1.`),
    "ENDDATA\n",
  ];
  folder.put(`job-${cube}.bdf`, job.join("\n"));
  await caeProgram("mystran", [`job-${cube}.bdf`], folder.root);
  const listing = folder.text(`job-${cube}.F06`);
  assert.doesNotMatch(listing, /\*ERROR/);
  const rows = [...listing.matchAll(/^ +(\d+) +0((?: +-?\d\.\d+(?:E[-+]\d+)?){6}) *$/gm)];
  assert.equal(rows.length, nodeCount(mesh));
  for (const [, id, values] of rows) {
    const node = mesh.nodes.ids?.indexOf(Number(id)) ?? Number(id) - 1;
    const exact = [0, 0, -PRESSURE / MODULUS * mesh.nodes.xyz[3 * node + 2]];
    const found = values.trim().split(/ +/).map(Number);
    exact.forEach((value, k) => assertNear(found[k], value, 1e-8, `node ${id}:`));
  }
}

/** The coordinates of the nodes of each solid. */
function solidsOf(mesh: Mesh) {
  return cellsOf(mesh).filter(({ block }) => /^(?:tetra|wedge|hexa)/.test(block.type))
    .flatMap(({ nodes }) =>
      [...nodes].flatMap((node) => [...mesh.nodes.xyz.subarray(3 * node, 3 * node + 3)])
    );
}

Deno.test("Nastran files of Gmsh's cubes", (test) =>
  inFolder(async (folder) => {
    await python("nastran_by_peers.py", ["make", folder.root]);
    const paths = CUBES.map((cube) => folder.path(`${cube}.bdf`));
    for (const path of paths) await convert(path.replace(/bdf$/, "msh"), path);

    for (const cube of CUBES) {
      await test.step(
        `MYSTRAN gives the exact displacement of ${cube} under a load on a named face`,
        () => assertExactDisplacement(folder, cube),
      );
    }

    await test.step("Gmsh and meshio read ours", async () => {
      const verdicts = await python("nastran_by_peers.py", ["judge", ...paths]);
      for (const [i, { sizes, volume, evenness, meshio }] of verdicts.entries()) {
        const { groups, nodes } = await read(folder.path(`${CUBES[i]}.msh`));
        const expected = Object.fromEntries(
          groups.filter(({ role }) => role === "part").map((
            { tag, members },
          ) => [tag, sizeOf(members)]),
        );
        assert.deepEqual(sizes, expected);
        assertNear(volume, 1, 1e-10);
        assertNear(evenness, 1, 1e-6);
        if (CUBES[i] === "wedge-2") continue;
        assert.deepEqual(meshio.sizes, expected);
        assertNear(meshio.sum, nodes.xyz.reduce((sum, value) => sum + value));
      }
    });

    await test.step("we read Gmsh's, in free, small and large fields", async () => {
      for (const cube of CUBES) {
        const expected = solidsOf(await read(folder.path(`${cube}.msh`)));
        for (const form of ["free", "small", "large"]) {
          const found = solidsOf(await read(folder.path(`${cube}-${form}.bdf`)));
          assert.equal(found.length, expected.length);
          found.forEach((value, i) => assertNear(value, expected[i], 1e-4, `${cube}-${form}:`));
        }
      }
    });
  }));

Deno.test("each mid-side node of NX's curved types lies in the middle of its edge", async () => {
  const mesh = await read(caeCorpus("nastran/nx-pyramids-transition.bdf"), { onWarning() {} });
  const seen = new Set<string>();
  for (const { block: { type }, nodes } of cellsOf(mesh)) {
    const { corners, edges } = cellInfo(type as FixedCellType);
    nodes.slice(corners.length).forEach((middle, k) => {
      const [a, b] = edges[k].map((corner) => nodes[corner]);
      const half = distance(mesh.nodes.xyz, a, b) / 2;
      for (const end of [a, b]) assertNear(distance(mesh.nodes.xyz, middle, end), half, 1e-6);
      seen.add(type);
    });
  }
  assert.deepEqual([...seen].sort(), ["hexa20", "pyramid13", "tetra10"]);
});
