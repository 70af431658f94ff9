/** `node:zlib`, which is quicker than the platform's streams but slow to load. */

export interface Zlib {
  readonly constants: { readonly Z_HUFFMAN_ONLY: number };
  deflateSync(bytes: Uint8Array, options: { strategy: number }): Uint8Array;
  inflateSync(
    stream: Uint8Array,
    options: { chunkSize: number; maxOutputLength: number; info: true },
  ): { buffer: Uint8Array; engine: { bytesWritten: number } };
}

let load: (() => Promise<Zlib>) | undefined;
let loaded: Zlib | undefined;

/** For the host, since the codecs alone must run in a browser. */
export function offerZlib(loader: () => Promise<Zlib>): void {
  load = loader;
}

/** Undefined without a host, and until a caller has had work that is worth the loading. */
export async function nodeZlib(isWorthLoading: boolean): Promise<Zlib | undefined> {
  return loaded ??= isWorthLoading ? await load?.() : undefined;
}
