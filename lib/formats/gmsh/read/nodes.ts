/** The nodes of a file, in each version's layout. */

import type { NumberReader } from "../../../io/number_reader.ts";
import { grouped } from "../../../io/wording.ts";
import { IdCollector, IdIndex } from "../../../mesh/ids.ts";
import type { Points } from "../../../mesh/model.ts";
import type { MshInput } from "./input.ts";

/** Each further section of nodes costs a pass over all of them. */
const MOST_SECTIONS = 1000;

export class NodeTable {
  points: Points = { xyz: new Float64Array(0) };
  index: IdIndex = new IdIndex(undefined, 0);
  sections = 0;
  #ids = new IdCollector(0);
  #filled = 0;

  constructor(readonly input: MshInput) {}

  /** Reads `$NOD`, or `$Nodes` of version 2. */
  async readList(): Promise<void> {
    const count = await this.input.textCount("irrr", "nodes");
    await this.#section(count, () => this.#readRows(this.input.ints, count, "irrr"));
  }

  async #section(count: number, readAll: () => Promise<void>): Promise<void> {
    const { ints } = this.input;
    const start = ints.offset;
    if (++this.sections > MOST_SECTIONS) {
      throw await ints.error(`found more than ${grouped(MOST_SECTIONS)} sections of nodes`);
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
  #readRows(reader: NumberReader, count: number, layout: string): Promise<void> {
    const [{ xyz }, ids] = [this.points, this.#ids];
    const x = layout.indexOf("r");
    return reader.rows(count, layout, "nodes", (batch) => {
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
