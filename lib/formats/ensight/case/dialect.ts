/** What differs between the files of EnSight Gold and those of EnSight6. */

import type { ReadContext } from "../../../codec/format.ts";
import type { Mesh } from "../../../mesh/model.ts";
import type { Columns } from "../../_shared/records/columns.ts";
import type { RecordReader } from "../../_shared/records/reader.ts";
import type { RecordWriter } from "../../_shared/records/writer.ts";
import type { Geometry, Selection, TableColumns } from "../parts/stored.ts";
import type { FileName, Materials } from "./model.ts";

export type ModelPlace = "node" | "cell";

export type StepOpener = (name: FileName, step: number) => Promise<RecordReader>;

export interface DialectReader {
  readGeometry(records: RecordReader, selection: Selection): Promise<Geometry>;
  readValues(
    records: RecordReader,
    geometry: Geometry,
    on: ModelPlace,
    table: TableColumns,
  ): Promise<void>;
  /** Reads only the parts that `context.chooseParts` needs; undefined if all must be read. */
  readChosenParts?(
    open: () => Promise<RecordReader>,
    context: ReadContext,
  ): Promise<Geometry | undefined>;
  /** Adds the materials to a mesh that has its other fields. */
  withMaterials?(mesh: Mesh, materials: Materials, geometry: Geometry, open: StepOpener): Mesh;
}

/** Writes the files of one mesh. */
export interface MeshWriter {
  geometry(out: RecordWriter, xyz: Float64Array): Promise<void>;
  /** `values` has a row for every node or cell. */
  variable(out: RecordWriter, name: string, on: ModelPlace, values: Columns): Promise<void>;
}
