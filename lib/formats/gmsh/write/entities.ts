/** `$Entities` and `$PartitionedEntities` of 4.1. */

import { boundingBox } from "../../../mesh/geometry/measure.ts";
import type { Mesh } from "../../../mesh/model.ts";
import type { Topology } from "../extras.ts";
import { keyOf, type Tagged } from "../hints.ts";
import { labelBoxes } from "./boxes.ts";
import type { EntityPlan } from "./entity_plan.ts";
import type { MshOutput } from "./output.ts";
import type { PartitionPlan } from "./partition_plan.ts";

/** The least x, y and z, and then the greatest. */
type Box = ArrayLike<number>;

const NOWHERE: Box = [0, 0, 0, 0, 0, 0];

export class EntityWriter {
  readonly #boxes = new Map<number, Box>();
  readonly #bounds: ReadonlyMap<number, readonly number[]>;

  constructor(
    readonly out: MshOutput,
    mesh: Mesh,
    readonly plan: EntityPlan,
    readonly partitions: PartitionPlan,
    { entities, nodeBlocks }: Topology,
  ) {
    this.#bounds = new Map(entities.map((entity) => [keyOf(entity), entity.bounds]));
    const boxes = labelBoxes(mesh, plan);
    plan.entityOf.forEach((entity, label) => {
      const box = boxes.subarray(6 * label, 6 * label + 6);
      this.#widen(entity, box);
      this.#widen(partitions.carrierOf[label], box);
    });
    let end = 0;
    for (const block of nodeBlocks) {
      const xyz = mesh.nodes.xyz.subarray(end, end += 3 * block.count);
      if (!this.#boxes.has(keyOf(block))) this.#widen(block, boundingBox(xyz)?.flat() ?? NOWHERE);
    }
  }

  async write(): Promise<void> {
    const { out, plan: { entities }, partitions: { count, ghosts, pieces } } = this;
    await out.section("Entities", async () => {
      await this.#writeCounts(entities);
      for (const entity of entities) await this.#writeEntity(entity, entity.parts, "", []);
    });
    if (count === 0) return;
    await out.section("PartitionedEntities", async () => {
      await out.row("s", [count]);
      await out.row("s", [ghosts.length]);
      for (const { tag, partition } of ghosts) await out.row("ii", [tag, partition]);
      await this.#writeCounts(pieces);
      for (const piece of pieces) {
        const { parent: { dimension, tag, parts }, partitions } = piece;
        const about = [dimension, tag, partitions.length, ...partitions];
        await this.#writeEntity(piece, parts, `ii${listLayout(partitions)}`, about);
      }
    });
  }

  #writeCounts(entities: readonly Tagged[]): Promise<void> {
    const counts = [0, 0, 0, 0];
    for (const { dimension } of entities) counts[dimension]++;
    return this.out.row("ssss", counts);
  }

  /** `about` is what stands between the tag and the box, in the given layout. */
  #writeEntity(
    entity: Tagged,
    parts: readonly number[],
    layout: string,
    about: readonly number[],
  ): Promise<void> {
    const isPoint = entity.dimension === 0;
    const box = Array.from(this.#boxes.get(keyOf(entity)) ?? NOWHERE).slice(0, isPoint ? 3 : 6);
    const lists = isPoint ? [parts] : [parts, this.#bounds.get(keyOf(entity)) ?? []];
    return this.out.row(
      `i${layout}${"r".repeat(box.length)}${lists.map(listLayout).join("")}`,
      [entity.tag, ...about, ...box, ...lists.flatMap((list) => [list.length, ...list])],
    );
  }

  #widen(entity: Tagged, box: Box): void {
    const known = this.#boxes.get(keyOf(entity)) ?? box;
    const wider = (value: number, i: number) => (i < 3 ? Math.min : Math.max)(value, known[i]);
    this.#boxes.set(keyOf(entity), known === box ? box : Array.from(box, wider));
  }
}

export function listLayout(list: readonly number[]): string {
  return `s${"i".repeat(list.length)}`;
}
