/** Validates a whole pipeline, before anything is read, and makes it a plan. */

import { InputError, UsageError } from "../io/errors.ts";
import type { Files } from "../io/files.ts";
import { parseJson } from "../io/text/json.ts";
import { alternatives, quoted } from "../io/wording.ts";
import { applyStep } from "./apply_step.ts";
import { optionsOf, type Step } from "./step.ts";
import { loadSteps, VERBS } from "./steps/mod.ts";
import { isObject, MESH_NAME, readValue, type Scope, shown, TEXT } from "./value_types.ts";
import { type GivenVariables, Variables } from "./variables.ts";

/** A pipeline as it was loaded, not yet checked. */
export interface Document {
  readonly name: string;
  readonly value: unknown;
  readonly lines?: WeakMap<object, number>;
}

export interface PlannedStep {
  readonly step: Step;
  readonly options: Readonly<Record<string, unknown>>;
  /** From 1. */
  readonly number: number;
  /** Where it stands, for a message. */
  readonly place: string;
  /** It was switched off with `false`, and hands its mesh on. */
  readonly isOff: boolean;
  readonly from?: string;
  readonly as?: string;
}

export interface Plan {
  readonly steps: readonly PlannedStep[];
  readonly vars: Readonly<Record<string, unknown>>;
  /** The paths that its steps name for writing. */
  readonly outputs: readonly string[];
}

const TOP_KEYS = ["steps", "vars", "version", "description", "$schema"];
const LINK_KEYS = ["from", "as"];

export function jsonDocument(text: string, name: string): Document {
  const lines = new WeakMap<object, number>();
  try {
    return { name, value: parseJson(text, name, lines), lines };
  } catch (error) {
    throw error instanceof InputError ? new UsageError(error.message) : error;
  }
}

export async function planPipeline(
  { name, value, lines }: Document,
  given: GivenVariables,
  files: Pick<Files, "isFolder">,
): Promise<Plan> {
  const { steps: list, vars } = await at(name, () => outline(value));
  const planner = new Planner(new Variables(vars, given), files);
  const steps: PlannedStep[] = [];
  for (const [i, raw] of list.entries()) {
    const line = isObject(raw) ? lines?.get(raw) : undefined;
    const where = `${name}${line ? `, line ${line}` : ""}, step ${i + 1}`;
    steps.push(await planner.add(raw, i + 1, where));
  }
  return at(name, () => {
    // A function may use any variable, unseen.
    if (!steps.some(({ step }) => step === applyStep)) planner.variables.refuseUnused();
    return { steps, vars: planner.variables.all(), outputs: [...planner.writers.keys()] };
  });
}

/** Puts the place in front of whatever `body` finds wrong. */
async function at<T>(place: string, body: () => T | Promise<T>): Promise<T> {
  try {
    return await body();
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${place}: ${error.message}`) : error;
  }
}

function outline(value: unknown): { steps: unknown[]; vars: GivenVariables } {
  const pipeline = Array.isArray(value) ? { steps: value } : value;
  if (!isObject(pipeline)) {
    throw new UsageError(`a pipeline is an object with "steps", not ${shown(value)}`);
  }
  const { version = 1, steps, vars = {} } = pipeline;
  if (version !== 1) {
    throw new UsageError(`this meshpipe runs pipelines of version 1, not ${shown(version)}`);
  }
  const unknown = Object.keys(pipeline).find((key) => !TOP_KEYS.includes(key));
  if (unknown !== undefined) {
    throw new UsageError(
      `a pipeline has no ${quoted(unknown)}; ${alternatives(unknown, TOP_KEYS)}`,
    );
  }
  if (!Array.isArray(steps) || steps.length === 0) {
    throw new UsageError('"steps" must be a list of one step or more');
  }
  if (!isObject(vars)) throw new UsageError(`"vars" takes {name: value}, not ${shown(vars)}`);
  return { steps: Array.from(steps), vars };
}

class Planner {
  /** For each output, the step that writes it. */
  readonly writers = new Map<string, number>();
  readonly #meshes = new Set<string>();
  #hasMesh = false;

  constructor(readonly variables: Variables, readonly files: Pick<Files, "isFolder">) {}

  async add(given: unknown, number: number, where: string): Promise<PlannedStep> {
    const raw = typeof given === "function" ? { apply: given } : given;
    const step = await at(where, () => verbOf(raw));
    const place = `${where} (${step.name})`;
    return at(place, async () => {
      const filled = this.variables.substitute(raw) as Record<string, unknown>;
      const scope: Scope = { meshes: this.#meshes, inputs: [], outputs: [] };
      const isOff = filled[step.name] === false && !step.standsAlone;
      const options = isOff ? {} : optionsOf(step, filled[step.name], scope);
      if (!isOff) {
        step.check?.(options);
        await step.checkFormat?.(options, this.files);
      }
      this.#checkPaths(scope, number);
      return { step, options, number, place, isOff, ...this.#link(step, filled, scope) };
    });
  }

  #link(step: Step, raw: Record<string, unknown>, scope: Scope): { from?: string; as?: string } {
    if (step.standsAlone && raw.from !== undefined) {
      const hint = "from" in step.options ? `; its own "from" goes inside "${step.name}"` : "";
      throw new UsageError(`it takes no mesh by "from"${hint}`);
    }
    if (!step.standsAlone && step !== applyStep && !this.#hasMesh) {
      throw new UsageError('there is no mesh yet; start with "read"');
    }
    const [from, as] = ([["from", MESH_NAME], ["as", TEXT]] as const).map(([key, type]) =>
      raw[key] === undefined ? undefined : readValue(type, raw[key], quoted(key), scope)
    );
    if (as !== undefined) this.#meshes.add(as);
    this.#hasMesh = true;
    return { from, as };
  }

  #checkPaths({ inputs, outputs }: Scope, number: number): void {
    for (const path of [...inputs.filter((input) => input !== "-"), ...outputs]) {
      const writer = this.writers.get(plainPath(path));
      if (writer === undefined) continue;
      throw new UsageError(
        outputs.includes(path)
          ? `step ${writer} writes ${path} too`
          : `step ${writer} writes ${path}, which appears only when the run ends; ` +
            'name its mesh with "as", and take it with "from"',
      );
    }
    for (const path of outputs) this.writers.set(plainPath(path), number);
  }
}

/** One spelling for `out/a`, `./out/a` and `out//a`. */
function plainPath(path: string): string {
  return path.replace(/\/(?:\.?\/)+/g, "/").replace(/^\.\//, "");
}

async function verbOf(raw: unknown): Promise<Step> {
  if (!isObject(raw)) {
    throw new UsageError(`a step is an object such as {"read": "a.neu"}, not ${shown(raw)}`);
  }
  const keys = Object.keys(raw).filter((key) => !LINK_KEYS.includes(key));
  const found = [...await loadSteps(keys), applyStep].filter(({ name }) => keys.includes(name));
  const unknown = keys.find((key) => !found.some(({ name }) => name === key));
  if (found.length > 1) {
    throw new UsageError(
      `a step has one verb, not ${keys.map((key) => quoted(key)).join(" and ")}`,
    );
  }
  if (unknown === undefined) {
    if (found.length === 1) return found[0];
    throw new UsageError(`the step has no verb; the choices are ${VERBS.join(", ")}`);
  }
  if (found.length === 0) {
    const owner = (await loadSteps()).find(({ options }) => Object.hasOwn(options, unknown));
    const hint = owner ? `it is an option of "${owner.name}"` : alternatives(unknown, VERBS);
    throw new UsageError(`there is no verb ${quoted(unknown)}; ${hint}`);
  }
  const { name, options } = found[0];
  throw new UsageError(
    Object.hasOwn(options, unknown)
      ? `${quoted(unknown)} goes inside "${name}", as in {"${name}": {${quoted(unknown)}: …}}`
      : `${quoted(unknown)} cannot stand beside "${name}"; ${alternatives(unknown, LINK_KEYS)}`,
  );
}
