/** CGNS, the CFD General Notation System, in either of its containers. */

import { onDemand } from "../../codec/fit/on_demand.ts";
import type { Format, Head, Verdict } from "../../codec/format.ts";
import { CONNECT_OPTION, TRUE_OR_FALSE } from "../../codec/options.ts";
import { InputError } from "../../io/errors.ts";
import { suffixOf } from "../../io/file_names.ts";
import { FORMAT } from "./layout.ts";
import { isAdf, isHdf5, ROOT_LABEL } from "./tree/signature.ts";

const EXTENSIONS = [".cgns"];

/** Other formats use HDF5 too, so its root decides. */
async function sniff({ bytes, text, source }: Head): Promise<Verdict> {
  if (isAdf(bytes)) return "certain";
  if (!isHdf5(bytes)) return "no";
  if (text.includes(ROOT_LABEL)) return "certain";
  try {
    const root = await (await import("../../io/hdf5/read.ts")).openHdf5(source);
    return (await root.names()).includes("CGNSLibraryVersion") ? "certain" : "no";
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return suffixOf(source.fileName, EXTENSIONS) ? "likely" : "no";
  }
}

export const cgns: Format = {
  name: FORMAT,
  title: "CGNS",
  summary: "Structured or unstructured zones, boundary types, periodic joins, and fields in time",
  extensions: EXTENSIONS,
  readOptions: {
    families: {
      help: "Name boundaries and zones after their families",
      values: TRUE_OR_FALSE,
      default: "true",
    },
    ...CONNECT_OPTION,
  },
  writeOptions: {
    structured: {
      help: "Keep structured blocks as zones; false joins them into one, as SU2 needs",
      values: TRUE_OR_FALSE,
      default: "true",
    },
  },
  cellsAreReusable: true,
  sniff,
  read: async (...given) => (await import("./read/mod.ts")).readCgns(...given),
  holds: onDemand(async () => (await import("./holds.ts")).cgnsHolds),
  write: async (mesh, sink) => (await import("./write/mod.ts")).writeCgns(mesh, sink),
};
