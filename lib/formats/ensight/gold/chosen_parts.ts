/**
 * Reads only the parts that the user chose. The others pass through a small buffer, to be checked
 * and measured. Whatever would make them show in the result, a fault too, takes a whole read.
 */

import type { ReadContext } from "../../../codec/format.ts";
import { FLOAT32 } from "../../../codec/rounding.ts";
import { InputError } from "../../../io/errors.ts";
import type { NumberReader } from "../../../io/number_reader.ts";
import { nodeCount, withIds } from "../../../mesh/blocks.ts";
import { dimensionOf } from "../../../mesh/cell_types.ts";
import type { Box } from "../../../mesh/geometry/measure.ts";
import { idsFrom } from "../../../mesh/ids.ts";
import { NO_MEMBERS } from "../../../mesh/members.ts";
import type { Group, Mesh } from "../../../mesh/model.ts";
import { firstOutside } from "../../../mesh/util/number_lists.ts";
import { inShortCalls } from "../../../mesh/util/short_calls.ts";
import { areOutOfReach } from "../../../ops/connect/reach.ts";
import type { RecordReader } from "../../_shared/records/reader.ts";
import { elementNamed } from "../elements.ts";
import { type Header, headerOf, type IdMode } from "../parts/header.ts";
import type { Geometry, Section, StoredPart } from "../parts/stored.ts";
import { readGoldGeometry } from "./read_geometry.ts";

const WHAT = "the numbers of a part";

export async function readChosenParts(
  open: () => Promise<RecordReader>,
  context: ReadContext,
): Promise<Geometry | undefined> {
  const records = await open();
  // Text would be parsed twice.
  if (records.scanner) return undefined;
  const read = async (parts?: Set<number>) => readGoldGeometry(await open(), { ...context, parts });
  try {
    const index = await readGoldGeometry(records, { ...context, parts: new Set() });
    const [all, header] = [[...index.parts.values()], headerOf(index.mesh)];
    const needed = neededParts(all, context);
    if (!header || !needed || needed.size === all.length) return undefined;
    const survey = new Survey(records.numbers, header);
    const boxes = await survey.boxes(all);
    const mayJoin = context.settings.connect !== "false";
    if (!boxes || (mayJoin && !areOutOfReach(boxes, FLOAT32.error))) return undefined;
    for (const part of all) {
      if (!needed.has(part.number) && !await survey.hasSoundCells(part)) return undefined;
    }
    const chosen = await read(needed);
    return { ...chosen, mesh: await survey.withIdsOfWhole(chosen.mesh, all), whole: () => read() };
  } catch (error) {
    // A whole read finds the first fault, which may be an earlier one.
    if (!(error instanceof InputError)) throw error;
  }
}

/** Their numbers. A structured block may join itself, and only loading tells of turned polyhedra. */
function neededParts(all: readonly StoredPart[], context: ReadContext): Set<number> | undefined {
  if (all.some(({ nodes }) => nodes?.keyword === "block")) return undefined;
  const groups = all.map(groupsOf);
  // An empty part takes the dimension of the whole mesh, and a part's faces may join its solids.
  const chosen = groups.every(({ length }) => length === 1) && context.chooseParts?.(groups.flat());
  if (!chosen) return undefined;
  const polyhedral = all.filter(({ elements }) =>
    elements.some(({ keyword }) => elementNamed(keyword)?.type === "polyhedron")
  );
  return new Set([...chosen.map(({ tag }) => tag ?? 0), ...polyhedral.map(({ number }) => number)]);
}

/** Those that the part would be, without their members. */
function groupsOf({ number, name, nodes, elements }: StoredPart): Group[] {
  const about = {
    role: "part",
    name: name || undefined,
    tag: number || undefined,
    members: NO_MEMBERS,
  } as const;
  const dimensions = elements.filter(({ count }) => count > 0)
    .map(({ keyword }) => dimensionOf(elementNamed(keyword)?.type ?? "point1"));
  if (dimensions.length === 0) return nodes?.count ? [{ ...about, on: "node", dimension: 0 }] : [];
  return [...new Set(dimensions)].map((dimension) => ({ ...about, on: "cell", dimension }));
}

/** Looks at the sections of a binary file, and keeps none. */
class Survey {
  constructor(readonly numbers: NumberReader, readonly header: Header) {}

  /** Undefined if a coordinate is not finite. */
  async boxes(parts: readonly StoredPart[]): Promise<Box[] | undefined> {
    const boxes: Box[] = [];
    for (const { nodes } of parts) {
      if (!nodes?.count) continue;
      this.#seekPastIds(nodes, this.header.nodeIds);
      const box: Box = [[Infinity, Infinity, Infinity], [-Infinity, -Infinity, -Infinity]];
      for (let axis = 0; axis < 3; axis++) {
        await this.numbers.rows(nodes.count, "r", WHAT, (batch) => widen(box, axis, batch));
      }
      if (!box.flat().every(Number.isFinite)) return undefined;
      boxes.push(box);
    }
    return boxes;
  }

  /** Whether each node number is one of the part's. */
  async hasSoundCells({ nodes, elements }: StoredPart): Promise<boolean> {
    const { numbers } = this;
    let isSound = true;
    for (const section of elements) {
      this.#seekPastIds(section, this.header.elementIds);
      let length = section.count * (elementNamed(section.keyword)?.order.length ?? 0);
      if (length === 0) {
        await numbers.intRows(section.count, 1, WHAT, (sizes) => {
          for (const size of sizes) length += size;
        });
      }
      const bounds = { least: 1, limit: 1 + (nodes?.count ?? 0) };
      await numbers.intRows(length, 1, WHAT, (batch, size) => {
        isSound &&= firstOutside(batch, 0, size, bounds) === size;
      });
    }
    return isSound;
  }

  /** A mesh has no ids where those of the whole file count from 1, and otherwise has them all. */
  async withIdsOfWhole(mesh: Mesh, all: readonly StoredPart[]): Promise<Mesh> {
    const { nodeIds, elementIds } = this.header;
    const onNodes = await this.#haveIds(all.flatMap(({ nodes }) => nodes ?? []), nodeIds);
    const onCells = await this.#haveIds(all.flatMap(({ elements }) => elements), elementIds);
    const ids = onNodes ? mesh.nodes.ids ?? idsFrom(1)(nodeCount(mesh)) : undefined;
    const nextIds = idsFrom(1);
    const blocks = mesh.blocks.map((block) =>
      withIds(block, onCells ? block.ids ?? nextIds(block.count) : undefined)
    );
    return { ...mesh, nodes: { ...mesh.nodes, ids }, blocks };
  }

  async #haveIds(sections: readonly Section[], mode: IdMode): Promise<boolean> {
    if (mode !== "given") return false;
    let [next, countsOn] = [1, true];
    for (const { offset = 0, count } of sections) {
      this.numbers.seek(offset);
      await this.numbers.intRows(count, 1, WHAT, (ids) => {
        for (let i = 0; countsOn && i < ids.length; i++) countsOn = ids[i] === next++;
      });
      if (!countsOn) return true;
    }
    return false;
  }

  #seekPastIds({ offset = 0, count }: Section, mode: IdMode): void {
    const hasIds = mode === "given" || mode === "ignore";
    this.numbers.seek(offset + (hasIds ? count * Int32Array.BYTES_PER_ELEMENT : 0));
  }
}

/** A NaN makes the box endless. */
function widen([low, high]: Box, axis: number, values: Float64Array): void {
  const range = Float64Array.of(low[axis], high[axis]);
  inShortCalls(values.length, 8, (start, end) => widenRange(range, values, start, end));
  [low[axis], high[axis]] = range;
}

function widenRange(range: Float64Array, values: Float64Array, start: number, end: number): void {
  for (let i = start | 0; i < end; i++) {
    const value = values[i];
    if (value < range[0]) range[0] = value;
    if (!(value <= range[1])) range[1] = value > range[1] ? value : Infinity;
  }
}
