/**
 * Fortran's unformatted records: each has its length before and after it. A long record comes in
 * pieces, with a negative length before each but the last and after each but the first.
 */

import { lowerBound } from "../../mesh/members.ts";
import type { Sink } from "../sink.ts";
import type { Source } from "../source.ts";
import { withThousands } from "../wording.ts";
import { BinaryReader } from "./reader.ts";

/** The longest piece that gfortran writes. */
export const LONGEST_PIECE = 2 ** 31 - 9;

/** The contents of all records as one run of bytes, with the markers hidden. */
export interface FortranSource extends Source {
  readonly recordLengths: readonly number[];
}

/** Checks every marker of a file. */
export async function openFortranRecords(
  source: Source,
  littleEndian: boolean,
): Promise<FortranSource> {
  const markers = new BinaryReader(source, { littleEndian, intBytes: 4, realBytes: 4 });
  const recordLengths: number[] = [];
  const pieceEnds: number[] = [];
  let size = 0;
  for (let continues = false; continues || !await markers.atEnd();) {
    const start = markers.offset;
    const opening = await markers.int("the length of a Fortran record");
    const length = Math.abs(opening);
    if (length + 4 > markers.window.remaining) {
      throw await markers.error(
        `a Fortran record of ${withThousands(length)} bytes runs past the end of the file`,
        start,
      );
    }
    markers.seek(markers.offset + length);
    const closing = await markers.int("the length of a Fortran record");
    if (Math.abs(closing) !== length) {
      const reason =
        `expected a Fortran record to close with its length, ${length}, found ${closing}`;
      throw await markers.error(reason, markers.offset - 4);
    }
    recordLengths.push((continues ? recordLengths.pop() ?? 0 : 0) + length);
    size += length;
    pieceEnds.push(size);
    continues = opening < 0;
  }
  const pieceOf = (position: number) => lowerBound(pieceEnds, position + 1);
  const fileOffset = (position: number) =>
    Math.min(source.size, position + 8 * pieceOf(position) + 4);
  return {
    ...source,
    size,
    recordLengths,
    fileOffset,
    async read(buffer, position) {
      const length = Math.max(0, Math.min(buffer.length, size - position));
      for (let done = 0; done < length;) {
        const at = position + done;
        const end = Math.min(length, pieceEnds[pieceOf(at)] - position);
        markers.seek(fileOffset(at));
        if (!await markers.window.readInto(buffer.subarray(done, end))) return done;
        done = end;
      }
      return length;
    },
  };
}

/** A Sink for the contents of one record of known length, which adds the markers of its pieces. */
export function recordSink(
  target: Sink,
  length: number,
  littleEndian: boolean,
  longest: number = LONGEST_PIECE,
): Sink {
  const marker = (value: number): Promise<void> => {
    const bytes = new Uint8Array(4);
    new DataView(bytes.buffer).setInt32(0, value, littleEndian);
    return target.write(bytes);
  };
  let written = 0;
  return {
    ...target,
    async write(bytes) {
      if (written + bytes.length > length) {
        throw new Error("A Fortran record is longer than declared");
      }
      while (bytes.length > 0) {
        const start = written - written % longest;
        const end = Math.min(length, start + longest);
        if (written === start) await marker(end < length ? start - end : end - start);
        const part = bytes.subarray(0, end - written);
        await target.write(part);
        written += part.length;
        bytes = bytes.subarray(part.length);
        if (written === end) await marker(start > 0 ? start - end : end - start);
      }
    },
  };
}
