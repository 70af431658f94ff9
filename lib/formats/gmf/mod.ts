/** GMF, the Gamma Mesh Format of Medit, libMeshb, Mmg and refine. */

import { DIMENSION_OPTION } from "../../codec/fit/plane.ts";
import { onDemand } from "../../codec/fit/on_demand.ts";
import type { Companion, Format } from "../../codec/format.ts";
import { EXTENSIONS, hasSignature, isBinaryName, solutionName } from "./encoding.ts";
import { FORMAT } from "./extras.ts";

const SOLUTION: Companion = {
  title: "solution",
  names(fileName) {
    const binary = isBinaryName(fileName);
    return [solutionName(fileName, binary), solutionName(fileName, !binary)];
  },
  sniff: hasSignature,
  apply: async (...given) => (await import("./companion.ts")).applySolution(...given),
  supersede: async (...given) => (await import("./supersede.ts")).supersedeSolution(...given),
};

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
  read: async (...given) => (await import("./read.ts")).readGmf(...given),
  holds: onDemand(async () => (await import("./holds.ts")).gmfHolds),
  write: async (...given) => (await import("./write.ts")).writeGmf(...given),
};
