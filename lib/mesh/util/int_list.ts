/** A growing list of 32-bit integers, at a quarter of the memory of a JavaScript array. */
export class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity = 64) {
    this.data = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  pushAll(values: ArrayLike<number>, count: number = values.length): void {
    this.reserve(count);
    for (let i = 0; i < count; i++) this.data[this.length++] = values[i];
  }

  /** Makes room for `count` more values. This may replace `data`. */
  reserve(count: number): void {
    if (this.length + count <= this.data.length) return;
    const larger = new Int32Array(Math.max(this.length + count, 2 * this.data.length));
    larger.set(this.toArray());
    this.data = larger;
  }

  /** A view of the values, not a copy. */
  toArray(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}
