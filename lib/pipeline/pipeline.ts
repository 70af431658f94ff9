/** A pipeline as its author writes it. */

import type { Mesh } from "../mesh/model.ts";
import type { FlattenOptions } from "../ops/flatten/mod.ts";
import type { OrientOptions } from "../ops/orient/mod.ts";
import type { RenameOptions } from "../ops/rename.ts";
import type { AverageOptions } from "../ops/results/average.ts";
import type { TagOptions } from "../ops/tag/mod.ts";
import type { TransformOptions } from "../ops/transform/mod.ts";
import type { WeldOptions } from "../ops/weld.ts";
import type { CheckStepOptions } from "./steps/check.ts";
import type { DiffStepOptions } from "./steps/diff.ts";
import type { FilterStepOptions } from "./steps/filter.ts";
import type { IntegrateStepOptions } from "./steps/integrate.ts";
import type { InterpolateStepOptions } from "./steps/interpolate.ts";
import type { MergeStepOptions } from "./steps/merge.ts";
import type { ProbeStepOptions } from "./steps/probe.ts";
import type { ReadStepOptions } from "./steps/read.ts";
import type { RenumberStepOptions } from "./steps/renumber.ts";
import type { ViewStepOptions } from "./steps/view.ts";
import type { WriteStepOptions } from "./steps/write.ts";
import type { Tools } from "./tools.ts";

/** A step of one's own. */
export type StepFunction = (mesh: Mesh, tools: Tools) => Mesh | Promise<Mesh>;

/** A value, any part of which may be a variable, as in `"${unit}"`. */
export type OrVariable<T> =
  | `\${${string}}`
  | (T extends (...args: never[]) => unknown ? T
    : T extends object ? { readonly [K in keyof T]: OrVariable<T[K]> }
    : T);

/** What each verb takes: its options, one of them alone, or `true` for none. */
export interface Verbs {
  read: ReadStepOptions | string;
  write: WriteStepOptions | string;
  filter: FilterStepOptions | NonNullable<FilterStepOptions["keep"]> | true;
  merge: MergeStepOptions | readonly string[];
  weld: WeldOptions | number | true;
  renumber: RenumberStepOptions | NonNullable<RenumberStepOptions["order"]> | true;
  transform: TransformOptions;
  rename: RenameOptions | NonNullable<RenameOptions["groups"]>;
  tag: TagOptions;
  orient: OrientOptions | NonNullable<OrientOptions["faces"]> | true;
  linearize: true;
  simplexify: true;
  flatten: FlattenOptions | NonNullable<FlattenOptions["axis"]> | true;
  integrate: IntegrateStepOptions;
  probe: ProbeStepOptions;
  interpolate: InterpolateStepOptions | string;
  average: AverageOptions | AverageOptions["to"];
  check: CheckStepOptions | true;
  diff: DiffStepOptions | string;
  view: ViewStepOptions | string;
}

/** A verb, or `apply` and a function, with the mesh that it takes and a name for its result. */
export type PipelineStep =
  | StepFunction
  | (
    & { readonly from?: string; readonly as?: string }
    & (
      | { readonly apply: StepFunction }
      | { [V in keyof Verbs]: { readonly [K in V]: OrVariable<Verbs[V]> | false } }[keyof Verbs]
    )
  );

/** A JSON pipeline, or the default export of a TypeScript one. */
export interface Pipeline {
  readonly version?: 1;
  readonly description?: string;
  /** Defaults, which `--var` overrides. One that is `null` must be given. */
  readonly vars?: Readonly<Record<string, unknown>>;
  readonly steps: readonly PipelineStep[];
}
