/** The options of the writer, and what each kind of file holds. */

import type { Target } from "../../codec/format.ts";
import type { Holds, IdRules, PartRules } from "../../codec/holds.ts";
import { oneLine } from "../../codec/names.ts";
import { type OptionTable, TRUE_OR_FALSE } from "../../codec/options.ts";
import { UsageError } from "../../io/errors.ts";
import { suffixOf } from "../../io/file_names.ts";
import { heldCellTypes } from "./cell_codes.ts";
import { legacyName } from "./legacy_names.ts";
import type { WedgeOrder } from "./wedges.ts";

const LAYOUTS = ["vtk", "vtu", "vtm", "pvd"] as const;

export const EXTENSIONS: readonly string[] = LAYOUTS.map((layout) => `.${layout}`);

export const WRITE_OPTIONS: OptionTable = {
  layout: { help: "The kind of file, in place of the one in the suffix", values: LAYOUTS },
  encoding: {
    help: "How numbers are stored: binary in XML and ascii in a legacy file, unless given",
    values: ["binary", "ascii", "base64"],
  },
  data: {
    help: "Where an XML file has its arrays (appended, unless they are ASCII); inline is base64",
    values: ["appended", "inline"],
  },
  compression: { help: "For the arrays of an XML file", values: ["none", "zlib"], default: "none" },
  version: { help: "Of a legacy file (4.2 unless given)", values: ["4.2", "5.1"] },
  structured: {
    help: "In a .vtm, whether a structured block goes into a .vts file, and not a .vtu",
    values: TRUE_OR_FALSE,
    default: "true",
  },
  wedge: {
    help: "The order of a wedge's nodes: mirrored suits VTK up to 9.6, and meshio",
    values: ["current", "mirrored"],
    default: "current",
  },
};

export interface Style {
  readonly layout: typeof LAYOUTS[number];
  readonly encoding: "binary" | "ascii" | "base64";
  readonly appended: boolean;
  readonly compressed: boolean;
  readonly structured: boolean;
  readonly version: string;
  readonly wedges: WedgeOrder;
  /** The nearest name that an array may have. */
  readonly arrayName: (name: string) => string;
}

export function styleOf({ fileName, settings, companions }: Target): Style {
  const { data, compression, version, wedge = "current" } = settings;
  const layout = settings.layout ?? suffixOf(fileName, EXTENSIONS)?.slice(1) ?? "vtk";
  // Gmsh reads no binary legacy file, not even its own.
  const { encoding = layout === "vtk" ? "ascii" : "binary" } = settings;
  const refuseIf = (conflict: boolean, reason: string): void => {
    if (conflict) throw new UsageError(`the vtk writer: ${reason}`);
  };
  const compressed = compression === "zlib";
  refuseIf(
    layout === "vtk" && (encoding === "base64" || compressed || data !== undefined),
    "a legacy .vtk file has no base64, compression or appended data; write a .vtu file",
  );
  refuseIf(layout !== "vtk" && version !== undefined, "only a legacy .vtk file takes a version");
  refuseIf(
    encoding === "ascii" && (compressed || data === "appended"),
    "ASCII arrays cannot be compressed or appended",
  );
  refuseIf(
    !companions && (layout === "vtm" || layout === "pvd"),
    `a .${layout} file names other files, so it needs a path`,
  );
  return {
    layout,
    encoding: data === "inline" && encoding === "binary" ? "base64" : encoding,
    appended: encoding !== "ascii" && data !== "inline",
    compressed,
    structured: settings.structured !== "false",
    version: version ?? "4.2",
    wedges: wedge,
    arrayName: layout === "vtk" ? legacyName : oneLine,
  } as Style;
}

/** The manifest holds any name, so none is changed. */
const PARTS: PartRules = {
  overlap: true,
  empty: true,
  tags: { least: -(2 ** 31 - 1) },
  names: { clean: (name) => name },
};

const IDS: IdRules = { least: Number.MIN_SAFE_INTEGER, greatest: Number.MAX_SAFE_INTEGER };

export function vtkHolds(target: Target): Holds {
  const { layout, arrayName } = styleOf(target);
  const isSeries = layout === "pvd";
  return {
    cells: heldCellTypes(),
    cellsOptional: true,
    flat: true,
    parts: () => PARTS,
    nodeParts: PARTS,
    entities: true,
    marks: () => true,
    nodeIds: IDS,
    cellIds: IDS,
    fields: {
      on: ["node", "cell", "global"],
      kinds: ["scalar", "vector", "symmetric", "tensor", "complex", "plain"],
      names: { clean: arrayName },
    },
    times: isSeries ? "many" : "one",
    motion: isSeries,
    frames: isSeries,
  };
}
