/** Lists of nodes: face `f` has those from `offsets[f]` to `offsets[f + 1]`. */
export interface FaceList {
  readonly offsets: Int32Array;
  readonly nodes: Int32Array;
}

/** Faces that point into `c0` and out of `c1`. Either may be -1. */
export interface SidedFaces extends FaceList {
  readonly c0: Int32Array;
  readonly c1: Int32Array;
}
