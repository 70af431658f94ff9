// VTK's readers of EnSight files, each on what it can be trusted with, against the mesh in memory.
import { describe, type Field, type Mesh, read, write, type WriteOptions } from "../../mod.ts";
import { blockFinder, cellCount, cellNodes, nodeCount } from "../../lib/mesh/blocks.ts";
import { allTimes, denseValues, placeCount } from "../../lib/mesh/fields.ts";
import { partsOf } from "../../lib/mesh/groups.ts";
import { measurer } from "../../lib/mesh/geometry/measure.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { chooseStep } from "../../lib/ops/choose_data.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, MeshBuilder, mixedDuct, SERENDIPITY, withBoundary } from "../support/builder.ts";
import { columns, header, ints, part, putCase, reals } from "../support/ensight.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { corpus, python } from "./peers.ts";

interface VtkPart {
  name: string;
  cells: number;
  volume: number;
  bend: number;
  ranges: Record<string, [number[], number[]]>;
}

const TIMES = [0.25, 0.5, 2];

/** Each component has a range of its own, so that one out of order shows. */
function withFields(
  mesh: Mesh,
  times: number[] = [],
  kinds = ["scalar", "vector", "symmetric", "tensor"],
  offset = 0,
): Mesh {
  const widths = { scalar: 1, vector: 3, symmetric: 6, tensor: 9, complex: 2 };
  const fields = kinds.flatMap((kind) =>
    (["node", "cell"] as const).map((on) => {
      const components = widths[kind as keyof typeof widths];
      const size = (on === "node" ? nodeCount(mesh) : cellCount(mesh)) * components;
      const valueAt = (i: number, step: number) =>
        Math.floor(i / components) / 4 - 100 * (i % components) + step + offset;
      const load = (step: number) =>
        Promise.resolve({ data: Float64Array.from({ length: size }, (_, i) => valueAt(i, step)) });
      return {
        name: `${kind}.${on}`,
        kind,
        components,
        on,
        times,
        load,
        frequency: kind === "complex" ? 2 : undefined,
      } as Field;
    })
  );
  return { ...mesh, fields };
}

function withGaps(mesh: Mesh): Mesh {
  const gapped = (field: Field): Field => ({
    ...field,
    load: async (step) => ({
      data: (await field.load(step)).data.map((value, i) =>
        Math.floor(i / field.components) % 3 ? value : NaN
      ),
    }),
  });
  return { ...mesh, fields: mesh.fields.map(gapped) };
}

const polyhedra = () =>
  withBoundary(
    new MeshBuilder().cube("polyhedron", [0, 0, 0], "houses").cube(
      "polyhedron",
      [0, 1, 0],
      "houses",
    ).cube("hexa8", [1, 0, 0], "shed").build(),
    () => "skin",
  );

function moving(): Mesh {
  const mesh = withFields(mixedDuct(), TIMES);
  return {
    ...mesh,
    motion: {
      times: TIMES,
      load: (step) => Promise.resolve(mesh.nodes.xyz.map((value) => value * (step + 1))),
    },
  };
}

function changing(kinds?: string[], sizeAt = (step: number) => [step + 2, 2, 2]): Mesh {
  const frame = (step: number) =>
    withFields(boxMesh("wedge6", sizeAt(step), [step, 0, 0]), [TIMES[step]], kinds, step);
  return { ...frame(0), frames: { times: TIMES, load: (step) => Promise.resolve(frame(step)) } };
}

async function blocks(folder: Folder) {
  const points = [0, 1].flatMap((k) =>
    [0, 1].flatMap((j) => [0, 1, 2].map((i) => [i + j / 2, j, k + 8]))
  );
  return withFields(
    await read(putCase(folder, "model: a.geo", {
      "a.geo": [
        ...header(),
        ...part(1, "curved", "block", ints(3, 2, 2), ...columns(points)),
        ...part(
          2,
          "graded",
          "block rectilinear",
          ints(3, 2, 2),
          reals(0, 1, 3),
          reals(0, 2),
          reals(4, 5),
        ),
        ...part(3, "even", "block uniform", ints(4, 3, 2), reals(0, 0, -1, 0.5, 0.25, 0.5)),
      ],
    })),
    [],
    ["scalar", "vector"],
  );
}

/** The cells, the volume and each field's least and greatest components, in the parts of a name. */
async function expectedPart(mesh: Mesh, name: string) {
  const cells = partsOf(mesh).filter((group) => group.name === name).flatMap((
    { members },
  ) => [...listMembers(members)]);
  const blockOf = blockFinder(mesh);
  const nodes = cells.flatMap((
    cell,
  ) => [...cellNodes(blockOf(cell).block, cell - blockOf(cell).start)]);
  const solids = partsOf(mesh).filter((group) => group.name === name && group.dimension === 3)
    .flatMap(({ members }) => [...listMembers(members)]);
  const volume = solids.reduce(
    (sum, cell) => sum + measurer(mesh.nodes.xyz, blockOf(cell).block)(cell - blockOf(cell).start),
    0,
  );
  const values = [];
  for (const field of mesh.fields) {
    const { components, on, kind } = field;
    const dense = denseValues(await field.load(0), components, placeCount(mesh, field));
    const order = kind === "symmetric" ? [0, 1, 2, 3, 5, 4] : [...Array(components).keys()];
    const all = [...Array(placeCount(mesh, field)).keys()];
    const rangeOf = (rows: number[]) =>
      [Math.min, Math.max].map((pick) =>
        order.map((c) =>
          pick(...rows.map((row) => dense[row * components + c]).filter(Number.isFinite))
        )
      );
    values.push({ field, own: rangeOf(on === "node" ? nodes : cells), whole: rangeOf(all) });
  }
  return { cells: cells.length, volume, values };
}

async function assertSameParts(mesh: Mesh, found: VtkPart[], label: string, sharesNodes: boolean) {
  const names = [...new Set(partsOf(mesh).map(({ name }) => name!))];
  assert.deepEqual([...new Set(found.map(({ name }) => name))].sort(), names.toSorted(), label);
  for (const name of names) {
    const pieces = found.filter((one) => one.name === name);
    const sum = (key: "cells" | "volume" | "bend") =>
      pieces.reduce((total, piece) => total + piece[key], 0);
    const { cells, volume, values } = await expectedPart(mesh, name);
    assert.equal(sum("cells"), cells, `${label} ${name}`);
    assertNear(sum("volume"), volume, 1e-5, `${label} ${name}`);
    assert.equal(sum("bend"), 0, `${label} ${name}`);
    for (const { field, own, whole } of values.filter(({ own }) => Number.isFinite(own[0][0]))) {
      const ranges = pieces.flatMap((piece) =>
        piece.ranges[field.name] ? [piece.ranges[field.name]] : []
      );
      const range = [Math.min, Math.max].map((pick, end) =>
        own[0].map((_, c) => pick(...ranges.map((one) => one[end][c])))
      );
      assert.deepEqual(
        range,
        sharesNodes && field.on === "node" ? whole : own,
        `${label} ${name} ${field.name}`,
      );
    }
  }
}

type Trial = [label: string, mesh: Mesh, set?: WriteOptions["set"]];

async function judge(folder: Folder, reader: string, trials: Trial[], to = "ensight-gold") {
  const paths = trials.map((_, i) => folder.path(`out/t${i}.${reader === "sos" ? "sos" : "case"}`));
  for (const [i, [, mesh, set]] of trials.entries()) {
    await write(mesh, paths[i], { to, set, strict: true });
  }
  const results = await python("ensight_vtk.py", [reader, ...paths]);
  for (const [i, [name, mesh, set]] of trials.entries()) {
    const label = `${name} ${JSON.stringify(set)}`;
    const times = allTimes(mesh);
    assert.deepEqual(times.length > 0 ? results[i].times : [], times, label);
    for (const [step, found] of results[i].steps.entries()) {
      await assertSameParts(await chooseStep(mesh, step), found, label, to === "ensight6");
    }
  }
}

async function commonTrials(folder: Folder, encoding: string): Promise<Trial[]> {
  const duct = mixedDuct();
  const empty = {
    role: "part",
    on: "cell",
    dimension: 3,
    name: "nothing",
    members: { start: 0, end: 0 },
  } as const;
  return [
    ["mixed", withFields(duct), { encoding }],
    // The older reader needs a part of one type for a complex variable in binary.
    ["complex", withFields(boxMesh("hexa8", [2, 1, 1]), [], ["complex"]), { encoding }],
    ["second order", withFields(mixedDuct(SERENDIPITY)), { encoding }],
    ["polyhedra", withFields(polyhedra()), { encoding }],
    ["undef", withGaps(withFields(duct, [], ["scalar", "vector"])), { encoding }],
    ["partial", withGaps(withFields(duct, [], ["scalar", "vector"])), {
      encoding,
      undefined: "partial",
    }],
    ["an empty part", withFields({ ...duct, groups: [empty, ...duct.groups] }), { encoding }],
    ["blocks", await blocks(folder), { encoding }],
    ["transient", withFields(duct, TIMES), { encoding }],
    ["moving", moving(), { encoding }],
  ];
}

folderTest("VTK's older reader finds in our Gold what the mesh has", async (folder) => {
  await judge(folder, "old", [
    ...await commonTrials(folder, "ascii"),
    ...await commonTrials(folder, "binary"),
    ...await commonTrials(folder, "fortran"),
    ["changing", changing()],
    ["file set", changing(), { encoding: "ascii", steps: "single" }],
    ["file set", changing(), { steps: "indexed" }],
    ["free columns", withFields(mixedDuct()), { encoding: "ascii", columns: "free" }],
  ]);
});

folderTest("VTK's newer reader finds in our Gold what the mesh has", async (folder) => {
  const duct = withFields(mixedDuct());
  const series = withFields(duct, TIMES);
  const onNodes = { ...series, fields: series.fields.filter(({ on }) => on === "node") };
  const ghost = {
    role: "mark",
    on: "cell",
    dimension: 3,
    name: "ghost",
    members: { start: 1, end: 5 },
  } as const;
  await judge(folder, "new", [
    ...await commonTrials(folder, "ascii"),
    ...await commonTrials(folder, "binary"),
    ["change_coords_only", moving(), { change_coords_only: true }],
    ["ghosts", { ...duct, groups: [...duct.groups, ghost] }],
    ["geometry alone", mixedDuct(SERENDIPITY), { encoding: "fortran" }],
    // It takes the counts of cells from the first step.
    ["changing", changing(undefined, () => [2, 2, 2])],
    // In a file set it drops the last part's values on cells.
    ["file set", onNodes, { encoding: "ascii", steps: "single" }],
    ["free columns", duct, { encoding: "ascii", columns: "free" }],
  ]);
});

folderTest("VTK finds in our EnSight6 what the mesh has", async (folder) => {
  const kinds = ["scalar", "vector", "symmetric"];
  const box = boxMesh("tetra4", [2, 2, 2]);
  const ids = Int32Array.from({ length: nodeCount(box) }, (_, node) => 900 - 7 * node);
  await judge(
    folder,
    "old",
    ["ascii", "binary"].flatMap((encoding): Trial[] => [
      [
        "series",
        withFields(
          encoding === "ascii" ? { ...box, nodes: { ...box.nodes, ids } } : box,
          TIMES,
          kinds,
        ),
        { encoding },
      ],
      ["pyramids", withFields(boxMesh("pyramid5", [2, 2, 1]), [], kinds), { encoding }],
      ["changing", changing(kinds), { encoding }],
    ]),
    "ensight6",
  );
});

folderTest("VTK finds in our SOS pieces what the mesh has", async (folder) => {
  const mesh = withFields(boxMesh("wedge6", [4, 3, 2]), TIMES);
  // The SOS reader crashes on any case with time steps, so a series is judged piece by piece.
  const steady = withFields(mesh);
  await judge(folder, "sos", [["three", steady, { servers: 3 }], ["text", steady, {
    encoding: "ascii",
  }]], "ensight-sos");
  await write(mesh, folder.path("series.sos"), { set: { servers: 3 } });
  const pieces = await python("ensight_vtk.py", [
    "old",
    ...[1, 2, 3].map((server) => folder.path(`series.${server}.case`)),
  ]);
  await assertSameParts(
    await chooseStep(mesh, 2),
    pieces.flatMap(({ steps }: { steps: VtkPart[][] }) => steps[2]),
    "pieces",
    false,
  );
});

folderTest("both of VTK's readers find the particles that we wrote", async (folder) => {
  const mesh = await read(corpus("ensight/gold-openfoam-particles/hopper.case"));
  const paths = ["ascii", "binary"].map((encoding) => folder.path(`${encoding}.case`));
  for (const [i, encoding] of ["ascii", "binary"].entries()) {
    await write(mesh, paths[i], { set: { encoding } });
  }
  for (const reader of ["old", "new"]) {
    for (const { steps } of await python("ensight_vtk.py", [reader, ...paths])) {
      const drops = steps[1].find(({ ranges }: VtkPart) => ranges.c0U);
      assert.equal(drops.cells, (await describe(await chooseStep(mesh, 1))).particles);
      assertNear(Math.min(...drops.ranges.c0U[0]), -0.977294, 1e-5);
    }
  }
});
