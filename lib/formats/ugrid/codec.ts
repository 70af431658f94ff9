import { type Codec, codec } from "../../codec/codec.ts";

/**
 * The grid of AFLR3 and FUN3D, with its `.mapbc`.
 *
 * @example
 * ```ts
 * import { decode, encode, gambit, ugrid } from "../../codecs.ts";
 *
 * const mesh = await decode(gambit, await Deno.readFile("docs/examples/duct.neu"));
 * await encode(ugrid, mesh, () => new WritableStream(), { name: "duct.lb8.ugrid" });
 * ```
 */
export const ugrid: Codec = /* @__PURE__ */ codec(
  "ugrid",
  "UGRID",
  ".ugrid .lb8.ugrid .b8.ugrid .lb4.ugrid .b4.ugrid .lr8.ugrid .r8.ugrid " +
    ".lr4.ugrid .r4.ugrid .lb8l.ugrid .b8l.ugrid .lb8.ugrid64 .b8.ugrid64",
  async () => (await import("./mod.ts")).ugrid,
);
