// The second half of the law of fit: whatever no loss speaks of is as it was. A loss of cells, nodes
// or precision excuses no change to the groups and fields of the nodes and cells that survive.
import type { Field, Group, Mesh } from "../../mod.ts";
import { isMeaningful } from "../../lib/codec/boundary_codes.ts";
import { allTimes, coverage, meshAtTime } from "../../lib/mesh/fields.ts";
import { listMembers, sameMembers } from "../../lib/mesh/members.ts";
import { assert } from "./assert.ts";
import { cellsOf } from "./builder.ts";
import { canonical } from "./canonical.ts";
import { isNear, matchPlaces, type Places } from "./survivors.ts";

type Entries = readonly { code: string; count: number }[];

/** Six significant digits, which is the least that any format keeps. */
const ROUNDING = 1e-5;
/** Each of these losses excuses one thing. Any other of groups or fields excuses all of them. */
const NARROW_LOSSES = [
  ...["entities", "marks", "renamed", "overlap", "codes", "dropped"].map((c) => `groups.${c}`),
  ...["dropped", "renamed", "split", "tensor", "averaged"].map((c) => `fields.${c}`),
];

class Comparison {
  readonly before: Places;
  readonly after: Places;
  readonly tolerance: number;
  readonly #survivors: Set<string | undefined>;

  constructor(
    readonly mesh: Mesh,
    readonly fitted: Mesh,
    readonly report: { losses: Entries; notes: Entries },
    matched?: { before: Places; after: Places },
  ) {
    const tolerance = this.tolerance = this.lost("precision.") ? ROUNDING : 0;
    const places = matched ?? matchPlaces(mesh, fitted, {
      tolerance,
      split: this.lost("cells.split"),
      extruded: this.lost("cells.extruded"),
    });
    [this.before, this.after] = [places.before, places.after];
    this.#survivors = new Set([...this.after.node, ...this.after.cell].filter((name) => name));
  }

  lost(...prefixes: string[]) {
    return this.report.losses.some(({ code }) => prefixes.some((one) => code.startsWith(one)));
  }

  lostAll(prefix: "groups." | "fields.") {
    return this.report.losses.some(({ code }) =>
      code.startsWith(prefix) && !NARROW_LOSSES.includes(code)
    );
  }

  noted(prefix: string) {
    return this.report.notes.some(({ code }) => code.startsWith(prefix));
  }

  survives = (name: string | undefined) => this.#survivors.has(name);
}

export async function assertNothingElseLost(
  mesh: Mesh,
  fitted: Mesh,
  report: Comparison["report"],
) {
  const whole = new Comparison(mesh, fitted, report);
  await assertUnchanged(whole);
  const times = allTimes(mesh);
  const moves = Boolean(mesh.motion ?? mesh.frames ?? fitted.motion ?? fitted.frames);
  const kept = whole.lost("times.") || times.length === 0 ? [times[0] ?? 0] : times;
  for (const time of kept) {
    const [before, after] = [await meshAtTime(mesh, time), await meshAtTime(fitted, time)];
    const now = new Comparison(before, after, report, moves ? undefined : whole);
    if (moves || time === kept[0]) {
      assertPlaces(now);
      assertGroups(now);
      assertIdsAndLinks(now);
    }
    await assertValues(now);
    await assertParticles(now);
  }
}

export function assertAmong<T>(wanted: readonly T[], found: readonly T[], what: string) {
  const present = new Set(found);
  assert.deepEqual(
    wanted.filter((item) => !present.has(item)),
    [],
    `${what} went with no loss reported`,
  );
}

/** Where all cells survive whole, so do their types and directions, and the forms of fields. */
async function assertUnchanged(it: Comparison) {
  if (it.lost("cells.", "nodes.", "precision.")) return;
  const options = { undirected: it.noted("cells.turned") };
  const [before, after] = [await canonical(it.mesh, options), await canonical(it.fitted, options)];
  assertAmong(before.cells, after.cells, "cells");
  if (!it.lost("fields.", "times.") && !it.noted("fields.")) {
    assert.deepEqual(after.fields, before.fields);
  }
}

function assertPlaces(it: Comparison) {
  if (!it.lost("cells.", "nodes.")) assertAmong(it.before.node, it.after.node, "nodes");
  const takesCells = ({ code }: Entries[number]) =>
    code.startsWith("cells.") && code !== "cells.linearized" && code !== "cells.split";
  if (!it.report.losses.some(takesCells)) assertAmong(it.before.cell, it.after.cell, "cells");
}

function assertGroups(it: Comparison) {
  if (it.lostAll("groups.")) return;
  const membersOf = ({ on, members }: Group, places: Places) =>
    new Set(Array.from(listMembers(members), (i) => places[on][i]).filter(it.survives));
  const codeOf = ({ code }: Group) =>
    isMeaningful(code) ? `${code.vocabulary} ${code.value}` : undefined;

  for (const group of it.mesh.groups.filter((one) => !mayGo(one, it))) {
    const members = membersOf(group, it.before);
    // Of overlapping parts, any one may get the cells that they have in common.
    const rivals = it.mesh.groups.filter((other) =>
      it.lost("groups.overlap") && other !== group && other.role === group.role
    );
    const own = rivals.reduce(
      (rest, other) => rest.difference(membersOf(other, it.before)),
      members,
    );
    if (own.size === 0 && it.lost("cells.", "nodes.", "groups.overlap")) continue;
    const hasMembers = (found: typeof members) =>
      found.isSubsetOf(members) && own.isSubsetOf(found);
    const isKept = it.fitted.groups.some((other) =>
      other.role === group.role && other.on === group.on &&
      hasMembers(membersOf(other, it.after)) &&
      ([undefined, other.name].includes(group.name) || it.lost("groups.renamed")) &&
      ([undefined, other.tag].includes(group.tag) || it.noted("groups.numbered") ||
        other.name?.endsWith(String(group.tag))) &&
      ([undefined, codeOf(other)].includes(codeOf(group)) || it.noted("groups.translated") ||
        it.lost("groups.codes"))
    );
    assert.ok(isKept, `a group changed with no loss reported: ${JSON.stringify(group)}`);
  }
}

function mayGo({ role, name, tag, members }: Group, it: Comparison) {
  const isNamed = name !== undefined && it.fitted.groups.some((other) => other.name === name);
  if (it.lost("groups.dropped") && !isNamed) return true;
  if (role !== "entity") return role === "mark" && it.lost("groups.marks");
  return it.lost("groups.entities") || it.noted("groups.entities") ||
    it.mesh.groups.some((part) =>
      part.role === "part" && part.tag === tag && sameMembers(part.members, members)
    );
}

function assertIdsAndLinks(it: Comparison) {
  const nodeIds = ({ nodes: { ids } }: Mesh, { node }: Places) =>
    node.flatMap((name, i) => it.survives(name) ? `${name} #${ids?.[i] ?? i + 1}` : []);
  // The id of a cell that was split goes with it.
  const isWhole = (name?: string) =>
    it.survives(name) && it.after.cell.indexOf(name) === it.after.cell.lastIndexOf(name);
  const cellIds = (mesh: Mesh, { cell }: Places) =>
    cellsOf(mesh).flatMap(({ block: { ids }, index }, i) =>
      isWhole(cell[i]) && (ids || mesh === it.fitted) ? `${cell[i]} #${ids?.[index] ?? i + 1}` : []
    );
  const links = (mesh: Mesh, { node }: Places) =>
    mesh.links.flatMap(({ nodes, masters }) =>
      Array.from(nodes, (image, i) => [node[image], node[masters[i]]])
    ).filter((pair) => pair.every(it.survives)).map(String).sort();

  if (it.mesh.nodes.ids && !it.lost("ids.nodes")) {
    assertAmong(nodeIds(it.mesh, it.before), nodeIds(it.fitted, it.after), "node ids");
  }
  if (!it.lost("ids.cells")) {
    assertAmong(cellIds(it.mesh, it.before), cellIds(it.fitted, it.after), "cell ids");
  }
  if (!it.lost("links.")) assert.deepEqual(links(it.fitted, it.after), links(it.mesh, it.before));
}

/** The defined rows of a field's first step, each with the name of its place. */
async function rowsOf(field: Field, mesh: Mesh, places: Places, it: Comparison) {
  const { on, components } = field;
  const values = await field.load(0);
  const cells = on === "cell-node" ? cellsOf(mesh) : [];
  const covered = coverage(values, cells.length || values.data.length / components);
  const names = [...listMembers(covered)].flatMap((i) =>
    on === "cell-node"
      ? cells[i].nodes.map((node) => [places.cell[i], places.node[node]])
      : [on === "node" || on === "cell" ? [places[on][i]] : []]
  );
  return names.map((parts, row) => ({
    field,
    survives: parts.every(it.survives),
    place: parts.join(" at ") || `${on} ${row}`,
    row: [...values.data.subarray(row * components, (row + 1) * components)],
  })).filter(({ survives, row }) => survives && !row.every(Number.isNaN));
}

async function assertValues(it: Comparison) {
  if (it.lostAll("fields.")) return;
  const rows = [];
  for (const field of it.fitted.fields) rows.push(...await rowsOf(field, it.fitted, it.after, it));
  const found = Map.groupBy(rows, ({ place }) => place);
  const near = (a: number) => (b: number) => Object.is(a, b) || isNear(a, b, it.tolerance);

  for (const field of it.mesh.fields.filter(({ on }) => on !== "group")) {
    const isNamed = it.fitted.fields.some(({ name }) => name === field.name);
    if (it.lost("fields.dropped") && !isNamed) continue;
    if (field.on === "cell-node" && it.lost("fields.averaged")) continue;
    if (field.on === "particle" && !it.fitted.particles) continue;
    for (const { place, row } of await rowsOf(field, it.mesh, it.before, it)) {
      const there = found.get(place) ?? [];
      // Where fields were split, padded or rewritten, any of them may hold the value.
      const isKept = it.noted("fields.") || it.lost("fields.split", "fields.tensor")
        ? row.every((value) => there.some((other) => other.row.some(near(value))))
        : there.some((other) =>
          (other.field.name === field.name || it.lost("fields.renamed")) &&
          row.every((value, c) => near(value)(other.row[c]))
        );
      // A linearized or split cell has fewer nodes than it had.
      const hasPlace = field.on !== "cell-node" || there.length > 0 || !it.lost("cells.");
      assert.ok(isKept || !hasPlace, `${field.name} at ${place} changed with no loss reported`);
    }
  }
}

async function assertParticles(it: Comparison) {
  if (!it.mesh.particles || it.lost("nodes.particles")) return;
  const [before, after] = [await it.mesh.particles.load(0), await it.fitted.particles?.load(0)];
  assert.ok(
    after?.xyz.length === before.xyz.length &&
      before.xyz.every((value, i) => isNear(value, after.xyz[i], it.tolerance)),
    "particles changed with no loss reported",
  );
}
