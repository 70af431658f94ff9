import { addField, type Group, type Mesh, read, weld, write } from "../../mod.ts";
import { appendCells } from "../../lib/ops/core/remap.ts";
import { assert } from "../support/assert.ts";
import { cellsOf, centreOf, partSizes } from "../support/builder.ts";
import { heatedPlate } from "../support/heated_plate.ts";
import { placesOf, rowsOf, sheet } from "../support/results.ts";
import { type Folder, folderTest } from "../support/run.ts";

async function writeRegions(mesh: Mesh, folder: Folder, set = {}) {
  const warnings: string[] = [];
  const { losses } = await write(mesh, folder.path("case.foam"), {
    set: { regions: "true", ...set },
    onWarning: (message) => warnings.push(message),
  });
  return { warnings, losses: losses.map(({ code }) => code) };
}

const regionIn = (folder: Folder, region: string, fields?: string[]) =>
  read(folder.path("case.foam"), { set: { region }, fields, onWarning: assert.fail });

function volume(name: string, start: number, end: number): Group {
  return { name, role: "part", on: "cell", dimension: 3, members: { start, end } };
}

folderTest(
  "each region gets its cells, its share of the patches, and interfaces",
  async (folder) => {
    const { losses, warnings } = await writeRegions(heatedPlate(), folder);
    assert.deepEqual([losses, warnings], [[], []]);
    assert.deepEqual(folder.list("constant"), ["air", "fin", "heater", "regionProperties"]);
    assert.match(folder.text("constant/regionProperties"), /fluid \(air\)\s+solid \(heater fin\)/);
    assert.deepEqual(partSizes(await regionIn(folder, "heater")), {
      heater: 4,
      left: 1,
      wall: 10,
      heater_to_air: 2,
      heater_to_fin: 1,
    });
  },
);

folderTest("regions that are read and welded are written as they were", async (folder) => {
  await writeRegions(heatedPlate(), folder);
  const { warnings } = await writeRegions(
    weld(await read(folder.root, { onWarning: assert.fail })),
    folder,
  );
  assert.match(warnings.join(), /has regions already/);
  assert.deepEqual(partSizes(await regionIn(folder, "fin")), {
    fin: 1,
    fin_right: 1,
    fin_wall: 3,
    fin_to_air: 1,
    fin_to_heater: 1,
  });
});

folderTest("a field goes to the regions in which it has values, at each time", async (folder) => {
  const mesh = heatedPlate();
  const values = cellsOf(mesh).map(({ cell }) => cell < 3 ? 7 : NaN);
  const [p] = addField(mesh, { name: "p", on: "cell", values }).fields;
  const load = (step: number) =>
    Promise.resolve({
      data: Float64Array.from(cellsOf(mesh), ({ points }) => centreOf(points)[0] + step),
    });
  const fields = [p, { ...p, name: "T", times: [0, 2], load }];
  const { losses } = await writeRegions({ ...mesh, fields }, folder, { fields: "true" });
  assert.deepEqual(losses, []);
  assert.deepEqual([folder.list("0/air"), folder.list("0/fin")], [["T", "p"], ["T"]]);
  assert.equal((await rowsOf(await regionIn(folder, "fin", ["T"]), "T", 1))[0], 3.5);
});

folderTest("a group of faces between regions is a zone in both", async (folder) => {
  const plate = heatedPlate();
  const nodes = Int32Array.from(cellsOf(plate)[2].nodes.filter((_, k) => [0, 1, 4, 5].includes(k)));
  nodes.subarray(2).reverse();
  const start = cellsOf(plate).length;
  const contact: Group = { ...volume("contact_wall", start, start + 1), dimension: 2 };
  const mesh = appendCells(plate, [{ type: "quad4", count: 1, nodes }]);
  assert.deepEqual(
    (await writeRegions({ ...mesh, groups: [...mesh.groups, contact] }, folder)).losses,
    [],
  );
  for (const [own, other] of [["air", "fin"], ["fin", "air"]]) {
    const sizes = partSizes(await regionIn(folder, own));
    assert.deepEqual([sizes.contact_wall, sizes[`${own}_to_${other}`]], [1, 1]);
  }
});

folderTest("a group within another stays a zone, and one across two is refused", async (folder) => {
  const mesh = heatedPlate();
  const withVolumes = (...more: Group[]) => ({
    ...mesh,
    groups: [...mesh.groups.slice(0, 2), ...more],
  });
  await assert.rejects(
    writeRegions(withVolumes(volume("odd", 6, 8)), folder),
    /"heater" and "odd" overlap/,
  );
  assert.deepEqual(folder.list(), []);
  await writeRegions(withVolumes(volume("porous", 0, 1)), folder);
  assert.deepEqual(folder.list("constant"), ["air", "domain0", "heater", "regionProperties"]);
  assert.equal(partSizes(await regionIn(folder, "air")).porous, 1);
});

folderTest("a periodic pair that spans two regions is a loss", async (folder) => {
  const mesh = heatedPlate();
  const places = placesOf(mesh, "node");
  const masters = Int32Array.from(places.keys()).filter((node) => places[node][0] === 0);
  const nodes = masters.map((node) =>
    places.findIndex((at) => `${at}` === `${places[node].with(0, 3)}`)
  );
  const linked = { ...mesh, links: [{ masters, nodes }] };
  assert.deepEqual((await writeRegions(linked, folder)).losses, ["groups.codes"]);
  assert.doesNotMatch(folder.text("constant/heater/polyMesh/boundary"), /cyclic/);
  const groups = [volume("air", 0, 3), volume("plate", 3, 8), ...mesh.groups.slice(3)];
  assert.deepEqual((await writeRegions({ ...linked, groups }, folder)).losses, []);
  assert.equal((await regionIn(folder, "plate")).links[0].nodes.length, 4);
});

folderTest("the regions of a plane mesh are one layer each", async (folder) => {
  const groups = [volume("gas", 0, 1), volume("polyMesh", 1, 2)].map((one): Group => ({
    ...one,
    dimension: 2,
  }));
  const { losses } = await writeRegions({ ...sheet("quad4", 2, 1), dimension: 2, groups }, folder);
  assert.ok(losses.includes("groups.renamed"));
  assert.equal(partSizes(await regionIn(folder, "polyMesh_2")).polyMesh_2_to_gas, 1);
  assert.match(folder.text("constant/gas/polyMesh/boundary"), /type +empty/);
});

folderTest(
  "a case keeps its own files, and loses what is left of a replaced region",
  async (folder) => {
    await write(heatedPlate(), folder.path("case.foam"));
    folder.put("constant/regionProperties", "mine");
    folder.put("constant/air/polyMesh/faceZones", "stale");
    const { warnings } = await writeRegions(heatedPlate(), folder);
    assert.match(warnings.join(), /keeps its constant\/polyMesh/);
    assert.equal(folder.text("constant/regionProperties"), "mine");
    assert.deepEqual(folder.list("constant/air/polyMesh"), folder.list("constant/polyMesh"));
  },
);
