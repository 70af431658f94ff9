/** Memory for batches, handed from one user to the next so that a long series makes no garbage. */

let idle: ArrayBuffer | undefined;

/** At least this many bytes, with arbitrary contents. */
export function takeScratch(bytes: number): ArrayBuffer {
  const scratch = idle && idle.byteLength >= bytes ? idle : new ArrayBuffer(bytes);
  idle = undefined;
  return scratch;
}

export function returnScratch(scratch: ArrayBuffer): void {
  if (!idle || idle.byteLength < scratch.byteLength) idle = scratch;
}
