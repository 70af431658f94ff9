/** The nodes of a file, in each version's layout. */

import { IdLookup, NodeCollector } from "../../../codec/kit/nodes.ts";
import { withThousands } from "../../../io/wording.ts";
import type { Points } from "../../../mesh/model.ts";
import type { Tagged } from "../hints.ts";
import type { MshInput } from "./input.ts";

/** Each further section of nodes costs a pass over all of them. */
const MOST_SECTIONS = 1000;

const PARAMETERS = "the parametric coordinates of nodes";

export class NodeTable {
  points: Points = { xyz: new Float64Array(0) };
  lookup: IdLookup = new IdLookup("node", undefined, 0);
  sections = 0;
  /** In version 4, the entity that each run of nodes lies on. */
  readonly blocks: (Tagged & { count: number })[] = [];
  #nodes = new NodeCollector(0);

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
        const { ids } = this.#nodes;
        for (let i = 0; i < tags.length; i++) ids.push(tags[i]);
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
    if (this.lookup.count === 0) this.#nodes = new NodeCollector(count);
    await readAll();
    ({ points: this.points, lookup: this.lookup } = this.#nodes.finish());
    const { repeated } = this.lookup;
    if (repeated !== undefined) {
      throw await ints.error(`the nodes that start here repeat the tag ${repeated}`, start);
    }
  }

  #readRows(count: number, layout: string): Promise<void> {
    const nodes = this.#nodes;
    return this.input.ints.rows(count, layout, "nodes", (batch) => nodes.addRows(batch, layout));
  }
}
