import { type Codec, codec } from "../../codec/codec.ts";

/**
 * FAST's grid of tetrahedra, with its solution and function files.
 *
 * @example
 * ```ts
 * import { decode, encode, fast, gambit } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(fast, mesh, () => new WritableStream(), { name: "duct.fgrid" });
 * ```
 */
export const fast: Codec = /* @__PURE__ */ codec(
  "fast",
  "FAST",
  ".fgrid",
  async () => (await import("./mod.ts")).fast,
);
