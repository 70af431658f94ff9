/**
 * The results file as a companion: it gives a mesh its variables, and its geometry at each time.
 */

import type { Companion, ReadContext } from "../../../codec/format.ts";
import { InputError, MisfitError } from "../../../io/errors.ts";
import { stemOf } from "../../../io/file_names.ts";
import type { Source } from "../../../io/source.ts";
import { counted } from "../../../io/wording.ts";
import { nodeCount } from "../../../mesh/blocks.ts";
import { gridsOf } from "../../../mesh/grids.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { asFault, FileSeries } from "./file_series.ts";
import {
  looksLikeResults,
  readResults,
  type ResultsFile,
  type ResultVariable,
} from "./results_file.ts";
import type { Steps } from "./steps.ts";

/** What differs between the formats that have a results file. */
export interface ResultsFlavour {
  /** The suffixes of the geometry file. */
  readonly extensions: readonly string[];
  /** Only coordinates can change, whatever the flag says. */
  readonly fixedCells?: boolean;
  /** Reads the geometry of one step, for the mesh that the results file accompanies. */
  readGeometry(source: Source, context: ReadContext, mesh: Mesh): Promise<Mesh>;
  /** Adds lazy fields, having checked that the first step's files fit the mesh. */
  addVariables(
    mesh: Mesh,
    variables: readonly ResultVariable[],
    files: FileSeries,
    context: ReadContext,
  ): Promise<Mesh>;
  /** The time that a solution file states. */
  timeOf?(mesh: Mesh, solution: Source, context: ReadContext): Promise<number>;
}

export function resultsCompanion(flavour: ResultsFlavour): Companion {
  return {
    title: "results file",
    names: (fileName) => [`${stemOf(fileName, flavour.extensions)}.res`],
    sniff: looksLikeResults,
    apply: async (mesh, source, context) =>
      new ResultsReader(flavour, await readResults(source), mesh, context).read(source),
  };
}

class ResultsReader {
  constructor(
    readonly flavour: ResultsFlavour,
    readonly results: ResultsFile,
    readonly mesh: Mesh,
    readonly context: ReadContext,
  ) {}

  async read(source: Source): Promise<Mesh> {
    const { changing, geometry, steps } = this.results;
    let files = new FileSeries(source, steps);
    if (changing === "nothing" && geometry !== undefined) {
      throw files.error("it is the results file of measured particles, and not of a mesh");
    }
    if (!steps.times) files = new FileSeries(source, await this.#stepsOfSolutions(files));
    if (this.#cellsChange) return this.#frames(files);
    const mesh = geometry ? await this.#moving(files, geometry) : this.mesh;
    return this.#withVariables(mesh, files);
  }

  get #cellsChange(): boolean {
    return this.results.changing === "cells" && !this.flavour.fixedCells;
  }

  #withVariables(mesh: Mesh, files: FileSeries): Promise<Mesh> {
    const { variables, geometry } = this.results;
    return this.flavour.addVariables(mesh, variables, files, this.context)
      .catch((error) => Promise.reject(asFault(error, geometry !== undefined)));
  }

  async #geometryAt(files: FileSeries, step: number): Promise<Mesh> {
    const file = await files.open(this.results.geometry ?? "", step);
    const mesh = await this.flavour.readGeometry(file, this.context, this.mesh);
    if (this.#cellsChange || nodeCount(mesh) === nodeCount(this.mesh)) return mesh;
    const reason = `expected the mesh's ${counted(nodeCount(this.mesh), "node")}, since only ` +
      `coordinates change, found ${nodeCount(mesh)}`;
    throw new MisfitError(file.name, undefined, reason);
  }

  async #moving(files: FileSeries, geometry: string): Promise<Mesh> {
    const coordinates = async (step: number) => (await this.#geometryAt(files, step)).nodes.xyz;
    const xyz = await coordinates(0);
    const times = files.timesOf(geometry);
    // Blanking that changes is a loss, which should be known before a late step is loaded.
    if (times.length > 1 && gridsOf(this.mesh).some(({ grid }) => grid.iblank)) {
      await coordinates(times.length - 1).catch((error) => {
        if (!(error instanceof InputError)) throw error;
      });
    }
    const load = (step: number) => step === 0 ? Promise.resolve(xyz) : coordinates(step);
    const motion = times.length > 1 ? { times, load } : undefined;
    return { ...this.mesh, nodes: { ...this.mesh.nodes, xyz }, motion };
  }

  async #frames(files: FileSeries): Promise<Mesh> {
    const frameAt = async (step: number) =>
      this.#withVariables(await this.#geometryAt(files, step), files.only(step));
    const first = await frameAt(0);
    const { times = [] } = files.steps;
    const load = (step: number) => step === 0 ? Promise.resolve(first) : frameAt(step);
    return times.length > 1 ? { ...first, frames: { times, load } } : first;
  }

  /** A negative count of steps leaves the times to the solution files. */
  async #stepsOfSolutions(files: FileSeries): Promise<Steps> {
    const { flavour, context, results: { steps, variables } } = this;
    const solution = variables.find(({ location }) => location?.type === "S");
    if (!solution || !flavour.timeOf) {
      throw files.error(
        "a negative count of steps needs a solution file (type S) to give the times",
      );
    }
    const times: number[] = [];
    for (let step = 0; step < steps.count; step++) {
      const mesh = this.#cellsChange ? await this.#geometryAt(files, step) : this.mesh;
      times.push(await flavour.timeOf(mesh, await files.open(solution.file, step), context));
    }
    if (times.every((time, i) => Number.isFinite(time) && !(time <= times[i - 1]))) {
      return { ...steps, times };
    }
    const message =
      `${files.index.name}: the solutions' times do not ascend, so steps count from 0`;
    if (times.some(Boolean)) context.unread(message, "times");
    else context.warn(message);
    return { ...steps, times: times.map((_, step) => step) };
  }
}
