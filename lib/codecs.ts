/**
 * meshpipe's formats as codecs on Web Streams. They need no `Deno` and no permission, and a bundle
 * has only the formats that it names.
 *
 * @example
 * ```ts
 * import { decode, encode, gmf, vtk } from "./codecs.ts";
 *
 * const text = "MeshVersionFormatted 2 Dimension 2 Vertices 2 0 0 0 1 0 0 Edges 1 1 2 7 End";
 * const mesh = await decode(gmf, new Response(text));
 * const { losses } = await encode(vtk, mesh, new WritableStream(), { name: "rod.vtu" });
 * console.log(losses);
 * ```
 *
 * @module
 */

// deno-lint-ignore no-unused-vars verbatim-module-syntax -- That file says why it is imported.
import { LazyModules } from "./lazy_modules.ts";

export { decode, detect, encode } from "./convert/streams.ts";
export type { DecodeOptions, EncodeOptions } from "./convert/streams.ts";
export type { CodecInput, FileInput } from "./io/web_input.ts";
export type { CodecOutput } from "./io/web_output.ts";
export type { Codec } from "./codec/codec.ts";
export * from "./formats/list.ts";

export { createMesh } from "./mesh/model.ts";
export type * from "./mesh/model.ts";

export type { Finding } from "./codec/report.ts";
export { LossError, type WarningOptions, type WriteResult } from "./convert/write_mesh.ts";
export { InputError, MeshpipeError, UsageError } from "./io/errors.ts";
