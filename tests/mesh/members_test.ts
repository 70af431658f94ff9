import { listMembers, toMembers } from "../../lib/mesh/members.ts";
import { TagColumn } from "../../lib/mesh/tags.ts";
import { assert } from "../support/assert.ts";

Deno.test("indices in any order become a set, whether they lie close together or far apart", () => {
  for (const spacing of [1, 3, 1000]) {
    const spaced = (values: number[]) => Int32Array.from(values, (value) => 5 + spacing * value);
    assert.deepEqual(listMembers(toMembers(spaced([7, 2, 7, 0, 3, 2]))), spaced([0, 2, 3, 7]));
  }
  assert.deepEqual(toMembers(Int32Array.of(4, 2, 3, 2)), { start: 2, end: 5 });
});

Deno.test("a column of tags has runs for its groups, and of 0 for the gaps", () => {
  const groups = [{ tag: 7, members: { start: 6, end: 9 } }, {
    tag: 5,
    members: { start: 2, end: 4 },
  }];
  const runsIn = (start: number, end: number) =>
    new TagColumn(groups, 10).runsIn({ start, end })?.map((run) => Object.values(run).join(" "));
  assert.deepEqual(runsIn(0, 10), ["0 2 0", "2 4 5", "4 6 0", "6 9 7", "9 10 0"]);
  assert.deepEqual([runsIn(3, 7), runsIn(4, 5)], [["3 4 5", "4 6 0", "6 7 7"], ["4 5 0"]]);
});
