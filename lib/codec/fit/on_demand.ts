/** Code that is loaded only if a run needs it, since loading modules is most of a short run. */

import type { Mesh } from "../../mesh/model.ts";
import type { FitContext, FitStep } from "../holds.ts";

/** A function that can be called once `load` has ended. */
export interface OnDemand<Given extends unknown[], Result> {
  (...given: Given): Result;
  load(): Promise<void>;
}

const loaders: (() => Promise<void>)[] = [];

export function onDemand<Given extends unknown[], Result>(
  find: () => Promise<(...given: Given) => Result>,
): OnDemand<Given, Result> {
  let found: ((...given: Given) => Result) | undefined;
  const load = async (): Promise<void> => {
    found ??= await find();
  };
  loaders.push(load);
  return Object.assign((...given: Given): Result => {
    if (!found) throw new Error("A part of fit was called before it was loaded");
    return found(...given);
  }, { load });
}

export type Step = FitStep | StepOnDemand;

/** A large step that most meshes do not need. It may load another such, with a closer test. */
export class StepOnDemand {
  readonly #step: OnDemand<[], Step>;

  constructor(
    readonly applies: (mesh: Mesh, context: FitContext) => boolean,
    find: () => Promise<Step>,
  ) {
    this.#step = onDemand(async () => {
      const step = await find();
      return () => step;
    });
  }

  async load(): Promise<Step> {
    await this.#step.load();
    return this.#step();
  }

  /** `load` must have ended. */
  run(mesh: Mesh, context: FitContext): Mesh {
    return this.applies(mesh, context) ? runStep(this.#step(), mesh, context) : mesh;
  }
}

export function runStep(step: Step, mesh: Mesh, context: FitContext): Mesh {
  return step instanceof StepOnDemand ? step.run(mesh, context) : step(mesh, context);
}

export const joinPieces: StepOnDemand = new StepOnDemand(
  (mesh, { holds: { pieces } }) =>
    mesh.pieces !== undefined && !(typeof pieces === "function" ? pieces(mesh) : pieces),
  async () => {
    const { connect, connectInPlace } = await import("../../ops/connect/mod.ts");
    return (mesh, { report, mayOverwrite }) =>
      (mayOverwrite ? connectInPlace : connect)(mesh, report);
  },
);

export const fitCellTypes: StepOnDemand = new StepOnDemand(
  ({ blocks }, { holds }) => blocks.some(({ type }) => !holds.cells.includes(type)),
  async () => (await import("./cell_types.ts")).fitCellTypes,
);

export const fitIds: StepOnDemand = new StepOnDemand(
  ({ nodes, blocks }) => nodes.ids !== undefined || blocks.some(({ ids }) => ids),
  async () => (await import("./ids.ts")).fitIds,
);

export const fitPrecision: StepOnDemand = new StepOnDemand(
  (_, { holds }) => (holds.rounding ?? holds.fields?.rounding) !== undefined,
  async () => (await import("./precision.ts")).fitPrecision,
);

const isForSolver = (_: Mesh, { holds }: FitContext): boolean => holds.sound !== undefined;

export const mendForSolver: StepOnDemand = new StepOnDemand(
  isForSolver,
  async () => (await import("./sound/mod.ts")).mendUnlessProven,
);

export const reportForSolver: StepOnDemand = new StepOnDemand(
  isForSolver,
  async () => (await import("./sound/mod.ts")).reportUnlessProven,
);

/** With those of the formats that have been loaded, and those that loading brings in turn. */
export async function loadAllSteps(): Promise<void> {
  for (let done = 0; done < loaders.length;) {
    await Promise.all(loaders.slice(done, done = loaders.length).map((load) => load()));
  }
}
