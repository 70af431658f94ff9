import { nodeCount } from "../mesh/blocks.ts";
import { denseValues, mapSeries } from "../mesh/fields.ts";
import { extendIds, extent } from "../mesh/ids.ts";
import { IntList } from "../mesh/int_list.ts";
import type { Mesh, Values } from "../mesh/model.ts";

/** New nodes, each at the mean of some others. Fields and motion are averaged in the same way. */
export class Centres {
  readonly #mesh: Mesh;
  readonly #parents = new IntList();
  readonly #ends = new IntList();

  constructor(mesh: Mesh) {
    this.#mesh = mesh;
  }

  /** Returns the new node's index. The list may repeat a node, or name an earlier centre. */
  add(nodes: ArrayLike<number>, size: number = nodes.length): number {
    this.#parents.pushAll(nodes, size);
    this.#ends.push(this.#parents.length);
    return nodeCount(this.#mesh) + this.#ends.length - 1;
  }

  /** The mesh with the new nodes after its own. */
  finish(): Mesh {
    const mesh = this.#mesh;
    if (this.#ends.length === 0) return mesh;
    const { xyz, ids } = mesh.nodes;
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
        xyz: this.#extended(xyz, 3),
        ids: ids && extendIds(ids, this.#ends.length, extent(ids)[1] + 1),
      },
      fields,
      motion: mesh.motion &&
        mapSeries(mesh.motion, (moved: Float64Array) => this.#extended(moved, 3)),
    };
  }

  #extended(rows: Float64Array, width: number): Float64Array {
    const out = new Float64Array(rows.length + this.#ends.length * width);
    out.set(rows);
    const parents = this.#parents.data;
    for (let centre = 0, start = 0; centre < this.#ends.length; start = this.#ends.data[centre++]) {
      const end = this.#ends.data[centre];
      for (let c = 0; c < width; c++) {
        let sum = 0;
        for (let k = start; k < end; k++) sum += out[parents[k] * width + c];
        out[rows.length + centre * width + c] = sum / (end - start);
      }
    }
    return out;
  }
}
