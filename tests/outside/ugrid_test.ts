import { convert } from "../../mod.ts";
import { BINARY_LAYOUTS } from "../../lib/formats/ugrid/layout.ts";
import { assert, assertNear } from "../support/assert.ts";
import { folderTest } from "../support/run.ts";
import { corpus, python } from "./peers.ts";

folderTest(
  "meshio reads a mixed mesh in every layout, closed and pointing inward",
  async (folder) => {
    const paths = ["a.ugrid", ...Object.keys(BINARY_LAYOUTS).map((layout) => `a.${layout}.ugrid`)]
      .map((name) => folder.path(name));
    for (const path of paths) await convert(corpus("gambit/gmsh-mixed.neu"), path);
    const found = await python("ugrid_by_meshio.py", paths);
    assert.equal(found.length, 11);
    for (const { volume, ...counts } of found) {
      const cells = { triangle: 126, quad: 28, tetra: 206, pyramid: 4, wedge: 28, hexahedron: 8 };
      assert.deepEqual(counts, { cells, inverted: 0, inward: 154, ids: [0, 18, 28, 108] });
      assertNear(volume, 4, 1e-6);
    }
  },
);
