/** Printing in GAMBIT's fixed columns. */

import { byteLength } from "../../codec/names.ts";
import { printScientific } from "../../io/text/print_numbers.ts";
import type { TextWriter } from "../../io/text/writer.ts";
import { blockFinder } from "../../mesh/blocks.ts";
import { extent } from "../../mesh/ids.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { valueDigits } from "./limits.ts";
import { elementBlocks } from "./roles.ts";

export const LINE_FEED = 10;

/** The most bytes of an integer's column, and of a real's. */
export const INT_BYTES = 12, REAL_BYTES = 26;

export function heading(name: string): string {
  return `${name.padStart(20)} 2.4.6\n`;
}

export function section(name: string, lines: readonly string[]): string {
  return `${heading(name)}${lines.map((line) => `${line}\n`).join("")}ENDOFSECTION\n`;
}

/** Integers at the right of their columns, with a blank before any that would fill one. */
export function columns(width: number, ...values: readonly (number | string)[]): string {
  return values.map((value) => ` ${value}`.padStart(width)).join("");
}

/** Fortran counts the bytes of a name, not its characters. */
export function nameColumn(name: string, width: number, side: "left" | "right"): string {
  const padding = " ".repeat(Math.max(0, width - byteLength(name)));
  return side === "left" ? name + padding : padding + name;
}

/**
 * What the sections of one file share: the numbers of nodes and elements, and the digits of reals.
 */
export class FileWriter {
  readonly largestNode: number;
  readonly largestElement: number = 0;
  readonly elementCount: number = 0;
  readonly #firstNumbers = new Map<CellBlock, number>();
  readonly #blockOf: ReturnType<typeof blockFinder>;

  /** With `exact`, reals get 17 digits in wider columns. */
  constructor(readonly out: TextWriter, readonly mesh: Mesh, readonly exact: boolean) {
    const { xyz, ids } = mesh.nodes;
    this.largestNode = ids ? extent(ids)[1] : xyz.length / 3;
    this.#blockOf = blockFinder(mesh);
    for (const { block } of elementBlocks(mesh)) {
      this.#firstNumbers.set(block, this.elementCount + 1);
      this.elementCount += block.count;
      this.largestElement = Math.max(
        this.largestElement,
        block.ids ? extent(block.ids)[1] : this.elementCount,
      );
    }
  }

  nodeNumber(node: number): number {
    const { ids } = this.mesh.nodes;
    return ids ? ids[node] : node + 1;
  }

  /** Returns a function from a cell to its number in the file, fastest on ascending cells. */
  elementNumbers(): (cell: number) => number {
    let [start, end, first] = [0, 0, 0];
    let ids: CellBlock["ids"];
    return (cell) => {
      if (cell < start || cell >= end) {
        const placed = this.#blockOf(cell);
        ({ start, end, block: { ids } } = placed);
        first = this.#firstNumbers.get(placed.block) ?? 0;
      }
      return ids ? ids[cell - start] : first + cell - start;
    };
  }

  printReal(view: DataView, at: number, value: number, digits: number): number {
    return this.exact
      ? printScientific(view, at, value, 17, 25)
      : printScientific(view, at, value, digits, 20);
  }

  /**
   * Prints a row's values four to a line, after the `taken` places that its first line has used.
   */
  printValues(view: DataView, at: number, values: Float64Array, taken: number): number {
    for (let c = 0; c < values.length; c++) {
      if ((c + taken) % 4 === 0) view.setUint8(at++, LINE_FEED);
      at = this.printReal(view, at, values[c], valueDigits(values[c]));
    }
    view.setUint8(at, LINE_FEED);
    return at + 1;
  }

  /** Writes integers ten to a line. */
  async list(count: number, width: number, valueAt: (position: number) => number): Promise<void> {
    const rest = count % 10;
    if (count >= 10) {
      await this.out.columns(
        (count - rest) / 10,
        `${"#".padStart(width).repeat(10)}\n`,
        (batch, _, first) => {
          for (let i = 0; i < batch.length; i++) batch[i] = valueAt(10 * first + i);
        },
      );
    }
    const last = Array.from({ length: rest }, (_, i) => valueAt(count - rest + i));
    if (rest > 0) await this.out.text(`${columns(width, ...last)}\n`);
  }
}
