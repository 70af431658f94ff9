/** Writes a legacy .vtk file. */

import type { WriteContext } from "../../../codec/format.ts";
import { BinaryWriter } from "../../../io/binary/writer.ts";
import { MeshpipeError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import type { Sink } from "../../../io/sink.ts";
import { TextWriter } from "../../../io/text/writer.ts";
import { encodeName } from "../legacy_names.ts";
import { type LastSection, titleFor } from "../legacy_title.ts";
import { GHOST_ARRAY } from "../manifest.ts";
import type { Style } from "../settings.ts";
import {
  type Chunk,
  type OutArray,
  type OutType,
  wholeArray,
  writeAscii,
  writeBinary,
} from "./arrays.ts";
import {
  type CellLists,
  cellLists,
  endsArray,
  listChunks,
  totalCells,
  totalValues,
  typesArray,
  valuesArray,
} from "./cell_arrays.ts";
import type { Content } from "./content.ts";

const TYPE_NAMES: Readonly<Record<OutType, string>> = {
  UInt8: "unsigned_char",
  Int32: "int",
  Int64: "vtktypeint64",
  Float64: "double",
};

export async function writeLegacy(
  content: Content,
  sink: Sink,
  style: Style,
  report: WriteContext["report"],
): Promise<void> {
  const { xyz, blocks, arrays } = content;
  const { version, wedges } = style;
  const out = new LegacyWriter(sink, style.encoding === "ascii");
  const nodes = xyz.length / 3;
  const lists = cellLists(blocks, nodes, {
    wedges,
    oldHexa: version === "4.2",
    polyhedra: "faces",
  });
  const cells = totalCells(lists);
  await out.text(
    `# vtk DataFile Version ${version}\n${titleFor(lastSection(arrays))}\n` +
      `${style.encoding.toUpperCase()}\nDATASET UNSTRUCTURED_GRID\n`,
  );
  await out.section(`POINTS ${nodes} double`, wholeArray("", "Float64", xyz, 3));
  await (version === "4.2" ? out.countedCells(lists) : out.offsetCells(lists));
  await out.section(`CELL_TYPES ${cells}`, typesArray("Int32", lists));
  const stored = (list: readonly OutArray[]) => version === "4.2" ? list : list.map(widened);
  // Gmsh finds no mesh if this comes before the points.
  await out.field("", stored(arrays.global));
  await out.field(`CELL_DATA ${cells}\n`, stored(arrays.cell));
  await out.field(`POINT_DATA ${nodes}\n`, stored(arrays.node));
  await out.close();
  if (out.hasNanAsText) {
    const message =
      "undefined values were written as nan, which VTK before 9.7 cannot read in a legacy ASCII file; " +
      "use --set encoding=binary, or a .vtu file";
    report.note("fields.undefined", 1, message);
  }
}

function lastSection({ node, cell, global }: Content["arrays"]): LastSection {
  if (node.length > 0) return "POINT_DATA";
  return cell.length > 0 ? "CELL_DATA" : global.length > 0 ? "FIELD" : "CELL_TYPES";
}

/** In version 5.1, VTK and meshio agree on no narrower integer. VTK wants ghosts as bytes. */
function widened(array: OutArray): OutArray {
  return array.type === "Float64" || array.name === GHOST_ARRAY
    ? array
    : { ...array, type: "Int64" };
}

class LegacyWriter extends TextWriter {
  hasNanAsText = false;
  readonly #binary: BinaryWriter | undefined;

  constructor(sink: Sink, isAscii: boolean) {
    super(sink);
    const layout = { littleEndian: false, intBytes: 4, realBytes: 8 } as const;
    this.#binary = isAscii ? undefined : new BinaryWriter(this.buffer, layout);
  }

  override reals(values: Float64Array, width: number): Promise<void> {
    this.hasNanAsText ||= values.includes(NaN);
    return super.reals(values, width);
  }

  async section(heading: string, array: OutArray): Promise<void> {
    await this.text(`${heading}\n`);
    if (!this.#binary) return writeAscii(this, array);
    await writeBinary(this.#binary, array);
    await this.text("\n");
  }

  /** Version 4.2 has each cell's length before its nodes. */
  async countedCells(lists: readonly CellLists[]): Promise<void> {
    const size = totalCells(lists) + totalValues(lists);
    if (size > LIMITS.count) {
      throw new MeshpipeError(
        `${this.buffer.sink.name}: the mesh is too large for version 4.2; use --set version=5.1`,
      );
    }
    await this.text(`CELLS ${totalCells(lists)} ${size}\n`);
    for (const list of lists) {
      for (const chunk of listChunks(list, true)) {
        if (this.#binary) await this.#binary.ints(chunk);
        else if (list.order) await this.ints(chunk, list.order.length + 1);
        else await this.#unevenLines(chunk);
      }
    }
    if (this.#binary) await this.text("\n");
  }

  /** Version 5.1 has the offsets of the cells, from 0, and then all their nodes. */
  async offsetCells(lists: readonly CellLists[]): Promise<void> {
    const ends = endsArray("", "Int64", lists);
    async function* chunks(): AsyncGenerator<Chunk> {
      yield Int32Array.of(0);
      yield* ends.chunks();
    }
    await this.text(`CELLS ${ends.length + 1} ${totalValues(lists)}\n`);
    await this.section(`OFFSETS ${TYPE_NAMES.Int64}`, { ...ends, chunks });
    await this.section(`CONNECTIVITY ${TYPE_NAMES.Int64}`, valuesArray("", "Int64", lists));
  }

  /** All arrays go into a `FIELD`, since VTK loads only the first `SCALARS` unless told to. */
  async field(heading: string, arrays: readonly OutArray[]): Promise<void> {
    if (arrays.length === 0) return;
    await this.text(`${heading}FIELD FieldData ${arrays.length}\n`);
    for (const array of arrays) {
      const { name, components, length, type } = array;
      const shape = `${components} ${length / components} ${TYPE_NAMES[type]}`;
      await this.section(`${encodeName(name)} ${shape}`, array);
    }
  }

  async #unevenLines(cells: Int32Array): Promise<void> {
    for (let at = 0; at < cells.length; at += cells[at] + 1) {
      await this.ints(cells.subarray(at, at + cells[at] + 1), cells[at] + 1);
    }
  }
}
