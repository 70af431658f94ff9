import { MeshpipeError } from "../../io/errors.ts";
import { counted, quoted } from "../../io/wording.ts";
import { cellCount, nodeCount, placedBlocks, topDimension, usedNodes } from "../../mesh/blocks.ts";
import { fillsSpace } from "../../mesh/geometry/orientation.ts";
import { forEachMember, indicesWhere, maskOf, sizeOf } from "../../mesh/members.ts";
import type { Dimension, Group, Mesh } from "../../mesh/model.ts";
import { sidesAsCells } from "../../mesh/topology/outer_sides.ts";
import { withPart } from "../add_group.ts";
import { chooseFields } from "../choose_data.ts";
import { checkChoices, type GroupChoice, groupMatcher } from "../core/choose_groups.ts";
import { retagFields, valuedParts } from "../core/group_fields.ts";
import { appendCells, dropUnusedNodes, onEachFrame, remap } from "../core/remap.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { dropOrphanedSides } from "./baffles.ts";
import { Contact, contactsOf, exposedSides } from "./contacts.ts";

/** The options of `filter`. */
export interface FilterOptions {
  /**
   * In a dimension where this chooses groups, only their cells stay. Higher dimensions go, and
   * lower ones where it chooses none keep what lies on a kept cell.
   */
  readonly keep?: GroupChoice | readonly GroupChoice[];
  /** Every cell of these groups goes, and so does what lay on those cells alone. */
  readonly drop?: GroupChoice | readonly GroupChoice[];
  /** Of what is left, only cells of these dimensions stay. */
  readonly dimension?: Dimension | readonly Dimension[];
  /** The names or `*` patterns of the only fields to keep. */
  readonly fields?: string | readonly string[];
  /** The group for the faces that become outer ones, by default `exposed`; `false` adds none. */
  readonly exposed?: string | false;
}

/** `filter`, with `connect` given, so that a mesh in one piece need not load it. */
export function filterWith(
  connect: (mesh: Mesh, reporter: Reporter) => Mesh,
  mesh: Mesh,
  options: FilterOptions,
  reporter: Reporter,
): Mesh {
  const { keep, drop, dimension, fields } = options;
  if (fields !== undefined) {
    mesh = chooseFields(mesh, [fields].flat());
    if ((keep ?? drop ?? dimension) === undefined) return mesh;
  }
  checkChoices(mesh, [keep ?? [], drop ?? []].flat(), reporter);
  const filtered = onEachFrame(
    connect(mesh, reporter),
    (frame, isFirst) => filterFrame(frame, options, isFirst ? reporter : SILENT),
  );
  if (cellCount(filtered) > 0 || (nodeCount(filtered) > 0 && keep !== undefined)) return filtered;
  throw new MeshpipeError(
    "the filter leaves no cells; faces go with the cells that they lie on, unless keep names them",
  );
}

interface Chosen {
  readonly keep: readonly Group[] | undefined;
  readonly drop: readonly Group[];
}

function filterFrame(mesh: Mesh, options: FilterOptions, reporter: Reporter): Mesh {
  const matching = (choices: FilterOptions["keep"]) =>
    [choices ?? []].flat().flatMap(groupMatcher(mesh));
  const chosen: Chosen = {
    keep: options.keep === undefined ? undefined : matching(options.keep),
    drop: matching(options.drop),
  };
  const dimensions: number[] = [options.dimension ?? [0, 1, 2, 3]].flat();
  const { exposed = "exposed" } = options;
  const kept = keptCells(mesh, chosen);
  const faced = exposed !== false && dimensions.includes(topDimension(mesh) - 1)
    ? withExposedFaces(mesh, kept, exposed, reporter)
    : mesh;

  const stays = new Uint8Array(cellCount(faced)).fill(1);
  stays.set(kept);
  for (const other of [0, 1, 2, 3].filter((one) => !dimensions.includes(one))) {
    for (const { start, end } of placedBlocks(faced, other)) stays.fill(0, start, end);
  }
  const [wanted, unwanted] = [new Set(chosen.keep ?? mesh.groups), new Set(chosen.drop)];
  const groups = faced.groups.filter((group) =>
    !unwanted.has(group) && (sizeOf(group.members) > 0 || wanted.has(group))
  );
  const some = stays.includes(0)
    ? remap({ ...faced, groups }, { cells: { from: indicesWhere(stays, 1) } })
    : { ...faced, groups };
  const result = dropUnusedNodes(some, wantedNodes(mesh, chosen));
  noteBrokenLinks(mesh, result, reporter);
  const valued = topDimension(result) === topDimension(mesh) ? valuedParts(result) : [];
  const tags = new Map(valued.map(({ tag }) => [tag, tag]));
  return { ...result, fields: retagFields(result.fields, tags) };
}

/** One byte a cell, settled from the highest dimension down. */
function keptCells(mesh: Mesh, { keep, drop }: Chosen): Uint8Array {
  const ofCells = (groups: readonly Group[]) => groups.filter(({ on }) => on === "cell");
  const mask = (groups: readonly Group[]) =>
    maskOf(ofCells(groups).map(({ members }) => members), cellCount(mesh));
  const [kept, dropped] = [mask(keep ?? []), mask(drop)];
  const settled = new Set<number>(ofCells(keep ?? []).map(({ dimension }) => dimension));
  for (let dimension = 3; dimension >= 0; dimension--) {
    const blocks = placedBlocks(mesh, dimension);
    const contacts = blocks.length > 0 && !settled.has(dimension)
      ? contactsOf(mesh, dimension, kept)
      : undefined;
    for (const { start, end } of blocks) {
      for (let cell = start; cell < end; cell++) {
        if (dropped[cell]) kept[cell] = 0;
        else if (!contacts) continue;
        else if (contacts[cell] === Contact.none ? !keep : contacts[cell] === Contact.kept) {
          kept[cell] = 1;
        }
      }
    }
  }
  if (!settled.has(topDimension(mesh) - 1)) dropOrphanedSides(mesh, kept);
  return kept;
}

function withExposedFaces(mesh: Mesh, kept: Uint8Array, name: string, reporter: Reporter): Mesh {
  const solids = placedBlocks(mesh, topDimension(mesh));
  const has = (value: number) =>
    solids.some(({ start, end }) => kept.subarray(start, end).includes(value));
  if (!has(0) || !has(1) || !fillsSpace(mesh)) return mesh;
  const exposed = exposedSides(mesh, kept);
  const count = exposed.cells.length;
  if (count === 0) return mesh;
  const dimension = topDimension(mesh) - 1 as Dimension;
  const sides = counted(count, dimension === 2 ? "face" : "edge");
  reporter.note(
    "groups.exposed",
    count,
    `the group ${quoted(name)} has the ${sides} that the filter exposed`,
  );
  const members = { start: kept.length, end: kept.length + count };
  const faced = appendCells(mesh, sidesAsCells(mesh, exposed).blocks);
  return withPart(faced, { name, on: "cell", dimension, members });
}

/** The nodes that stay without a cell: those chosen, or else those of parts that never had one. */
function wantedNodes(mesh: Mesh, { keep, drop }: Chosen): Uint8Array | undefined {
  const sets = (keep ?? mesh.groups.filter(({ role }) => role === "part"))
    .filter((group) => group.on === "node" && !drop.includes(group)).map(({ members }) => members);
  if (sets.length === 0) return undefined;
  if (keep) return maskOf(sets, nodeCount(mesh));
  const used = usedNodes(mesh.blocks, nodeCount(mesh));
  const wanted = new Uint8Array(used.length);
  for (const members of sets) forEachMember(members, (node) => wanted[node] = used[node] ^ 1);
  return wanted;
}

function noteBrokenLinks(before: Mesh, after: Mesh, reporter: Reporter): void {
  const pairs = ({ links }: Mesh) => links.reduce((total, { nodes }) => total + nodes.length, 0);
  const count = pairs(before) - pairs(after);
  if (count === 0) return;
  const message = `${counted(count, "periodic pair")} went with the nodes that were left out`;
  reporter.note("links.filtered", count, message);
}
