// Other programs' files that are only numbers, which the formats with no signature must leave alone.
import { describe, detect, InputError, read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { boxMesh } from "../support/builder.ts";
import { block, gridFile, TEXT } from "../support/plot3d.ts";
import { folderTest } from "../support/run.ts";

type Row = (number | string)[];

const text = (...rows: Row[]) => rows.map((row) => `${row.join(" ")}\n`).join("");

/** Each file as [its usual name, what the refusal calls it, its text], for a square of n x n. */
function foreignFiles(n: number, scale: number, shift: number): [string, RegExp, string][] {
  const range = (count: number) => Array.from({ length: count }, (_, i) => i);
  const at = (i: number, j: number) => j * (n + 1) + i + 1;
  const xy = range(n + 1).flatMap((j) =>
    range(n + 1).map((i) => [i * scale + shift, j * scale + shift])
  );
  const xyz = xy.map((point) => [...point, shift]);
  const quads = range(n).flatMap((j) =>
    range(n).map((i) => [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)])
  );
  const triangles = quads.flatMap(([a, b, c, d]) => [[a, b, c], [a, c, d]]);
  const tets = [...quads, ...quads.map(([a, b, c, d]) => [b, d, c, a])];
  const edges = range(n).map((i) => [at(i, 0), at(i + 1, 0)]);
  const [nv, nt, ne] = [xy.length, triangles.length, edges.length];
  const numbered = (rows: Row[]) => rows.map((row, i) => [i + 1, ...row]);
  const labelled = (rows: Row[], ...label: number[]) => rows.map((row) => [...row, ...label]);
  const fromZero = triangles.map((row) => [3, ...row.map((node) => nv - node)]);
  const ring = range(nv).map((i) => [(i + 1) % nv + 1, (i + nv - 1) % nv + 1]);
  const curve = range(nv + 1).map((i) => [Math.cos(6 * i / nv), Math.sin(6 * i / nv) / 9]);
  const freefem = (label: number, border: Row[]) =>
    text([nv, nt, border.length], ...labelled(xy, 1), ...labelled(triangles, label), ...border);
  const [triangle, metis, table] = [/Triangle or TetGen/, /METIS/, /table/];
  return [
    ["a.node", triangle, text([nv, 2, 0, 1], ...numbered(labelled(xy, 1)))],
    ["a.node", triangle, text([nv, 3, 1, 1], ...numbered(labelled(xyz, 2, 1)))],
    ["a.node", triangle, text([nv, 3, 0, 0], ...numbered(xyz))],
    ["a.ele", triangle, text([nt, 3, 0], ...numbered(triangles))],
    ["a.ele", triangle, text([nt, 4, 1], ...numbered(labelled(tets, 1)))],
    ["a.face", triangle, text([nt, 1], ...numbered(labelled(triangles, 1)))],
    ["a.edge", triangle, text([ne, 0], ...numbered(edges))],
    ["a.poly", triangle, text([nv, 2, 0, 0], ...numbered(xy), [ne, 0], ...numbered(edges), [0])],
    ["a.off", /OFF/, text(["OFF"], [nv, nt, 0], ...xyz, ...fromZero)],
    ["a.off", /OFF/, text([nv, nt, 0], ...xyz, ...fromZero)],
    ["a.graph", metis, text([nv, nv], ...ring)],
    ["a.mesh", metis, text([nt, 1], ...triangles)],
    ["a.mesh", metis, text([nt, 2], ...tets)],
    ["a.mesh", metis, text([nt], ...triangles)],
    ["a.mesh", /Netgen|METIS/, text([nv], ...xyz, [nt], ...tets.map((row) => [1, ...row]), [0])],
    ["a.vol", /Netgen/, text(["mesh3d"], ["dimension"], [3], ["points"], [nv], ...xyz)],
    ["a.msh", /FreeFEM/, freefem(0, labelled(edges, 1))],
    ["a.msh", /FreeFEM/, freefem(1, [])],
    ["a.msh", /FreeFEM/, text([nv, nt, 0], ...labelled(xyz, 1), ...labelled(tets, 1))],
    ["a.amdba", /./, text([nv, nt], ...numbered(labelled(xy, 1)), ...numbered(triangles))],
    ["a.am_fmt", /./, text([nv, nt], ...triangles, ...xy, range(nt + nv).map(() => 1))],
    ["a.bb", /./, text([2, 1, nv, 2], xy.map(([x]) => x))],
    ["a.tri", /Cart3D/, text([nv, nt], ...xyz, ...triangles, ...triangles.map(() => [1]))],
    ["a.triq", /Cart3D/, text([nv, nt, 1], ...xyz, ...triangles, ...range(nt + nv).map(() => [1]))],
    ["a.mtx", /Matrix Market/, text(["%%MatrixMarket matrix array real general"], [nv, 2], ...xy)],
    ["a.mtx", /Matrix Market/, text([nv, nv, nv], ...labelled(ring, scale))],
    ["a.xyz", /./, text(...xyz)],
    ["a.xyz", /./, text([nv], ...xyz)],
    ["a.xyz", /molecule/, text([nv], ["carbon"], ...xyz.map((point) => ["C", ...point]))],
    ["a.xyz", /molecule/, text([nv], [], ...xyz.map((point) => ["C", ...point]))],
    ["a.xyz", table, text([nv + 1, 1, 1], ...labelled(curve, 5))],
    ["a.csv", /csv|table/, text(...xyz).replaceAll(" ", ",")],
    ["a.txt", table, text(...labelled(numbered(triangles), 0, 0, 1), range(7))],
    ["a.txt", /./, text([nv + 1], ...range(nv + 1).map((i) => [i * scale + shift]))],
    ["a.dat", /airfoil/, text(["NACA 0012"], ...curve)],
    ["a.dat", /./, text([nv + 1, 1], ...curve.map(([x, y]) => [x + 3, y]))],
    ["mesh.header", /Elmer/, text([nv, nt, ne], [2], [202, ne], [303, nt])],
    ["mesh.nodes", /Elmer/, text(...numbered(xyz.map((point) => [-1, ...point])))],
    ["mesh.elements", /Elmer/, text(...numbered(triangles.map((row) => [1, 303, ...row])))],
    ["mesh.boundary", /Elmer/, text(...numbered(edges.map((row) => [1, 1, 0, 202, ...row])))],
  ];
}

/** Not a reader's complaint. Only a reader can refuse a `.triq`, which starts just as FAST does. */
const FROM_DETECTION = /looks like|this is an? |unknown format|holds no mesh/;

Deno.test("no foreign file is read as a grid, under its own name or none", async () => {
  const wrong: string[] = [];
  for (const n of [1, 2, 3, 8, 26]) {
    for (const [scale, shift] of [[1, 0], [1, 1], [0.37, 0.11]]) {
      for (const [name, program, content] of foreignFiles(n, scale, shift)) {
        for (const fileName of [name, "input", undefined]) {
          const input = fileName ? new File([content], fileName) : new Blob([content]).stream();
          const error = await read(input).then(() => "read", (error) => error);
          const isRight = error instanceof InputError &&
            (fileName === name && n > 1 ? program.test(error.reason) : true) &&
            (fileName === "a.xyz" || name === "a.triq" || n === 1 ||
              FROM_DETECTION.test(error.reason));
          if (!isRight) wrong.push(`${name} ${JSON.stringify(content.slice(0, 24))}: ${error}`);
        }
      }
    }
  }
  assert.equal(wrong.join("\n"), "");
});

Deno.test("--from reads a file that detection leaves alone", async () => {
  const file = new File([text([4, 1], [1, 2, 5], [2, 3, 5], [3, 4, 5], [4, 1, 5])], "a.mesh");
  await assert.rejects(read(file), /looks like a METIS mesh.*--from/);
  assert.deepEqual((await describe(await read(file, { from: "plot3d" }))).cells, { line2: 3 });
});

folderTest("real grids are read under any name, however their lines break", async (folder) => {
  const bent = block([5, 4, 3], (i, j, k) => [(j + 1) * Math.cos(i), (j + 1) * Math.sin(i), k]);
  const grids: [string, number][] = [bent, block([3, 3, 2])].flatMap((one) =>
    ["single", "multi"].map((blocks): [string, number] => [
      new TextDecoder().decode(gridFile([one], { ...TEXT, blocks })).replace(/e\+0/g, ""),
      one.points.length,
    ])
  );
  for (const n of [1, 9]) {
    for (const name of ["a.ugrid", "b.fgrid", "c.byu"]) {
      await write(boxMesh("tetra4", [n, n, n]), folder.path(name));
      grids.push([folder.text(name), (await describe(await read(folder.path(name)))).nodes]);
    }
  }
  for (const [grid, nodes] of grids) {
    const [, header, body] = /^(\d+\n.*|\d+ \d+ \d+ \d+\n.*|.*)\n([^]*)/.exec(grid)!;
    const inThrees = body.trim().split(/\s+/).map((word, i) => word + (i % 3 === 2 ? "\n" : " "));
    for (const content of [grid, `${header}\n${inThrees.join("")}`]) {
      for (const name of ["input", "a.grd", "a.msh", "a.tri"]) {
        const mesh = await read(new File([content], name));
        assert.equal(mesh.nodes.xyz.length, 3 * nodes, `${name}: ${header}`);
      }
    }
  }
});

Deno.test("content settles a suffix that several programs use", async () => {
  const deck = `${"** a long remark\n".repeat(1500)}*NODE\n1,0,0,0\n`;
  const known = {
    abaqus: deck,
    nastran: "CEND\nBEGIN BULK\nGRID,1,,0.,0.,0.\nENDDATA\n",
    tecplot: "VARIABLES=X Y\nZONE I=2\n0 0\n1 1\n",
    gmsh: "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n",
  };
  const foreign: [string, RegExp][] = [
    ["! bracket\n/prep7\nN,1,0,0,0\n", /ANSYS APDL/],
    ["*NODE\n       1       0.0       0.0       0.0\n*ELEMENT_SHELL\n", /LS-DYNA/],
    [`CDF\x01${"\0".repeat(28)}`, /neither Exodus II nor CGNS/],
  ];
  for (const name of ["a.dat", "a.inp", "a.g", "a.msh"]) {
    for (const [format, content] of Object.entries(known)) {
      assert.equal((await detect(new File([content], name))).name, format, name);
    }
    for (const [content, reason] of foreign) {
      await assert.rejects(detect(new File([content], name)), reason);
    }
  }
});
