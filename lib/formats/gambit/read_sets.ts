/** The sections of boundary sets. A (cell, face) pair becomes a face cell. */

import type { IdLookup } from "../../codec/kit/nodes.ts";
import { facesByDimension, SideCollector } from "../../codec/kit/side_sets.ts";
import { BadValue } from "../../io/errors.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { counted, quoted } from "../../io/wording.ts";
import { blockFinder } from "../../mesh/blocks.ts";
import { steadyField, valuesAt } from "../../mesh/fields.ts";
import { toMembers } from "../../mesh/members.ts";
import type { Field, Group, Mesh } from "../../mesh/model.ts";
import { addToList } from "../../mesh/util/list_map.ts";
import { elementOfType } from "./elements.ts";
import { extra, PLAIN_CODE, valuesName } from "./extras.ts";
import { expectEnd, nextRecord } from "./sections.ts";

interface BoundarySet {
  readonly name?: string;
  readonly on: Group["on"];
  readonly codes: readonly number[];
  /** Nodes, or numbers of pairs in the order of their first mention. */
  readonly entries: Int32Array;
  readonly width: number;
  readonly values: Float64Array;
}

/**
 * The name is often edited, so that it ends before or after column 32, and it may end in a number.
 */
function parseHeading(text: string): { name: string; numbers: number[] } | undefined {
  const numbersOf = (words: string[]) =>
    words.length >= 3 && words.length <= 8 && /^[01]$/.test(words[0]) &&
      words.every((word) => /^-?\d+$/.test(word))
      ? words.map(Number)
      : undefined;
  const inColumns = /\s/.test(text.slice(31, 33)) && /^\s\s/.test(text.slice(32)) &&
    numbersOf(text.slice(32).trim().split(/\s+/));
  if (inColumns) return { name: text.slice(0, 32).trim(), numbers: inColumns };
  const words = [...text.matchAll(/\S+/g)];
  for (const count of [4, 3, 5, 6, 7, 8].filter((count) => count <= words.length)) {
    const numbers = numbersOf(words.slice(-count).map(([word]) => word));
    if (numbers) return { name: text.slice(0, words[words.length - count].index).trim(), numbers };
  }
}

export class BoundarySets {
  readonly #sets: BoundarySet[] = [];
  readonly #pairs = new SideCollector();

  constructor(readonly mesh: Mesh, readonly nodes: IdLookup, readonly elements: IdLookup) {}

  get count(): number {
    return this.#sets.length;
  }

  async read(scanner: Scanner): Promise<void> {
    const expected = "a boundary set's name, data type, size and count of values";
    const { text, offset } = await nextRecord(scanner, expected);
    const heading = parseHeading(text);
    if (!heading) {
      throw await scanner.error(`expected ${expected}, found ${quoted(text.trim())}`, offset);
    }
    const [type, count, statedWidth, ...codes] = heading.numbers;
    const width = count === 0 ? 0 : statedWidth;
    const what = `entries of the set ${quoted(heading.name)}`;
    const lead = type === 0 ? 1 : 3;
    await scanner.checkCount(width, "r", "a set's values");
    const layout = "i".repeat(lead) + "r".repeat(width);
    await scanner.checkCount(count, layout, what);

    const entries = new Int32Array(count);
    const values = new Float64Array(count * (layout.length - lead));
    const pairOf = this.#pairFinder();
    await scanner.rows(count, layout, what, (batch, rows, first) => {
      for (let row = first, at = 0; row < first + rows; row++, at += layout.length) {
        entries[row] = type === 0 ? this.nodes.find(batch[at], at) : pairOf(batch, at);
        for (let k = 0; k < width; k++) values[row * width + k] = batch[at + lead + k];
      }
    });
    await expectEnd(
      scanner,
      `the ${counted(count, "entry", "entries")} that the set ${quoted(heading.name)} announces`,
    );
    this.#sets.push({
      name: heading.name || undefined,
      on: type === 0 ? "node" : "cell",
      codes,
      entries,
      width,
      values,
    });
  }

  /**
   * Adds the faces, groups and values to a mesh with the elements that the sets were read against.
   */
  addTo(mesh: Mesh): Mesh {
    const { mesh: faced, faceOf } = this.#pairs.appendTo(mesh);
    const sets = this.#sets.map((set) =>
      set.on === "node" ? set : { ...set, entries: set.entries.map(faceOf) }
    );
    return {
      ...faced,
      groups: [...faced.groups, ...sets.flatMap((set) => groupsOf(set, faced))],
      fields: [...fieldsOf(sets), ...faced.fields],
    };
  }

  #pairFinder(): (row: Float64Array, at: number) => number {
    const blockOf = blockFinder(this.mesh);
    return (row, at) => {
      const cell = this.elements.find(row[at], at);
      const { sides } = elementOfType(blockOf(cell).block.type);
      const face = row[at + 2];
      if (!(face >= 1 && face <= sides.length)) {
        throw new BadValue(
          at + 2,
          `expected a face of element ${row[at]} from 1 to ${sides.length}, found ${face}`,
        );
      }
      return this.#pairs.add(cell, sides[face - 1]);
    };
  }
}

function groupsOf(
  { name, on, codes: [value, ...further], entries }: BoundarySet,
  mesh: Mesh,
): Group[] {
  const common = {
    role: "part" as const,
    on,
    name,
    code: value === undefined || value === PLAIN_CODE[on]
      ? undefined
      : { vocabulary: "gambit", value },
    extras: further.length > 0
      ? [extra("furtherCodes", further, { incidental: !further.some(Boolean) })]
      : undefined,
  };
  return on === "node"
    ? [{ ...common, dimension: 0, members: toMembers(entries.slice()) }]
    : facesByDimension(mesh, entries).map((faces) => ({ ...common, ...faces }));
}

/** Sets that share a name share a field. */
function fieldsOf(sets: readonly BoundarySet[]): Field[] {
  const alike = new Map<string, BoundarySet[]>();
  for (const set of sets.filter(({ width }) => width > 0)) {
    const key = `${set.on} ${set.width} ${set.name}`;
    addToList(alike, key, set);
  }
  return [...alike.values()].map((same) => {
    const { on, width: components } = same[0];
    const entries = Int32Array.from(same.flatMap((set) => [...set.entries]));
    const rows = Float64Array.from(same.flatMap((set) => [...set.values]));
    return steadyField(
      { name: valuesName(same[0]), on, components },
      valuesAt(entries, rows, components),
    );
  });
}
