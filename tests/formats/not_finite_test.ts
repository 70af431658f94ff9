// One rule for a coordinate that is NaN or infinite: every reader warns, and `check` lists the node.
import { check, createMesh, read, write } from "../../mod.ts";
import { structuredBlock } from "../../lib/mesh/structured.ts";
import { assert } from "../support/assert.ts";
import { TARGETS } from "../support/encodings.ts";
import { folderTest } from "../support/run.ts";

/** A cube of one cell, whose last corner has this for its y. An emitter takes only points. */
function cube(y: number, format: string) {
  const xyz = Float64Array.from({ length: 24 }, (_, i) => (Math.floor(i / 3) >> i % 3) & 1);
  xyz[22] = y;
  const block = format === "ensight-emitter"
    ? { type: "point1" as const, count: 8, nodes: Int32Array.from(Array(8).keys()) }
    : structuredBlock({ size: [2, 2, 2], firstNode: 0 });
  return createMesh({ nodes: { xyz }, blocks: [block] });
}

for (const { fileName, options, label } of TARGETS) {
  folderTest(`${label}: a coordinate that is not finite gets a warning`, async (folder) => {
    for (const y of [NaN, -Infinity]) {
      const path = folder.path(`${y}/${fileName}`);
      await write(cube(y, options.to), path, { ...options, onWarning() {} });
      const warnings: string[] = [];
      const mesh = await read(path, { onWarning: (message) => warnings.push(message) });
      assert.match(warnings.join("\n"), new RegExp(`: node \\d+ has the coordinate ${y}; check`));
      const { faults } = await check(mesh);
      assert.ok(faults.some(({ code }) => code === "nodes.nonfinite"));
    }
  });
}
