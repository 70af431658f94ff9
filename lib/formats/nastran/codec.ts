import { type Codec, codec } from "../../codec/codec.ts";

/**
 * Nastran's bulk data.
 *
 * @example
 * ```ts
 * import { decode, encode, gambit, nastran } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(nastran, mesh, new WritableStream(), { name: "duct.bdf" });
 * ```
 */
export const nastran: Codec = /* @__PURE__ */ codec(
  "nastran",
  "Nastran",
  ".bdf .nas .fem",
  async () => (await import("./mod.ts")).nastran,
  /^(?:\$|BEGIN BULK|(?:NASTRAN|ID|SOL|GRID)\b)/,
);
