/** The blocks of results: found when the file is opened, and parsed when a step is loaded. */

import type { ReadContext } from "../../../codec/format.ts";
import type { IdLookup } from "../../../codec/kit/nodes.ts";
import { LIMITS } from "../../../io/limits.ts";
import type { Source } from "../../../io/source.ts";
import { parseNumber } from "../../../io/text/number_words.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { counted, listed, printable, quoted, withThousands } from "../../../io/wording.ts";
import { borrow, valuesAt } from "../../../mesh/fields.ts";
import { freshName } from "../../../mesh/groups.ts";
import type { Field, FieldKind, ScratchBuffer, Values } from "../../../mesh/model.ts";
import { type Form, readBlock, readRows } from "./rows.ts";

const MODAL = 2;
const MOST_COMPONENTS = 10_000;
const TENSOR_ORDER = [/XX$/, /YY$/, /ZZ$/, /XY$|YX$/, /XZ$|ZX$/, /YZ$|ZY$/];

interface Step {
  /** A time, a frequency or a buckling factor. */
  readonly value: number;
  readonly analysis: number;
  /** What its headings have in common. */
  readonly key: string;
  readonly names: Set<string>;
}

interface Block {
  readonly name: string;
  readonly components: readonly string[];
  readonly isVector: boolean;
  readonly step: number;
  readonly form: Form;
  readonly count: number;
  readonly offset: number;
}

/** The whole number in columns that count from 1; 0 where they are blank. */
export function columns(line: string, first: number, last: number): number {
  const text = line.slice(first - 1, last).trim();
  return /^\d*$/.test(text) ? Number(text) : NaN;
}

export class Results {
  readonly #steps: Step[] = [];
  readonly #blocks: Block[] = [];

  constructor(readonly source: Source, readonly context: ReadContext) {}

  /** Notes the block that a `100C` line heads, and passes over it. False if the file ends in it. */
  async index(scanner: Scanner, heading: string, form: Form, start: number): Promise<boolean> {
    const value = parseNumber(heading.slice(12, 24));
    let count = columns(heading, 25, 36);
    if (!Number.isFinite(value) || Number.isNaN(count)) {
      throw await scanner.error(`expected a time and a count, found ${quoted(heading)}`, start);
    }
    const title = await lineWith(scanner, " -4");
    if (title === undefined) return false;
    const stored: string[] = [];
    const lineCount = columns(title, 14, 18);
    if (!(lineCount <= MOST_COMPONENTS)) {
      const most = withThousands(MOST_COMPONENTS);
      throw await scanner.error(`expected up to ${most} components, found ${quoted(title)}`, start);
    }
    for (let i = 0; i < lineCount; i++) {
      const line = await lineWith(scanner, " -5");
      if (line === undefined) return false;
      // The viewer works out a component such as ALL, which has no values in the file.
      if (columns(line, 34, 38) !== 1) stored.push(line);
    }
    const { offset, window } = scanner;
    if (form >= 2) {
      const bytes = count * (4 + stored.length * (form === 3 ? 8 : 4));
      if (bytes > window.remaining) return false;
      scanner.seek(offset + bytes);
    } else {
      count = 0;
      if (!await readBlock(scanner, (key) => void (count += +(key === 1)))) return false;
      if (count * stored.length > scanner.offset - offset) {
        throw await scanner.error(`expected ${stored.length} values a node, found fewer`, offset);
      }
    }
    const name = title.slice(5, 13).trim() || "result";
    if (columns(title, 19, 23) > 1) {
      const message = `${this.source.name}: passed over ${
        quoted(name)
      }, which is not on nodes alone`;
      this.context.unread(message, "fields");
    } else if (stored.length > 0) {
      const step = this.#stepOf(heading, value as number, name);
      if (step >= LIMITS.steps) {
        throw await scanner.error(`found over ${withThousands(LIMITS.steps)} steps`, start);
      }
      const components = stored.map((line) => line.slice(5, 13).trim());
      const isVector = stored.length === 3 && stored.every((line) => columns(line, 19, 23) === 2);
      this.#blocks.push({ name, components, isVector, step, form, count, offset });
    }
    return true;
  }

  fields(nodes: IdLookup): Field[] {
    const steps = this.#steps;
    const rises = steps.every(({ value }, i) => i === 0 || value > steps[i - 1].value);
    const times = steps.map(({ value }, i) => rises ? value : i + 1);
    const series = Map.groupBy(this.#blocks, ({ name, components }) => `${name} ${components}`);
    const names = new Set<string>();
    const claim = (wanted: string): string => {
      const name = freshName(wanted, names);
      names.add(name);
      return name;
    };
    const fields = Array.from(series.values(), (blocks): Field => {
      const name = claim(blocks[0].name);
      const { kind, order } = this.#layoutOf(blocks[0], name);
      return {
        name,
        kind,
        components: order.length,
        on: "node",
        times: blocks.map(({ step }) => times[step]),
        load: (step, scratch) => this.#load(blocks[step], order, nodes, scratch),
      };
    });
    if (rises) return fields;
    const name = claim(
      steps.every(({ analysis }) => analysis === MODAL) ? "frequency" : "step_value",
    );
    const message = "the times or frequencies of the steps repeat or fall, so the steps are " +
      `numbered from 1, and the global field ${quoted(name)} has the file's values`;
    this.context.report.note("times.numbered", steps.length, message);
    const load = (step: number) => Promise.resolve({ data: Float64Array.of(steps[step].value) });
    return [...fields, { name, kind: "scalar", components: 1, on: "global", times, load }];
  }

  #stepOf(heading: string, value: number, name: string): number {
    const steps = this.#steps;
    const key = `${value} ${heading.slice(56, 63)}`;
    if (steps.at(-1)?.key !== key || steps.at(-1)?.names.has(name)) {
      steps.push({ value, key, analysis: columns(heading, 57, 58), names: new Set() });
    }
    steps[steps.length - 1].names.add(name);
    return steps.length - 1;
  }

  /** Contact results call themselves a tensor too, so the names of the components decide. */
  #layoutOf({ components, isVector }: Block, name: string): { kind: FieldKind; order: number[] } {
    const order = TENSOR_ORDER.map((ending) => components.findIndex((one) => ending.test(one)));
    if (components.length === 6 && !order.includes(-1)) return { kind: "symmetric", order };
    const kind = isVector ? "vector" : components.length === 1 ? "scalar" : "plain";
    if (kind === "plain") {
      const message = `the components of ${quoted(name)} are ${printable(listed(components, 24))}`;
      this.context.report.note("fields.components", 1, message);
    }
    return { kind, order: [...components.keys()] };
  }

  async #load(
    { name, form, count, offset }: Block,
    order: readonly number[],
    nodes: IdLookup,
    scratch: ScratchBuffer | undefined,
  ): Promise<Values> {
    const scanner = await Scanner.open(this.source);
    scanner.seek(offset);
    const reals = order.length;
    const [data, indices] = [borrow(count * reals, scratch), new Int32Array(count)];
    let [kept, isInOrder] = [0, true];
    await readRows(scanner, { form, count, reals }, `the values of ${quoted(name)}`, (rows) => {
      for (let at = 0; at < rows.length; at += reals + 1) {
        const node = nodes.indexOf(rows[at]);
        if (node < 0) continue;
        for (let c = 0; c < reals; c++) data[kept * reals + c] = rows[at + 1 + order[c]];
        isInOrder &&= node === kept;
        indices[kept++] = node;
      }
    });
    if (kept < count) {
      const message = `${this.source.name}: passed over the values of ${quoted(name)} at ` +
        `${counted(count - kept, "node")} that the file does not list`;
      this.context.unread(message, "fields", { isUsable: true });
    }
    const rows = data.subarray(0, kept * reals);
    if (isInOrder && kept === nodes.count) return { data: rows };
    return valuesAt(indices.subarray(0, kept), rows, reals);
  }
}

/** Undefined where the file ends in that line, or before it. */
async function lineWith(scanner: Scanner, key: string): Promise<string | undefined> {
  for (;;) {
    const { offset } = scanner;
    const line = await scanner.line();
    if (line === undefined || scanner.window.remaining <= 0) return undefined;
    if (line.startsWith(key)) return line;
    if (line.trim() === "") continue;
    throw await scanner.error(
      `expected a line that starts with${key}, found ${quoted(line)}`,
      offset,
    );
  }
}
