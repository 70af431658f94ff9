/** The entities of version 4, through which elements get their groups and partitions. */

import type { Dimension } from "../../../mesh/model.ts";
import { keyOf, type Tagged } from "../hints.ts";
import type { MshInput } from "./input.ts";

export interface FileEntity extends Tagged {
  /** The entity of the CAD model that its cells lie in, or 0. */
  readonly origin: number;
  readonly physicals: readonly number[];
  readonly partitions: readonly number[];
  readonly bounds: readonly number[];
}

export class EntityTable {
  isPartitioned = false;
  readonly #entities = new Map<number, FileEntity>();
  /** By the tag of a ghost entity, the partition whose ghosts it has. */
  readonly #ghosts = new Map<number, number>();

  constructor(readonly input: MshInput) {}

  get all(): FileEntity[] {
    return [...this.#entities.values()];
  }

  /** An entity need not be listed. `ghostOf` is the partition of a ghost entity, or else 0. */
  find(entity: Tagged): FileEntity & { ghostOf: number } {
    const listed = this.#entities.get(keyOf(entity));
    if (listed) return { ...listed, ghostOf: 0 };
    const ghostOf = this.#ghosts.get(entity.tag) ?? 0;
    const origin = ghostOf === 0 ? entity.tag : 0;
    return { ...entity, origin, physicals: [], partitions: [], bounds: [], ghostOf };
  }

  /** Reads `$Entities`. */
  async readModel(): Promise<void> {
    await this.input.startData();
    await this.#readAll(false);
  }

  /** Reads `$PartitionedEntities`. */
  async readPartitioned(): Promise<void> {
    const { input } = this;
    this.isPartitioned = true;
    await input.startData();
    await input.sizes.int("the count of partitions");
    const ghosts = await input.sizes.int("the count of ghost entities");
    await input.ints.intRows(ghosts, 2, "ghost entities", (pairs) => {
      for (let i = 0; i < pairs.length; i += 2) this.#ghosts.set(pairs[i], Math.abs(pairs[i + 1]));
    });
    await this.#readAll(true);
  }

  async #readAll(areParts: boolean): Promise<void> {
    const counts: number[] = [];
    for (const what of ["points", "curves", "surfaces", "volumes"]) {
      counts.push(await this.input.sizes.count("rrr", what));
    }
    for (const dimension of [0, 1, 2, 3] as const) {
      for (let i = 0; i < counts[dimension]; i++) {
        const entity = await this.#readOne(dimension, areParts);
        this.#entities.set(keyOf(entity), entity);
      }
    }
  }

  async #readOne(dimension: Dimension, isPart: boolean): Promise<FileEntity> {
    const { input } = this;
    const tag = await input.entityTag();
    let origin = tag;
    let partitions: number[] = [];
    if (isPart) {
      const parent = { dimension: await input.dimension(), tag: await input.entityTag() };
      // A cut between partitions has a parent of a higher dimension, and is no piece of the model.
      origin = parent.dimension === dimension ? parent.tag : 0;
      partitions = (await input.intList("partitions")).map(Math.abs);
    }
    await input.ints.reals(dimension === 0 && input.version >= 4.1 ? 3 : 6, "an entity's box");
    const physicals = (await input.intList("physical tags")).map((one) => input.unsigned(one));
    const bounds = dimension === 0 ? [] : await input.intList("bounding entities");
    return { dimension, tag, origin, physicals, partitions, bounds };
  }
}
