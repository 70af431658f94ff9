import { ENCODINGS } from "../support/encodings.ts";
import { testCuts } from "./cuts.ts";
import { UNSEEN as ENSIGHT } from "./unseen_cuts/ensight.ts";
import { UNSEEN as GRIDS } from "./unseen_cuts/grids.ts";
import { UNSEEN as MESHERS } from "./unseen_cuts/meshers.ts";
import { UNSEEN as OTHERS } from "./unseen_cuts/others.ts";

const unseen = { ...ENSIGHT, ...GRIDS, ...MESHERS, ...OTHERS };
const only = Deno.env.get("MESHPIPE_FORMAT");

for (const format of only ? [only] : Object.keys(ENCODINGS)) testCuts(format, unseen[format]);
