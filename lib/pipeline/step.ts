/**
 * What a step is. The validator, the schema, `--help` and the reference page all come from this.
 */

import type { Report } from "../codec/report.ts";
import type { Job } from "../convert/job.ts";
import type { ReadOptions } from "../convert/read_mesh.ts";
import type { WriteOptions } from "../convert/write_plan.ts";
import { UsageError } from "../io/errors.ts";
import type { Files } from "../io/files.ts";
import type { Mesh } from "../mesh/model.ts";
import {
  isObject,
  type MembersOf,
  type MemberTable,
  readMembers,
  type Scope,
  shown,
} from "./value_types.ts";

export interface StepContext {
  /** The previous step's mesh, or the one that `from` names. */
  readonly mesh: Mesh;
  /** For other outputs, through `job.staging`: they appear only if the whole run succeeds. */
  readonly job: Job;
  /** Its losses count against every later write of the step's mesh. */
  readonly report: Report;
  readonly vars: Readonly<Record<string, unknown>>;
  /** The mesh that an option of the type `MESH_NAME` names. */
  named(name: string): Mesh;
  read(path: string, options?: ReadOptions): Promise<Mesh>;
  write(mesh: Mesh, path: string, options?: WriteOptions): Promise<void>;
  /** Adds a line under the step in the run's summary, which shows even if the run fails. */
  say(line: string): void;
}

interface Description {
  /** The verb. */
  readonly name: string;
  /** One line, with no full stop. */
  readonly help: string;
  /** Paragraphs of Markdown for the reference page. */
  readonly details?: readonly string[];
  /** Values of the verb, for the reference page. A test validates each. */
  readonly examples: readonly unknown[];
  /** It takes no mesh from the step before. */
  readonly standsAlone?: boolean;
}

export interface StepDeclaration<Options> extends Description {
  readonly options: MembersOf<Options>;
  /** The option that a bare value stands for, as the path does in `{"read": "a.neu"}`. */
  readonly shorthand?: keyof Options & string;
  /** Throws `UsageError` for options that make no sense together. Nothing has been read yet. */
  check?(options: Options): void;
  /** The same, for options that a format has to be loaded for. */
  checkFormat?(options: Options, files: Pick<Files, "isFolder">): Promise<void>;
  /** Returns the mesh for the next step. To fail the run, it throws a `MeshpipeError`. */
  run(context: StepContext, options: Options): Mesh | Promise<Mesh>;
}

/** A declaration with the type of its options erased, as a list of them needs. */
export interface Step extends Description {
  readonly options: MemberTable;
  readonly shorthand?: string;
  check?(options: unknown): void;
  checkFormat?(options: unknown, files: Pick<Files, "isFolder">): Promise<void>;
  run(context: StepContext, options: unknown): Mesh | Promise<Mesh>;
}

export function declareStep<Options>(declaration: StepDeclaration<Options>): Step {
  return declaration as Step;
}

/**
 * The checked options that a verb's value stands for: themselves, a shorthand, or `true` for none.
 */
export function optionsOf(
  { name, options, shorthand }: Pick<Step, "name" | "options" | "shorthand">,
  value: unknown,
  scope: Scope,
): Record<string, unknown> {
  if (value === true) return readMembers(options, {}, scope);
  const isBare = !isObject(value) || (shorthand !== undefined && options[shorthand].type.isTable &&
    !Object.keys(options).some((key) => isObject(value[key])));
  if (!isBare) return readMembers(options, value as Record<string, unknown>, scope);
  if (shorthand !== undefined) return readMembers(options, { [shorthand]: value }, scope);
  const keys = Object.keys(options);
  const wanted = keys.length > 0 ? `an object of options (${keys.join(", ")})` : "true";
  throw new UsageError(`"${name}" takes ${wanted}, not ${shown(value)}`);
}
