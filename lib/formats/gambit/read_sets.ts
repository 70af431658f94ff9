/** The sections of boundary sets. A (cell, face) pair becomes a face cell. */

import type { ReadContext } from "../../codec/format.ts";
import type { IdLookup } from "../../codec/kit/nodes.ts";
import { facesByDimension, SideCollector } from "../../codec/kit/side_sets.ts";
import { BadValue } from "../../io/errors.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { counted, quoted } from "../../io/wording.ts";
import { blockFinder, isFixed } from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { steadyField, valuesAt } from "../../mesh/fields.ts";
import { toMembers } from "../../mesh/members.ts";
import type { CellType, Field, Group, Mesh } from "../../mesh/model.ts";
import { addToList } from "../../mesh/util/list_map.ts";
import { linearElement } from "./elements.ts";
import { extra, PLAIN_CODE, valuesName } from "./extras.ts";
import { expectEnd } from "./sections.ts";
import { ENTRY_SIZE, readSetHeading } from "./set_heading.ts";

interface BoundarySet {
  readonly name?: string;
  readonly on: Group["on"];
  readonly codes: readonly number[];
  /** Nodes, or numbers of pairs in the order of their first mention. */
  readonly entries: Int32Array;
  readonly width: number;
  readonly values: Float64Array;
}

export class BoundarySets {
  readonly #sets: BoundarySet[] = [];
  readonly #pairs = new SideCollector();

  constructor(readonly mesh: Mesh, readonly nodes: IdLookup, readonly elements: IdLookup) {}

  get count(): number {
    return this.#sets.length;
  }

  async read(scanner: Scanner, { unread }: ReadContext): Promise<void> {
    const { name, on, count, width, codes, parameter } = await readSetHeading(scanner);
    if (parameter !== undefined) {
      unread(
        `the set ${quoted(name)} of ${scanner.window.source.name} has the parameter ${parameter} ` +
          "in the place of its data type, which was passed over",
      );
    }
    const what = `entries of the set ${quoted(name)}`;
    const lead = ENTRY_SIZE[on];
    await scanner.checkCount(width, "r", "a set's values");
    const layout = "i".repeat(lead) + "r".repeat(width);
    await scanner.checkCount(count, layout, what);

    const entries = new Int32Array(count);
    const values = new Float64Array(count * (layout.length - lead));
    const pairOf = this.#pairFinder();
    await scanner.rows(count, layout, what, (batch, rows, first) => {
      for (let row = first, at = 0; row < first + rows; row++, at += layout.length) {
        entries[row] = on === "node" ? this.nodes.find(batch[at], at) : pairOf(batch, at);
        for (let k = 0; k < width; k++) values[row * width + k] = batch[at + lead + k];
      }
    });
    await expectEnd(
      scanner,
      `the ${counted(count, "entry", "entries")} that the set ${quoted(name)} announces`,
    );
    this.#sets.push({ name: name || undefined, on, codes, entries, width, values });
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
    const sidesOf = new Map(
      this.mesh.blocks.filter(isFixed).map((
        { type },
      ) => [type as CellType, linearElement(cellInfo(type).shape).sides]),
    );
    return (row, at) => {
      const cell = this.elements.find(row[at], at);
      const sides = sidesOf.get(blockOf(cell).block.type) ?? [];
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
