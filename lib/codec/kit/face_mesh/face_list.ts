/** Lists of nodes: face `f` has those from `offsets[f]` to `offsets[f + 1]`. */
export interface FaceList {
  readonly offsets: Int32Array;
  readonly nodes: Int32Array;
}
