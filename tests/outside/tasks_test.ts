// Runs the commands of docs/tasks.md, and looks at what they made.
import { describe, read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, partSizes } from "../support/builder.ts";
import { moved } from "../support/results.ts";
import { CLI, ductText, type Folder, folderTest, ROOT, runProgram } from "../support/run.ts";
import { peer } from "./peers.ts";

const PIPE =
  `SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 30, 0, 0, 10}; Mesh.MeshSizeMax = 6;
Physical Volume("fluid") = {1}; Physical Surface("side") = {1};
Physical Surface("outlet") = {2}; Physical Surface("inlet") = {3};\n`;

const PLANE = `SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 3, 1}; Mesh.MeshSizeMax = 0.25;
Physical Surface("fluid") = {1}; Physical Curve("axis") = {1}; Physical Curve("outlet") = {2};
Physical Curve("wall") = {3}; Physical Curve("inlet") = {4};\n`;

async function putInputs(folder: Folder, commands: string) {
  if (commands.includes("plane.msh")) {
    folder.put("plane.geo", PLANE);
    assert.equal((await peer("gmsh", ["-2", "plane.geo"], folder.root)).code, 0);
  }
  folder.put("pipe.geo", PIPE);
  assert.equal((await peer("gmsh", ["-3", "pipe.geo"], folder.root)).code, 0);
  const duct = await read(folder.put("duct.neu", ductText()));
  const withPressure = (times: number[], valueAt: (step: number) => number) => {
    const load = (step: number) =>
      Promise.resolve({ data: new Float64Array(17).fill(valueAt(step)) });
    return {
      ...duct,
      fields: [{ name: "p", kind: "scalar", components: 1, on: "node", times, load } as const],
    };
  };
  await write(withPressure([0, 1, 2], (step) => 100 * step), folder.path("flow.case"));
  await write(withPressure([], () => 201), folder.path("other.vtu"));
  await write(
    moved(boxMesh("tetra4", [6, 2, 2]), (point) => point.map((x) => x / 2)),
    folder.path("finer.msh"),
  );
  Deno.symlinkSync(new URL("pipelines", ROOT), folder.path("pipelines"));
  const program = `#!/bin/sh\nexec '${Deno.execPath()}' run --no-config -RW '${CLI}' "$@"\n`;
  Deno.chmodSync(folder.put("bin/meshpipe", program), 0o755);
}

const namesIn = async (path: string) => Object.keys(partSizes(await read(path))).sort();

const OUTCOMES: Record<string, (folder: Folder, printed: string) => unknown> = {
  "Gmsh to OpenFOAM"(folder, printed) {
    assert.match(printed, /bounding box \(.*\) \(0.03 [^]*Mesh OK/);
    assert.match(folder.text("pipe/constant/polyMesh/boundary"), /side\s+\{\s+type\s+wall/);
  },
  "Regions for conjugate heat transfer"(folder, printed) {
    assert.match(printed, /core_to_layer +1 [^]*Mesh OK/);
    assert.deepEqual(folder.list("cht/constant"), ["core", "layer", "regionProperties"]);
  },
  "A 2D mesh to a periodic slab"(folder, printed) {
    assert.match(printed, /Total volume = 1.5\. [^]*Mesh OK/);
    assert.equal(folder.text("slab/constant/polyMesh/boundary").match(/type +cyclic/g)?.length, 4);
  },
  "An axisymmetric case for OpenFOAM"(_, printed) {
    assert.match(printed, /Wedge front with angle[^]*Total volume = 0.13073[^]*Mesh OK/);
  },
  "Gmsh to Fluent, and Fluent to OpenFOAM"(folder) {
    assert.match(folder.text("for_fluent.msh"), /mass-flow-inlet inlet\)/);
    assert.match(folder.text("pipe/constant/polyMesh/boundary"), /side\s+\{\s+type\s+wall/);
  },
  "A UGRID grid with its `.mapbc`"(folder) {
    assert.match(folder.text("duct.mapbc"), /3000 +wall/);
    assert.match(folder.text("duct.su2"), /MARKER_TAG= inlet/);
  },
  async "A mesh for a Nastran deck to include"(folder) {
    assert.doesNotMatch(folder.text("pipe.bdf"), /ENDDATA|CTRIA3/);
    assert.deepEqual(await namesIn(folder.path("pipe.bdf")), ["fluid"]);
  },
  async "Gmsh to MOOSE"(folder) {
    assert.deepEqual(await namesIn(folder.path("pipe.e")), ["fluid", "inlet", "outlet", "side"]);
  },
  async "Results to Tecplot, and Tecplot to ParaView"(folder) {
    assert.match(folder.text("flow.dat"), /ZONE T="inlet".*\n STRANDID/);
    const { times, fields: [{ name }] } = await describe(await read(folder.path("flow.pvd")));
    assert.deepEqual([times, name], [[0, 1, 2], "p"]);
  },
  async "A mesh for a solver that reads CGNS"(folder) {
    const { groups } = await read(folder.path("pipe.cgns"));
    assert.equal(groups.find(({ name }) => name === "side")?.code?.value, "BCWall");
  },
  async "One part of a series"(folder) {
    const [all, last] = await Promise.all(
      ["inlet.pvd", "inlet_last.vtu"].map(async (name) => describe(await read(folder.path(name)))),
    );
    assert.deepEqual([all.cells, all.times], [{ quad4: 1 }, [0, 1, 2]]);
    assert.deepEqual([last.cells, last.fields[0].max], [{ quad4: 1 }, 200]);
  },
  "Forces on a wall over time"(folder) {
    const last = folder.text("out/flow_forces.csv").trim().split("\n").at(-1);
    assert.equal(last?.replace(/\d+\.\d+/g, (x) => `${Math.round(+x)}`), "2,outlet,1,200,0,0");
    assert.match(folder.text("out/flow_forces.svg"), /force_x/);
  },
  "A profile along a line"(folder) {
    assert.equal(folder.text("out/flow_profile.csv").match(/^2,.*,200$/gm)?.length, 101);
  },
  async "Carry a solution to a finer mesh"(folder) {
    const { nodes, fields: [{ min, max }] } = await describe(await read(folder.path("start.vtu")));
    assert.deepEqual([nodes, min, max], [63, 200, 200]);
  },
  "Compare two solvers' results": (_, printed) => assert.match(printed, /EQUAL/),
  async "Remesh with Mmg, and keep the names"(folder) {
    assert.deepEqual(await namesIn(folder.path("fine.su2")), ["inlet", "outlet", "side"]);
  },
  async "Gmsh to CalculiX"(folder) {
    const [{ name, min }] = (await describe(await read(folder.path("job.vtu")))).fields;
    // That of a true cylinder is -0.3, and the mesh has facets.
    assert.ok(name === "DISP" && Math.abs(min! + 0.3) < 0.01, `${name} goes down to ${min}`);
  },
  "Stop a script where something would be lost"(folder) {
    assert.match(folder.text("losses.json"), /fields.dropped/);
  },
  "Convert a folder of meshes"(folder) {
    assert.deepEqual(folder.list("out").filter((name) => name.endsWith(".vtu")), [
      "duct.vtu",
      "finer.vtu",
      "pipe.vtu",
    ]);
  },
};

for (const task of Deno.readTextFileSync(new URL("docs/tasks.md", ROOT)).split("\n## ").slice(1)) {
  const [title] = task.split("\n");
  folderTest(`the task "${title}" does what the page says`, async (folder) => {
    const commands = [...task.matchAll(/```sh\n([^]*?)```/g)].map(([, block]) => block).join("");
    await putInputs(folder, commands);
    const PATH = `${folder.path("bin")}:${Deno.env.get("PATH")}:${
      Deno.env.get("MESHPIPE_PEERS")
    }/bin:${Deno.env.get("MESHPIPE_CAE")}/bin`;
    const { code, stdout, stderr } = await runProgram("bash", ["-ec", commands], {
      cwd: folder.root,
      env: { PATH, WM_PROJECT_DIR: "/usr/share/openfoam" },
    });
    assert.equal(code, 0, stdout + stderr);
    await OUTCOMES[title](folder, stdout);
  });
}
