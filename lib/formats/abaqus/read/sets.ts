/** Finds the members of sets, which may list ids, ranges, other sets, and those of instances. */

import { quoted } from "../../../io/wording.ts";
import { NO_MEMBERS, sizeOf, toMembers, unionOf } from "../../../mesh/members.ts";
import type { Members } from "../../../mesh/model.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { shifted, shiftedMembers } from "../../../ops/core/placed.ts";
import { nodeFinder } from "../cell_sets.ts";
import { REMARKS } from "../layout.ts";
import type { Assembly, Body } from "./assembly.ts";
import type { Listing, SetStatement } from "./definition.ts";
import { keyOf, type Keyword, parameterOf, withoutQuotes } from "./keywords.ts";
import { idIn } from "./numbers.ts";

type Place = SetStatement["on"];

/** What a statement costs in memory, about, besides its members. */
export const STATEMENT_BYTES = 256;

export class NamedSet {
  /** Abaqus/CAE made it for its own use. */
  isInternal = true;
  /** Our writer made it from the mesh. */
  isDerived = true;
  buildsSurface = false;
  /** It has entries, though they may all be elements that were passed over. */
  hasEntries = false;
  pieces: Members[] = [];

  constructor(readonly name: string, readonly on: Place, readonly body: Body) {}

  get members(): Members {
    if (this.pieces.length !== 1) this.pieces = [unionOf(this.pieces)];
    return this.pieces[0];
  }
}

export class Sets {
  readonly all: NamedSet[] = [];
  /** For each name of a set or a surface, how many of its ids no node or element has. */
  readonly missing: Map<string, number> = new Map();
  readonly #byBody = new Map<Body, Map<string, NamedSet>>();
  #nodesOf: ((cells: Members) => Members) | undefined;

  constructor(readonly assembly: Assembly) {}

  /** The sets that `*NODE` and `*ELEMENT` name come first, so that any other can list them. */
  async addThoseOf(body: Body): Promise<void> {
    const table = new Map<string, NamedSet>();
    this.#byBody.set(body, table);
    const statements = body.definitions.flatMap(({ sets }) => sets);
    const rank = ({ listing, on }: SetStatement): number => !listing ? 0 : on === "cell" ? 1 : 2;
    for (const statement of statements.sort((a, b) => rank(a) - rank(b))) {
      const { keyword, on, name, listing } = statement;
      this.assembly.grow(STATEMENT_BYTES);
      const members = listing
        ? await this.#listed(body, statement, listing)
        : definedMembers(body, statement);
      const key = `${on} ${keyOf(name)}`;
      const set = table.get(key) ?? new NamedSet(withoutQuotes(name), on, body);
      if (!table.has(key)) this.all.push(set);
      table.set(key, set);
      set.pieces.push(members);
      set.isInternal &&= parameterOf(keyword, "INTERNAL") !== undefined;
      set.isDerived &&= keyword.remarks.includes(REMARKS.derived);
      set.hasEntries ||= !listing || listing.ids.length + listing.ranges.length > 0 ||
        listing.names.size > 0;
    }
  }

  /** `owner` is the set or the surface that has the listing. */
  async membersOf(
    body: Body,
    on: Place,
    listing: Listing,
    owner: { readonly keyword: Keyword; readonly name: string },
  ): Promise<Members> {
    const { keyword } = owner;
    const home = await this.#homeOf(body, keyword);
    const numbering = this.#numberingOf(home, on);
    const found = new IntList(listing.ids.length + 1);
    const add = (holder: Body, id: number): void => {
      const index = holder.mesh[on].indexOf(id);
      if (index >= 0) found.push(holder[on].start + index);
      else if (id !== 0 && (on === "node" || holder.mesh.shapeless.find(id) < 0)) {
        this.missing.set(owner.name, (this.missing.get(owner.name) ?? 0) + 1);
      }
    };
    this.assembly.grow(4 * listing.ids.length);
    for (const id of listing.ids.toArray()) add(numbering, id);
    const pieces: Members[] = [];
    for (let at = 0; at < listing.ranges.length; at += 3) {
      pieces.push(this.#range(numbering, on, listing.ranges.slice(at, at + 3)));
    }
    for (const name of listing.names) {
      const target = this.#lookUp(home, on, keyOf(name));
      if (target instanceof NamedSet) {
        target.buildsSurface ||= keyword.name === "SURFACE";
        if (target.pieces.length > 1) this.#count(target.pieces);
        pieces.push(target.members);
      } else if (target) add(target.body, target.id);
      // A surface with no element set covers the whole model.
      else if (name === "") pieces.push(on === "cell" ? this.#cellsOf(home) : NO_MEMBERS);
      else {
        const noun = on === "node" ? "node" : "element";
        throw await keyword.error(
          `${quoted(owner.name)} lists ${
            quoted(name)
          }, which is no number and no earlier ${noun} set`,
        );
      }
    }
    this.#count(pieces);
    return unionOf([toMembers(found.toArray()), ...pieces]);
  }

  #count(pieces: readonly Members[]): void {
    this.assembly.grow(pieces.reduce((sum, piece) => sum + 16 + 4 * sizeOf(piece), 0));
  }

  #cellsOf(body: Body): Members {
    return body === this.assembly.model ? { start: 0, end: body.cell.end } : body.cell;
  }

  async #listed(body: Body, statement: SetStatement, listing: Listing): Promise<Members> {
    const { keyword, on } = statement;
    const members = await this.membersOf(body, on, listing, statement);
    const elset = on === "node" ? parameterOf(keyword, "ELSET") : undefined;
    if (!elset) return members;
    const entries = { ids: new IntList(1), ranges: [], names: new Set([elset]) };
    const cells = await this.membersOf(body, "cell", entries, statement);
    return unionOf([members, (this.#nodesOf ??= nodeFinder(this.assembly.mesh))(cells)]);
  }

  async #homeOf(body: Body, keyword: Keyword): Promise<Body> {
    const name = parameterOf(keyword, "INSTANCE");
    const home = name ? this.assembly.instances.get(keyOf(name)) : body;
    if (home) return home;
    throw await keyword.error(`no *INSTANCE has the name ${quoted(name ?? "")}`);
  }

  /** CalculiX ignores parts, so its decks name what the only one has as if it were the model's. */
  get #onlyInstance(): Body | undefined {
    const { instances } = this.assembly;
    return instances.size === 1 ? instances.values().next().value : undefined;
  }

  #numberingOf(body: Body, on: Place): Body {
    const hasOwn = sizeOf(body[on]) > 0 || body.definitions[0].shapeless.length > 0;
    return body === this.assembly.model && !hasOwn ? this.#onlyInstance ?? body : body;
  }

  #lookUp(body: Body, on: Place, key: string): NamedSet | { body: Body; id: number } | undefined {
    const setIn = (holder: Body | undefined, name: string): NamedSet | undefined =>
      holder && this.#byBody.get(holder)?.get(`${on} ${name}`);
    const own = setIn(body, key);
    if (own) return own;
    // The name of the assembly may stand before that of the instance.
    const words = key.split(".");
    for (let i = 0; i < Math.min(2, words.length - 1); i++) {
      const [holder, rest] = [this.assembly.instances.get(words[i]), words.slice(i + 1).join(".")];
      const id = idIn(rest);
      if (holder) return id === undefined ? setIn(holder, rest) : { body: holder, id };
    }
    return setIn(this.#onlyInstance, key);
  }

  /** A range may pass over ids that nothing has. */
  #range(body: Body, on: Place, [first, last, step]: readonly number[]): Members {
    const [lookup, { start }] = [body.mesh[on], body[on]];
    const { ids, count } = lookup;
    if (!ids && step === 1) {
      const [from, to] = [Math.max(first, 1) - 1, Math.min(last, count)];
      return from < to ? { start: start + from, end: start + to } : NO_MEMBERS;
    }
    const found = new IntList();
    const length = (last - first) / step + 1;
    this.assembly.grow(Math.min(length, count));
    if (length <= count) {
      for (let id = first; id <= last; id += step) {
        if (lookup.indexOf(id) >= 0) found.push(start + lookup.indexOf(id));
      }
    } else {
      for (let index = 0; index < count; index++) {
        const id = ids ? ids[index] : index + 1;
        if (id >= first && id <= last && (id - first) % step === 0) found.push(start + index);
      }
    }
    return toMembers(found.toArray());
  }
}

function definedMembers({ mesh, node, cell }: Body, { on, defined }: SetStatement): Members {
  if (!defined || sizeOf(defined) === 0) return NO_MEMBERS;
  const { start, end, run } = defined;
  if (on === "cell") {
    return shiftedMembers({ start, end }, cell.start + (run && mesh.runs.get(run)?.start || 0));
  }
  return mesh.nodeOfRow
    ? toMembers(shifted(mesh.nodeOfRow.slice(start, end), node.start))
    : shiftedMembers({ start, end }, node.start);
}
