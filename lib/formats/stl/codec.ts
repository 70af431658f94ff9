import { type Codec, codec } from "../../codec/codec.ts";

/**
 * STL, as text or binary.
 *
 * @example
 * ```ts
 * import { decode, encode, gambit, stl } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(stl, mesh, new WritableStream(), { set: { encoding: "binary" } });
 * ```
 */
export const stl: Codec = /* @__PURE__ */ codec(
  "stl",
  "STL",
  ".stl",
  async () => (await import("./mod.ts")).stl,
);
