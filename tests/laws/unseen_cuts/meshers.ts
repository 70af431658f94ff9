import type { Unseen } from "../cuts.ts";

/** The mesh is whole, and no count of what follows it has come yet. */
const isBeforeHints: Unseen = ({ kept, lost }) =>
  !kept.includes("$Meshpipe") &&
  /\$End(?:Elements|Periodic|GhostElements)\n?$|\$ENDELM\n?$/.test(kept) &&
  /^\n?\$(?:Periodic|GhostElements|Meshpipe)\n/.test(lost);

export const UNSEEN: Record<string, Unseen> = { gmsh: isBeforeHints };
