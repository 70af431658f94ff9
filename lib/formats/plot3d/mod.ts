/** PLOT3D: structured blocks, with their solution, function, results and boundary files. */

import { onDemand } from "../../codec/fit/on_demand.ts";
import type { Format, ReadContext } from "../../codec/format.ts";
import { ENCODING_OPTIONS, withDefaults } from "../../codec/kit/encoding.ts";
import { withoutStrayText } from "../../codec/kit/stray_text.ts";
import { CONNECT_OPTION, type OptionTable, TRUE_OR_FALSE } from "../../codec/options.ts";
import { MisfitError } from "../../io/errors.ts";
import type { Source } from "../../io/source.ts";
import { gridsOf } from "../../mesh/grids.ts";
import type { Grid, Mesh } from "../../mesh/model.ts";
import { BOUNDARY_FILE } from "../_shared/boundary/mod.ts";
import { MATCHFILE } from "../_shared/matchfile/mod.ts";
import { orMeasuredResults } from "../_shared/measured/mod.ts";
import { resultsCompanion } from "../_shared/results/companion.ts";
import { sizesLabel } from "./arrays.ts";
import { detectGrid } from "./detect.ts";
import { NEUTRAL_MAP } from "./neutral_map/mod.ts";
import { readBlocks, readPlot3d } from "./read.ts";
import { EXTENSIONS, sniffGrid } from "./sniff.ts";
import { SOLUTION_RESULTS, solutionCompanion } from "./solution_fields.ts";

const LAYOUT_OPTIONS: OptionTable = {
  ...ENCODING_OPTIONS,
  blocks: {
    help: "With multi, the file starts with a count of blocks",
    values: ["single", "multi"],
  },
};

/** The nodes of one step of a moving grid, whose blocks must be those of the mesh. */
async function readMovedGrid(source: Source, context: ReadContext, first: Mesh): Promise<Mesh> {
  const [reading] = await detectGrid(await withoutStrayText(source, context), context.settings);
  const { mesh, grids } = await readBlocks(reading, context);
  const known = gridsOf(first).map(({ grid }) => grid);
  const sizesOf = (blocks: Grid[]) => blocks.map(({ size }) => size);
  if (String(sizesOf(grids)) !== String(sizesOf(known))) {
    const reason = "expected the blocks of the grid, since only coordinates can change, " +
      `found ${sizesLabel(sizesOf(grids))}`;
    throw new MisfitError(source.name, undefined, reason);
  }
  if (grids.some(({ iblank }, b) => iblank?.some((value, i) => value !== known[b].iblank?.[i]))) {
    // One sentence for all steps, so that it is reported once.
    context.unread(
      "left out the iblank values of a moving grid's steps, which differ from the grid file's",
      "cells",
    );
  }
  return mesh;
}

export const plot3d: Format = {
  name: "plot3d",
  title: "PLOT3D",
  summary: "Structured blocks only; fields on nodes go to .q, .f and .res, and patches to .bnd",
  extensions: EXTENSIONS,
  rawSuffixes: [...EXTENSIONS, ".q"],
  readOptions: {
    ...LAYOUT_OPTIONS,
    dimension: { help: "The number of coordinates of a node", values: ["1", "2", "3"] },
    iblank: { help: "Whether blanking values follow the coordinates", values: TRUE_OR_FALSE },
    order: {
      help: "With planes, the arrays are given for one k at a time",
      values: ["whole", "planes"],
    },
    overset: { help: "Keep blocks that overlap apart", values: TRUE_OR_FALSE, default: "true" },
    ...CONNECT_OPTION,
  },
  writeOptions: {
    ...withDefaults(LAYOUT_OPTIONS, {
      encoding: "fortran",
      endian: "little",
      precision: "double",
      blocks: "multi",
    }),
    iblank: { help: "Write blanking values even if the mesh has none", values: TRUE_OR_FALSE },
  },
  companions: [
    orMeasuredResults(resultsCompanion({
      extensions: EXTENSIONS,
      fixedCells: true,
      readGeometry: readMovedGrid,
      ...SOLUTION_RESULTS,
    })),
    solutionCompanion(EXTENSIONS),
    BOUNDARY_FILE,
    NEUTRAL_MAP,
    MATCHFILE,
  ],
  cellsAreReusable: true,
  sniff: sniffGrid,
  read: readPlot3d,
  holds: onDemand(async () => (await import("./holds.ts")).plot3dHolds),
  write: async (...given) => (await import("./write.ts")).writePlot3d(...given),
};
