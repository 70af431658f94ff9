/** `*ELEMENT`: an id and then nodes, over as many lines as the type needs. */

import type { PassedOver } from "../../../codec/kit/passed_over.ts";
import type { ByteWindow } from "../../../io/byte_window.ts";
import { counted, quoted } from "../../../io/wording.ts";
import { asPyramid, elementTypeNamed, isCollapsed, isShapeless } from "../elements.ts";
import { REMARKS } from "../layout.ts";
import type { DataReader, Deck } from "./deck.ts";
import type { Definition, ElementRun, SetStatement } from "./definition.ts";
import { BadLine, keyOf, type Keyword, requiredParameter } from "./keywords.ts";
import { idIn, requiredId, takeIds, withoutEmptyEnd } from "./numbers.ts";

/** Past this many values a list jumps to its likely size, which saves copying as it doubles. */
const LARGE_LIST = 1 << 16;
const LINE_FEED = 10, RETURN = 13, SPACE = 32, COMMA = 44;

class ElementReader implements DataReader {
  /** The id and the nodes so far of an element that goes on in the next line. */
  readonly #row: Int32Array;
  #held = 0;
  /** Whether each of its lines so far ended in a comma. */
  #isAnnounced = true;
  readonly #line = new Int32Array(32);
  readonly #order: Int32Array;
  readonly #isCollapsed: boolean;

  constructor(readonly run: ElementRun, readonly deck: Deck, readonly passed: PassedOver) {
    this.#row = new Int32Array(1 + run.type.fileOrder.length);
    this.#order = Int32Array.from(run.type.order, (position) => position + 1);
    this.#isCollapsed = isCollapsed(run.type);
  }

  /** What is wrong if the data ends here. */
  get shortfall(): string | undefined {
    const [row, held] = [this.#row, this.#held];
    if (held === 0) return undefined;
    const expected = `${row.length - 1} nodes for the ${this.run.type.code} element ${row[0]}`;
    return `expected ${expected}, found ${held - 1}`;
  }

  takePlain(window: ByteWindow, end: number): void {
    const line = this.#line, width = this.#row.length;
    for (let size = 0; (size = takeIds(window, end, line)) > 0;) {
      if (size === width && this.#held === 0) this.#add(line);
      else this.#addLine(line, size, endsInComma(window));
    }
  }

  take(all: string[]): void {
    const ids = withoutEmptyEnd(all).map((field, i) =>
      requiredId(field, i + this.#held === 0 ? "an element number" : "a node number")
    );
    this.#addLine(ids, ids.length, ids.length < all.length);
  }

  #addLine(ids: ArrayLike<number>, size: number, isContinued: boolean): void {
    const row = this.#row;
    const taken = Math.min(size, row.length - this.#held);
    let surplus = 0;
    for (let k = taken; k < size; k++) surplus += +(ids[k] !== 0);
    // A row that lacks a node would otherwise take the next element's id for it.
    if (surplus > 0 && this.#held > 0 && (!this.#isAnnounced || size === row.length)) {
      throw new BadLine(`${this.shortfall} before this line`);
    }
    for (let k = 0; k < taken; k++) row[this.#held++] = ids[k];
    this.#isAnnounced &&= isContinued;
    if (this.#held < row.length) return;
    this.#add(row);
    this.#held = 0;
    this.#isAnnounced = true;
    if (surplus === 0) return;
    const { family, code } = this.run.type;
    const isBeam = family === "line" && surplus === 1;
    this.passed.add(isBeam ? "nodes that orient beams" : `further nodes of ${code}`, surplus);
  }

  #add(row: Int32Array): void {
    const { run } = this, { nodes } = run, order = this.#order;
    if (nodes.length + order.length > nodes.data.length) {
      // A number of a large mesh takes six bytes or more, and memory costs nothing until it is used.
      const likely = nodes.length < LARGE_LIST ? 0 : Math.ceil(this.deck.remainingBytes / 6);
      nodes.reserve(order.length + Math.min(likely, 2 ** 28));
    }
    const { data, length } = nodes;
    for (let k = 0; k < order.length; k++) data[length + k] = row[order[k]];
    if (this.#isCollapsed && run.type.fileOrder.some((k, i) => data[length + k] !== row[i + 1])) {
      throw new BadLine(`element ${row[0]} is no pyramid; remove the comment that says so`);
    }
    nodes.length += order.length;
    run.ids.push(row[0] - run.base);
    run.count++;
  }
}

/** Of the line that ends at the cursor. */
function endsInComma({ bytes, at }: ByteWindow): boolean {
  while (bytes[--at] <= SPACE && bytes[at] !== LINE_FEED && bytes[at] !== RETURN);
  return bytes[at] === COMMA;
}

/** Returns where the elements are, unless they were passed over. */
export async function readElements(
  deck: Deck,
  keyword: Keyword,
  definition: Definition,
  passed: PassedOver,
): Promise<SetStatement["defined"]> {
  const name = keyOf(await requiredParameter(keyword, "TYPE"));
  const named = elementTypeNamed(name);
  if (!named) {
    if (!isShapeless(name)) {
      throw await keyword.error(`the element type ${quoted(name)} is unknown`);
    }
    passed.add(`*ELEMENT of the type ${name}`);
    await deck.data({ take: ([first]) => definition.shapeless.push(idIn(first) ?? 0) });
    return undefined;
  }
  const pyramid = keyword.remarks.includes(REMARKS.pyramids) ? asPyramid(named) : undefined;
  const run = definition.runOf(pyramid ?? named);
  const start = run.count;
  run.sections.push({ keyword, start });
  const reader = new ElementReader(run, deck, passed);
  await deck.data(reader);
  if (reader.shortfall) {
    const after = counted(run.count - start, "whole element");
    throw await keyword.error(`${reader.shortfall}, where this *ELEMENT ends after ${after}`);
  }
  return { run, start, end: run.count };
}
