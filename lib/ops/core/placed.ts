/** Where each of several appended meshes lies in the result, and shifting its indices there. */

import { isRange } from "../../mesh/members.ts";
import type { Members, Mesh, Range } from "../../mesh/model.ts";

export interface Placed {
  readonly mesh: Mesh;
  readonly node: Range;
  readonly cell: Range;
}

export function shifted(indices: Int32Array, by: number, into?: Int32Array): Int32Array {
  if (by === 0) return indices;
  const moved = into ?? new Int32Array(indices.length);
  for (let i = 0; i < moved.length; i++) moved[i] = indices[i] + by;
  return moved;
}

export function shiftedMembers(members: Members, by: number): Members {
  return isRange(members)
    ? { start: members.start + by, end: members.end + by }
    : shifted(members, by);
}
