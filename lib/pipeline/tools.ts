/** What a function step gets, so that a pipeline needs no import. */

import { UsageError } from "../io/errors.ts";
import { cellCount, nodeCount } from "../mesh/blocks.ts";
import { centroids } from "../mesh/geometry/centroids.ts";
import { listMembers } from "../mesh/members.ts";
import { createMesh, type Mesh } from "../mesh/model.ts";
import { addField } from "../ops/add_field.ts";
import { addGroup } from "../ops/add_group.ts";
import { chooseSteps } from "../ops/choose_steps.ts";
import { connect } from "../ops/connect/mod.ts";
import type { LossCode, Reporter } from "../ops/core/reporter.ts";
import type { ExtrudeOptions } from "../ops/extrude/sweep.ts";
import type { FilterOptions } from "../ops/filter/mod.ts";
import type { FlattenOptions } from "../ops/flatten/mod.ts";
import { linearize } from "../ops/linearize.ts";
import type { MergeOptions } from "../ops/merge/mod.ts";
import type { OrientOptions } from "../ops/orient/mod.ts";
import type { PeriodicOptions } from "../ops/periodic/mod.ts";
import type { RenameOptions } from "../ops/rename.ts";
import type { RenumberOptions } from "../ops/renumber/mod.ts";
import { simplexify } from "../ops/simplexify/mod.ts";
import type { TagOptions } from "../ops/tag/mod.ts";
import type { TransformOptions } from "../ops/transform/mod.ts";
import type { WeldOptions } from "../ops/weld.ts";
import { type ResultTools, resultTools } from "./result_verbs.ts";
import type { StepContext } from "./step.ts";
import { shown } from "./value_types.ts";
import * as verbs from "./verbs.ts";

/**
 * The verbs here report to the run, and `write` is part of it: its file appears with the others.
 */
export interface Tools
  extends ResultTools, Pick<StepContext, "vars" | "named" | "read" | "write" | "say"> {
  filter(mesh: Mesh, options: FilterOptions): Mesh;
  merge(meshes: readonly Mesh[], options?: MergeOptions): Mesh;
  weld(mesh: Mesh, options?: WeldOptions): Mesh;
  renumber(mesh: Mesh, options?: RenumberOptions): Mesh;
  transform(mesh: Mesh, options: TransformOptions): Mesh;
  rename(mesh: Mesh, options: RenameOptions): Mesh;
  tag(mesh: Mesh, options: TagOptions): Mesh;
  periodic(mesh: Mesh, options: PeriodicOptions): Mesh;
  extrude(mesh: Mesh, options: ExtrudeOptions): Mesh;
  orient(mesh: Mesh, options?: OrientOptions): Mesh;
  flatten(mesh: Mesh, options?: FlattenOptions): Mesh;
  linearize(mesh: Mesh): Mesh;
  simplexify(mesh: Mesh): Mesh;
  connect(mesh: Mesh): Mesh;
  chooseSteps: typeof chooseSteps;
  addField: typeof addField;
  addGroup: typeof addGroup;
  centroids: typeof centroids;
  createMesh: typeof createMesh;
  nodeCount: typeof nodeCount;
  cellCount: typeof cellCount;
  listMembers: typeof listMembers;
  /** Reports a loss, which `strict` then refuses in every later write of the mesh. */
  lose: Reporter["lose"];
  /** Reports a change that loses nothing. */
  note: Reporter["note"];
}

const LOSS_CODE = /^(?:nodes|cells|groups|fields|times|ids|links|precision|extras)\./;

export function toolsFor(context: StepContext): Tools {
  const { vars, named, read, write, say, report } = context;
  return {
    ...{ vars, named, read, write, say, chooseSteps, addField, addGroup, centroids },
    ...{ createMesh, nodeCount, cellCount, listMembers },
    ...resultTools(context),
    filter: (mesh, options) => verbs.filter(mesh, options, report),
    merge: (meshes, options) => verbs.merge(meshes, options, report),
    weld: (mesh, options) => verbs.weld(mesh, options, report),
    renumber: (mesh, options) => verbs.renumber(mesh, options, report),
    transform: (mesh, options) => verbs.transform(mesh, options, report),
    rename: (mesh, options) => verbs.rename(mesh, options, report),
    tag: (mesh, options) => verbs.tag(mesh, options, report),
    periodic: (mesh, options) => verbs.periodic(mesh, options, report),
    extrude: (mesh, options) => verbs.extrude(mesh, options, report),
    orient: (mesh, options) => verbs.orient(mesh, options, report),
    flatten: (mesh, options) => verbs.flatten(mesh, options, report),
    linearize: (mesh) => linearize(mesh, report),
    simplexify: (mesh) => simplexify(mesh, report),
    connect: (mesh) => connect(mesh, report),
    lose(code, count, message) {
      checkFinding("lose", code, count, message);
      if (LOSS_CODE.test(code)) return report.lose(code as LossCode, count, message);
      throw new UsageError(
        `a loss's code starts with what it touches, as "fields.clipped" does; ` +
          `${shown(code)} does not`,
      );
    },
    note(code, count, message) {
      checkFinding("note", code, count, message);
      report.note(code, count, message);
    },
  };
}

function checkFinding(tool: string, code: unknown, count: unknown, message: unknown): void {
  if (typeof code === "string" && typeof count === "number" && typeof message === "string") return;
  throw new UsageError(`tools.${tool} takes a code, a count and a message`);
}
