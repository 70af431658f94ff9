import { type Mesh, steadyField } from "../../mod.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { append } from "../../lib/ops/core/append.ts";
import { assert } from "../support/assert.ts";
import { assertValid } from "../support/valid.ts";

function zone(x: number, tag: number, name: string, ids?: number[]): Mesh {
  return {
    dimension: 2,
    nodes: {
      xyz: Float64Array.of(x, 0, 0, x + 1, 0, 0, x, 1, 0),
      ids: ids && Int32Array.from(ids),
    },
    blocks: [{ type: "triangle3", count: 1, nodes: Int32Array.of(0, 1, 2), ids: Int32Array.of(7) }],
    groups: [{ role: "part", on: "cell", dimension: 2, tag, name, members: { start: 0, end: 1 } }],
    fields: [
      steadyField({ name: `p ${name}`, on: "cell" }, { data: Float64Array.of(x) }),
      steadyField({ name: "k", on: "group" }, {
        data: Float64Array.of(10 * tag),
        at: Int32Array.of(tag),
      }),
    ],
    links: [{ nodes: Int32Array.of(1), masters: Int32Array.of(0) }],
    extras: [],
  };
}

Deno.test("append keeps ids and group numbers, and shifts every index", async () => {
  const zones = [
    zone(0, 4, "a", [1, 2, 3]),
    zone(1, 2, "b", [2, 4, 5]),
    zone(2, 4, "a", [4, 6, 7]),
  ];
  const mesh = append(zones);
  await assertValid(mesh);
  assert.deepEqual([...mesh.nodes.ids!], [1, 2, 3, 2, 4, 5, 4, 6, 7]);
  assert.deepEqual([[...mesh.blocks[2].nodes], [...mesh.blocks[2].ids!]], [[6, 7, 8], [7]]);
  assert.deepEqual([...zones[2].blocks[0].nodes], [0, 1, 2]);
  assert.deepEqual(mesh.pieces?.map(({ start }) => start), [0, 3, 6]);
  assert.deepEqual(mesh.links.map(({ nodes }) => nodes[0]), [1, 4, 7]);
  assert.deepEqual(
    mesh.groups.map(({ tag, name, members }) => [tag, name, ...listMembers(members)]),
    [[4, "a", 0, 2], [2, "b", 1]],
  );
  const fields = await Promise.all(mesh.fields.map(async ({ name, load }) => {
    const { data, at } = await load(0);
    return [name, [...listMembers(at!)], [...data]];
  }));
  assert.deepEqual(fields, [["p a", [0, 2], [0, 2]], ["k", [2, 4], [20, 40]], ["p b", [1], [1]]]);
});

Deno.test("append keeps groups of one number and two names apart, and says when ids go", () => {
  const mesh = append([zone(0, 4, "a", [5, 6, 7]), zone(1, 4, "b")]);
  assert.deepEqual(mesh.groups.map(({ tag, name }) => [tag, name]), [[4, "a"], [undefined, "b"]]);
  assert.equal(mesh.nodes.ids, undefined);
  assert.deepEqual(mesh.extras, [{ name: "node ids that only some pieces have" }]);
});
