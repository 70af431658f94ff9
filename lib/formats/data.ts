/** The formats that hold no mesh. All of them are EnSight's. */

import type { DataFormat } from "../codec/data_format.ts";
import {
  type BoundaryData,
  boundaryData,
  type MatchData,
  matchData,
  type ResultsData,
  resultsData,
} from "./ensight/companion_data.ts";
import { type FluentData, fluentIndex } from "./ensight/fluent_index.ts";
import { xyCsv } from "./ensight/xy/csv.ts";
import { xyPlot } from "./ensight/xy/mod.ts";
import type { XyData } from "./ensight/xy/plot.ts";

/** What a file that is no mesh holds. `kind` tells the type of `content`. */
export type Data = XyData | FluentData | ResultsData | BoundaryData | MatchData;

export const DATA_FORMATS: readonly DataFormat<Data>[] = [
  xyPlot,
  xyCsv,
  fluentIndex,
  resultsData,
  boundaryData,
  matchData,
];
