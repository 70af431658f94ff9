/** Reads polygons and polyhedra, which are lists of any length spread over two keywords each. */

import { counted } from "../../io/wording.ts";
import { gatherCells } from "../../mesh/blocks.ts";
import type { Extra, PolygonBlock, PolyhedronBlock } from "../../mesh/model.ts";
import { orientPolyhedra } from "../../mesh/topology/orient_polyhedra.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Contents } from "./contents.ts";
import { FORMAT } from "./extras.ts";
import type { Geometry } from "./read_cells.ts";
import { type IndexColumn, readIndices } from "./records.ts";
import { errorIn, type Section } from "./section.ts";
import { FACE_REFERENCES, referencesOfFaces } from "./write_polytopes.ts";

/** List `i` has the items from `offsets[i]` to `offsets[i + 1]`. */
export interface Lists {
  readonly items: Int32Array;
  readonly offsets: Int32Array;
  readonly references: Int32Array;
}

const NO_LISTS: Lists = {
  items: new Int32Array(0),
  offsets: new Int32Array(1),
  references: new Int32Array(0),
};

/** The fewest vertices of a polygon, and the fewest faces that any polyhedron is allowed. */
const SHORTEST_LIST = 3;

/** The most that the faces of polyhedra may grow, as each cell gets its own copy of them. */
const MOST_COPIES = 16;

export async function readPolytopes(
  geometry: Geometry,
  xyz: Float64Array,
  contents: Contents,
): Promise<Extra[]> {
  const vertex = { noun: "vertex number", count: geometry.nodeCount };
  const face = ({ references }: Lists) => ({ noun: "polygon number", count: references.length });
  const addPolyhedra = async (cells: Lists, faces: Lists, section: Section) => {
    const block = await polyhedraOf(cells, faces, section);
    orientPolyhedra(xyz, block);
    geometry.add(block, cells.references);
    return block;
  };

  const [oldPolygons] = contents.named("Polygons");
  if (oldPolygons) {
    const faces = await readPadded(contents, oldPolygons, vertex);
    geometry.add(polygonsOf(faces), faces.references);
    const [old] = contents.named("Polyhedra");
    if (old) await addPolyhedra(await readPadded(contents, old, face(faces)), faces, old);
  }

  const boundary = await readLists(contents, "BoundaryPolygon", "Vertices", vertex);
  geometry.add(polygonsOf(boundary), boundary.references);
  const [headers] = contents.named("PolyhedraHeaders");
  if (!headers) return [];
  const inner = await readLists(contents, "InnerPolygon", "Vertices", vertex);
  const cells = await readLists(contents, "Polyhedra", "Faces", face(inner));
  return innerExtras(await addPolyhedra(cells, inner, headers), cells, inner, boundary);
}

/** A header is the number of its list's first item, and a reference. */
async function readLists(
  contents: Contents,
  stem: string,
  suffix: string,
  item: IndexColumn,
): Promise<Lists> {
  const [[headers], [list]] = [contents.named(`${stem}Headers`), contents.named(stem + suffix)];
  if (!headers || headers.count === 0) return NO_LISTS;
  if (!list) throw await errorIn(headers, `${stem}Headers needs ${stem + suffix}, found none`);
  contents.take([headers, list]);
  const rows = await readIndices(headers, [{ noun: "position", count: list.count }]);
  const offsets = new Int32Array(headers.count + 1).map((_, i) => rows[2 * i] ?? list.count);
  if (offsets[0] !== 0) {
    throw await errorIn(headers, `expected ${stem}Headers to start at 1, found ${offsets[0] + 1}`);
  }
  const references = rows.filter((_, at) => at % 2 === 1);
  return checked(headers, { items: await readIndices(list, [item]), offsets, references });
}

/** The older keywords have records of one length, filled with zeros up to the reference. */
async function readPadded(contents: Contents, section: Section, item: IndexColumn): Promise<Lists> {
  contents.take([section]);
  const { count, layout: { length: width } } = section;
  const columns = new Array<IndexColumn>(width - 1).fill({ ...item, optional: true });
  const rows = await readIndices(section, columns);
  const items = new IntList();
  const offsets = new Int32Array(count + 1);
  for (let row = 0; row < count; row++) {
    for (let k = 0; k < width - 1; k++) {
      if (rows[row * width + k] >= 0) items.push(rows[row * width + k]);
    }
    offsets[row + 1] = items.length;
  }
  const references = rows.filter((_, at) => at % width === width - 1);
  return checked(section, { items: items.toArray(), offsets, references });
}

async function checked(section: Section, lists: Lists): Promise<Lists> {
  const { offsets, references } = lists;
  const bad = references.findIndex((_, i) => offsets[i + 1] - offsets[i] < SHORTEST_LIST);
  if (bad < 0) return lists;
  const reason = `expected at least ${SHORTEST_LIST} items for record ${bad + 1} of ` +
    `${section.keyword.name}, found ${Math.max(0, offsets[bad + 1] - offsets[bad])}`;
  const { reader, start, layout } = section;
  throw await reader.errorAtValue(reason, start, bad * layout.length, layout);
}

function polygonsOf({ items, offsets, references }: Lists): PolygonBlock {
  return { type: "polygon", count: references.length, nodes: items, offsets };
}

async function polyhedraOf(cells: Lists, faces: Lists, section: Section): Promise<PolyhedronBlock> {
  const size = (face: number): number => faces.offsets[face + 1] - faces.offsets[face];
  if (cells.items.reduce((sum, face) => sum + size(face), 0) > MOST_COPIES * faces.items.length) {
    throw await errorIn(section, "expected each polygon in at most two polyhedra, found many more");
  }
  const { nodes, offsets } = gatherCells(polygonsOf(faces), cells.items) as PolygonBlock;
  return {
    type: "polyhedron",
    count: cells.references.length,
    // Faces are flipped in place, and may still be those of the polygons.
    nodes: nodes === faces.items ? nodes.slice() : nodes,
    offsets,
    cellFaces: cells.offsets,
  };
}

/** Inner polygons are not cells, so what they say beyond the shape of the polyhedra is an extra. */
function innerExtras(block: PolyhedronBlock, cells: Lists, inner: Lists, boundary: Lists): Extra[] {
  const extras: Extra[] = [];
  const references = cells.items.map((face) => inner.references[face]);
  const implied = referencesOfFaces([block], boundary);
  if (references.some((reference, i) => reference !== 0 && reference !== implied[i])) {
    extras.push({ format: FORMAT, name: FACE_REFERENCES, value: references, indexed: true });
  }
  const used = new Uint8Array(inner.references.length);
  for (const face of cells.items) used[face] = 1;
  const unused = used.reduce((total, isUsed) => total - isUsed, used.length);
  if (unused > 0) extras.push({ name: `${counted(unused, "inner polygon")} of no polyhedron` });
  return extras;
}
