import type { Unseen } from "../cuts.ts";

export const UNSEEN: Record<string, Unseen> = {
  // Between two solids of a text file. The name after "endsolid" and the line end are optional.
  stl: ({ kept, lost }) =>
    /\nendsolid ?$/.test(kept) || (/\nendsolid.*\n?$/.test(kept) && /^\n?solid/.test(lost)),
  // Between two zones, whose number a text file does not state.
  tecplot: ({ lost }) => /^\s*ZONE /.test(lost),
};
