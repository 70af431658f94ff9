/** Reads CalculiX's results: a mesh, and then values on its nodes, each block in text or binary. */

import type { ReadContext } from "../../../codec/format.ts";
import { NodeCollector } from "../../../codec/kit/nodes.ts";
import { FLOAT32, significantDigits } from "../../../codec/rounding.ts";
import type { Source } from "../../../io/source.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { quoted } from "../../../io/wording.ts";
import { createMesh, type Mesh } from "../../../mesh/model.ts";
import { CellReader } from "./cells.ts";
import { columns, Results } from "./results.ts";
import { type Form, readRows } from "./rows.ts";

/** Of coordinates, by form. */
const PRECISIONS = [significantDigits(6).error, significantDigits(6).error, FLOAT32.error, 0];

/** Fewer than a node or an element takes in any form. */
const LEAST_ROW_BYTES = 16;

export function readResults(source: Source, context: ReadContext): Promise<Mesh> {
  return Scanner.open(source).then((scanner) => new ResultsReader(scanner, context).read());
}

class ResultsReader {
  readonly #results: Results;
  readonly #materials = new Map<number, string>();
  #collector: NodeCollector | undefined;
  /** Once the elements or the results have begun. */
  #nodes: ReturnType<NodeCollector["finish"]> | undefined;
  #cells: CellReader | undefined;
  #precision = 0;

  constructor(readonly scanner: Scanner, readonly context: ReadContext) {
    this.#results = new Results(scanner.window.source, context);
  }

  async read(): Promise<Mesh> {
    const remainder = await this.#readBlocks();
    const { points, lookup } = await this.#finishNodes();
    if (remainder) this.context.unread(`${this.scanner.window.source.name} ${remainder}`, "fields");
    return createMesh({
      nodes: points,
      ...this.#cells?.finish(this.#materials),
      fields: this.#results.fields(lookup),
      precision: this.#precision || undefined,
    });
  }

  /** Returns what is to be said of the rest of the file, unless it ends as it should. */
  async #readBlocks(): Promise<string | undefined> {
    const { scanner } = this;
    const cutShort = "seems cut short, or its job has not ended: it lacks the last line, 9999";
    for (;;) {
      const start = scanner.offset;
      const line = await scanner.line();
      if (line?.trim() === "9999") {
        return await scanner.atEnd() ? undefined : "goes on after its last line, 9999";
      }
      if (line === undefined || (scanner.window.remaining <= 0 && this.#nodes)) return cutShort;
      const key = line.slice(0, 6).trim();
      if (/^ {4}1UMAT[ \d]{4}\d/.test(line)) {
        const name = line.slice(14).trim();
        if (name) this.#materials.set(columns(line, 10, 14), name);
      } else if (key === "2C") {
        if (this.#nodes) return "has a second mesh, which was passed over with its results";
        await this.#readNodes(line, start);
      } else if (key === "3C") await this.#readCells(line, start);
      else if (key === "100C") {
        await this.#finishNodes();
        const form = await this.#formOf(line, start);
        if (!await this.#results.index(scanner, line, form, start)) return cutShort;
      } else if (line.trim() !== "" && !/^\s*1[CUP]/.test(line)) {
        const expected = "the heading of nodes (2C), elements (3C) or results (100C)";
        throw await scanner.error(`expected ${expected}, found ${quoted(line)}`, start);
      }
    }
  }

  async #formOf(heading: string, start: number): Promise<Form> {
    const form = columns(heading, 74, 75);
    if (form <= 3) return form as Form;
    const found = quoted(heading.slice(73, 75));
    throw await this.scanner.error(`expected a form from 0 to 3, found ${found}`, start);
  }

  /** A block of text says where it ends, and the count of one need not be right. */
  async #countOf(heading: string, form: Form, start: number): Promise<number> {
    const count = columns(heading, 25, 36);
    const most = Math.floor(this.scanner.window.remaining / LEAST_ROW_BYTES);
    if (form < 2 || count <= most) return Math.min(count || 0, most);
    const reason = `the count of this block is ${quoted(heading.slice(24, 36).trim())}, which ` +
      "the rest of the file cannot hold: it is cut short or the count is wrong";
    throw await this.scanner.error(reason, start);
  }

  async #readNodes(heading: string, start: number): Promise<void> {
    const form = await this.#formOf(heading, start);
    const count = await this.#countOf(heading, form, start);
    const nodes = this.#collector ??= new NodeCollector(count);
    this.#precision = Math.max(this.#precision, PRECISIONS[form]);
    const add = (rows: Float64Array): void => nodes.addRows(rows, "irrr");
    if (await readRows(this.scanner, { form, count, reals: 3 }, "coordinates", add)) return;
    throw await this.scanner.error("expected more nodes, found the end of the file");
  }

  async #readCells(heading: string, start: number): Promise<void> {
    const form = await this.#formOf(heading, start);
    const count = await this.#countOf(heading, form, start);
    this.#cells ??= new CellReader((await this.#finishNodes()).lookup, count);
    if (await this.#cells.read(this.scanner, form, count)) return;
    throw await this.scanner.error("expected more elements, found the end of the file");
  }

  async #finishNodes(): Promise<ReturnType<NodeCollector["finish"]>> {
    const nodes = this.#nodes ??= this.#collector?.finish();
    if (!nodes) throw await this.scanner.error("expected a block of nodes (2C) before this line");
    const { repeated } = nodes.lookup;
    if (repeated === undefined) return nodes;
    throw await this.scanner.error(`two of the nodes before this line have the number ${repeated}`);
  }
}
