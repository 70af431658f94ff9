/** Writes Exodus II in classic netCDF. */

import type { WriteContext } from "../../codec/format.ts";
import { withinBytes } from "../../codec/names.ts";
import { MeshpipeError } from "../../io/errors.ts";
import { leastVersionFor, type NewNetcdf, writeNetcdf } from "../../io/netcdf/write.ts";
import type { Sink } from "../../io/sink.ts";
import { listed } from "../../io/wording.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { groupLabel } from "../../mesh/groups.ts";
import type { Mesh } from "../../mesh/model.ts";
import { headerOf } from "./extras.ts";
import { exodusHolds } from "./holds.ts";
import { partsInFile, planBlocks, type PlannedBlock } from "./plan.ts";
import { Schema } from "./schema.ts";
import { addBlocks } from "./write_blocks.ts";
import { addSets } from "./write_sets.ts";
import { addFields } from "./write_variables.ts";

/** Of the Exodus library, as a file states it. Nothing that is written here is newer. */
const VERSION = 6.02;

export async function writeExodus(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const header = headerOf(mesh);
  const schema = new Schema();
  addNodes(schema, mesh);
  const parts = partsInFile(mesh, exodusHolds(context));
  const planned = planBlocks(mesh, parts.get("block") ?? []);
  const { blocks, sideSets } = addSets(schema, mesh, planned, parts);
  addBlocks(schema, blocks);
  noteSplitParts(blocks, context);
  const records = await addFields(schema, mesh, blocks, sideSets);

  const { qa = [], info = [], title = "" } = header ?? {};
  const programs = schema.dimension("num_qa_rec", Math.floor(qa.length / 4));
  schema.texts("qa_records", [programs, "four", "len_string"], qa.slice(0, qa.length & ~3));
  schema.texts("info_records", [schema.dimension("num_info", info.length), "len_line"], info);
  const file: NewNetcdf = {
    dimensions: schema.dimensions,
    variables: schema.variables,
    records,
    attributes: {
      api_version: Float32Array.of(VERSION),
      version: Float32Array.of(VERSION),
      floating_point_word_size: Int32Array.of(8),
      // The coordinates are one array for each axis.
      file_size: Int32Array.of(1),
      maximum_name_length: Int32Array.of(schema.dimensions.get("len_name")! - 1),
      int64_status: Int32Array.of(0),
      title: withinBytes(title, 80) || "Written by meshpipe",
    },
  };
  const { netcdf } = context.settings;
  const version = netcdf === "5" ? 5 : leastVersionFor(file);
  if (version === 5 && netcdf !== "5") {
    const reason = "an array is over the 4 GiB that 64-bit-offset netCDF allows";
    if (netcdf) throw new MeshpipeError(`cannot write ${sink.name}: ${reason}`);
    context.report.note("format.version", 1, `${reason}, so the file is CDF-5`);
  }
  await writeNetcdf(file, sink, version);
}

function addNodes(schema: Schema, mesh: Mesh): void {
  const { xyz, ids } = mesh.nodes;
  const isLine = headerOf(mesh)?.dimension === 1 && mesh.dimension === 2 &&
    xyz.every((value, at) => at % 3 === 0 || value === 0);
  const axes = [..."xyz".slice(0, isLine ? 1 : mesh.dimension)];
  schema.texts("coor_names", [schema.dimension("num_dim", axes.length), "len_name"], axes);
  const nodes = schema.dimension("num_nodes", nodeCount(mesh));
  axes.forEach((name, axis) => {
    schema.add(
      `coord${name}`,
      "double",
      [nodes],
      (out) =>
        out.rows(nodeCount(mesh), "r", (batch, rows, first) => {
          for (let i = 0, at = 3 * first + axis; i < rows; i++, at += 3) batch[i] = xyz[at];
        }),
    );
  });
  if (ids) schema.ints("node_num_map", [nodes], ids);
}

function noteSplitParts(blocks: readonly PlannedBlock[], { report }: WriteContext): void {
  const split = [...Map.groupBy(blocks, ({ part }) => part)].filter(([, all]) => all.length > 1);
  if (split.length === 0) return;
  const table = split.map(([part, all]) =>
    `${groupLabel(part)} is blocks ${all.map(({ id }) => id).join(" and ")}`
  );
  report.note("groups.split", split.length, `a block has one cell type, so ${listed(table, 1000)}`);
}
