import { type Codec, codec } from "../../codec/codec.ts";

/**
 * The meshes and cases of ANSYS Fluent.
 *
 * @example
 * ```ts
 * import { decode, encode, fluent, gambit } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(fluent, mesh, new WritableStream(), { name: "duct.cas" });
 * ```
 */
export const fluent: Codec = /* @__PURE__ */ codec(
  "fluent",
  "Fluent",
  ".cas .msh",
  async () => (await import("./mod.ts")).fluent,
  /^\s*\(/,
);
