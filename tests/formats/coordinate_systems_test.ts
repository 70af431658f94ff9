import {
  GLOBAL_SYSTEM,
  globalPoint,
  systemThrough,
} from "../../lib/codec/kit/coordinate_systems.ts";
import { assert, assertNear } from "../support/assert.ts";

Deno.test("a system is set by a point on x or on z, and one in a plane", () => {
  const points = [[1, 2, 3], [1, 7, 3], [1, 9, 5]];
  const onX = systemThrough("rectangular", "x", points)!;
  const onZ = systemThrough("rectangular", "z", points)!;
  assert.deepEqual(globalPoint(onX, [10, 20, 30]), [31, 12, 23]);
  assert.deepEqual(globalPoint(onZ, [10, 20, 30]), [21, 32, 13]);
});

Deno.test("three points on a line set no system", () => {
  for (const last of [[0, 0, 0], [2, 2, 2], [NaN, 0, 0]]) {
    assert.equal(systemThrough("rectangular", "z", [[0, 0, 0], [1, 1, 1], last]), undefined);
  }
});

Deno.test("curved coordinates are in degrees, and quarter turns are exact", () => {
  const cylindrical = { ...GLOBAL_SYSTEM, kind: "cylindrical" } as const;
  const spherical = { ...GLOBAL_SYSTEM, kind: "spherical" } as const;
  assert.deepEqual(globalPoint(cylindrical, [2, 270, 5]), [0, -2, 5]);
  assert.deepEqual(globalPoint(spherical, [2, 90, 180]), [-2, 0, 0]);
  const expected = [Math.sqrt(3), 3, 2];
  globalPoint(spherical, [4, 60, 60]).forEach((value, k) => assertNear(value, expected[k]));
});
