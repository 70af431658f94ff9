/** The companions that can also be read, described and written alone, without their mesh. */

import type { DataFormat, DataOf } from "../../codec/data_format.ts";
import { suffixOf } from "../../io/file_names.ts";
import {
  boundariesText,
  type BoundaryFile,
  looksLikeBoundaries,
  readBoundaries,
} from "../_shared/boundary/syntax.ts";
import {
  looksLikeMatchfile,
  type Matchfile,
  matchfileText,
  periodicityText,
  readMatchfile,
} from "../_shared/matchfile/syntax.ts";
import {
  looksLikeResults,
  readResults,
  type ResultsFile,
  resultsText,
} from "../_shared/results/results_file.ts";

export type ResultsData = DataOf<"results", ResultsFile>;
export type BoundaryData = DataOf<"boundaries", BoundaryFile>;
export type MatchData = DataOf<"match", Matchfile>;

export const resultsData: DataFormat<ResultsData> = {
  name: "ensight-results",
  title: "EnSight results file",
  summary:
    "The times and variable files of an EnSight5, Movie.BYU, FAST or PLOT3D mesh, for --with",
  extensions: [".res"],
  kind: "results",
  // A damaged grid starts much as a results file does, so the name must match too.
  sniff: (head) => suffixOf(head.source.fileName, [".res"]) !== undefined && looksLikeResults(head),
  read: readResults,
  text: resultsText,
  describe: ({ changing, steps, geometry, variables }) => ({
    changing,
    steps: steps.count,
    times: steps.times ?? null,
    geometry: geometry ?? null,
    variables: variables.map(({ name, kind, file, location }) => ({
      name,
      kind,
      file,
      location: location ? [location.type, ...location.arrays].join(" ") : null,
    })),
  }),
};

export const boundaryData: DataFormat<BoundaryData> = {
  name: "ensight-boundary",
  title: "EnSight boundary file",
  summary: "Named surfaces and lines of structured blocks, for --with",
  extensions: [".bnd"],
  kind: "boundaries",
  sniff: looksLikeBoundaries,
  read: readBoundaries,
  text: boundariesText,
  describe({ names, sections }) {
    const blocks = names.map((): number[] => []);
    for (const { boundary, block } of sections) blocks[boundary - 1].push(block);
    return {
      boundaries: names.map((name, i) => ({
        name,
        number: i + 1,
        sections: blocks[i].length,
        blocks: [...new Set(blocks[i])].join(" "),
      })),
    };
  },
};

export const matchData: DataFormat<MatchData> = {
  name: "ensight-match",
  title: "EnSight periodic matchfile",
  summary: "Periodic pairs of nodes with their translation or rotation, for --with",
  extensions: [".match"],
  kind: "match",
  sniff: looksLikeMatchfile,
  async read(source) {
    const { periodicity, pairs, blocks } = await readMatchfile(source);
    return { periodicity, pairs, blocks };
  },
  text: matchfileText,
  describe: ({ periodicity, pairs, blocks }) => ({
    transform: periodicityText(periodicity),
    pairs: pairs.length / 2,
    blocks: blocks.map(({ first, last, axis }) => ({ first, last, direction: "ijk"[axis] })),
  }),
};
