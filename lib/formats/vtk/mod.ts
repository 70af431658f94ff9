/** VTK's legacy and XML files, and ParaView's series of them. */

import type { Format, Head, Verdict } from "../../codec/format.ts";
import { CONNECT_OPTION } from "../../codec/options.ts";
import { EXTENSIONS, vtkHolds, WRITE_OPTIONS } from "./settings.ts";
import { isLegacy, isSeriesIndex, isXml } from "./signature.ts";

function sniff({ text }: Head): Verdict {
  return isLegacy(text) || isXml(text) || isSeriesIndex(text) ? "certain" : "no";
}

export const vtk: Format = {
  name: "vtk",
  title: "VTK",
  summary: "Curved cells, polyhedra, groups and fields; .vtm has a block a group, .pvd has time",
  extensions: EXTENSIONS,
  readOptions: {
    ...CONNECT_OPTION,
    groups: { help: "An array of whole numbers on cells, to read as groups", values: "text" },
    wedge: {
      help: "The order of a wedge's nodes, in place of the one that the volumes suggest",
      values: ["current", "mirrored"],
    },
  },
  writeOptions: WRITE_OPTIONS,
  sniff,
  read: async (...given) => (await import("./read/mod.ts")).readVtk(...given),
  holds: vtkHolds,
  write: async (...given) => (await import("./write/mod.ts")).writeVtk(...given),
};
