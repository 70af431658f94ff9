import { merge, weld } from "../../mod.ts";
import { Report } from "../../lib/codec/report.ts";
import { assert } from "../support/assert.ts";
import { boxMesh } from "../support/builder.ts";

const apart = (gap: number) => [0, 2 + gap].map((x) => boxMesh("hexa8", [2, 2, 2], [x, 0, 0]));

Deno.test("a weld that joins nothing says how wide the nearest gap is", () => {
  for (const gap of [0.02, 5]) {
    const report = new Report();
    merge(apart(gap), { weld: true }, report);
    weld(merge(apart(gap)), {}, report);
    const told = report.notes.filter(({ code }) => code === "nodes.welded");
    assert.ok(told.length > 0);
    for (const { message } of told) {
      assert.match(message, new RegExp(`nearest gap is ${gap} wide, or ${gap} of an edge`));
    }
  }
});

Deno.test("require makes a failure of an open seam", () => {
  assert.throws(() => weld(merge(apart(0.02)), { require: true }), /joined 0 nodes.*0.02 wide/);
  assert.throws(() => merge(apart(0.02), { weld: { require: true } }), /joined 0 nodes/);
  const closed = merge(apart(0.02), { weld: { require: true, tolerance: 0.03 } });
  assert.equal(closed.nodes.xyz.length / 3, 45);
});
