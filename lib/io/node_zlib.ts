/** `node:zlib`, which is quicker than the platform's streams but slow to load. */

export interface Zlib {
  readonly constants: { readonly Z_HUFFMAN_ONLY: number };
  deflateSync(bytes: Uint8Array, options: { strategy: number }): Uint8Array;
  inflateSync(
    stream: Uint8Array,
    options: { chunkSize: number; maxOutputLength: number; info: true },
  ): { buffer: Uint8Array; engine: { bytesWritten: number } };
}

let loaded: Zlib | undefined;

/** Undefined in a browser, and until a caller has had work that is worth the loading. */
export function nodeZlib(isWorthLoading: boolean): Zlib | undefined {
  if (!isWorthLoading || !("Deno" in globalThis)) return loaded;
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return loaded ??= process?.getBuiltinModule?.("node:zlib") as Zlib | undefined;
}
