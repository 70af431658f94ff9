import { listMembers, toMembers } from "../../lib/mesh/members.ts";
import { assert } from "../support/assert.ts";

Deno.test("indices in any order become a set, whether they lie close together or far apart", () => {
  for (const spacing of [1, 3, 1000]) {
    const spaced = (values: number[]) => Int32Array.from(values, (value) => 5 + spacing * value);
    assert.deepEqual(listMembers(toMembers(spaced([7, 2, 7, 0, 3, 2]))), spaced([0, 2, 3, 7]));
  }
  assert.deepEqual(toMembers(Int32Array.of(4, 2, 3, 2)), { start: 2, end: 5 });
});
