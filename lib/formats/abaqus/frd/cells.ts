/** The block of elements in a file of results. */

import { type Element, element, VTK_ORDERS } from "../../../codec/kit/elements.ts";
import type { IdLookup } from "../../../codec/kit/nodes.ts";
import { readRecords } from "../../../codec/kit/rows.ts";
import { BadValue } from "../../../io/errors.ts";
import { decodeText } from "../../../io/source.ts";
import type { Scanner } from "../../../io/text/scanner.ts";
import { CellCollector } from "../../../mesh/cell_collector.ts";
import { dimensionOf } from "../../../mesh/cell_types.ts";
import { IdCollector } from "../../../mesh/ids.ts";
import type { Dimension, Mesh } from "../../../mesh/model.ts";
import { cellParts, TagCollector } from "../../../mesh/tags.ts";
import { binaryReader, type Form, idWidthOf, intAt, readBlock, textAt } from "./rows.ts";

/** The curved wedge and brick are not in the order of a deck. */
const ELEMENTS: readonly Element[] = [
  element(1, "hexa8"),
  element(2, "wedge6"),
  element(3, "tetra4"),
  element(4, "hexa20", "0 1 2 3 4 5 6 7 8 11 12 9 13 10 14 15 16 19 17 18"),
  element(5, "wedge15", "0 1 2 3 4 5 6 8 9 7 10 11 12 14 13"),
  element(6, "tetra10", VTK_ORDERS.tetra10),
  element(7, "triangle3"),
  element(8, "triangle6"),
  element(9, "quad4"),
  element(10, "quad8"),
  element(11, "line2"),
  element(12, "line3"),
];

const DIMENSIONS = ELEMENTS.map(({ type }) => dimensionOf(type));

/** A record starts with an id, a type, a group and a material. */
const HEAD = 4, HEAD_WIDTH = 5, LONGEST_RECORD = HEAD + 20;

export class CellReader {
  /** Of the records of a binary block. */
  left = 0;
  readonly #cells: CellCollector;
  readonly #ids: IdCollector;
  readonly #named = new Map<string, number>();
  readonly #materials = [0, 1, 2, 3].map(() => new TagCollector());

  constructor(readonly nodes: IdLookup, expected: number) {
    this.#cells = new CellCollector(expected);
    this.#ids = new IdCollector(expected);
  }

  /** False if the file ends within the block. */
  async read(scanner: Scanner, form: Form, count: number): Promise<boolean> {
    if (form < 2) return await this.#readText(scanner, idWidthOf(form));
    this.left = count;
    if (count > 0) await readRecords(binaryReader(scanner, form), this, "");
    return this.left === 0;
  }

  /** Takes the whole records before `end`, and returns where it stopped. */
  take(records: Int32Array, end: number): number {
    const cells = this.#cells, { nodes } = this;
    let at = 0;
    for (; this.left > 0 && at + HEAD <= end; this.left--) {
      const code = records[at + 1];
      if (!(code >= 1 && code <= ELEMENTS.length)) {
        throw new BadValue(at + 1, `expected an element type from 1 to 12, found ${code}`);
      }
      const { type, order } = ELEMENTS[code - 1];
      const first = at + HEAD;
      if (first + order.length > end) break;
      this.#ids.push(records[at]);
      this.#materials[DIMENSIONS[code - 1]].add(cells.count, Math.max(0, records[at + 3]));
      const to = cells.reserve(type);
      for (let k = 0; k < order.length; k++) {
        cells.nodes[to + k] = nodes.find(records[first + order[k]], first + order[k]);
      }
      at = first + order.length;
    }
    return at;
  }

  /** Each material is a part. */
  finish(listed: ReadonlyMap<number, string>): Pick<Mesh, "blocks" | "groups"> {
    const names = new Map(listed);
    for (const [name, tag] of this.#named) names.set(tag, name);
    const { blocks, cellOf } = this.#cells.finish(this.#ids.finish());
    const groups = this.#materials
      .flatMap((tags, dimension) => tags.groups(cellParts(dimension as Dimension), cellOf))
      .map((part) => ({ ...part, name: names.get(part.tag ?? 0) }));
    return { blocks, groups };
  }

  /** Old versions of CalculiX write the start of a material's name in place of its number. */
  #materialNamed(name: string): number {
    const tag = this.#named.get(name) ?? this.#named.size + 1;
    this.#named.set(name, tag);
    return tag;
  }

  async #readText(scanner: Scanner, idWidth: number): Promise<boolean> {
    const { bytes } = scanner.window;
    const record = new Int32Array(LONGEST_RECORD);
    let size = 0;
    const tooFew = (): string => `element ${record[0]} lacks nodes before this line`;
    const isWhole = await readBlock(scanner, (key, start, end) => {
      if (key === 1 && size > 0) return tooFew();
      const unexpected = (): string =>
        `expected ${key === 1 ? "an element and its type" : "the nodes of an element"}, ` +
        `found ${textAt(bytes, start, end)}`;
      if (key === 2 && size === 0) return unexpected();
      for (let at = start; at < end;) {
        const stop = Math.min(end, at + (key === 1 && size > 0 ? HEAD_WIDTH : idWidth));
        let value = intAt(bytes, at, stop);
        if (key === 1 && size === HEAD - 1 && Number.isNaN(value)) {
          value = this.#materialNamed(decodeText(bytes.subarray(at, stop)).trim());
        }
        if ((value | 0) !== value || size === (key === 1 ? HEAD : record.length)) {
          return unexpected();
        }
        record[size++] = value;
        at = stop;
      }
      for (; size < HEAD; size++) record[size] = 0;
      try {
        this.left = 1;
        const used = this.take(record, size);
        if (used > 0 && used < size) return unexpected();
        size -= used;
      } catch (error) {
        if (!(error instanceof BadValue)) throw error;
        return error.message;
      }
    });
    if (isWhole && size > 0) throw await scanner.error(tooFew());
    return isWhole;
  }
}
