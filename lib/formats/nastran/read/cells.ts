/** The cells, from the cards of elements. */

import type { ReadContext } from "../../../codec/format.ts";
import type { Element } from "../../../codec/kit/elements.ts";
import type { IdLookup } from "../../../codec/kit/nodes.ts";
import type { PassedOver } from "../../../codec/kit/passed_over.ts";
import { counted } from "../../../io/wording.ts";
import { CellCollector, type CollectedCells } from "../../../mesh/cell_collector.ts";
import { dimensionOf } from "../../../mesh/cell_types.ts";
import { IdCollector, IdIndex } from "../../../mesh/ids.ts";
import type { Dimension, Group, Ids } from "../../../mesh/model.ts";
import { cellParts, TagCollector } from "../../../mesh/tags.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import type { ElementCard } from "../elements.ts";
import { type Card, INTEGER } from "./card.ts";
import { LateFault } from "./late_fault.ts";
import type { PlainCards } from "./plain_cards.ts";

const DIMENSIONS: readonly Dimension[] = [1, 2, 3];

export interface Cells extends CollectedCells {
  /** In the order of the file. */
  readonly ids: Ids | undefined;
  /** One for each property in each dimension. */
  readonly parts: Group[];
}

export class Elements {
  readonly #cells: CellCollector;
  readonly #ids: IdCollector;
  readonly #properties = DIMENSIONS.map(() => new TagCollector());
  /** The dimension, first cell and end of each run of cells whose property is blank. */
  readonly #blanks = new IntList();
  #linearized = 0;
  #form: Element<string> | undefined;
  #dimension = 0;
  #isOtherType = false;

  constructor(capacity: number, readonly passedOver: PassedOver) {
    this.#cells = new CellCollector(capacity);
    this.#ids = new IdCollector(capacity);
  }

  get count(): number {
    return this.#cells.count;
  }

  takePlain(name: string, forms: ElementCard["forms"], { values, rows, width }: PlainCards): void {
    let choice = 0;
    while (forms[choice].order.length < width - 2) choice++;
    const form = forms[choice], first = this.#cells.count;
    this.#choose(form, name);
    this.#ids.pushColumn(values, 0, width, rows);
    const at = this.#cells.reserve(form.type, rows);
    copyNodes(values, rows, form.fileOrder, this.#cells.nodes, at);
    for (let row = 0, end = 1; row < rows; row = end++) {
      const property = values[row * width + 1];
      while (end < rows && values[end * width + 1] === property) end++;
      if (property < 0) this.#addBlanks(first + row, end - row);
      else this.#properties[this.#dimension - 1].add(first + row, property, end - row);
    }
    if (this.#isOtherType) this.passedOver.add(`the element type ${name}`, rows);
  }

  /** Returns its property, or 0. */
  take(card: Card, type: ElementCard): number {
    const { forms, firstNode } = type;
    const index = this.#cells.count;
    this.#ids.push(card.integer(0, "the id"));
    const most = forms[forms.length - 1].order.length;
    const end = forms.length > 1 ? endOfNodes(card, firstNode + most) : firstNode + most;
    const form = forms.length > 1 ? this.#chooseForm(card, type, end) : forms[0];
    this.#choose(form, card.name);
    const { order } = form;
    const at = this.#cells.reserve(form.type), { nodes } = this.#cells;
    for (let k = 0; k < order.length; k++) {
      nodes[at + k] = card.integer(firstNode + order[k], "a node");
    }

    if (this.#isOtherType) this.passedOver.add(`the element type ${card.name}`);
    if (!card.isEmptyFrom(end)) this.passedOver.add(`fields after the nodes of ${card.name}`);
    // Old decks may put a continuation anywhere, to be found by its label.
    if (card.hasLabel && card.length < end) {
      this.passedOver.add(`continuations that do not follow their ${card.name}`);
    }
    if (!type.hasProperty) return 0;
    const property = card.integer(1, "the property", 0);
    if (card.kinds[1] === INTEGER) this.#properties[this.#dimension - 1].add(index, property);
    else this.#addBlanks(index, 1);
    return property;
  }

  /** `declared` has the ids of the properties that have cards. */
  finish(
    nodes: IdLookup,
    declared: ReadonlySet<number>,
    file: string,
    context: ReadContext,
  ): Cells {
    const ids = this.#ids.finish();
    const repeated = ids?.[new IdIndex(ids, ids.length).duplicate];
    if (repeated !== undefined) {
      const message = `${file} has the element ${repeated} twice, so its elements lose their ids`;
      context.unread(message, "ids");
    }
    if (this.#linearized > 0) {
      const message = `${file} has ${counted(this.#linearized, "element")} with only some ` +
        "mid-side nodes, which keep their corners alone, and so no longer share those nodes with " +
        "their quadratic neighbours";
      context.unread(message, "cells");
    }
    const cells = this.#cells.finish(repeated === undefined ? ids : undefined);
    resolveNodes(cells, nodes);
    // A blank property is the element's own id, but meshers leave it blank to mean none.
    const blanks = this.#blanks.toArray();
    for (let at = 0; at < blanks.length && declared.size > 0; at += 3) {
      for (let index = blanks[at + 1]; index < blanks[at + 2]; index++) {
        const id = ids?.[index] ?? index + 1;
        if (declared.has(id)) this.#properties[blanks[at] - 1].add(index, id);
      }
    }
    const parts = DIMENSIONS.toReversed().flatMap((dimension) =>
      this.#properties[dimension - 1].groups(cellParts(dimension), cells.cellOf)
    );
    return { ...cells, ids, parts };
  }

  /** The form with the most nodes of which none is blank or 0. */
  #chooseForm(card: Card, { forms, firstNode }: ElementCard, end: number): Element<string> {
    const last = Math.min(end, card.length), { values } = card;
    let given = 0;
    for (let field = firstNode; field < last; field++) given += +(values[field] !== 0);
    let choice = 0;
    while (choice + 1 < forms.length && forms[choice + 1].order.length <= given) choice++;
    // A centre node must not stand in for a missing one of a side.
    if (choice > 0 && choice + 1 < forms.length && values[end - 1] !== 0) choice--;
    if (given > forms[choice].order.length) {
      for (let field = firstNode; field < last; field++) card.integer(field, "a node", 0);
      this.#linearized++;
    }
    return forms[choice];
  }

  #choose(form: Element<string>, name: string): void {
    if (form !== this.#form) this.#dimension = dimensionOf(form.type);
    this.#form = form;
    this.#isOtherType = form.code !== name && name !== "CPYRA";
  }

  #addBlanks(index: number, count: number): void {
    const { data, length } = this.#blanks;
    if (data[length - 1] === index && data[length - 3] === this.#dimension) {
      data[length - 1] += count;
    } else this.#blanks.pushAll([this.#dimension, index, index + count]);
  }
}

function copyNodes(
  values: Int32Array,
  rows: number,
  fileOrder: Int32Array,
  nodes: Int32Array,
  to: number,
): void {
  const size = fileOrder.length;
  for (let at = 2, end = to + rows * size; to < end; to += size, at += size + 2) {
    for (let k = 0; k < size; k++) nodes[to + fileOrder[k]] = values[at + k];
  }
}

/** OptiStruct may go on with a line that starts with a keyword, in place of mid-side nodes. */
function endOfNodes(card: Card, end: number): number {
  for (let field = 8; field < end && field < card.length; field += 8) {
    if (card.word(field) === "CORDM") return field;
  }
  return end;
}

/** Turns the ids of nodes into indices, in place. */
function resolveNodes({ blocks, fileIndex }: CollectedCells, lookup: IdLookup): void {
  let start = 0;
  for (const { nodes, count } of blocks) {
    const at = lookup.toIndices(nodes);
    if (at >= 0) {
      const cell = start + Math.floor(at / (nodes.length / count));
      const reason = `this element has the node ${nodes[at]}, which has no GRID`;
      throw new LateFault("element", fileIndex?.[cell] ?? cell, reason);
    }
    start += count;
  }
}
