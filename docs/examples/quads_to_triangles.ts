// The example program of the GMF specification: each quadrilateral becomes two triangles, which
// keep its reference.
//
//   deno run -RW docs/examples/quads_to_triangles.ts quad.mesh tri.mesh

import { createMesh, type Group, listMembers, read, write } from "../../mod.ts";

const [input = "quad.mesh", output = "tri.mesh"] = Deno.args;
const mesh = await read(input);

const nodes: number[] = [];
/** For each cell of the input, the triangles that it became. */
const triangles: number[][] = [];
for (const block of mesh.blocks) {
  for (let i = 0; i < block.count; i++) {
    const isQuad = block.type === "quad4";
    triangles.push(isQuad ? [nodes.length / 3, nodes.length / 3 + 1] : []);
    const [a, b, c, d] = block.nodes.subarray(4 * i, 4 * i + 4);
    if (isQuad) nodes.push(a, b, c, a, c, d);
  }
}

const groups = mesh.groups.flatMap((group): Group[] => {
  if (group.on === "node") return [group];
  const members = [...listMembers(group.members)].flatMap((cell) => triangles[cell]);
  return members.length > 0 ? [{ ...group, members: Int32Array.from(members) }] : [];
});

await write(
  createMesh({
    dimension: mesh.dimension,
    nodes: mesh.nodes,
    blocks: [{ type: "triangle3", count: nodes.length / 3, nodes: Int32Array.from(nodes) }],
    groups,
  }),
  output,
);
