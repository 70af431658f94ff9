import { type OptionTable, TRUE_OR_FALSE } from "../../../codec/options.ts";

export const ENCODING_OPTION: OptionTable = {
  encoding: {
    help: "C binary, text, or Fortran binary",
    values: ["binary", "ascii", "fortran"],
    default: "binary",
  },
};

export const CASE_WRITE_OPTIONS: OptionTable = {
  ...ENCODING_OPTION,
  steps: {
    help: "A file for each time step, or a file set, which may end in an index",
    values: ["files", "single", "indexed"],
    default: "files",
  },
  change_coords_only: {
    help:
      "Declare that only the nodes move, which VTK mishandles; by default only if the input did",
    values: TRUE_OR_FALSE,
  },
};
