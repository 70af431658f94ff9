/** One step of a mesh as the named arrays that every kind of VTK file stores. */

import { inventedName } from "../../../codec/names.ts";
import { cellCount, nodeCount, topDimension } from "../../../mesh/blocks.ts";
import { freshName } from "../../../mesh/groups.ts";
import { forEachMember } from "../../../mesh/members.ts";
import type { CellBlock, Grid, Group, Mesh, ScratchBuffer } from "../../../mesh/model.ts";
import { integerType } from "../integer_type.ts";
import {
  type ArrayPair,
  type ColumnEntry,
  type FieldEntry,
  GHOST_ARRAY,
  GHOST_BITS,
  type Manifest,
  MANIFEST_ARRAY,
  manifestBytes,
  TIME_ARRAY,
} from "../manifest.ts";
import type { Style } from "../settings.ts";
import { tablesOf } from "../table.ts";
import { wedgeSigns } from "../wedges.ts";
import { type OutArray, wholeArray } from "./arrays.ts";
import { fieldArray, fieldEntry } from "./field_array.ts";
import { type GroupColumn, groupColumn } from "./group_column.ts";

type Place = "node" | "cell" | "global";

export interface Content {
  readonly xyz: Float64Array;
  readonly blocks: readonly CellBlock[];
  /** For a .vts file, which has no `blocks`: the number of nodes along i, j and k. */
  readonly gridSize?: Grid["size"];
  readonly arrays: Readonly<Record<Place, readonly OutArray[]>>;
}

const COLUMN_NAMES: Readonly<Record<Group["role"], string>> = {
  part: "group",
  entity: "entity",
  mark: "mark",
};

/** What the steps of a series share, so that its memory does not grow with their number. */
export class Shared {
  readonly scratch: ScratchBuffer = {};
  #groups: readonly Group[] | undefined;
  readonly #columns = new Map<string, GroupColumn>();

  /** The column of that name, which is made again only when the mesh has other groups. */
  column({ groups: all }: Mesh, name: string, groups: readonly Group[], size: number): GroupColumn {
    if (all !== this.#groups) this.#columns.clear();
    this.#groups = all;
    const known = this.#columns.get(name);
    const column = known?.array.length === size ? known : groupColumn(name, groups, size);
    this.#columns.set(name, column);
    return column;
  }
}

/** Collects the arrays of each place under names that do not repeat. */
export class ContentBuilder {
  readonly #mesh: Mesh;
  readonly #rows: Readonly<Record<Place, number>>;
  readonly #arrays: Record<Place, OutArray[]> = { node: [], cell: [], global: [] };
  readonly #taken: Record<Place, Set<string>>;
  #manifest: Manifest = {};

  private constructor(mesh: Mesh, readonly style: Style) {
    this.#mesh = mesh;
    this.#rows = { node: nodeCount(mesh), cell: cellCount(mesh), global: 1 };
    this.#taken = { node: new Set(), cell: new Set(), global: new Set([MANIFEST_ARRAY]) };
  }

  /** `time` is that of the step. Fields come first, so that they keep their names. */
  static async of(
    mesh: Mesh,
    time: number | undefined,
    style: Style,
    shared: Shared = new Shared(),
  ): Promise<ContentBuilder> {
    const builder = new ContentBuilder(mesh, style);
    if (time !== undefined) {
      builder.#add("global", wholeArray(TIME_ARRAY, "Float64", Float64Array.of(time)));
    }
    // Nothing else may pass for the time.
    builder.#taken.global.add(TIME_ARRAY);
    const groups = builder.#addGhosts();
    const fields = await builder.#addFields(time, shared.scratch);
    for (const { name, components, integer, data } of tablesOf(mesh.extras)) {
      const type = integer ? integerType(data) : "Float64";
      builder.#add("global", wholeArray(name, type, data, components));
    }
    const columns = builder.#addGroups(groups, shared);
    const signs = [...wedgeSigns(mesh.nodes.xyz, mesh.blocks).values()];
    builder.#manifest = {
      dimension: mesh.dimension === 2 ? 2 : undefined,
      wedges: signs.some(({ positive, negative }) => negative || !positive)
        ? style.wedges
        : undefined,
      columns,
      labels: builder.#addLabels(columns),
      fields,
      ids: builder.#addIds(),
    };
    return builder;
  }

  /** Reserves the names of the arrays that tie the blocks of a .vtm to the whole. */
  reserveOrigins(): Required<ArrayPair> {
    const origins = {
      node: this.#claim("node", "node_index"),
      cell: this.#claim("cell", "cell_index"),
    };
    this.#manifest = { ...this.#manifest, origins };
    return origins;
  }

  finish(): Content {
    const bytes = manifestBytes(this.#manifest);
    const manifest = bytes ? [wholeArray(MANIFEST_ARRAY, "UInt8", new Int32Array(bytes))] : [];
    const arrays = { ...this.#arrays, global: [...this.#arrays.global, ...manifest] };
    return { xyz: this.#mesh.nodes.xyz, blocks: this.#mesh.blocks, arrays };
  }

  #claim(place: Place, wanted: string): string {
    const name = freshName(this.style.arrayName(wanted), this.#taken[place]);
    this.#taken[place].add(name);
    return name;
  }

  #add(place: Place, array: OutArray): OutArray {
    const named = { ...array, name: this.#claim(place, array.name) };
    this.#arrays[place].push(named);
    return named;
  }

  async #addFields(time: number | undefined, scratch: ScratchBuffer): Promise<FieldEntry[]> {
    const entries: FieldEntry[] = [];
    for (const field of this.#mesh.fields) {
      const place = field.on as Place;
      const array = this.#add(place, await fieldArray(field, this.#rows[place], scratch));
      const entry = fieldEntry(field, array, time);
      if (entry) entries.push(entry);
    }
    return entries;
  }

  /** Writes the marks that VTK itself knows, and returns the other groups. */
  #addGhosts(): Group[] {
    const bitOf = ({ role, on, name }: Group): number =>
      role === "mark" && (name === "ghost" || name === "blanked") ? GHOST_BITS[on][name] : 0;
    for (const on of ["node", "cell"] as const) {
      const marks = this.#mesh.groups.filter((group) => group.on === on && bitOf(group));
      if (marks.length === 0) continue;
      const flags = new Int32Array(this.#rows[on]);
      for (const mark of marks) forEachMember(mark.members, (i) => flags[i] |= bitOf(mark));
      this.#add(on, wholeArray(GHOST_ARRAY, "UInt8", flags));
    }
    return this.#mesh.groups.filter((group) => !bitOf(group));
  }

  #addGroups(all: readonly Group[], shared: Shared): ColumnEntry[] {
    const entries: ColumnEntry[] = [];
    for (const on of ["cell", "node"] as const) {
      for (const role of ["part", "entity", "mark"] as const) {
        const groups = all.filter((group) => group.on === on && group.role === role);
        if (groups.length === 0) continue;
        const wanted = `${on === "node" ? "node_" : ""}${COLUMN_NAMES[role]}`;
        const { array, values } = shared.column(this.#mesh, wanted, groups, this.#rows[on]);
        entries.push({
          array: this.#add(on, array).name,
          role,
          on,
          groups: groups.map(({ dimension, name, tag }, i) => (
            { dimension, name, tag, values: values[i] }
          )),
        });
      }
    }
    return entries;
  }

  /** An array named after each part, with a row of number and dimension for each of its numbers. */
  #addLabels(columns: readonly ColumnEntry[]): string[] {
    const top = topDimension(this.#mesh);
    const rows = new Map<string, number[]>();
    for (const { role, on, groups } of columns.filter(({ role }) => role === "part")) {
      for (const { values, ...group } of groups.filter(({ values }) => values.length > 0)) {
        const name = group.name ?? inventedName({ ...group, role, on } as Group, top);
        const list = rows.get(name) ?? [];
        rows.set(name, list);
        for (const value of values) list.push(value, on === "node" ? -1 : group.dimension);
      }
    }
    return Array.from(
      rows,
      ([name, list]) =>
        this.#add("global", wholeArray(name, "Int32", Int32Array.from(list), 2)).name,
    );
  }

  #addIds(): ArrayPair {
    const { nodes, blocks } = this.#mesh;
    const add = (on: "node" | "cell", lists: readonly (Int32Array | Float64Array)[]): string =>
      this.#add(on, {
        name: `${on}_id`,
        type: lists.every((ids) => integerType(ids) === "Int32") ? "Int32" : "Int64",
        components: 1,
        length: this.#rows[on],
        chunks: () => lists,
      }).name;
    const cellIds = blocks.flatMap(({ ids }) => ids ? [ids] : []);
    return {
      node: nodes.ids && add("node", [nodes.ids]),
      cell: cellIds.length > 0 ? add("cell", cellIds) : undefined,
    };
  }
}
