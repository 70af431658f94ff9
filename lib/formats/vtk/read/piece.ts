/** One piece of a dataset as a mesh, whose fields are its arrays, read when asked for. */

import { FLOAT32 } from "../../../codec/rounding.ts";
import { counted, quoted } from "../../../io/wording.ts";
import { gatherRows } from "../../../mesh/blocks.ts";
import { extent } from "../../../mesh/ids.ts";
import { createMesh, type Field, type Mesh } from "../../../mesh/model.ts";
import { sameNumbers } from "../../../mesh/util/number_lists.ts";
import { assumedKind } from "../components.ts";
import type { Cells } from "./cells.ts";
import { isReal } from "./number_types.ts";
import { flipFacesOutward } from "./polyhedra.ts";
import type { Reading, StoredArray } from "./stored.ts";

export interface Geometry {
  readonly xyz: Float64Array;
  /** The coordinates were stored as 32-bit floats. */
  readonly isSingle?: boolean;
  readonly cells: Cells;
}

export type PieceArrays = Readonly<Record<"node" | "cell", readonly StoredArray[]>>;

export function pieceMesh(geometry: Geometry, arrays: PieceArrays, reading: Reading): Mesh {
  const { xyz, isSingle, cells: { blocks, storedCount, extras } } = geometry;
  const flipped = flipFacesOutward(xyz, blocks);
  if (flipped > 0) {
    const message = `the faces of ${counted(flipped, "polyhedron", "polyhedra")} ` +
      "did not all point one way, so all faces were flipped outward";
    reading.report.note("cells.turned", flipped, message);
  }
  const rows = arrays.cell.length > 0 ? shared(geometry.cells.rows, reading.orders) : undefined;
  const fields: Field[] = [];
  for (const array of arrays.node) fields.push(arrayField(array, "node", xyz.length / 3, reading));
  for (const array of arrays.cell) {
    fields.push(arrayField(array, "cell", storedCount, reading, rows));
  }
  const precision = isSingle ? FLOAT32.error : undefined;
  return createMesh({ nodes: { xyz }, blocks, fields, extras, precision });
}

function shared(rows: Int32Array | undefined, known?: Int32Array[]): Int32Array | undefined {
  if (!rows || !known) return rows;
  return known.find((order) => sameNumbers(order, rows)) ?? known[known.push(rows) - 1];
}

/** The array has `count` rows, of which the field takes `rows`, or else all. */
export function arrayField(
  array: StoredArray,
  on: Field["on"],
  count: number,
  { unread }: Reading,
  rows?: Int32Array,
): Field {
  const { name, type, components, isGeometric } = array;
  const integer = !isReal(type);
  let mayRound = type === "Int64" || type === "UInt64";
  return {
    name,
    on,
    components,
    integer,
    kind: assumedKind(components, integer && !isGeometric),
    times: [],
    async load() {
      const data = await array.read(Float64Array, count * components);
      if (mayRound && data.length > 0 && !extent(data).every(Number.isSafeInteger)) {
        const message = `the array ${
          quoted(name)
        } has integers of more than 53 bits, which were rounded`;
        unread(message, "precision", { isUsable: true });
      }
      mayRound = false;
      return { data: rows ? gatherRows(data, components, rows) : data };
    },
  };
}
