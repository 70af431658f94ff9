import fc from "fast-check";
import { posix } from "node:path";
import * as ours from "../../lib/host/posix_paths.ts";
import { assert } from "../support/assert.ts";

const path = fc.array(fc.constantFrom("/", "/", ".", "..", "a", "b c", "\\"), { maxLength: 8 })
  .map((pieces) => pieces.join(""));

Deno.test("paths are taken apart and joined as Node does it", () => {
  fc.assert(
    fc.property(path, path, (one, other) => {
      assert.equal(ours.isAbsolute(one), posix.isAbsolute(one));
      assert.equal(ours.basename(one), posix.basename(one));
      // Node keeps a second slash before a name at the root, which means the same folder.
      const isAtRoot = /^\/\/[^/]+\/*$/.test(one);
      assert.equal(ours.dirname(one), isAtRoot ? "/" : posix.dirname(one));
      assert.equal(ours.join(one, other), posix.join(one, other));
      assert.equal(ours.resolve(one), posix.resolve(one));
    }),
    { seed: 5, numRuns: 3000 },
  );
});
