/** Writes parts as sets and surfaces. */

import { ownersOf } from "../../codec/fit/boundary.ts";
import type { WriteContext } from "../../codec/format.ts";
import { printAscii, printInt, WIDEST_INT } from "../../io/text/print_numbers.ts";
import type { TextWriter } from "../../io/text/writer.ts";
import { listed } from "../../io/wording.ts";
import { placedBlocks } from "../../mesh/blocks.ts";
import {
  isRange,
  listMembers,
  lowerBound,
  sameMembers,
  sizeOf,
  toMembers,
  unionOf,
} from "../../mesh/members.ts";
import type { CellBlock, Group, Ids, Members, Mesh } from "../../mesh/model.ts";
import { shiftedMembers } from "../../ops/core/placed.ts";
import { nodeFinder, runFinder } from "./cell_sets.ts";
import type { ElementType } from "./elements.ts";
import { ENTRIES_PER_LINE, NODE_SURFACE, REMARKS, surfaceLabels } from "./layout.ts";

const LINE_FEED = 10, COMMA_SPACE = 0x202c;

/** A block that was written as elements. */
export interface WrittenBlock {
  readonly type: ElementType;
  /** Where it has no ids of its own. */
  readonly firstId: number;
}

/** The ids of the members, whose numbers count from `start`. */
function idsOf(members: Members, start: number, ids: Ids | undefined, firstId: number): Members {
  return ids
    ? toMembers(listMembers(members).map((member) => ids[member - start]))
    : shiftedMembers(members, firstId - start);
}

export class SetWriter {
  readonly #runsOf: ReturnType<typeof runFinder>;

  constructor(
    readonly out: TextWriter,
    readonly mesh: Mesh,
    readonly written: ReadonlyMap<CellBlock, WrittenBlock>,
    readonly context: WriteContext,
  ) {
    this.#runsOf = runFinder(mesh);
  }

  /** Parts of one name and several dimensions are one set, or one surface. */
  async write(parts: readonly Group[]): Promise<void> {
    const { out, mesh } = this;
    const nodeSets = new Map<string, Members>();
    for (const part of parts.filter(({ on }) => on === "node")) {
      const { name = "", members } = part;
      nodeSets.set(name.toUpperCase(), members);
      await this.#set(`*NSET, NSET=${name}`, idsOf(members, 0, mesh.nodes.ids, 1));
      if (surfaceLabels(part).includes(NODE_SURFACE)) {
        await out.text(`*SURFACE, NAME=${name}, TYPE=NODE\n${name}\n`);
      }
    }
    const nodesOf = nodeFinder(mesh);
    const clashes: string[] = [];
    const cellParts = parts.filter(({ on }) => on === "cell");
    for (const [name, alike] of Map.groupBy(cellParts, ({ name = "" }) => name)) {
      await this.#set(
        `*ELSET, ELSET=${name}`,
        unionOf(alike.map((part) => this.#elementIds(part))),
      );
      const faces = unionOf(
        alike.flatMap(({ members }) => this.#runsOf(members))
          .filter(({ block }) => !this.written.has(block)).map(({ cells }) => cells),
      );
      await this.#surface(name, alike, faces);
      if (sizeOf(faces) === 0) continue;
      // Supports are given on nodes, and CalculiX takes no surface for them.
      const [nodes, given] = [nodesOf(faces), nodeSets.get(name.toUpperCase())];
      const keyword = `${REMARKS.derived}\n*NSET, NSET=${name}`;
      if (!given) await this.#set(keyword, idsOf(nodes, 0, mesh.nodes.ids, 1));
      else if (!sameMembers(given, nodes)) clashes.push(name);
    }
    if (clashes.length === 0) return;
    const message = "these node sets are the mesh's own, and differ from the nodes of the " +
      `surfaces of their names: ${listed(clashes)}`;
    this.context.report.note("groups.nodesets", clashes.length, message);
  }

  #elementIds({ members }: Group): Members {
    return unionOf(
      this.#runsOf(members).flatMap(({ block, start, cells }) => {
        const written = this.written.get(block);
        return written ? [idsOf(cells, start, block.ids, written.firstId)] : [];
      }),
    );
  }

  async #set(keyword: string, ids: Members): Promise<void> {
    if (sizeOf(ids) === 0) return;
    if (isRange(ids) && sizeOf(ids) > ENTRIES_PER_LINE) {
      return await this.out.text(`${keyword}, GENERATE\n${ids.start}, ${ids.end - 1}, 1\n`);
    }
    const list = listMembers(ids);
    await this.out.text(`${keyword}\n`);
    await this.out.print(list.length, WIDEST_INT + 2, (view, at, from, to) => {
      for (let i = from; i < to; i++) {
        at = printInt(view, at, list[i]);
        const endsLine = (i + 1) % ENTRIES_PER_LINE === 0 || i + 1 === list.length;
        view.setUint16(at, endsLine ? LINE_FEED : COMMA_SPACE, true);
        at += endsLine ? 1 : 2;
      }
      return at;
    });
  }

  async #surface(name: string, parts: readonly Group[], faces: Members): Promise<void> {
    const { out } = this;
    const sided = parts.filter(({ dimension }) => dimension < 3).flatMap((part) =>
      surfaceLabels(part).map((label) => ({
        ids: listMembers(this.#elementIds(part)),
        ending: label ? `, ${label}\n` : ",\n",
      }))
    ).filter(({ ids }) => ids.length > 0);
    if (sided.length + sizeOf(faces) === 0) return;
    await out.text(`*SURFACE, NAME=${name}, TYPE=ELEMENT\n`);
    for (const { ids, ending } of sided) {
      await out.print(ids.length, WIDEST_INT + ending.length, (view, at, from, to) => {
        for (let i = from; i < to; i++) at = printAscii(view, printInt(view, at, ids[i]), ending);
        return at;
      });
    }
    if (sizeOf(faces) > 0) await this.#faces(listMembers(faces));
  }

  #owners: { readonly blocks: readonly Owner[]; readonly ends: readonly number[] } | undefined;

  #faces(chosen: Int32Array): Promise<void> {
    const { faces, owner, side } = ownersOf(this.mesh);
    const { blocks, ends } = this.#owners ??= this.#findOwners();
    return this.out.print(chosen.length, WIDEST_INT + 6, (view, at, from, to) => {
      for (let i = from, entry = 0; i < to; i++, entry++) {
        if (faces[entry] !== chosen[i]) entry = lowerBound(faces, chosen[i]);
        const cell = owner[entry];
        const { start, ids, firstId, labels } = blocks[lowerBound(ends, cell + 1)];
        at = printInt(view, at, ids ? ids[cell - start] : firstId + cell - start);
        at = printAscii(view, at, labels[side[entry]]);
      }
      return at;
    });
  }

  #findOwners(): { blocks: Owner[]; ends: number[] } {
    const isForAbaqus = this.context.settings.solver === "abaqus";
    const placed = placedBlocks(this.mesh);
    const blocks = placed.map(({ block, start }): Owner => {
      const { type, firstId = 0 } = this.written.get(block) ?? {};
      // To CalculiX, S1 and S2 of a shell are its two sides.
      const [letter, first] = type?.family !== "shell"
        ? ["S", 1]
        : isForAbaqus
        ? ["E", 1]
        : ["S", 3];
      const labels: string[] = [];
      type?.sides.forEach((side, i) => side >= 0 && (labels[side] = `, ${letter}${first + i}\n`));
      return { start, ids: block.ids, firstId, labels };
    });
    return { blocks, ends: placed.map(({ end }) => end) };
  }
}

/** What the lines of faces need of a block. */
interface Owner {
  readonly start: number;
  readonly ids: Ids | undefined;
  readonly firstId: number;
  /** The end of the line, for each of our sides. */
  readonly labels: readonly string[];
}
