/** Exodus II, the finite element database of CUBIT, MOOSE and Sierra. */

import { DIMENSION_OPTION } from "../../codec/fit/plane.ts";
import { onDemand } from "../../codec/fit/on_demand.ts";
import type { Format, Head, Verdict } from "../../codec/format.ts";
import { InputError } from "../../io/errors.ts";
import { suffixOf } from "../../io/file_names.ts";

const EXTENSIONS = [".exo", ".e", ".ex2", ".exii", ".gen"];

export const exodus: Format = {
  name: "exodus",
  title: "Exodus II",
  summary: "Linear, quadratic and polyhedral cells, blocks, side, node and element sets, " +
    "fields in time",
  extensions: EXTENSIONS,
  readOptions: {
    pieces: {
      help: "Of a parallel run, read all pieces as one mesh, or only the one that is named",
      values: ["all", "one"],
      default: "all",
    },
    triangles: {
      help: "What sides 1 to 3 of a TRI in 3D are: its edges, or a shell's two faces and an edge",
      values: ["edges", "shell"],
    },
  },
  writeOptions: {
    dimension: DIMENSION_OPTION,
    netcdf: {
      help: "2 has 64-bit offsets, and 5 has 64-bit sizes too; 2 unless an array is over 4 GiB",
      values: ["2", "5"],
    },
  },
  sniff,
  read: async (...given) => (await import("./read.ts")).readExodus(...given),
  holds: onDemand(async () => (await import("./holds.ts")).exodusHolds),
  write: async (...given) => (await import("./write.ts")).writeExodus(...given),
};

/** It is netCDF with the dimension `num_dim`. Under its own suffix, the reader says what is amiss. */
async function sniff({ bytes, text, source }: Head): Promise<Verdict> {
  const magic = String.fromCharCode(...bytes.subarray(0, 4));
  const otherwise = suffixOf(source.fileName, EXTENSIONS) ? "possible" : "no";
  if (/^CDF\p{Cc}/u.test(magic)) return text.includes("\x07num_dim") ? "certain" : otherwise;
  if (magic !== "\x89HDF") return "no";
  const { openHdf5 } = await import("../../io/hdf5/read.ts");
  try {
    return (await (await openHdf5(source)).names()).includes("num_dim") ? "certain" : "no";
  } catch (error) {
    if (error instanceof InputError) return otherwise;
    throw error;
  }
}
