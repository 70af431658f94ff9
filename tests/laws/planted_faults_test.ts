// The law must fail on a faulty `fit`, also where another loss is reported beside the fault.
import { fit, type Mesh, steadyField } from "../../mod.ts";
import { cellCount, nodeCount } from "../../lib/mesh/blocks.ts";
import { mapSeries } from "../../lib/mesh/fields.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, MeshBuilder, withBoundary } from "../support/builder.ts";
import { assertNothingElseLost } from "../support/unreported.ts";

function withValues(box: Mesh): Mesh {
  const counting = (length: number) => ({ data: new Float64Array(length).map((_, i) => i) });
  const xyz = box.nodes.xyz.map((value) => value / 3);
  return {
    ...box,
    nodes: { xyz },
    fields: [
      steadyField({ name: "p", on: "node" }, counting(nodeCount(box))),
      steadyField({ name: "q", on: "cell" }, counting(cellCount(box))),
    ],
    motion: { times: [0, 1], load: (step) => Promise.resolve(xyz.map((value) => value + step)) },
  };
}

const reversed = (on: string) => (mesh: Mesh): Mesh => ({
  ...mesh,
  fields: mesh.fields.map((field) =>
    field.on !== on ? field : mapSeries(field, (values: { data: Float64Array }) => ({
      ...values,
      data: values.data.toReversed(),
    }))
  ),
});

const FAULTS: Record<string, (mesh: Mesh) => Mesh> = {
  "a part goes": (mesh) => ({ ...mesh, groups: mesh.groups.slice(0, -1) }),
  "a part loses members": (mesh) => ({
    ...mesh,
    groups: mesh.groups.map((group) => ({
      ...group,
      members: listMembers(group.members).slice(4),
    })),
  }),
  "names go": (mesh) => ({
    ...mesh,
    groups: mesh.groups.map((group) => ({ ...group, name: undefined })),
  }),
  "fields go": (mesh) => ({ ...mesh, fields: [] }),
  "values land on other nodes": reversed("node"),
  "values land on other cells": reversed("cell"),
  "nodes stop moving": (mesh) => ({ ...mesh, motion: undefined }),
};

const JOBS = [
  ["precision.rounded", "a.case", {}, boxMesh("tetra4", [2, 1, 1])],
  ["cells.linearized", "a.case", {}, boxMesh("hexa27", [2, 1, 1])],
  [
    "cells.split",
    "a.case",
    { to: "ensight6" },
    withBoundary(new MeshBuilder().cube("polyhedron", [0, 0, 0], "fluid").build(), () => "wall"),
  ],
] as const;

for (const [code, fileName, options, box] of JOBS) {
  Deno.test(`the law finds a planted fault beside the loss ${code}`, async () => {
    const mesh = withValues(box);
    const { mesh: fitted, report } = fit(mesh, fileName, options);
    assert.ok(report.losses.some((loss) => loss.code === code));
    await assertNothingElseLost(mesh, fitted, report);
    for (const [fault, plant] of Object.entries(FAULTS)) {
      await assert.rejects(assertNothingElseLost(mesh, plant(fitted), report), /no loss/, fault);
    }
  });
}
