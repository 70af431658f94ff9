/** The stated limits on input. `docs/limits.md` lists them. */

export const LIMITS = {
  /** Nodes or cells in a mesh, and node references in one block: indices have 32 bits. */
  count: 2 ** 31 - 1,
  /** Bytes in a line that is read as text, or in one word. Lines of numbers may be any length. */
  lineBytes: 2 ** 20,
  /** Bytes in a file that is read whole, such as a name table. */
  smallFileBytes: 2 ** 28,
  /** Levels of nesting in JSON and XML. */
  nesting: 64,
  /** Time steps in a series. */
  steps: 1_000_000,
  /** Bytes that one compressed byte may grow to, once there are more than `smallFileBytes`. */
  expansion: 500,
  /** Numbers that one byte may stand for where repeat counts (`1000*0.0`) are allowed. */
  repeatsPerByte: 64,
  /** Words and entries that the macros of one OpenFOAM file may stand for, together. */
  macroWords: 1_000_000,
  /** Seconds for which a server may send nothing. */
  stallSeconds: 30,
} as const;
