/**
 * Writes vertices and cells with their references. Nearly all the time of a write is spent here.
 */

import { BinaryWriter } from "../../io/binary/writer.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { cellInfo, invertOrder, isIdentity } from "../../mesh/cell_types.ts";
import type { FixedCellType, Mesh } from "../../mesh/model.ts";
import { isOfKind, NODE_PARTS, TagColumn } from "../../mesh/tags.ts";
import { halvesOf } from "../../mesh/util/hash.ts";
import { Entities } from "./entities.ts";
import { keywordFor, keywordNamed, keywordsWithRole } from "./keywords.ts";
import { latticeRecords, usualOrder } from "./node_order.ts";
import { canCopyWords, copyPoints, POINT_WORDS } from "./vertex_words.ts";
import { numberOutput, type Output } from "./write_sections.ts";

export function vertexOutput(mesh: Mesh): Output {
  const { dimension, nodes: { xyz } } = mesh;
  const count = nodeCount(mesh);
  const layout = `${"r".repeat(dimension)}i`;
  const tags = new TagColumn(mesh.groups.filter((group) => isOfKind(group, NODE_PARTS)), count);
  const fill = (batch: Float64Array, rows: number, first: number): void => {
    copyCoordinates(xyz, 3 * first, batch, dimension);
    tags.fill(first, rows, batch, dimension, dimension + 1);
  };
  const fillWords = (batch: Int32Array, rows: number, first: number): void => {
    const width = POINT_WORDS + 1;
    copyPoints(rows, halvesOf(xyz).subarray(POINT_WORDS * first), POINT_WORDS, batch, width);
    tags.fill(first, rows, batch, POINT_WORDS, width);
  };
  return {
    keyword: keywordNamed("Vertices"),
    count,
    layout,
    write: (out) =>
      out instanceof BinaryWriter && canCopyWords(out.layout, dimension)
        ? out.intRows(count, POINT_WORDS + 1, fillWords)
        : out.rows(count, layout, fill),
  };
}

/** The cells of fixed types: one keyword for each type, and the order of its nodes if curved. */
export function cellOutputs(mesh: Mesh, tags: TagColumn): Output[] {
  const present = new Set<string>(mesh.blocks.map(({ type }) => type));
  return keywordsWithRole("cells")
    .filter(({ subject }) =>
      present.has(subject) && subject !== "polygon" && subject !== "polyhedron"
    )
    .flatMap(({ subject }) => {
      const type = subject as FixedCellType;
      const cells = cellOutput(mesh, type, tags);
      if (cellInfo(type).order === 1) return [cells];
      return [numberOutput(keywordFor("ordering", type), latticeRecords(type)), cells];
    });
}

function cellOutput(mesh: Mesh, type: FixedCellType, tags: TagColumn): Output {
  const { blocks, count } = new Entities(mesh, type);
  const keyword = keywordFor("cells", type);
  const order = Int32Array.from(invertOrder(usualOrder(type)));
  const width = order.length, isInOrder = isIdentity(order);
  return {
    keyword,
    count,
    layout: keyword.record,
    async write(out) {
      for (const { block, start, end } of blocks) {
        const runs = out.cells && isInOrder && tags.runsIn({ start, end });
        if (out.cells && runs) {
          for (const run of runs) {
            const nodes = block.nodes.subarray(
              width * (run.start - start),
              width * (run.end - start),
            );
            await out.cells(nodes, width, [run.tag]);
          }
          continue;
        }
        await out.intRows(block.count, width + 1, (batch, rows, first) => {
          if (type === "tetra4") copyTetrahedra(block.nodes, first * 4, batch);
          else copyNodes(block.nodes, first * width, order, batch);
          tags.fill(start + first, rows, batch, width, width + 1);
        });
      }
    },
  };
}

function copyCoordinates(xyz: Float64Array, from: number, rows: Float64Array, width: number): void {
  for (let at = 0; at < rows.length; at += width + 1, from += 3) {
    for (let axis = 0; axis < width; axis++) rows[at + axis] = xyz[from + axis];
  }
}

/** Leaves the last column of each row for the reference. */
function copyNodes(nodes: Int32Array, from: number, order: Int32Array, rows: Int32Array): void {
  const width = order.length;
  for (let at = 0; at < rows.length; at += width + 1, from += width) {
    for (let k = 0; k < width; k++) rows[at + k] = nodes[from + order[k]] + 1;
  }
}

/** `copyNodes` unrolled for the cells that most large meshes have. */
function copyTetrahedra(nodes: Int32Array, from: number, rows: Int32Array): void {
  from |= 0;
  for (let at = 0; at < rows.length; at = (at + 5) | 0, from = (from + 4) | 0) {
    rows[at] = (nodes[from] + 1) | 0;
    rows[(at + 1) | 0] = (nodes[(from + 1) | 0] + 1) | 0;
    rows[(at + 2) | 0] = (nodes[(from + 2) | 0] + 1) | 0;
    rows[(at + 3) | 0] = (nodes[(from + 3) | 0] + 1) | 0;
  }
}
