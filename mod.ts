/**
 * meshpipe converts simulation meshes and their results, and loses nothing silently.
 *
 * @module
 */

export { convert, fit, read, write } from "./lib/host/library.ts";
export type { WarningOptions, WriteResult } from "./lib/host/library.ts";
export type { ConvertOptions } from "./lib/pipeline/convert.ts";
export type { ReadOptions } from "./lib/pipeline/read_mesh.ts";
export type { WriteOptions } from "./lib/pipeline/write_plan.ts";
export type { Input, Output } from "./lib/io/files.ts";

export { createMesh } from "./lib/mesh/model.ts";
export type * from "./lib/mesh/model.ts";
export { cellCount, nodeCount } from "./lib/mesh/blocks.ts";
export { steadyField } from "./lib/mesh/fields.ts";
export { listMembers, sizeOf } from "./lib/mesh/members.ts";

export { connect } from "./lib/ops/connect.ts";

export { describe } from "./lib/inspect/describe.ts";
export type { Description } from "./lib/inspect/describe.ts";

export { Report } from "./lib/codec/report.ts";
export type { Finding } from "./lib/codec/report.ts";
export { InputError, MeshpipeError, UsageError } from "./lib/io/errors.ts";
export { LossError } from "./lib/pipeline/job.ts";
