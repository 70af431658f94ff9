import { readBytes, type Source } from "../source.ts";

/**
 * The line, from 1, that a byte offset is on; the end of the file counts as its last line. Lines
 * are counted only for an error, so reading pays nothing for them.
 */
export async function lineAt(source: Source, offset: number): Promise<number> {
  const end = Math.min(offset, source.size - 1);
  let line = 1;
  for (let position = 0; position < end; position += 1 << 20) {
    const length = Math.min(1 << 20, end - position);
    const chunk = await readBytes(source, position, length + 1);
    for (let i = 0; i < length; i++) {
      if (chunk[i] === 10 || (chunk[i] === 13 && chunk[i + 1] !== 10)) line++;
    }
  }
  return line;
}
