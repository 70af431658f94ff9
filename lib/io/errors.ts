/** The faults that are the user's to mend. Any other exception is a fault of ours. */

/** Where in a file something is. */
export type Place = { readonly line: number } | { readonly byte: number };

/**
 * A fault with a message for a person, such as a failed write or a mesh that a format refuses.
 *
 * @example
 * ```ts
 * import { MeshpipeError, read } from "../../mod.ts";
 *
 * await read(new Blob(["no mesh"])).catch((error) => {
 *   if (!(error instanceof MeshpipeError)) throw error;
 * });
 * ```
 */
export class MeshpipeError extends Error {
  override name = "MeshpipeError";
}

/**
 * A file that cannot be read as what it should be.
 *
 * @example
 * ```ts
 * import { InputError, read } from "../../mod.ts";
 *
 * await read(new Blob(["1 2 3"]), { from: "ugrid" }).catch((error) => {
 *   if (error instanceof InputError) console.log(error.place); // { line: 1 }
 * });
 * ```
 */
export class InputError extends MeshpipeError {
  override name = "InputError";

  constructor(readonly file: string, readonly place: Place | undefined, readonly reason: string) {
    const where = !place ? "" : "line" in place ? `, line ${place.line}` : `, byte ${place.byte}`;
    super(`${file}${where}: ${reason}`);
  }
}

/** A companion that is sound, but belongs to another mesh or program. Leaving it out loses nothing. */
export class MisfitError extends InputError {}

/**
 * An option, a name or a pipeline that makes no sense.
 *
 * @example
 * ```ts
 * import { read, UsageError } from "../../mod.ts";
 *
 * await read(new Blob([]), { from: "no-such-format" }).catch((error) => {
 *   if (!(error instanceof UsageError)) throw error;
 * });
 * ```
 */
export class UsageError extends MeshpipeError {
  override name = "UsageError";
}

/** Thrown by code that checks a batch of numbers; the reader turns `index` into a place. */
export class BadValue extends Error {
  constructor(readonly index: number, reason: string) {
    super(reason);
  }
}
