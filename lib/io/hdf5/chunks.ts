/** Reads a run of values from the chunks that hold it. */

import { type ByteFiller, productOf } from "../binary/stored_numbers.ts";
import type { PagedSource } from "../paged_source.ts";
import type { ChunkLayout } from "./chunk_index.ts";
import type { Hdf5File } from "./file.ts";
import { unfiltered } from "./filters.ts";

export interface ChunkedData {
  readonly file: Hdf5File;
  readonly shape: readonly number[];
  readonly valueBytes: number;
  readonly layout: ChunkLayout;
  readonly filters: readonly number[];
  /** Gives the bytes the value of what was never written. */
  readonly fillUnwritten: (bytes: Uint8Array) => void;
}

/**
 * The chunks that each file's last read left unfinished, by address. A caller that reads in batches
 * then inflates each chunk once, and a series holds no more than one row of chunks.
 */
const unfinished = new WeakMap<PagedSource, { of: ChunkedData; chunks: Map<number, Uint8Array> }>();

export function chunkFiller(data: ChunkedData): ByteFiller {
  const { file, shape, valueBytes, layout, filters } = data;
  const strides = stridesOf(shape);
  let index: ReturnType<ChunkLayout["openIndex"]> | undefined;
  return async (out, start) => {
    const find = await (index ??= layout.openIndex());
    const end = start + out.length / valueBytes;
    const last = unfinished.get(file.pages);
    const kept = new Map<number, Uint8Array>();
    for (const place of placesBetween(data, start, end)) {
      const origin = place.map((at, axis) => at * layout.shape[axis]);
      const extent = origin.map((at, axis) => Math.min(layout.shape[axis], shape[axis] - at));
      const runs = new Runs(data, origin, extent, start, end);
      const partOf = (to: number, count: number): Uint8Array =>
        out.subarray(to * valueBytes, (to + count) * valueBytes);
      const chunk = await find(place);
      if (!chunk) {
        runs.each((_, to, count) => data.fillUnwritten(partOf(to, count)));
        continue;
      }
      const isEdge = extent.some((size, axis) => size < layout.shape[axis]);
      const applied = isEdge && layout.hasPlainEdges ? [] : filters;
      if (applied.length === 0 && runs.isSingle) {
        file.check(chunk.address, layout.bytes, "a chunk");
        let filled: Promise<void> | undefined;
        runs.each((from, to, count) => {
          filled = file.fill(partOf(to, count), chunk.address + from * valueBytes);
        });
        await filled;
        continue;
      }
      const bytes = (last?.of === data ? last.chunks.get(chunk.address) : undefined) ??
        await unfiltered(file, chunk, applied, layout.bytes, valueBytes);
      runs.each((from, to, count) => {
        copy(bytes, from * valueBytes, out, to * valueBytes, count * valueBytes);
      });
      const final = origin.reduce((sum, at, k) => sum + (at + extent[k] - 1) * strides[k], 0);
      if (final >= end) kept.set(chunk.address, bytes);
    }
    unfinished.set(file.pages, { of: data, chunks: kept });
  };
}

function stridesOf(shape: readonly number[]): number[] {
  return shape.map((_, axis) => productOf(shape.slice(axis + 1)));
}

/** A view of a few bytes costs more than copying them. */
function copy(bytes: Uint8Array, from: number, out: Uint8Array, to: number, length: number): void {
  if (length > 64) out.set(bytes.subarray(from, from + length), to);
  else for (let i = 0; i < length; i++) out[to + i] = bytes[from + i];
}

/** The places of the chunks in the smallest box that holds the values from `start` to `end`. */
function* placesBetween(
  { shape, layout }: ChunkedData,
  start: number,
  end: number,
): Generator<number[]> {
  const low: number[] = [];
  const high: number[] = [];
  let isWhole = false;
  for (const [axis, stride] of stridesOf(shape).entries()) {
    const [first, last] = [start, end - 1].map((at) => Math.floor(at / stride) % shape[axis]);
    low.push(isWhole ? 0 : Math.floor(first / layout.shape[axis]));
    high.push(Math.floor((isWhole ? shape[axis] - 1 : last) / layout.shape[axis]));
    isWhole ||= first !== last;
  }
  const place = [...low];
  for (let axis = 0; axis >= 0;) {
    yield place;
    for (axis = place.length - 1; axis >= 0 && ++place[axis] > high[axis]; axis--) {
      place[axis] = low[axis];
    }
  }
}

type RunVisitor = (inChunk: number, inOutput: number, count: number) => void;

/** The runs of values that are consecutive both in one chunk and in the part being read. */
class Runs {
  readonly #strides: number[];
  readonly #chunkStrides: number[];
  /** The axis along which a run goes. The chunk spans all later ones exactly. */
  readonly #axis: number;

  constructor(
    { shape, layout }: ChunkedData,
    readonly origin: readonly number[],
    readonly extent: readonly number[],
    readonly start: number,
    readonly end: number,
  ) {
    this.#strides = stridesOf(shape);
    this.#chunkStrides = stridesOf(layout.shape);
    this.#axis = Math.max(0, shape.findLastIndex((size, axis) => size !== layout.shape[axis]));
  }

  get isSingle(): boolean {
    return productOf(this.extent.slice(0, this.#axis)) === 1;
  }

  each(visit: RunVisitor, axis = 0, inChunk = 0, inDataset = 0): void {
    const { start, end } = this;
    const [stride, extent] = [this.#strides[axis], this.extent[axis]];
    const first = inDataset + this.origin[axis] * stride;
    if (axis === this.#axis) {
      const [from, to] = [Math.max(first, start), Math.min(first + extent * stride, end)];
      if (from < to) visit(inChunk + from - first, from - start, to - from);
      return;
    }
    const stop = Math.min(extent, Math.ceil((end - first) / stride));
    for (let i = Math.max(0, Math.floor((start - first) / stride)); i < stop; i++) {
      this.each(visit, axis + 1, inChunk + i * this.#chunkStrides[axis], first + i * stride);
    }
  }
}
