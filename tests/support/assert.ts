// The one import of an assertion library.
import assert from "node:assert/strict";

export { assert };

/** Equal to within a share of the expected value, or of 1 if that is smaller. */
export function assertNear(actual: number, expected: number, tolerance = 1e-12, what = "") {
  const isNear = Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected));
  assert.ok(isNear, `${what} expected ${expected}, got ${actual}`);
}
