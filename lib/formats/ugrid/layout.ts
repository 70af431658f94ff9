/** The eleven encodings of UGRID, and the arrays that they all store. */

import { rowBytes } from "../../io/binary/layout.ts";
import type { BinaryOutputLayout } from "../../io/binary/writer.ts";
import { withoutGzip } from "../../io/file_names.ts";
import type { FixedCellType } from "../../mesh/model.ts";
import { type GridCounts, type OptionalRecord, optionalRecords } from "../_shared/aflr.ts";

export const BINARY_LAYOUTS: Readonly<Record<string, BinaryOutputLayout>> = {
  lb8: { littleEndian: true, intBytes: 4, realBytes: 8 },
  b8: { littleEndian: false, intBytes: 4, realBytes: 8 },
  lb4: { littleEndian: true, intBytes: 4, realBytes: 4 },
  b4: { littleEndian: false, intBytes: 4, realBytes: 4 },
  lr8: { littleEndian: true, intBytes: 4, realBytes: 8, fortran: true },
  r8: { littleEndian: false, intBytes: 4, realBytes: 8, fortran: true },
  lr4: { littleEndian: true, intBytes: 4, realBytes: 4, fortran: true },
  r4: { littleEndian: false, intBytes: 4, realBytes: 4, fortran: true },
  lb8l: { littleEndian: true, intBytes: 8, realBytes: 8 },
  b8l: { littleEndian: false, intBytes: 8, realBytes: 8 },
};

export const LAYOUT_NAMES: readonly string[] = ["ascii", ...Object.keys(BINARY_LAYOUTS)];

export const EXTENSIONS: readonly string[] = [
  ".ugrid",
  ...Object.keys(BINARY_LAYOUTS).map((name) => `.${name}.ugrid`),
  ".lb8.ugrid64",
  ".b8.ugrid64",
];

/** The layout that a file's name announces. */
export function layoutOfName(fileName: string): string {
  const [, word, wide] = /\.(\w+)\.ugrid(64)?$/.exec(withoutGzip(fileName).toLowerCase()) ?? [];
  const name = wide ? `${word}l` : word;
  return Object.hasOwn(BINARY_LAYOUTS, name) ? name : "ascii";
}

/** In the order of the file's counts, which start with that of the nodes. */
export const FACE_TYPES: readonly FixedCellType[] = ["triangle3", "quad4"];
export const SOLID_TYPES: readonly FixedCellType[] = ["tetra4", "pyramid5", "wedge6", "hexa8"];

/** A pyramid's apex is its third node. Our node `k` is the file's node `PYRAMID_ORDER[k]`. */
export const PYRAMID_ORDER: readonly number[] = [1, 0, 3, 4, 2];

/** The seven counts that start a file. */
export class Counts implements GridCounts {
  readonly nodes: number;
  readonly faces: number;
  readonly solids: number;
  /** The integers among the mandatory arrays: each cell's nodes, and each face's id. */
  readonly integers: number;

  constructor(readonly all: readonly number[]) {
    const [nodes, triangles, quads, tets, pyramids, wedges, hexes] = all;
    this.nodes = nodes;
    this.faces = triangles + quads;
    this.solids = tets + pyramids + wedges + hexes;
    this.integers = 4 * triangles + 5 * quads + 4 * tets + 5 * pyramids + 6 * wedges + 8 * hexes;
  }

  mandatoryBytes(layout: BinaryOutputLayout): number {
    return this.nodes * rowBytes(layout, "rrr") + this.integers * layout.intBytes;
  }

  get optionalRecords(): OptionalRecord[] {
    return optionalRecords(this);
  }
}

/** The name of an extra. */
export const HAS_EDGES = "the 2D form with boundary edges";
