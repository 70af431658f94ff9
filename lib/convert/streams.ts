/** Reading and writing one format on Web Streams, with no file system. */

import { type Codec, loadCodec } from "../codec/codec.ts";
import { type Format, isRawFile } from "../codec/format.ts";
import { allCodecs, loadAllFormats } from "../formats/mod.ts";
import { UsageError } from "../io/errors.ts";
import { baseName } from "../io/file_names.ts";
import type { Source } from "../io/source.ts";
import { cancelInputs, type CodecInput, copyOf, openWebInput } from "../io/web_input.ts";
import { type CodecOutput, StreamOutput } from "../io/web_output.ts";
import type { Mesh } from "../mesh/model.ts";
import { formatOf } from "./detect.ts";
import { type ReadChoices, readerSettings, readMesh } from "./read_mesh.ts";
import { unreadIn } from "./unread.ts";
import { type WarningOptions, writeMesh, type WriteResult } from "./write_mesh.ts";
import { planFor, type WriteOptions } from "./write_plan.ts";

/** The options of `decode`: those of `read`. */
export interface DecodeOptions extends ReadChoices, WarningOptions {
  /** Companions, each told by its content. One that does not fit the mesh is an error. */
  readonly with?: readonly CodecInput[];
}

/** The options of `encode`: those of `write`, and the name. */
export interface EncodeOptions extends Omit<WriteOptions, "to">, WarningOptions {
  /** The main file's. Its suffix may choose an encoding, and the other files are named after it. */
  readonly name?: string;
}

/**
 * Reads a mesh of a format. Its fields are loaded a step at a time, when they are asked for. A
 * failure cancels the streams that are still unread.
 *
 * @example
 * ```ts
 * import { decode, gmf } from "../codecs.ts";
 *
 * const mesh = await decode(gmf, {
 *   "rod.mesh": new Blob(["MeshVersionFormatted 2 Dimension 2 Vertices 2 0 0 0 1 0 0 End"]),
 *   "rod.sol": new Blob(["MeshVersionFormatted 2 Dimension 2 SolAtVertices 2 1 1 300 310 End"]),
 * });
 * console.log(await mesh.fields[0].load(0)); // 300, 310
 * ```
 */
export async function decode(
  format: Codec,
  input: CodecInput,
  options: DecodeOptions = {},
): Promise<Mesh> {
  const { with: companions = [], onWarning = console.warn } = options;
  try {
    const loaded = await loadCodec(format);
    // A wrong option should not have to wait for a download.
    readerSettings(loaded, options);
    const open = (file: CodecInput): Promise<Source> =>
      openWebInput(file, (name) => isRawFile([loaded], name));
    const source = await open(input);
    const named: Source[] = [];
    for (const file of companions) named.push(await open(file));
    const { mesh, unread } = await readMesh({ format: loaded, source, named }, options, onWarning);
    for (const { message } of unreadIn(mesh)) onWarning(message);
    unread.leaveReport();
    return mesh;
  } catch (error) {
    cancelInputs([input, ...companions], error);
    throw error;
  }
}

/**
 * The format of a file, by its content. A stream is refused, since it could not be read again; a
 * `Response` is cloned.
 *
 * @example
 * ```ts
 * import { decode, detect } from "../codecs.ts";
 *
 * const file = new Blob(["MeshVersionFormatted 2 Dimension 2 Vertices 1 0.5 2 7 End"]);
 * const format = await detect(file);
 * console.log(format.title, await decode(format, file)); // GMF
 * ```
 */
export async function detect(input: CodecInput): Promise<Codec> {
  const formats: Format[] = await loadAllFormats();
  const source = await openWebInput(copyOf(input), (name) => isRawFile(formats, name));
  const { name } = await formatOf(source);
  const [found] = allCodecs().filter((one) => one.name === name);
  return found;
}

/**
 * Fits a mesh to a format and writes it as it goes, no faster than the streams take it. They are
 * all closed at the end, or all aborted on a failure.
 *
 * @example
 * ```ts
 * import { createMesh, encode, ensightGold } from "../codecs.ts";
 *
 * const triangle = createMesh({
 *   nodes: { xyz: new Float64Array([0, 0, 0, 1, 0, 0, 0, 1, 0]) },
 *   blocks: [{ type: "triangle3", count: 1, nodes: new Int32Array([0, 1, 2]) }],
 * });
 * const { files, losses } = await encode(ensightGold, triangle, () => new WritableStream(), {
 *   name: "triangle.case",
 * });
 * console.log(files, losses); // triangle.case, triangle.case.geo
 * ```
 */
export async function encode(
  format: Codec,
  mesh: Mesh,
  output: CodecOutput,
  options: EncodeOptions = {},
): Promise<WriteResult> {
  const streams = new StreamOutput(output);
  try {
    const loaded = await loadCodec(format);
    const companions = typeof output === "function";
    const given = options.name ?? (companions ? `mesh${loaded.extensions[0]}` : undefined);
    if (given !== undefined && !/[^/\\]$/.test(given)) {
      throw new UsageError(`the name must be that of a file, as mesh${loaded.extensions[0]} is`);
    }
    const name = given ?? "stream";
    await loaded.holds.load?.();
    const plan = planFor(loaded, { name, fileName: baseName(given ?? ""), companions }, options);
    const { onWarning = console.warn } = options;
    const written = await writeMesh(mesh, plan, () => streams.create(name), [], onWarning);
    await streams.close();
    return { ...written.findings(), files: streams.names };
  } catch (error) {
    await streams.abort(error);
    throw error;
  }
}
