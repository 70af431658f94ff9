/**
 * meshpipe converts simulation meshes and their results, and loses nothing silently.
 *
 * @example
 * ```ts
 * import { describe, filter, read } from "./mod.ts";
 *
 * const core = filter(await read("docs/examples/duct.neu"), { keep: "core" });
 * console.log((await describe(core)).cells);
 * ```
 *
 * @module
 */

export * from "./lib/codecs.ts";

export { convert, fit, read, write } from "./lib/host/api/meshes.ts";
export { run } from "./lib/host/api/run.ts";
export type { RunOptions } from "./lib/host/api/run.ts";
export type { Pipeline, PipelineStep, StepFunction } from "./lib/pipeline/pipeline.ts";
export type { RunResult, StepResult } from "./lib/pipeline/runner.ts";
export type { Tools } from "./lib/pipeline/tools.ts";
export type { ConvertOptions } from "./lib/convert/convert.ts";
export type { ReadOptions } from "./lib/convert/read_mesh.ts";
export type { WriteOptions } from "./lib/convert/write_plan.ts";
export type { Input, Output } from "./lib/io/files.ts";

export { listGmfKeywords, readGmfKeyword } from "./lib/host/api/gmf.ts";
export type { GmfKeyword, GmfKeywordInfo } from "./lib/formats/gmf/walk.ts";
export { readData, writeData } from "./lib/host/api/data.ts";
export type { Data } from "./lib/formats/data.ts";
export type { Curve } from "./lib/formats/ensight/xy/plot.ts";

export { cellCount, nodeCount } from "./lib/mesh/blocks.ts";
export { centroids } from "./lib/mesh/geometry/centroids.ts";
export { bandwidth } from "./lib/mesh/topology/node_graph.ts";
export { steadyField } from "./lib/mesh/fields.ts";
export { listMembers, sizeOf } from "./lib/mesh/members.ts";

export { addField, type AddFieldOptions } from "./lib/ops/add_field.ts";
export { addGroup, type AddGroupOptions } from "./lib/ops/add_group.ts";
export { chooseSteps } from "./lib/ops/choose_steps.ts";
export type { StepRange, TimeStep } from "./lib/ops/time_choice.ts";
export { connect } from "./lib/ops/connect/mod.ts";
export type { ExtrudeOptions } from "./lib/ops/extrude/sweep.ts";
export type { FilterOptions } from "./lib/ops/filter/mod.ts";
export type { FlattenOptions } from "./lib/ops/flatten/mod.ts";
export { linearize } from "./lib/ops/linearize.ts";
export type { MergeOptions } from "./lib/ops/merge/mod.ts";
export type { OrientOptions } from "./lib/ops/orient/mod.ts";
export type { PeriodicOptions } from "./lib/ops/periodic/mod.ts";
export type { RenameOptions } from "./lib/ops/rename.ts";
export type { RenumberOptions } from "./lib/ops/renumber/mod.ts";
export { simplexify } from "./lib/ops/simplexify/mod.ts";
export type { TagOptions } from "./lib/ops/tag/mod.ts";
export type { TransformOptions } from "./lib/ops/transform/mod.ts";
export type { WeldOptions } from "./lib/ops/weld.ts";
export {
  extrude,
  filter,
  flatten,
  merge,
  orient,
  periodic,
  rename,
  renumber,
  tag,
  transform,
  weld,
} from "./lib/pipeline/verbs.ts";
export { average, integrate, interpolate, probe } from "./lib/pipeline/result_verbs.ts";
export type { AverageOptions } from "./lib/ops/results/average.ts";
export type { IntegrateOptions } from "./lib/ops/results/integrate.ts";
export type { InterpolateOptions } from "./lib/ops/results/interpolate.ts";
export type { ProbeOptions } from "./lib/ops/results/probe.ts";
export type { Table } from "./lib/ops/results/table.ts";
export type { Reporter } from "./lib/ops/core/reporter.ts";

export { describe } from "./lib/inspect/describe.ts";
export type { Description } from "./lib/inspect/describe.ts";
export { check, type CheckOptions, type CheckResult } from "./lib/convert/check.ts";
export { diff, type DiffOptions, type DiffResult } from "./lib/inspect/diff/mod.ts";
export type { Spot, SpottedFinding } from "./lib/inspect/spots.ts";
export { view } from "./lib/host/api/view.ts";
export type { ViewOptions } from "./lib/inspect/view/options.ts";

export { Report } from "./lib/codec/report.ts";
