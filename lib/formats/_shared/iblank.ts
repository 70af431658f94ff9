/** What a structured block's `iblank` says beyond whether a node is blanked. */

import type { Extra, Grid } from "../../mesh/model.ts";

/** PLOT3D, Gold and EnSight6 keep these on a block. Other formats know only what is blanked. */
export const IBLANK_CODES: Extra = {
  format: "plot3d",
  name: "the iblank values that mark walls and neighbouring blocks",
};

export function hasIblankCodes({ iblank }: Grid): boolean {
  return iblank?.some((value) => value !== 0 && value !== 1) ?? false;
}
