import { firstOutside, rebase, sameNumbers } from "../../lib/mesh/util/number_lists.ts";
import { assert } from "../support/assert.ts";

const EXTREMES = [0, 11, -1, 2 ** 31 - 1, -(2 ** 31)];

Deno.test("a number out of range is found wherever it is in a long list", () => {
  for (const at of [0, 1, 2, 3, 4, 2047, 2048, 4998, 4999]) {
    for (const bad of EXTREMES) {
      const numbers = Int32Array.from({ length: 5000 }, (_, i) => i === at ? bad : 1 + i % 10);
      assert.equal(firstOutside(numbers, 0, 5000, { least: 1, limit: 11 }), at);
      assert.equal(firstOutside(numbers, at + 1, 5000, { least: 1, limit: 11 }), 5000);
      assert.equal(rebase(numbers, 10), at);
      assert.equal(numbers[at], bad);
    }
  }
});

Deno.test("numbers from a base become indices from a start", () => {
  const numbers = Int32Array.of(1, 3, 2);
  assert.equal(rebase(numbers, 3, 1, 100), -1);
  assert.deepEqual([...numbers], [100, 102, 101]);
  assert.equal(rebase(Int32Array.of(5, 0), 2 ** 40), 1);
});

Deno.test("lists are the same though they have NaN, or zeros of either sign", () => {
  assert.ok(sameNumbers([NaN, 0], Float64Array.of(NaN, -0)));
  assert.ok(!sameNumbers([NaN], [1]) && !sameNumbers([1], [1, 1]));
});
