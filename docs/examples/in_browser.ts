import { decode, encode, ensightGold, gambit } from "../../lib/codecs.ts";

/** Fetches a GAMBIT file, and gives the files of an EnSight Gold case by their names. */
export async function toGoldCase(url: string, name: string): Promise<Map<string, Blob>> {
  const mesh = await decode(gambit, await fetch(url));
  const files = new Map<string, Blob>();
  const toBlob = (path: string): WritableStream<Uint8Array<ArrayBuffer>> => {
    const chunks: BlobPart[] = [];
    return new WritableStream({
      write: (chunk) => void chunks.push(chunk),
      close: () => void files.set(path, new Blob(chunks)),
    });
  };
  const { losses } = await encode(ensightGold, mesh, toBlob, { name });
  for (const loss of losses) console.warn(loss.message);
  return files;
}
