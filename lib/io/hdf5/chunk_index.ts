/** Where each chunk of a dataset is: the layout message, and the six kinds of index. */

import { productOf } from "../binary/stored_numbers.ts";
import { oldTreeEntries, treeRecords } from "./btrees.ts";
import { openExtensibleArray, openFixedArray } from "./chunk_arrays.ts";
import { type Cursor, UNDEFINED } from "./file.ts";
import type { Dataspace } from "./header.ts";

export interface Chunk {
  readonly address: number;
  /** Its bytes in the file. */
  readonly size: number;
  /** A bit for each filter that it did not go through. */
  readonly skipped: number;
}

/** Finds a chunk by its place in the grid of chunks. One that was never written is undefined. */
type FindChunk = (place: readonly number[]) => Promise<Chunk | undefined>;

export interface ChunkLayout {
  readonly shape: readonly number[];
  /** The bytes of one chunk, before any filter. */
  readonly bytes: number;
  /** Chunks that reach past the dataset's edge went through no filter. */
  readonly hasPlainEdges: boolean;
  openIndex(): Promise<FindChunk>;
}

const [SINGLE, IMPLICIT, FIXED_ARRAY, EXTENSIBLE_ARRAY, TREE] = [1, 2, 3, 4, 5];

/** `body` is a layout message, after its version and class. */
export function parseChunkLayout(
  body: Cursor,
  version: number,
  space: Dataspace,
  valueBytes: number,
): ChunkLayout {
  const { file } = body;
  const flags = version > 3 ? body.int(1) : 0;
  const rank = body.int(1) - 1;
  const oldTree = version > 3 ? UNDEFINED : body.address();
  const sizeBytes = version > 3 ? body.int(1) : 4;
  const shape = space.shape.map(() => body.int(sizeBytes));
  const bytes = productOf(shape) * valueBytes;
  if (rank < 1 || rank !== shape.length || body.int(sizeBytes) !== valueBytes || bytes === 0) {
    throw body.damaged("the chunks do not suit the dataset");
  }
  const layout = { shape, bytes, hasPlainEdges: (flags & 1) !== 0 };

  if (version === 3) {
    const openIndex = async (): Promise<FindChunk> =>
      finderOf((await oldTreeEntries(file, oldTree, 16 + 8 * rank)).map((entry) => {
        const [size, skipped] = [entry.int(4), entry.int(4)];
        const place = shape.map((size) => entry.int(8) / size);
        return [place, { size, skipped, address: entry.skip(8).address() }];
      }));
    return { ...layout, openIndex };
  }

  const kind = body.int(1);
  if (kind < SINGLE || kind > TREE) throw file.refusal(`chunk index ${kind}`, body.position);
  const single = kind === SINGLE && flags & 2
    ? { size: body.length(), skipped: body.int(4) }
    : { size: bytes, skipped: 0 };
  const address = body.skip([0, 0, 0, 1, 5, 6][kind]).address();

  // An entry has a size and a mask only if the dataset has filters.
  const chunkIn = (entry: Cursor | undefined): Chunk | undefined => {
    const address = entry?.address() ?? UNDEFINED;
    if (!entry || address === UNDEFINED) return undefined;
    if (entry.left === 0) return { address, size: bytes, skipped: 0 };
    return { address, size: entry.int(entry.left - 4), skipped: entry.int(4) };
  };
  // Arrays count chunks through the largest extent, with an unlimited axis as the slowest.
  const counts = space.most.map((most, axis) => Math.ceil(most / shape[axis]));
  const unlimited = counts.indexOf(Infinity);
  const numberOf = (place: readonly number[]): number =>
    place.reduce(
      (number, at, axis) => axis === unlimited ? number : number * counts[axis] + at,
      place[unlimited] ?? 0,
    );

  const openIndex = async (): Promise<FindChunk> => {
    if (address === UNDEFINED) return finderOf([]);
    if (kind === SINGLE) return finderOf([[shape.map(() => 0), { address, ...single }]]);
    if (kind === IMPLICIT) {
      return (place) => Promise.resolve({ ...single, address: address + numberOf(place) * bytes });
    }
    if (kind === FIXED_ARRAY || kind === EXTENSIBLE_ARRAY) {
      const open = kind === FIXED_ARRAY ? openFixedArray : openExtensibleArray;
      const entryAt = await open(file, address);
      return async (place) => chunkIn(await entryAt(numberOf(place)));
    }
    return finderOf((await treeRecords(file, address)).map((record) => {
      const chunk = chunkIn(record.part(record.left - 8 * rank));
      return [shape.map(() => record.int(8)), chunk];
    }));
  };
  return { ...layout, openIndex };
}

function finderOf(entries: readonly [readonly number[], Chunk | undefined][]): FindChunk {
  const chunks = new Map(entries.map(([place, chunk]) => [place.join(), chunk]));
  return (place) => Promise.resolve(chunks.get(place.join()));
}
