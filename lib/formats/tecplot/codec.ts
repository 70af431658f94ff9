import { type Codec, codec } from "../../codec/codec.ts";

/**
 * Tecplot's data files: text both ways, and binary `.plt` for reading.
 *
 * @example
 * ```ts
 * import { decode, encode, gambit, tecplot } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(tecplot, mesh, new WritableStream(), { name: "duct.dat" });
 * ```
 */
export const tecplot: Codec = /* @__PURE__ */ codec(
  "tecplot",
  "Tecplot",
  ".dat .tec .plt",
  async () => (await import("./mod.ts")).tecplot,
  /^\s*(?:#!TDV|TITLE|VARIABLES)/i,
);
