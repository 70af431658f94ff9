import { fit } from "../../mod.ts";
import { kindOfName } from "../../lib/codec/boundary_codes.ts";
import { assert } from "../support/assert.ts";
import { mixedDuct } from "../support/builder.ts";

const NAMES = {
  "wall": "inlet_wall wallOfExit OUTLETWALL sidewalls noslip No-Slip nonSlip far_wall wall2",
  "slip wall": "slip slipWall slipwall free_slip Inviscid-wing",
  "symmetry": "sym symm1 symmetryPlane SYMMETRY ysym symx symplane XZSymmetry symetry symmetric",
  "periodic": "periodic_1 cyclicAMI Periodic-Left",
  "far field": "far farfield far_field FarField FARFIELD freestream free-stream ambient",
  "inflow": "inlet inlet1 Inlet_2 velocity-inlet velocityinlet inlets coldInflow massflowinlet",
  "pressure outflow": "outlet outletTop OUTLET3 pressureoutlet nozzle.exit exhaust",
  "none": "asymmetric_wing symmetric_wing symbol farm slipstream pinlet swallow non_periodic 12",
};

Deno.test("a boundary's kind is guessed from whole words", () => {
  for (const [kind, names] of Object.entries(NAMES)) {
    for (const name of names.split(" ")) assert.equal(kindOfName(name) ?? "none", kind, name);
  }
});

Deno.test("an unknown code is kept, with one warning that names the nearest known one", () => {
  for (
    const [file, code, nearest] of [
      ["a.foam", "symetryPlane", "symmetryPlane"],
      ["a.foam", "Wall", "wall"],
      ["a.foam", "wall", undefined],
      ["a.ugrid", 400, 4000],
      ["a.ugrid", 7013, 7012],
      ["a.ugrid", 5051, undefined],
      ["a.neu", 53, 52],
      ["a.neu", 17, undefined],
    ] as const
  ) {
    const warnings: string[] = [];
    const onWarning = (message: string) => warnings.push(message);
    const { mesh } = fit(mixedDuct(), file, { bc: { "*let": code }, onWarning });
    assert.equal(mesh.groups.find(({ name }) => name === "inlet")?.code?.value, code);
    assert.deepEqual(warnings.map((text) => text.split(" ").at(-1)), nearest ? [`${nearest}`] : []);
  }
});

Deno.test("Fluent's and CGNS's types are translated like the others", () => {
  for (
    const [vocabulary, value, file, wanted] of [
      ["fluent", "wall", "a.ugrid", 4000],
      ["fluent", "wall", "a.foam", "wall"],
      ["fluent", "pressure-outlet", "a.ugrid", 5051],
      ["fluent", "mass-flow-inlet", "a.neu", 13],
      ["cgns", "BCWallViscous", "a.foam", "wall"],
      ["cgns", "BCWallInviscid", "a.ugrid", 3000],
      ["cgns", "BCFarfield", "a.neu", 33],
    ] as const
  ) {
    const duct = mixedDuct();
    const groups = duct.groups.map((group) =>
      group.name === "inlet" ? { ...group, code: { vocabulary, value } } : group
    );
    const { mesh } = fit({ ...duct, groups }, file);
    assert.equal(mesh.groups.find(({ name }) => name === "inlet")?.code?.value, wanted);
  }
});
