/** Gold's structured parts: curvilinear, rectilinear and uniform. */

import { FLOAT32, significantDigits } from "../../../codec/rounding.ts";
import { gridNodeCount, stridesOf } from "../../../mesh/grids.ts";
import type { Extra, Grid } from "../../../mesh/model.ts";
import { gridCellCount } from "../../../mesh/structured.ts";
import {
  allColumns,
  eachColumn,
  readCoordinateColumns,
  writeColumn,
} from "../../_shared/records/columns.ts";
import { ASCII_DIGITS } from "../../_shared/records/encoding.ts";
import { asInt32 } from "../../_shared/records/point_list.ts";
import type { RecordReader } from "../../_shared/records/reader.ts";
import type { RecordWriter } from "../../_shared/records/writer.ts";
import type { GeometryBuilder } from "../parts/builder.ts";
import { addGrid, checkedGridSize, unloadedGrid } from "../parts/grids.ts";
import type { GridPlan } from "../parts/plan.ts";
import type { StoredPart } from "../parts/stored.ts";

/** Where a block lies in a larger one: that one's i, j and k, then the six bounds. */
const BLOCK_RANGE = "the range of a block within a larger one";

const AXES = [0, 1, 2];

type Shape = "curvilinear" | "rectilinear" | "uniform";

function sizeOfRange(range: readonly number[]): number[] {
  return AXES.map((axis) => range[4 + 2 * axis] - range[3 + 2 * axis] + 1);
}

/** The positions along one axis of a uniform block, in the precision of its file. */
function uniformAxis(
  count: number,
  origin: number,
  delta: number,
  isBinary: boolean,
): Float64Array {
  const positions = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const position = origin + i * delta;
    positions[i] = isBinary ? Math.fround(position) : Number(position.toPrecision(15));
  }
  return positions;
}

function productOfAxes([x, y, z]: readonly Float64Array[]): Float64Array {
  const xyz = new Float64Array(3 * x.length * y.length * z.length);
  for (let k = 0, at = 0; at < xyz.length; k++) {
    for (let j = 0; j < y.length; j++) {
      for (let i = 0; i < x.length; i++, at += 3) {
        xyz[at] = x[i];
        xyz[at + 1] = y[j];
        xyz[at + 2] = z[k];
      }
    }
  }
  return xyz;
}

async function readCoordinates(
  { numbers, scanner }: RecordReader,
  shape: Shape,
  size: Grid["size"],
): Promise<Float64Array> {
  if (shape === "curvilinear") return readCoordinateColumns(numbers, gridNodeCount(size));
  if (shape === "uniform") {
    const given = await numbers.reals(6, "the block's origin and spacing");
    return productOfAxes(
      AXES.map((axis) => uniformAxis(size[axis], given[axis], given[3 + axis], !scanner)),
    );
  }
  const axes: Float64Array[] = [];
  for (const length of size) axes.push(await numbers.reals(length, "the positions along an axis"));
  return productOfAxes(axes);
}

/** Reads what follows the line `block …`. */
export async function readGoldBlock(
  builder: GeometryBuilder,
  line: string,
  isWanted: boolean,
): Promise<Pick<StoredPart, "nodes" | "elements"> & { extras?: Extra[] }> {
  const { records, header } = builder;
  const { numbers } = records;
  const words = line.split(" ");
  const shape = (["rectilinear", "uniform"] as const).find((one) => words.includes(one)) ??
    "curvilinear";
  const whole = [...await numbers.ints(3, "the block's i, j and k")];
  const isEmpty = whole.includes(0);
  const range = words.includes("range") && !isEmpty
    ? [...whole, ...await numbers.ints(6, "the block's range")]
    : undefined;
  const size = await checkedGridSize(records, range ? sizeOfRange(range) : whole);
  const [nodes, cells] = [gridNodeCount(size), gridCellCount(size)];
  const ints = async (count: number, what: string) =>
    isWanted ? await numbers.ints(count, what) : void await records.skip(count, what);
  const optional = async (keyword: RegExp, count: number, what: string) =>
    await records.accept(keyword) && await ints(count, what);

  const reals =
    { curvilinear: 3 * nodes, rectilinear: size[0] + size[1] + size[2], uniform: 6 }[shape];
  let xyz: Float64Array = new Float64Array(0);
  if (isEmpty) await records.scanner?.skipNumbers(6 + reals);
  else if (isWanted) xyz = await readCoordinates(records, shape, size);
  else await records.skip(reals, "node coordinates");
  const iblank = words.includes("iblanked") ? await ints(nodes, "iblank values") : undefined;
  const ghostFlags = await optional(/^ghost_flags/, cells, "ghost flags");
  if (words.includes("with_ghost") && isWanted && !ghostFlags && !isEmpty) {
    throw await records.unexpected('"ghost_flags"');
  }
  const nodeIds = await optional(/^node_ids/, nodes, "node ids");
  const cellIds = await optional(/^element_ids/, cells, "element ids");
  if (!isWanted) return unloadedGrid(size);
  const lacksIds = (header.nodeIds === "given" && !nodeIds) ||
    (header.elementIds === "given" && !cellIds);
  if (lacksIds && records.statesItems && await numbers.atEnd()) {
    records.reportCut("it ends before the ids of a block", "ids");
  }
  const sections = addGrid(builder, {
    size,
    iblank,
    ghostFlags,
    points: { xyz, ids: header.nodeIds === "given" ? nodeIds : undefined },
    cellIds: header.elementIds === "given" ? cellIds : undefined,
  });
  return {
    ...sections,
    extras: range && [{ format: "ensight-gold", name: BLOCK_RANGE, value: range, indexed: true }],
  };
}

/** The positions along each axis, if they give every node of the block. */
function axisPositions(xyz: Float64Array, size: Grid["size"]): Float64Array[] | undefined {
  const strides = stridesOf(size);
  const axes = AXES.map((axis) =>
    new Float64Array(size[axis]).map((_, i) => xyz[3 * i * strides[axis] + axis])
  );
  for (let node = 0; 3 * node < xyz.length; node++) {
    for (let axis = 0; axis < 3; axis++) {
      if (xyz[3 * node + axis] !== axes[axis][Math.floor(node / strides[axis]) % size[axis]]) {
        return undefined;
      }
    }
  }
  return axes;
}

/** The origin and the spacing, if reading them back gives exactly these positions. */
function spacingOf(axes: readonly Float64Array[], isBinary: boolean): Float64Array | undefined {
  const { round } = isBinary ? FLOAT32 : significantDigits(ASCII_DIGITS);
  const deltas = axes.map((axis) =>
    axis.length > 1 ? round((axis[axis.length - 1] - axis[0]) / (axis.length - 1)) : 0
  );
  const isUniform = axes.every((axis, a) =>
    uniformAxis(axis.length, axis[0], deltas[a], isBinary).every((position, i) =>
      position === axis[i]
    )
  );
  return isUniform ? Float64Array.of(...axes.map((axis) => axis[0]), ...deltas) : undefined;
}

export interface BlockData {
  /** The block's own nodes. */
  readonly xyz: Float64Array;
  readonly nodeIds?: Int32Array;
  readonly ghostFlags?: Int32Array;
  readonly extras?: readonly Extra[];
}

/** Writes a block in the shortest form that keeps it exactly. */
export async function writeGoldBlock(
  out: RecordWriter,
  { grid, block }: GridPlan,
  { xyz, nodeIds, ghostFlags, extras }: BlockData,
): Promise<void> {
  const range = extras?.find(({ name }) => name === BLOCK_RANGE)?.value as number[] | undefined;
  // VTK applies blanking only on a curvilinear block.
  const axes = grid.iblank ? undefined : axisPositions(xyz, grid.size);
  // In Fortran it also takes a uniform block's one record for two.
  const spacing = axes && out.style.encoding !== "fortran" && spacingOf(axes, !out.text);
  const words = [
    "block",
    spacing ? "uniform" : axes && "rectilinear",
    grid.iblank && "iblanked",
    ghostFlags && "with_ghost",
    range && "range",
  ];
  await out.line(words.filter(Boolean).join(" "));
  await out.intRow(...range?.slice(0, 3) ?? grid.size);
  if (range) await out.intRow(...range.slice(3));
  const rows = { start: 0, end: xyz.length / 3 };
  if (axes) {
    for (const reals of spacing ? [spacing] : axes) await out.reals(reals);
  } else {
    for (const column of eachColumn(allColumns(xyz, 3))) {
      await out.record(rows.end, () => writeColumn(out.numbers, column, rows));
    }
  }
  if (grid.iblank) await out.ints(grid.iblank);
  const lists = {
    ghost_flags: ghostFlags,
    node_ids: nodeIds,
    element_ids: block.ids && asInt32(block.ids),
  };
  for (const [keyword, list] of Object.entries(lists)) {
    if (!list) continue;
    await out.line(keyword);
    await out.ints(list);
  }
}
