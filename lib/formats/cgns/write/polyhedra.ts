/** The connectivity of `NGON_n` and `NFACE_n` sections. */

import { forEachMember } from "../../../mesh/members.ts";
import { FaceTable } from "../../../mesh/topology/face_table.ts";
import { SideWalker } from "../../../mesh/topology/sides.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { NFACE, NGON } from "../elements.ts";
import { streamed } from "./nodes.ts";
import type { Connectivity, Section } from "./sections.ts";

export interface Polyhedra {
  readonly connectivity: ReadonlyMap<Section, Connectivity>;
  /** The faces of polyhedra that are no cells of the mesh. Their numbers follow those that are. */
  readonly inner: { readonly count: number; readonly connectivity: Connectivity };
}

/** Lists of numbers, one after another. */
class Lists {
  readonly values = new IntList();
  readonly #offsets = new IntList();

  start(): void {
    this.#offsets.push(this.values.length);
  }

  addPolygon(corners: Int32Array, size: number): void {
    this.start();
    for (let k = 0; k < size; k++) this.values.push(corners[k] + 1);
  }

  finish(): Connectivity {
    this.start();
    const [values, offsets] = [this.values, this.#offsets]
      .map((list) => streamed("I4", [list.length], (writer) => writer.ints(list.toArray())));
    return { values, offsets };
  }
}

function visitCells({ runs }: Section, visit: (walker: SideWalker, index: number) => void): void {
  for (const [{ block, start }, cells] of runs) {
    const walker = new SideWalker(block);
    forEachMember(cells, (cell) => visit(walker, cell - start));
  }
}

/** The `NGON_n` sections are numbered from 1, in the order given. */
export function planPolyhedra(sections: readonly Section[]): Polyhedra {
  const connectivity = new Map<Section, Connectivity>();
  const faces = new FaceTable();
  /** For each face, the element that a cell on each side lists. A baffle has one for either. */
  const elements = new IntList();
  let count = 0;
  /** The entry of `elements` for the cell that these corners point out of. */
  const entryOf = (corners: Int32Array, size: number): number => {
    const face = faces.add(corners, size);
    if (2 * face === elements.length) elements.pushAll([0, 0]);
    return 2 * face + +!faces.runsSameWay(face, corners, size);
  };
  const addElement = (entry: number, list: Lists, corners: Int32Array, size: number): void => {
    elements.data[entry] = ++count;
    elements.data[entry ^ 1] ||= -count;
    list.addPolygon(corners, size);
  };

  for (const section of sections.filter(({ code }) => code === NGON)) {
    const list = new Lists();
    visitCells(section, (walker, index) => {
      const size = walker.loadCell(index);
      addElement(entryOf(walker.corners, size), list, walker.corners, size);
    });
    connectivity.set(section, list.finish());
  }
  const [inner, named] = [new Lists(), count];
  for (const section of sections.filter(({ code }) => code === NFACE)) {
    const list = new Lists();
    visitCells(section, (walker, index) => {
      list.start();
      for (let side = 0; side < walker.count(index); side++) {
        const size = walker.load(index, side);
        const entry = entryOf(walker.corners, size);
        if (elements.data[entry] === 0) addElement(entry, inner, walker.corners, size);
        list.values.push(elements.data[entry]);
      }
    });
    connectivity.set(section, list.finish());
  }
  return { connectivity, inner: { count: count - named, connectivity: inner.finish() } };
}
