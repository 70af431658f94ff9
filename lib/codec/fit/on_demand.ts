/** The large steps that most meshes do not need. Loading them takes a tenth of a short run. */

import type { Mesh } from "../../mesh/model.ts";
import type { FitContext, FitStep } from "../holds.ts";

const allSteps: StepOnDemand[] = [];

export class StepOnDemand {
  #step: FitStep | undefined;

  constructor(
    readonly applies: (mesh: Mesh, context: FitContext) => boolean,
    readonly find: () => Promise<FitStep>,
  ) {
    allSteps.push(this);
  }

  async load(): Promise<void> {
    this.#step ??= await this.find();
  }

  run(mesh: Mesh, context: FitContext): Mesh {
    if (!this.applies(mesh, context)) return mesh;
    if (!this.#step) throw new Error("A step of fit was run before it was loaded");
    return this.#step(mesh, context);
  }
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

/** With those of the formats that have been loaded. */
export async function loadAllSteps(): Promise<void> {
  await Promise.all(allSteps.map((step) => step.load()));
}
