/** Writes polygons and polyhedra. */

import type { Mesh, PolygonBlock, PolyhedronBlock } from "../../mesh/model.ts";
import type { TagColumn } from "../../mesh/tags.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { Entities } from "./entities.ts";
import { extraValue } from "./extras.ts";
import type { Lists } from "./read_polytopes.ts";
import { indexOutput, type Output } from "./write_sections.ts";

/** The name of the extra that has a reference for each face of each polyhedron. */
export const FACE_REFERENCES = "the references of InnerPolygonHeaders";

class ListBuilder {
  readonly #items = new IntList();
  readonly #offsets = new IntList();
  readonly #references = new IntList();

  constructor() {
    this.#offsets.push(0);
  }

  add(items: Int32Array, reference: number): void {
    this.#items.pushAll(items);
    this.#offsets.push(this.#items.length);
    this.#references.push(reference);
  }

  finish(): Lists {
    const [items, offsets, references] = [this.#items, this.#offsets, this.#references]
      .map((list) => list.toArray());
    return { items, offsets, references };
  }
}

function forEachFace(
  blocks: readonly { nodes: Int32Array; offsets: Int32Array }[],
  visit: (corners: Int32Array, face: number) => void,
): void {
  let face = 0;
  for (const { nodes, offsets } of blocks) {
    for (let i = 0; i + 1 < offsets.length; i++) {
      visit(nodes.subarray(offsets[i], offsets[i + 1]), face++);
    }
  }
}

/** For each face of each polyhedron, the reference of the polygon that lies on it, or 0. */
export function referencesOfFaces(blocks: readonly PolyhedronBlock[], polygons: Lists): Int32Array {
  const table = new FaceTable(polygons.references.length);
  const references = new Int32Array(polygons.references.length);
  forEachFace([{ nodes: polygons.items, offsets: polygons.offsets }], (corners, polygon) => {
    references[table.add(corners, corners.length)] = polygons.references[polygon];
  });
  const found = new IntList();
  forEachFace(blocks, (corners) => {
    const polygon = table.find(corners, corners.length);
    found.push(polygon < 0 ? 0 : references[polygon]);
  });
  return found.toArray();
}

function blocksAndTags<T>(
  mesh: Mesh,
  type: "polygon" | "polyhedron",
  tags: TagColumn,
): [T[], Int32Array] {
  const { blocks, count } = new Entities(mesh, type);
  const references = new Int32Array(count);
  let at = 0;
  for (const { block, start } of blocks) {
    tags.fill(start, block.count, references.subarray(at, at += block.count));
  }
  return [blocks.map(({ block }) => block as T), references];
}

export function polytopeOutputs(mesh: Mesh, tags: TagColumn): Output[] {
  const [polygons, polygonTags] = blocksAndTags<PolygonBlock>(mesh, "polygon", tags);
  const builder = new ListBuilder();
  forEachFace(polygons, (corners, polygon) => builder.add(corners, polygonTags[polygon]));
  const boundary = builder.finish();

  const [polyhedra, cellTags] = blocksAndTags<PolyhedronBlock>(mesh, "polyhedron", tags);
  const faceTags = extraValue<Int32Array>(mesh, FACE_REFERENCES) ??
    referencesOfFaces(polyhedra, boundary);
  const [inner, faces] = distinctFaces(polyhedra, faceTags);
  const cells = new ListBuilder();
  let [cell, at] = [0, 0];
  for (const { count, cellFaces } of polyhedra) {
    for (let i = 0; i < count; i++) {
      cells.add(faces.subarray(at, at += cellFaces[i + 1] - cellFaces[i]), cellTags[cell++]);
    }
  }
  return [
    ...listOutputs("BoundaryPolygon", "Vertices", boundary),
    ...listOutputs("InnerPolygon", "Vertices", inner),
    ...listOutputs("Polyhedra", "Faces", cells.finish()),
  ];
}

/** Each face once, pointing out of the first cell that has it; and which each cell's faces are. */
function distinctFaces(blocks: readonly PolyhedronBlock[], tags: Int32Array): [Lists, Int32Array] {
  const table = new FaceTable();
  const distinct = new ListBuilder();
  const numbers = new IntList();
  forEachFace(blocks, (corners, face) => {
    const known = table.size;
    numbers.push(table.add(corners, corners.length));
    if (table.size > known) distinct.add(corners, tags[face] ?? 0);
  });
  return [distinct.finish(), numbers.toArray()];
}

function listOutputs(
  stem: string,
  suffix: string,
  { items, offsets, references }: Lists,
): Output[] {
  // `indexOutput` adds 1 to every column, which the references must not get.
  const headers = new Int32Array(2 * references.length)
    .map((_, at) => at % 2 === 0 ? offsets[at / 2] : references[at >> 1] - 1);
  return [indexOutput(`${stem}Headers`, headers), indexOutput(stem + suffix, items)];
}
