/** Turns the elements and labels of surfaces into faces. */

import type { PassedOver } from "../../../codec/kit/passed_over.ts";
import { SideCollector } from "../../../codec/kit/side_sets.ts";
import { quoted } from "../../../io/wording.ts";
import { blockFinder } from "../../../mesh/blocks.ts";
import { forEachMember, lowerBound, toMembers, unionOf } from "../../../mesh/members.ts";
import type { Members } from "../../../mesh/model.ts";
import { findOuterSides, type Sides } from "../../../mesh/topology/outer_sides.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import type { ElementType } from "../elements.ts";
import { NODE_SURFACE } from "../layout.ts";
import type { Body } from "./assembly.ts";
import type { SurfaceStatement } from "./definition.ts";
import { keyOf, withoutQuotes } from "./keywords.ts";
import { type Sets, STATEMENT_BYTES } from "./sets.ts";

export class Surface {
  /** The numbers that the side collector gave its faces. */
  readonly pairs: IntList = new IntList(4);
  /** Nodes, and the shells and beams that are in it themselves, by label. */
  readonly whole: Map<string, Members[]> = new Map();

  constructor(readonly name: string, readonly body: Body) {}

  add(label: string, members: Members): void {
    if (!this.whole.has(label)) this.whole.set(label, []);
    this.whole.get(label)?.push(members);
  }

  membersWith(label: string): Members {
    return unionOf(this.whole.get(label) ?? []);
  }
}

/** A side of the cell; the cell itself, with the label for that; its free sides; or none of ours. */
type Meaning = number | { readonly label: string } | "free" | "other" | undefined;

/** CalculiX numbers a shell's two sides and then its edges, and has `SP` and `SN` for planes. */
function meaningOf(label: string, { family, sides }: ElementType): Meaning {
  const number = /^[SE]\d$/.test(label) ? Number(label[1]) : undefined;
  const side = (position: number): Meaning => sides[position] >= 0 ? sides[position] : undefined;
  if (label === "INTERIOR" || label.startsWith("END")) return "other";
  if (family === "solid") return label === "" ? "free" : side((number ?? 0) - 1);
  if (label === "SPOS" || label === "SNEG") return { label };
  if (family === "line") return label === "" ? { label } : "other";
  if (label === "EDGE") return "free";
  if (family === "plane") {
    if (number === undefined) return label === "" ? "free" : { label };
    return number > 4 ? { label } : side(number - 1);
  }
  if (number === undefined) return label === "" ? { label } : undefined;
  if (label[0] === "E") return side(number - 1);
  return number > 2
    ? side(number - 3)
    : number > 0
    ? { label: ["SNEG", "SPOS"][number - 1] }
    : undefined;
}

export class Surfaces {
  readonly all: Surface[] = [];
  readonly sides: SideCollector = new SideCollector();
  readonly #blockOf: ReturnType<typeof blockFinder>;
  readonly #outer = new Map<number, Sides>();

  constructor(readonly sets: Sets, readonly passed: PassedOver) {
    this.#blockOf = blockFinder(sets.assembly.mesh);
  }

  /** To CalculiX, a repeated name adds to the surface. */
  async addThoseOf(body: Body): Promise<void> {
    const byName = new Map<string, Surface>();
    for (const statement of body.definitions.flatMap(({ surfaces }) => surfaces)) {
      this.sets.assembly.grow(STATEMENT_BYTES);
      const key = keyOf(statement.name);
      const surface = byName.get(key) ?? new Surface(withoutQuotes(statement.name), body);
      if (!byName.has(key)) this.all.push(surface);
      byName.set(key, surface);
      for (const [label, listing] of statement.byLabel) {
        const on = label === NODE_SURFACE ? "node" : "cell";
        const members = await this.sets.membersOf(body, on, listing, statement);
        if (on === "node") surface.add(label, members);
        else await this.#addFaces(surface, statement, label, members);
      }
    }
  }

  async #addFaces(
    surface: Surface,
    { keyword, name }: SurfaceStatement,
    label: string,
    cells: Members,
  ): Promise<void> {
    const { types } = this.sets.assembly;
    const whole = new Map<string, IntList>();
    let type: ElementType | undefined, meaning: Meaning, misfit: ElementType | undefined;
    forEachMember(cells, (cell) => {
      const own = types.get(this.#blockOf(cell).block) as ElementType;
      if (own !== type) meaning = meaningOf(label, type = own);
      if (typeof meaning === "number") surface.pairs.push(this.sides.add(cell, meaning));
      else if (meaning === "free") {
        this.#addFreeSides(surface, cell, own.family === "solid" ? 3 : 2);
      } else if (meaning === "other") this.passed.add(`faces ${label} of ${own.code} in surfaces`);
      else if (!meaning) misfit ??= own;
      else {
        if (!whole.has(meaning.label)) whole.set(meaning.label, new IntList());
        whole.get(meaning.label)?.push(cell);
      }
    });
    if (misfit) {
      throw await keyword.error(
        `${quoted(name)} has the face ${label}, which ${misfit.code} lacks`,
      );
    }
    for (const [side, list] of whole) surface.add(side, toMembers(list.toArray()));
  }

  #addFreeSides({ pairs }: Surface, cell: number, dimension: number): void {
    const outer = this.#outer.get(dimension) ??
      findOuterSides(this.sets.assembly.mesh, dimension, "all");
    this.#outer.set(dimension, outer);
    for (let i = lowerBound(outer.cells, cell); outer.cells[i] === cell; i++) {
      pairs.push(this.sides.add(cell, outer.sides[i]));
    }
  }
}
