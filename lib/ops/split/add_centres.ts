import { nodeCount } from "../../mesh/blocks.ts";
import { denseValues, mapSeries } from "../../mesh/fields.ts";
import { extendIds, extent } from "../../mesh/ids.ts";
import type { Mesh, Values } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Blend } from "../core/remap.ts";

/** New nodes, each at a mean of some others. Fields and motion are averaged in the same way. */
export class Centres {
  readonly #mesh: Mesh;
  readonly #parents = new IntList();
  /** Centre `i` has the parents from entry `i` to entry `i + 1`. */
  readonly #starts = new IntList();
  /** Of the few centres that are not plain means. */
  readonly #weights = new Map<number, readonly number[]>();
  #xyz: Float64Array;

  constructor(mesh: Mesh) {
    this.#mesh = mesh;
    this.#xyz = mesh.nodes.xyz;
    this.#starts.push(0);
  }

  /** The coordinates of the mesh's nodes and of the centres so far. `add` may replace the array. */
  get xyz(): Float64Array {
    return this.#xyz;
  }

  get count(): number {
    return this.#starts.length - 1;
  }

  /** Returns the new node's index. The list may repeat a node, or name an earlier centre. */
  add(nodes: ArrayLike<number>, size: number = nodes.length): number {
    const node = nodeCount(this.#mesh) + this.count;
    this.#parents.pushAll(nodes, size);
    this.#starts.push(this.#parents.length);
    if (3 * node === this.#xyz.length) {
      const larger = new Float64Array(6 * node);
      larger.set(this.#xyz);
      this.#xyz = larger;
    }
    this.#blend(this.count - 1, this.#xyz, 3);
    return node;
  }

  /** Moves the last centre, by giving each of its nodes a weight. They must add up to 1. */
  weighLast(weights: readonly number[]): void {
    this.#weights.set(this.count - 1, weights);
    this.#blend(this.count - 1, this.#xyz, 3);
  }

  /** Gives a centre the weights of another, whose nodes match its own one by one. */
  weighLike(node: number, model: number): void {
    const first = nodeCount(this.#mesh);
    const weights = this.#weights.get(model - first);
    if (!weights) return;
    this.#weights.set(node - first, weights);
    this.#blend(node - first, this.#xyz, 3);
  }

  /** What a centre is a mean of; undefined for a node that the mesh had. */
  blendOf(node: number): Blend | undefined {
    const centre = node - nodeCount(this.#mesh);
    if (centre < 0) return undefined;
    const starts = this.#starts.data;
    const nodes = this.#parents.data.subarray(starts[centre], starts[centre + 1]);
    return { nodes, weights: this.#weights.get(centre) };
  }

  /** Takes back the last `add`, which must not have been weighed. */
  removeLast(): void {
    this.#parents.length = this.#starts.data[--this.#starts.length - 1];
  }

  /** The mesh with the new nodes after its own. */
  finish(): Mesh {
    const mesh = this.#mesh;
    if (this.count === 0) return mesh;
    const { ids } = mesh.nodes;
    const fields = mesh.fields.map((field) =>
      field.on !== "node" ? field : mapSeries({ ...field, integer: false }, (values: Values) => ({
        data: this.#extended(
          denseValues(values, field.components, nodeCount(mesh)),
          field.components,
        ),
      }))
    );
    return {
      ...mesh,
      nodes: {
        xyz: this.#xyz.subarray(0, 3 * (nodeCount(mesh) + this.count)),
        ids: ids && extendIds(ids, this.count, extent(ids)[1] + 1),
      },
      fields,
      motion: mesh.motion &&
        mapSeries(mesh.motion, (moved: Float64Array) => this.#extended(moved, 3)),
    };
  }

  #extended(rows: Float64Array, width: number): Float64Array {
    const out = new Float64Array(rows.length + this.count * width);
    out.set(rows);
    for (let centre = 0; centre < this.count; centre++) this.#blend(centre, out, width);
    return out;
  }

  /** Fills a centre's row of a table from those of its parents. */
  #blend(centre: number, rows: Float64Array, width: number): void {
    const parents = this.#parents.data;
    const start = this.#starts.data[centre], end = this.#starts.data[centre + 1];
    const weights = this.#weights.get(centre);
    const at = (nodeCount(this.#mesh) + centre) * width;
    for (let c = 0; c < width; c++) {
      // Differences from the first keep a value that all share exact, and a flat face flat.
      const first = rows[parents[start] * width + c];
      let sum = 0;
      for (let k = start + 1; k < end; k++) {
        sum += (rows[parents[k] * width + c] - first) * (weights ? weights[k - start] : 1);
      }
      rows[at + c] = first + (weights ? sum : sum / (end - start));
    }
  }
}
