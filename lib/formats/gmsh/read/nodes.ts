/** The nodes of a file, in each version's layout. */

import { withThousands } from "../../../io/wording.ts";
import { IdCollector, IdIndex } from "../../../mesh/ids.ts";
import type { Points } from "../../../mesh/model.ts";
import type { Tagged } from "../hints.ts";
import type { MshInput } from "./input.ts";

/** Each further section of nodes costs a pass over all of them. */
const MOST_SECTIONS = 1000;

const PARAMETERS = "the parametric coordinates of nodes";

export class NodeTable {
  points: Points = { xyz: new Float64Array(0) };
  index: IdIndex = new IdIndex(undefined, 0);
  sections = 0;
  /** In version 4, the entity that each run of nodes lies on. */
  readonly blocks: (Tagged & { count: number })[] = [];
  #ids = new IdCollector(0);
  #filled = 0;

  constructor(readonly input: MshInput) {}

  /** Reads `$NOD`, or `$Nodes` of version 2. */
  async readList(): Promise<void> {
    const count = await this.input.textCount("irrr", "nodes");
    await this.#section(count, () => this.#readRows(count, "irrr"));
  }

  /** Reads `$ParametricNodes` of version 2, whose rows differ in length. */
  async readParametricList(): Promise<void> {
    const { input } = this;
    const count = await input.textCount("irrrii", "nodes");
    await this.#section(count, async () => {
      for (let node = 0; node < count; node++) {
        await this.#readRows(1, "irrr");
        const dimension = await input.dimension();
        await input.entityTag();
        await input.ints.reals(dimension % 3, "parametric coordinates");
      }
    });
    input.skipped.add(PARAMETERS);
  }

  /** Reads `$Nodes` of version 4. */
  async readBlocks(): Promise<void> {
    const { input } = this;
    const { blocks, total, greatest } = await input.blockCounts("nodes");
    await input.ints.checkCount(total, "irrr", "nodes");
    await this.#section(total, async () => {
      let left = total;
      for (let block = 0; block < blocks; block++) left -= await this.#readBlock(left, greatest);
      await input.checkTotal(left, "nodes");
    });
  }

  async #readBlock(most: number, greatest: number): Promise<number> {
    const { input } = this;
    const entity = await input.blockEntity();
    const parameters = await input.ints.int("0 or 1 for parametric") === 0 ? 0 : entity.dimension;
    const count = await input.blockSize(most, "nodes");
    if (count === 0) return 0;
    if (parameters > 0) input.skipped.add(PARAMETERS);
    this.blocks.push({ ...entity, count });
    const coordinates = "r".repeat(3 + parameters);
    if (input.version < 4.1) await this.#readRows(count, `i${coordinates}`);
    else {
      await input.tagRows(count, 1, greatest, "node tags", (tags) => {
        for (let i = 0; i < tags.length; i++) this.#ids.push(tags[i]);
      });
      await this.#readRows(count, coordinates);
    }
    return count;
  }

  async #section(count: number, readAll: () => Promise<void>): Promise<void> {
    const { ints } = this.input;
    const start = ints.offset;
    if (++this.sections > MOST_SECTIONS) {
      throw await ints.error(`found more than ${withThousands(MOST_SECTIONS)} sections of nodes`);
    }
    const xyz = new Float64Array(this.#filled + 3 * count);
    xyz.set(this.points.xyz);
    if (this.#filled === 0) this.#ids = new IdCollector(count);
    this.points = { xyz };
    await readAll();
    const ids = this.#ids.finish();
    this.points = { xyz, ids };
    this.index = new IdIndex(ids, xyz.length / 3);
    if (ids && this.index.duplicate >= 0) {
      const reason = `the nodes that start here repeat the tag ${ids[this.index.duplicate]}`;
      throw await ints.error(reason, start);
    }
  }

  /** A row has a tag if its layout starts with one, then x, y and z, and perhaps more. */
  #readRows(count: number, layout: string): Promise<void> {
    const [{ xyz }, ids] = [this.points, this.#ids];
    const x = layout.indexOf("r");
    return this.input.ints.rows(count, layout, "nodes", (batch) => {
      let to = this.#filled;
      for (let at = x; at < batch.length; at += layout.length) {
        if (x > 0) ids.push(batch[at - 1]);
        xyz[to++] = batch[at];
        xyz[to++] = batch[at + 1];
        xyz[to++] = batch[at + 2];
      }
      this.#filled = to;
    });
  }
}
