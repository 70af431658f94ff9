import type { WriteContext } from "../../codec/format.ts";
import type { Sink } from "../../io/sink.ts";
import { printAscii, printRealRows, WIDEST_REAL } from "../../io/text/print_numbers.ts";
import { TextWriter } from "../../io/text/writer.ts";
import { cellCount } from "../../mesh/blocks.ts";
import { areaVector } from "../../mesh/geometry/measure.ts";
import { indicesWhere, maskOf, memberAt, sizeOf } from "../../mesh/members.ts";
import type { Members, Mesh } from "../../mesh/model.ts";
import { TagColumn } from "../../mesh/tags.ts";
import {
  ATTRIBUTE_AT,
  CORNERS_AT,
  HEADER_BYTES,
  OUR_TITLE,
  RECORD_BYTES,
  TITLE_BYTES,
} from "./layout.ts";

/** Twelve numbers, and the words between them. */
const WIDEST_FACET = 12 * (WIDEST_REAL + 1) + 128;

class Triangles {
  readonly xyz: Float64Array;
  readonly nodes: Int32Array;
  readonly #normal = new Float64Array(3);

  constructor(mesh: Mesh) {
    this.xyz = mesh.nodes.xyz;
    this.nodes = new Int32Array(3 * cellCount(mesh));
    mesh.blocks.reduce((at, { nodes }) => (this.nodes.set(nodes, at), at + nodes.length), 0);
  }

  /** Of length 1, or 0 for a triangle of no area. The array is reused. */
  normal(triangle: number): Float64Array {
    const normal = areaVector(this.xyz, this.nodes, 3 * triangle, 3, this.#normal);
    const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    // Adding 0 turns -0 into 0.
    for (let axis = 0; axis < 3; axis++) normal[axis] = length > 0 ? normal[axis] / length + 0 : 0;
    return normal;
  }
}

export async function writeStl(mesh: Mesh, sink: Sink, { settings }: WriteContext): Promise<void> {
  const out = new TextWriter(sink);
  await (settings.encoding === "binary" ? writeRecords(mesh, out) : writeSolids(mesh, out));
  await out.close();
}

/** The triangles that are in no group make a last solid, with no name. */
async function writeSolids(mesh: Mesh, out: TextWriter): Promise<void> {
  const triangles = new Triangles(mesh);
  const rest = indicesWhere(maskOf(mesh.groups.map(({ members }) => members), cellCount(mesh)), 0);
  for (const { name, members } of [...mesh.groups, { name: "", members: rest }]) {
    if (sizeOf(members) === 0) continue;
    const label = name ? ` ${name}` : "";
    await out.text(`solid${label}\n`);
    await writeFacets(triangles, members, out);
    await out.text(`endsolid${label}\n`);
  }
}

function writeFacets(triangles: Triangles, members: Members, out: TextWriter): Promise<void> {
  const { xyz, nodes } = triangles;
  return out.print(sizeOf(members), WIDEST_FACET, (view, at, from, to) => {
    for (let i = from; i < to; i++) {
      const triangle = memberAt(members, i);
      at = printPoint(view, printAscii(view, at, "facet normal "), triangles.normal(triangle), 0);
      at = printAscii(view, at, " outer loop\n");
      for (let k = 3 * triangle; k < 3 * triangle + 3; k++) {
        at = printPoint(view, printAscii(view, at, "  vertex "), xyz, 3 * nodes[k]);
      }
      at = printAscii(view, at, " endloop\nendfacet\n");
    }
    return at;
  });
}

function printPoint(view: DataView, at: number, xyz: Float64Array, start: number): number {
  return printRealRows(view, at, xyz, 3, start, start + 3);
}

async function writeRecords(mesh: Mesh, out: TextWriter): Promise<void> {
  const triangles = new Triangles(mesh);
  const { xyz, nodes } = triangles;
  const count = cellCount(mesh);
  const tags = new Int32Array(count);
  new TagColumn(mesh.groups, count).fill(0, count, tags);
  await out.print(1, HEADER_BYTES, (view, at) => {
    printAscii(view, at, OUR_TITLE.padEnd(TITLE_BYTES));
    view.setUint32(at + TITLE_BYTES, count, true);
    return at + HEADER_BYTES;
  });
  await out.print(count, RECORD_BYTES, (view, at, from, to) => {
    for (let triangle = from; triangle < to; triangle++, at += RECORD_BYTES) {
      const normal = triangles.normal(triangle);
      for (let axis = 0; axis < 3; axis++) {
        view.setFloat32(at + 4 * axis, normal[axis], true);
        for (let k = 0; k < 3; k++) {
          view.setFloat32(
            at + CORNERS_AT + 12 * k + 4 * axis,
            xyz[3 * nodes[3 * triangle + k] + axis],
            true,
          );
        }
      }
      view.setUint16(at + ATTRIBUTE_AT, tags[triangle], true);
    }
    return at;
  });
}
