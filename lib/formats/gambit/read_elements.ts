/** The section of elements. Most of the time of a read is spent here. */

import type { Element } from "../../codec/kit/elements.ts";
import { IdLookup } from "../../codec/kit/nodes.ts";
import { readRecords, type Records } from "../../codec/kit/rows.ts";
import { BadValue } from "../../io/errors.ts";
import { BATCH_VALUES } from "../../io/number_reader.ts";
import { FixedRows } from "../../io/text/fixed_rows.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { counted, withThousands } from "../../io/wording.ts";
import { CellCollector } from "../../mesh/cell_collector.ts";
import { IdCollector } from "../../mesh/ids.ts";
import type { CellBlock } from "../../mesh/model.ts";
import { ELEMENTS, gmshElement, rowText } from "./elements.ts";
import { expectEnd, mayTouch } from "./sections.ts";

/** By NTYPE times 32 plus NDP. */
const ELEMENT_BY_KEY = new Array<Element | undefined>(256).fill(undefined);
for (const element of ELEMENTS) ELEMENT_BY_KEY[32 * element.code + element.order.length] = element;

/** Runs of one element shorter than this are left to the free format. */
const SHORTEST_RUN = 64;

export async function readElements(
  scanner: Scanner,
  count: number,
  nodes: IdLookup,
  isFromGmsh: boolean,
): Promise<{ blocks: CellBlock[]; lookup: IdLookup }> {
  await scanner.checkCount(count, "iiiii", "elements");
  const sectionStart = scanner.offset;
  const rows = new ElementRows(count, nodes, isFromGmsh);
  scanner.columns = mayTouch(nodes) ? { width: 8, exceptFirst: true } : undefined;
  while (await rows.readInColumns(scanner) >= SHORTEST_RUN);
  const announced = `the ${counted(count, "element")} that NELEM announces`;
  await readRecords(scanner, rows, `expected ENDOFSECTION after ${announced}, found more`);
  scanner.columns = undefined;
  if (rows.left > 0) {
    const next = withThousands(rows.cells.count + 1);
    throw await scanner.unexpected(
      `the numbers of element ${next} of the ${withThousands(count)} that NELEM announces`,
    );
  }
  await expectEnd(scanner, "the elements");

  const ids = rows.ids.finish();
  const { blocks, cellOf } = rows.cells.finish(ids);
  const lookup = new IdLookup("element", ids, count, { reordered: cellOf });
  if (lookup.repeated !== undefined) {
    throw await scanner.error(
      `two elements of this section have the number ${lookup.repeated}`,
      sectionStart,
    );
  }
  return { blocks, lookup };
}

class ElementRows implements Records {
  readonly cells: CellCollector;
  readonly ids: IdCollector;
  readonly #batch = new Int32Array(BATCH_VALUES);

  constructor(readonly count: number, readonly nodes: IdLookup, readonly isFromGmsh: boolean) {
    this.cells = new CellCollector(count);
    this.ids = new IdCollector(count);
  }

  get left(): number {
    return this.count - this.cells.count;
  }

  /** Takes a run of one element that is laid out as GAMBIT does it, and returns its length. */
  async readInColumns(scanner: Scanner): Promise<number> {
    const { window } = scanner;
    await window.ensure(128);
    const start = String.fromCharCode(
      ...window.bytes.subarray(window.at, Math.min(window.filled, window.at + 128)),
    );
    const [, code, size, ending] = /^.{8} ( \d) ([ \d]\d) .*?(\r?\n)/.exec(start) ?? [];
    const element = Number(size) < 32
      ? ELEMENT_BY_KEY[32 * Number(code) + Number(size)]
      : undefined;
    if (!element) return 0;
    const template = rowText(element, "########", "########").replaceAll("\n", ending);
    const layout = new FixedRows(template);
    const width = 1 + element.order.length;
    const before = this.cells.count;
    while (await window.ensure(template.length)) {
      const { offset } = scanner;
      const most = Math.min(this.left, Math.floor(BATCH_VALUES / width));
      const rows = layout.parse(window, window.filled, this.#batch, most);
      if (rows === 0) break;
      try {
        this.#addRows(element, this.#batch, 0, 1, rows);
      } catch (error) {
        if (!(error instanceof BadValue)) throw error;
        throw await scanner.error(
          error.message,
          offset + Math.floor(error.index / width) * template.length,
        );
      }
    }
    return this.cells.count - before;
  }

  take(batch: Int32Array, length: number): number {
    let at = 0;
    while (at + 3 <= length && this.left > 0) {
      const code = batch[at + 1];
      const size = batch[at + 2];
      const usual = code >>> 0 < 8 && size >>> 0 < 32
        ? ELEMENT_BY_KEY[32 * code + size]
        : undefined;
      const element = usual ?? (this.isFromGmsh ? gmshElement(code, size) : undefined);
      if (element === undefined) {
        throw new BadValue(at + 1, `GAMBIT has no element of type ${code} with ${size} nodes`);
      }
      if (at + 3 + size > length) break;
      const most = Math.min(this.left, Math.floor((length - at) / (3 + size)));
      const rows = countAlike(batch, at, most);
      this.#addRows(element, batch, at, 3, rows);
      at += rows * (3 + size);
    }
    return at;
  }

  /** Each row starts with its id, and has its nodes after `lead` values. */
  #addRows(
    { type, fileOrder }: Element,
    batch: Int32Array,
    at: number,
    lead: number,
    rows: number,
  ): void {
    const { cells, ids, nodes } = this;
    const size = fileOrder.length;
    const width = lead + size;
    ids.pushColumn(batch, at, width, rows);
    const to = cells.reserve(type, rows);
    for (let k = 0; k < size; k++) {
      nodes.findColumn(batch, at + lead + k, width, rows, cells.nodes, to + fileOrder[k], size);
    }
  }
}

/** How many rows from `start` are of the same element as the first, up to `most`. */
function countAlike(values: Int32Array, start: number, most: number): number {
  const code = values[start + 1];
  const size = values[start + 2];
  let rows = 1;
  for (let at = start + 3 + size; rows < most; at += 3 + size, rows++) {
    if (values[at + 1] !== code || values[at + 2] !== size) break;
  }
  return rows;
}
