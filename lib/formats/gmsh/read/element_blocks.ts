/** The elements of version 4: blocks of one type on one entity. */

import { BadValue } from "../../../io/errors.ts";
import type { CellInfo } from "../../../mesh/cell_types.ts";
import { lowerBound } from "../../../mesh/members.ts";
import type { Range } from "../../../mesh/model.ts";
import type { TagCollector } from "../../../mesh/tags.ts";
import { typeAt } from "../element_types.ts";
import type { Tagged } from "../hints.ts";
import type { CellTable } from "./cell_table.ts";
import type { EntityTable } from "./entities.ts";
import type { MshInput } from "./input.ts";

export class ElementBlocks {
  /** The entity of each run of elements, by their index in the file. */
  readonly #runs: (Tagged & Range)[] = [];

  constructor(readonly input: MshInput, readonly cells: CellTable) {}

  /** Reads `$Elements`. */
  async read(): Promise<void> {
    const { input } = this;
    const { blocks, total, greatest } = await input.blockCounts("elements");
    this.cells.startSection(total);
    const widest = Math.max(greatest, this.cells.nodes.lookup.index.largest);
    let left = total;
    for (let block = 0; block < blocks; block++) left -= await this.#readBlock(left, widest);
    await input.checkTotal(left, "elements");
  }

  /** Reads `$GhostElements`: each element's owner, and the partitions that have a copy of it. */
  async readGhosts(): Promise<void> {
    const { input, cells } = this;
    await input.startData();
    const count = await input.sizes.count("i", "ghost elements");
    const fileIndexOf = cells.fileIndexFinder();
    const ends = this.#runs.map(({ end }) => end);
    for (let i = 0; i < count; i++) {
      const fileIndex = fileIndexOf(await input.tags.int("the tag of a ghost element"));
      const [owner] = await input.ints.ints(1, "a partition");
      const others = await input.intList("partitions");
      const run = fileIndex < 0 ? undefined : this.#runs[lowerBound(ends, fileIndex + 1)];
      if (!run) {
        input.skipped.add("the ghosts of elements that the file lacks");
        continue;
      }
      const tags = cells.tags[run.dimension];
      tags.partition.add(fileIndex, Math.abs(owner));
      for (const other of others) tags.halo.add(fileIndex, Math.abs(other));
    }
  }

  /**
   * Gives each element what its entity has. This waits for the end, as sections come in any order.
   */
  tagElements(entities: EntityTable): void {
    for (const run of this.#runs) {
      const { origin, physicals, partitions, ghostOf } = entities.find(run);
      const tags = this.cells.tags[run.dimension];
      addRun(tags.entity, run, origin);
      for (const physical of physicals) addRun(tags.physical, run, physical);
      for (const partition of partitions) addRun(tags.partition, run, partition);
      addRun(tags.halo, run, ghostOf);
      addRun(tags.ghost, run, Math.sign(ghostOf));
    }
  }

  async #readBlock(most: number, widest: number): Promise<number> {
    const { input, cells } = this;
    const { dimension, tag } = await input.blockEntity();
    const type = await this.#readType();
    const count = await input.blockSize(most, "elements");
    if (count === 0) return 0;
    if (type.dimension !== dimension) {
      throw await input.ints.error(
        `found a block of ${type.type} on an entity of dimension ${dimension}`,
      );
    }
    this.#runs.push({ dimension, tag, start: cells.count, end: cells.count + count });
    const width = 1 + type.nodeCount;
    await input.tagRows(count, width, widest, "elements", (batch) => cells.addRows(type, batch));
    return count;
  }

  async #readType(): Promise<CellInfo> {
    const { ints } = this.input;
    try {
      return typeAt([await ints.int("an element type")], 0);
    } catch (error) {
      throw error instanceof BadValue ? await ints.error(error.message) : error;
    }
  }
}

function addRun(tags: TagCollector, { start, end }: Range, tag: number): void {
  if (tag !== 0 && end > start) tags.add(start, tag, end - start);
}
