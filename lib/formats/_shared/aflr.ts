/** What UGRID and FAST grids have in common: how they store numbers, and AFLR's optional records. */

import { readParts } from "../../codec/kit/read_parts.ts";
import { openFortranRecords } from "../../io/binary/fortran_records.ts";
import { BinaryReader } from "../../io/binary/reader.ts";
import type { BinaryOutputLayout } from "../../io/binary/writer.ts";
import type { NumberReader } from "../../io/number_reader.ts";
import type { NumberWriter } from "../../io/number_writer.ts";
import type { Source } from "../../io/source.ts";
import type { PlacedBlock } from "../../mesh/blocks.ts";
import { steadyField } from "../../mesh/fields.ts";
import { partsOf } from "../../mesh/groups.ts";
import { sizeOf } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import type { TagColumn } from "../../mesh/tags.ts";

/** The name of an extra. */
export const LAYER_TETS = "the count of boundary-layer tetrahedra";

export interface GridCounts {
  readonly nodes: number;
  readonly faces: number;
  readonly solids: number;
}

/** Those on faces and nodes are fields of that name. Only those on nodes hold reals. */
export interface OptionalRecord {
  readonly name: string;
  readonly on: "mesh" | "solid" | "face" | "node";
  readonly count: number;
}

/** What may follow the mandatory arrays, in order. */
export function optionalRecords({ nodes, faces, solids }: GridCounts): OptionalRecord[] {
  const onFaces: OptionalRecord[] = [
    { name: "reconnection_flag", on: "face", count: faces },
    { name: "boundary_flag", on: "face", count: faces },
  ];
  const onSolids: OptionalRecord[] = [
    { name: LAYER_TETS, on: "mesh", count: 1 },
    { name: "volume ids", on: "solid", count: solids },
  ];
  const onNodes: OptionalRecord[] = [
    { name: "initial_spacing", on: "node", count: nodes },
    { name: "layer_thickness", on: "node", count: nodes },
  ];
  return solids > 0 ? [...onSolids, ...onFaces] : [...onFaces, ...onNodes];
}

/** The sizes that a file may have, if its mandatory arrays stop at `end`. */
export function validSizes(counts: GridCounts, end: number, int: number, real: number): number[] {
  const lengths = optionalRecords(counts).map(({ on, count }) =>
    count * (on === "node" ? real : int)
  );
  return [end, ...lengths.map((length) => end += length)];
}

/** Text has no layout. Writers differ in where Fortran records end, so those are read as one. */
export async function openNumbers(
  source: Source,
  layout: BinaryOutputLayout | undefined,
): Promise<NumberReader> {
  if (!layout) {
    return (await import("../../io/text/scanner.ts")).Scanner.open(source, { listDirected: true });
  }
  const numbers = layout.fortran ? await openFortranRecords(source, layout.littleEndian) : source;
  return new BinaryReader(numbers, layout);
}

/** Reads the rest of the file into a mesh whose faces come before its solids. */
export async function readOptionalRecords(
  reader: NumberReader,
  mesh: Mesh,
  counts: GridCounts,
  format: string,
): Promise<Mesh> {
  for (const { name, on, count } of optionalRecords(counts)) {
    if (await reader.atEnd()) break;
    if (on === "mesh") {
      const value = await reader.int(name);
      if (value !== 0) mesh = { ...mesh, extras: [{ format, name, value, indexed: true }] };
    } else if (on === "solid") {
      const zones = await readParts(reader, 3, counts.faces, count, name);
      mesh = { ...mesh, groups: [...mesh.groups, ...zones] };
    } else if (count > 0) {
      const what = `${name.replace("_", " ")} values`;
      const field = on === "node"
        ? steadyField({ name, on, isLength: true }, { data: await reader.reals(count, what) })
        : steadyField({ name, on: "cell", integer: true }, {
          data: Float64Array.from(await reader.ints(count, what)),
          at: { start: 0, end: count },
        });
      mesh = { ...mesh, fields: [...mesh.fields, field] };
    }
  }
  if (await reader.atEnd()) return mesh;
  throw await reader.error(
    "expected the end of the file after the last optional record, found more",
  );
}

export function hasVolumeIds(mesh: Mesh): boolean {
  return partsOf(mesh).some(({ dimension, members }) => dimension === 3 && sizeOf(members) > 0);
}

/** Writes the surface or volume id of each cell. */
export async function writeTags(
  out: NumberWriter,
  tags: TagColumn,
  blocks: readonly PlacedBlock[],
): Promise<void> {
  for (const { block, start } of blocks) {
    await out.intRows(
      block.count,
      1,
      (batch, rows, first) => tags.fill(start + first, rows, batch),
    );
  }
}
