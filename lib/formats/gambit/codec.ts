import { type Codec, codec } from "../../codec/codec.ts";

/**
 * GAMBIT's neutral file.
 *
 * @example
 * ```ts
 * import { decode, encode, gambit } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(gambit, mesh, new WritableStream(), { set: { digits: 17 } });
 * ```
 */
export const gambit: Codec = /* @__PURE__ */ codec(
  "gambit",
  "GAMBIT",
  ".neu",
  async () => (await import("./mod.ts")).gambit,
  /^\s*CONTROL INFO/,
);
