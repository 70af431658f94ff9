/** Writes a flat mesh with no step, for a deck to include. */

import type { WriteContext } from "../../codec/format.ts";
import { sideFinder } from "../../codec/kit/side_sets.ts";
import type { Sink } from "../../io/sink.ts";
import { printAscii, printInt, WIDEST_INT, WIDEST_REAL } from "../../io/text/print_numbers.ts";
import { TextWriter } from "../../io/text/writer.ts";
import { listed } from "../../io/wording.ts";
import { blockFinder, nodeCount } from "../../mesh/blocks.ts";
import {
  clipMembers,
  isRange,
  memberAt,
  sameMembers,
  sizeOf,
  unionOf,
} from "../../mesh/members.ts";
import type { CellBlock, Group, Ids, Members, Mesh } from "../../mesh/model.ts";
import { printCoordinate } from "./coordinates.ts";
import { type ElementType, isCollapsed } from "./elements.ts";
import { nodeFinder } from "./fit_edges.ts";
import { elementTypesOf } from "./fit_elements.ts";
import { NODE_SURFACE, REMARKS, surfaceLabels } from "./layout.ts";

const LINE_FEED = 10, COMMA_SPACE = 0x202c, COMMA_LINE_FEED = 0x0a2c;
const ENTRIES_PER_LINE = 16;
const ALL_NODES = "ALL";

export async function writeDeck(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const out = new TextWriter(sink);
  const parts = mesh.groups.filter(({ role, members }) => role === "part" && sizeOf(members) > 0);
  const hasAll = parts.some(({ name = "" }) => name.toUpperCase() === ALL_NODES);
  await out.text(`${REMARKS.start}\n`);
  await out.text(hasAll ? "*NODE\n" : `${REMARKS.derived}\n*NODE, NSET=${ALL_NODES}\n`);
  await writeNodes(out, mesh);
  const types = elementTypesOf(mesh);
  const firstIds = new Map<CellBlock, number>();
  let next = 1;
  for (const [block, type] of types) {
    firstIds.set(block, next);
    await out.text(
      `${isCollapsed(type) ? `${REMARKS.pyramids}\n` : ""}*ELEMENT, TYPE=${type.code}\n`,
    );
    await writeElements(out, block, type, next, mesh.nodes.ids);
    next += block.count;
  }
  await new SetWriter(out, mesh, { types, firstIds }, context).write(parts);
  await out.text(`${REMARKS.end}\n`);
  await out.close();
}

function writeNodes(out: TextWriter, mesh: Mesh): Promise<void> {
  const { dimension, nodes: { xyz, ids } } = mesh;
  return out.print(nodeCount(mesh), 4 * (WIDEST_REAL + 2), (view, at, from, to) => {
    for (let node = from; node < to; node++) {
      at = printInt(view, at, ids ? ids[node] : node + 1);
      for (let axis = 0; axis < dimension; axis++) {
        view.setUint16(at, COMMA_SPACE, true);
        at = printCoordinate(view, at + 2, xyz[3 * node + axis]);
      }
      view.setUint8(at++, LINE_FEED);
    }
    return at;
  });
}

function writeElements(
  out: TextWriter,
  { count, nodes, ids }: CellBlock,
  { fileOrder, order: { length: width } }: ElementType,
  firstId: number,
  nodeIds: Ids | undefined,
): Promise<void> {
  return out.print(count, (fileOrder.length + 1) * (WIDEST_INT + 2), (view, at, from, to) => {
    for (let cell = from; cell < to; cell++) {
      at = printInt(view, at, ids ? ids[cell] : firstId + cell);
      for (let k = 0; k < fileOrder.length; k++) {
        const node = nodes[cell * width + fileOrder[k]];
        view.setUint16(at, k === ENTRIES_PER_LINE - 1 ? COMMA_LINE_FEED : COMMA_SPACE, true);
        at = printInt(view, at + 2, nodeIds ? nodeIds[node] : node + 1);
      }
      view.setUint8(at++, LINE_FEED);
    }
    return at;
  });
}

interface Elements {
  readonly types: ReadonlyMap<CellBlock, ElementType>;
  /** For the blocks that have no ids. */
  readonly firstIds: ReadonlyMap<CellBlock, number>;
}

class SetWriter {
  readonly #blockOf: ReturnType<typeof blockFinder>;

  constructor(
    readonly out: TextWriter,
    readonly mesh: Mesh,
    readonly elements: Elements,
    readonly context: WriteContext,
  ) {
    this.#blockOf = blockFinder(mesh);
  }

  /** Parts of one name and several dimensions are one set, or one surface. */
  async write(parts: readonly Group[]): Promise<void> {
    const { out, mesh } = this;
    const nodeSets = new Map<string, Members>();
    for (const part of parts.filter(({ on }) => on === "node")) {
      const { name = "", members } = part;
      nodeSets.set(name.toUpperCase(), members);
      await this.#nodeSet(name, members);
      if (surfaceLabels(part).includes(NODE_SURFACE)) {
        await out.text(`*SURFACE, NAME=${name}, TYPE=NODE\n${name}\n`);
      }
    }
    const nodesOf = nodeFinder(mesh);
    const clashes: string[] = [];
    const cellParts = parts.filter(({ on }) => on === "cell");
    for (const [name, alike] of Map.groupBy(cellParts, ({ name = "" }) => name)) {
      const [elements, faces] = this.#elementsAndFaces(alike);
      await this.#set(`*ELSET, ELSET=${name}`, elements, (cell) => this.#elementId(cell));
      await this.#surface(name, alike, faces);
      if (sizeOf(faces) === 0) continue;
      // Supports are given on nodes, and CalculiX takes no surface for them.
      const [nodes, given] = [nodesOf(faces), nodeSets.get(name.toUpperCase())];
      if (!given) await out.text(`${REMARKS.derived}\n`).then(() => this.#nodeSet(name, nodes));
      else if (!sameMembers(given, nodes)) clashes.push(name);
    }
    if (clashes.length === 0) return;
    const message = "these node sets are the mesh's own, and differ from the nodes of the " +
      `surfaces of their names: ${listed(clashes)}`;
    this.context.report.note("groups.nodesets", clashes.length, message);
  }

  #elementsAndFaces(parts: readonly Group[]): [Members, Members] {
    const [elements, faces]: Members[][] = [[], []];
    for (const { members } of parts) {
      for (let i = 0; i < sizeOf(members);) {
        const placed = this.#blockOf(memberAt(members, i));
        const run = clipMembers(members, placed);
        (this.elements.types.has(placed.block) ? elements : faces).push(run);
        i += sizeOf(run);
      }
    }
    return [unionOf(elements), unionOf(faces)];
  }

  #elementId(cell: number): number {
    const { block, start } = this.#blockOf(cell);
    return block.ids?.[cell - start] ?? (this.elements.firstIds.get(block) ?? 0) + cell - start;
  }

  #nodeSet(name: string, nodes: Members): Promise<void> {
    const { ids } = this.mesh.nodes;
    return this.#set(`*NSET, NSET=${name}`, nodes, (node) => ids ? ids[node] : node + 1);
  }

  async #set(keyword: string, members: Members, idOf: (member: number) => number): Promise<void> {
    const size = sizeOf(members);
    if (size === 0) return;
    const first = idOf(memberAt(members, 0));
    let rising = 1;
    while (isRange(members) && rising < size && idOf(members.start + rising) === first + rising) {
      rising++;
    }
    if (rising === size && size > ENTRIES_PER_LINE) {
      return await this.out.text(`${keyword}, GENERATE\n${first}, ${first + size - 1}, 1\n`);
    }
    await this.out.text(`${keyword}\n`);
    await this.out.print(size, WIDEST_INT + 2, (view, at, from, to) => {
      for (let i = from; i < to; i++) {
        at = printInt(view, at, idOf(memberAt(members, i)));
        const endsLine = (i + 1) % ENTRIES_PER_LINE === 0 || i + 1 === size;
        view.setUint16(at, endsLine ? LINE_FEED : COMMA_SPACE, true);
        at += endsLine ? 1 : 2;
      }
      return at;
    });
  }

  async #surface(name: string, parts: readonly Group[], faces: Members): Promise<void> {
    const { out } = this;
    const sided = parts.flatMap((part) =>
      part.dimension === 3 ? [] : surfaceLabels(part).map((label) => ({
        cells: this.#elementsAndFaces([part])[0],
        ending: label ? `, ${label}\n` : ",\n",
      }))
    ).filter(({ cells }) => sizeOf(cells) > 0);
    if (sided.length + sizeOf(faces) === 0) return;
    await out.text(`*SURFACE, NAME=${name}, TYPE=ELEMENT\n`);
    for (const { cells, ending } of sided) {
      await out.print(sizeOf(cells), WIDEST_INT + ending.length, (view, at, from, to) => {
        for (let i = from; i < to; i++) {
          at = printAscii(view, printInt(view, at, this.#elementId(memberAt(cells, i))), ending);
        }
        return at;
      });
    }
    if (sizeOf(faces) > 0) await this.#faces(faces);
  }

  #faces(faces: Members): Promise<void> {
    const sideOf = sideFinder(this.mesh);
    const isForAbaqus = this.context.settings.solver === "abaqus";
    return this.out.print(sizeOf(faces), WIDEST_INT + 6, (view, at, from, to) => {
      for (let i = from; i < to; i++) {
        const { cell, block, side } = sideOf(memberAt(faces, i));
        const { family, sides } = this.elements.types.get(block) as ElementType;
        // To CalculiX, S1 and S2 of a shell are its two sides.
        const isEdge = family === "shell";
        at = printInt(view, at, this.#elementId(cell));
        at = printAscii(view, at, isEdge && isForAbaqus ? ", E" : ", S");
        at = printInt(view, at, sides.indexOf(side) + (isEdge && !isForAbaqus ? 3 : 1));
        view.setUint8(at++, LINE_FEED);
      }
      return at;
    });
  }
}
