/** A dataset's values: in its header, in one run of the file, or in chunks. */

import {
  type ByteFiller,
  productOf,
  type StoredArray,
  storedArray,
} from "../binary/stored_numbers.ts";
import { GREATEST_DEFLATION } from "../inflate.ts";
import { withThousands } from "../wording.ts";
import { parseChunkLayout } from "./chunk_index.ts";
import { chunkFiller } from "./chunks.ts";
import { type Cursor, type Hdf5File, UNDEFINED } from "./file.ts";
import { parseFilters } from "./filters.ts";
import { findMessage, MESSAGE, type Message, parseDataspace, parseDatatype } from "./header.ts";

const [COMPACT, CONTIGUOUS, CHUNKED] = [0, 1, 2];
const TO_CONTIGUOUS = "h5repack -l CONTI in out";

/** Undefined if the object is no dataset. */
export function openDataset(file: Hdf5File, messages: readonly Message[]): StoredArray | undefined {
  const find = (type: number): Cursor | undefined => findMessage(file, messages, type);
  const layout = find(MESSAGE.layout);
  if (!layout) return undefined;
  const [datatype, dataspace] = [find(MESSAGE.datatype), find(MESSAGE.dataspace)];
  if (!datatype || !dataspace) throw layout.damaged("a dataset lacks its type or its shape");
  const fail = failingAt(file, layout.start);
  const type = parseDatatype(datatype);
  if (typeof type === "string") throw fail(`expected plain numbers or text, found ${type}`);
  if (find(MESSAGE.externalFiles)) throw file.refusal("external data", layout.start, TO_CONTIGUOUS);
  const space = parseDataspace(dataspace);
  const { shape } = space;
  const total = productOf(shape) * type.bytes;
  // Data that is compressed or was never written is not bounded by the bytes that it takes.
  if (total > GREATEST_DEFLATION * file.size) {
    throw fail(`its ${withThousands(total)} bytes of data are more than the file can hold`);
  }
  const fillUnwritten = unwrittenFiller(find(MESSAGE.fillValue), type.bytes);

  const fillerOf = (version: number, kind: number): ByteFiller => {
    if (kind === COMPACT) return compactFiller(layout.part(layout.int(2)).take(total), type.bytes);
    if (kind === CONTIGUOUS) {
      const address = layout.address();
      if (address === UNDEFINED || total === 0) return (out) => Promise.resolve(fillUnwritten(out));
      if (layout.length() < total) throw layout.damaged("the data is smaller than its shape");
      file.check(address, total, "the data");
      return contiguousFiller(file, address, type.bytes);
    }
    if (kind !== CHUNKED) throw file.refusal("virtual datasets", layout.start, TO_CONTIGUOUS);
    const chunks = parseChunkLayout(layout, version, space, type.bytes);
    const count = productOf(shape.map((size, axis) => Math.ceil(size / chunks.shape[axis])));
    if (count > file.size) {
      throw fail(`its ${withThousands(count)} chunks are more than the file can hold`);
    }
    const filters = parseFilters(find(MESSAGE.filters));
    const valueBytes = type.bytes;
    return chunkFiller({ file, shape, valueBytes, layout: chunks, filters, fillUnwritten });
  };
  return storedArray(type, shape, fillerOf(layout.version(3, 5), layout.int(1)), fail);
}

// An array keeps these closures, so they are made where they hold nothing else of the header.

function failingAt(file: Hdf5File, address: number): (reason: string) => Error {
  return (reason) => file.error(reason, address);
}

function compactFiller(bytes: Uint8Array, valueBytes: number): ByteFiller {
  return (out, start) =>
    Promise.resolve(out.set(bytes.subarray(start * valueBytes, start * valueBytes + out.length)));
}

function contiguousFiller(file: Hdf5File, address: number, valueBytes: number): ByteFiller {
  return (out, start) => file.fill(out, address + start * valueBytes);
}

function unwrittenFiller(body: Cursor | undefined, valueBytes: number): (out: Uint8Array) => void {
  const isDefined = body && (body.version(1, 3) < 3 ? body.skip(2).int(1) : body.int(1) & 32);
  if (!isDefined || body.int(4) !== valueBytes) return (out) => void out.fill(0);
  const value = body.take(valueBytes);
  return (out) => {
    out.set(value);
    for (let done = valueBytes; done < out.length; done *= 2) out.copyWithin(done, 0, done);
  };
}
