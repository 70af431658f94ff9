/** Sets of indices that can be joined. Each is known by its smallest member. */
export class DisjointSets {
  readonly #parent: Int32Array;

  /** Starts from single indices, or takes over an array that gives each its set's smallest. */
  constructor(start: number | Int32Array) {
    this.#parent = typeof start === "number" ? new Int32Array(start) : start;
    if (typeof start === "number") { for (let i = 0; i < start; i++) this.#parent[i] = i; }
  }

  find(index: number): number {
    const parent = this.#parent;
    while (parent[index] !== index) {
      parent[index] = parent[parent[index]];
      index = parent[index];
    }
    return index;
  }

  join(a: number, b: number): void {
    const first = this.find(a);
    const second = this.find(b);
    this.#parent[Math.max(first, second)] = Math.min(first, second);
  }

  /** For each index, the smallest of its set. The array is this object's own. */
  roots(): Int32Array {
    const parent = this.#parent;
    for (let i = 0; i < parent.length; i++) parent[i] = parent[parent[i]];
    return parent;
  }
}
