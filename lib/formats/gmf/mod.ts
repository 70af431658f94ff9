/** GMF, the Gamma Mesh Format of Medit, libMeshb, Mmg and refine. */

import { DIMENSION_OPTION } from "../../codec/fit/plane.ts";
import type { Format } from "../../codec/format.ts";
import { SOLUTION } from "./companion.ts";
import { EXTENSIONS, hasSignature } from "./encoding.ts";
import { FORMAT } from "./extras.ts";
import { gmfHolds } from "./holds.ts";
import { readGmf } from "./read.ts";
import { writeGmf } from "./write.ts";

export { type GmfKeyword, type GmfKeywordInfo, listKeywords, readKeyword } from "./walk.ts";

export const gmf: Format = {
  name: FORMAT,
  title: "GMF",
  summary: "Cells up to order 4, polyhedra, references and marks; fields go to .sol or .solb",
  extensions: EXTENSIONS,
  readOptions: {
    order: {
      help: "The order of a curved cell's nodes, where the file does not state it",
      values: ["geometry", "usual"],
      default: "geometry",
    },
  },
  writeOptions: {
    version: {
      help: "1 has 32-bit reals and 4 has 64-bit integers; without this 2, or 3 above 2 GiB",
      values: ["1", "2", "3", "4"],
    },
    dimension: DIMENSION_OPTION,
    encoding: { help: "In place of the one in the suffix", values: ["ascii", "binary"] },
    endian: {
      help: "The byte order of a binary file; little without this",
      values: ["little", "big"],
    },
    solution: {
      help: "Whether fields go to a file beside the mesh, or into it",
      values: ["beside", "inside"],
      default: "beside",
    },
  },
  companions: [SOLUTION],
  sniff: (head) => hasSignature(head) ? "certain" : "no",
  read: readGmf,
  holds: gmfHolds,
  write: writeGmf,
};
