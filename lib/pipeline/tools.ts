/** What a function step gets, so that a pipeline needs no import. */

import { UsageError } from "../io/errors.ts";
import { cellCount, nodeCount } from "../mesh/blocks.ts";
import { centroids } from "../mesh/centroids.ts";
import { listMembers } from "../mesh/members.ts";
import { createMesh, type Mesh } from "../mesh/model.ts";
import { addField } from "../ops/add_field.ts";
import { addGroup } from "../ops/add_group.ts";
import { chooseSteps } from "../ops/choose_steps.ts";
import { connect } from "../ops/connect.ts";
import { filter, type FilterOptions } from "../ops/filter.ts";
import { flatten, type FlattenOptions } from "../ops/flatten.ts";
import { linearize } from "../ops/linearize.ts";
import { merge, type MergeOptions } from "../ops/merge.ts";
import { orient, type OrientOptions } from "../ops/orient.ts";
import { rename, type RenameOptions } from "../ops/rename.ts";
import { renumber, type RenumberOptions } from "../ops/renumber.ts";
import type { LossCode, Reporter } from "../ops/reporter.ts";
import { tag, type TagOptions } from "../ops/tag.ts";
import { transform, type TransformOptions } from "../ops/transform.ts";
import { weld, type WeldOptions } from "../ops/weld.ts";
import { optionsOf, type Step, type StepContext } from "./step.ts";
import { filterStep } from "./steps/filter.ts";
import { flattenStep } from "./steps/flatten.ts";
import { mergeStep } from "./steps/merge.ts";
import { orientStep } from "./steps/orient.ts";
import { renameStep } from "./steps/rename.ts";
import { renumberStep } from "./steps/renumber.ts";
import { tagStep } from "./steps/tag.ts";
import { transformStep } from "./steps/transform.ts";
import { weldStep } from "./steps/weld.ts";
import { shown } from "./value_types.ts";

/** The verbs here report to the run, and `write` is part of it: its file appears with the others. */
export interface Tools extends Pick<StepContext, "vars" | "named" | "read" | "write" | "say"> {
  filter(mesh: Mesh, options: FilterOptions): Mesh;
  merge(meshes: readonly Mesh[], options?: MergeOptions): Mesh;
  weld(mesh: Mesh, options?: WeldOptions): Mesh;
  renumber(mesh: Mesh, options?: RenumberOptions): Mesh;
  transform(mesh: Mesh, options: TransformOptions): Mesh;
  rename(mesh: Mesh, options: RenameOptions): Mesh;
  tag(mesh: Mesh, options: TagOptions): Mesh;
  orient(mesh: Mesh, options?: OrientOptions): Mesh;
  flatten(mesh: Mesh, options?: FlattenOptions): Mesh;
  linearize(mesh: Mesh): Mesh;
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

export function toolsFor({ vars, named, read, write, say, report }: StepContext): Tools {
  /** Deno runs a pipeline without checking its types, so options are checked as a step's are. */
  const verb = <Input, Options>(
    step: Step,
    operate: (input: Input, options: Options, reporter: Reporter) => Mesh,
    ...onlyOfStep: string[]
  ) =>
  (input: Input, given?: Options): Mesh => {
    const options = Object.entries(step.options).filter(([key]) => !onlyOfStep.includes(key));
    const shorthand = options.find(([key]) => key === step.shorthand)?.[0];
    const own = { name: step.name, options: Object.fromEntries(options), shorthand };
    const checked = optionsOf(own, given ?? true, { meshes: new Set(), inputs: [], outputs: [] });
    step.check?.(checked, { isFolder: () => false });
    return operate(input, checked as Options, report);
  };
  return {
    ...{ vars, named, read, write, say, chooseSteps, addField, addGroup, centroids },
    ...{ createMesh, nodeCount, cellCount, listMembers },
    filter: verb(filterStep, filter, "step", "steps"),
    merge: verb(mergeStep, merge, "inputs"),
    weld: verb(weldStep, weld),
    renumber: verb(renumberStep, renumber, "map"),
    transform: verb(transformStep, transform),
    rename: verb(renameStep, rename),
    tag: verb(tagStep, tag),
    orient: verb(orientStep, orient),
    flatten: verb(flattenStep, flatten),
    linearize: (mesh) => linearize(mesh, report),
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
