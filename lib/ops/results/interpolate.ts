/** Carries fields from one mesh to another. */

import { MeshpipeError, UsageError } from "../../io/errors.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { borrow, onlyStep, stepAt, unionTimes } from "../../mesh/fields.ts";
import { pointAt } from "../../mesh/geometry/vectors.ts";
import { indicesWhere } from "../../mesh/members.ts";
import type { Field, Mesh, Series } from "../../mesh/model.ts";
import { inThreeDimensions } from "../core/field_forms.ts";
import type { Reporter } from "../core/reporter.ts";
import { type Domain, keepingLast, Timeline } from "./domain.ts";
import { isFluxPerFace, perArea, timesArea } from "./face_flux.ts";
import {
  definedRows,
  fieldsOf,
  isOnMesh,
  loadRows,
  type MeshPlace,
  placeOf,
  rowCount,
  timesOf,
} from "./field_values.ts";
import type { SamplingOptions } from "./probe.ts";
import type { Samples } from "./samples.ts";
import { roundOff, Search } from "./search.ts";
import { locateTarget } from "./target_points.ts";

export const OUTSIDE_RULES = ["nearest", "undefined", "error"] as const;

/** The options of `interpolate`. */
export interface InterpolateOptions extends SamplingOptions {
  /** The mesh that has the fields. */
  readonly source: Mesh;
  /** What a node or a cell outside the source gets. The default is `nearest`. */
  readonly outside?: typeof OUTSIDE_RULES[number];
}

export function interpolate(mesh: Mesh, options: InterpolateOptions, reporter: Reporter): Mesh {
  const { source } = options;
  const chosen = fieldsOf(source, options.fields, "source");
  if (source.blocks.every(({ count }) => count === 0)) {
    throw new UsageError("the source has no cells to interpolate in");
  }
  const left = chosen.filter(({ on }) => on === "particle").map(({ name }) => quoted(name));
  if (left.length > 0) {
    const message = `fields on particles were not interpolated: ${listed(left)}`;
    reporter.lose("fields.dropped", left.length, message);
  }
  const transfer = new Transfer(mesh, options, reporter);
  const fields = chosen.filter(({ on }) => on !== "particle")
    .map((field) => isOnMesh(field) ? transfer.carry(field) : field);
  const isReplaced = (old: Field) =>
    fields.some(({ name, on }) => name === old.name && on === old.on);
  const replaced = mesh.fields.filter(isReplaced).map(({ name }) => quoted(name));
  if (replaced.length > 0) {
    const message = `the source's values replaced the mesh's own of ${listed(replaced)}`;
    reporter.note("fields.replaced", replaced.length, message);
  }
  const withFields = (frame: Mesh, added: readonly Field[]): Mesh => ({
    ...frame,
    fields: [...frame.fields.filter((field) => !isReplaced(field)), ...added],
  });
  if (!mesh.frames) return withFields(mesh, fields);
  const old = mesh.frames, times = unionTimes([old.times, ...fields.map(({ times }) => times)]);
  const fieldsAt = (time: number): Field[] =>
    fields.map((field, i) =>
      isOnMesh(field)
        ? transfer.carry(chosen.filter(({ on }) => on !== "particle")[i], time)
        : onlyStep(field, stepAt(field, time))
    );
  const frames: Series<Mesh> = {
    times,
    load: async (step) =>
      withFields(await old.load(stepAt(old, times[step])), fieldsAt(times[step])),
  };
  return { ...withFields(mesh, fieldsAt(times[0])), frames };
}

/** Locates the target's points once for each pair of places that the two meshes are in. */
class Transfer {
  readonly #source: Timeline;
  readonly #target: Timeline;
  readonly #searchIn: (source: Domain) => Search;
  readonly #locators = new Map<MeshPlace, (source: Domain, target: Domain) => Samples>();
  readonly #said = new Set<MeshPlace>();

  constructor(mesh: Mesh, readonly options: InterpolateOptions, readonly reporter: Reporter) {
    const { source, tolerance = roundOff(source, mesh) } = options;
    [this.#source, this.#target] = [new Timeline(source), new Timeline(mesh)];
    this.#searchIn = keepingLast((domain: Domain) => new Search(domain, tolerance));
  }

  /** With all its times, or at only one. */
  carry(field: Field, only?: number): Field {
    const { source, gradient = true } = this.options, on = placeOf(field);
    const times = only === undefined ? timesOf(source, field) : [only];
    // So that a point outside is this step's finding, and not that of a later write.
    if (this.#source.isStill && this.#target.isStill) {
      this.#samples(on, this.#source.first, this.#target.first);
    }
    const load: Field["load"] = async (step, scratch) => {
      const [from, to] = [await this.#source.at(times[step]), await this.#target.at(times[step])];
      const rows = await loadRows(from, field, times[step], scratch && (scratch.source ??= {}));
      const data = borrow(rowCount(to, on) * field.components, scratch);
      const isFlux = isFluxPerFace(field);
      this.#samples(on, from, to).read(field, isFlux ? perArea(from, rows) : rows, gradient, data);
      if (isFlux) timesArea(to, data);
      return on === "cell-node" ? { data } : definedRows(data, field.components);
    };
    const carried = { ...field, on, times, load };
    return source.dimension < this.#target.mesh.dimension ? inThreeDimensions(carried) : carried;
  }

  #samples(place: MeshPlace, source: Domain, target: Domain): Samples {
    const locate = this.#locators.get(place) ??
      keepingLast((from: Domain, to: Domain) => this.#locate(place, from, to));
    this.#locators.set(place, locate);
    return locate(source, target);
  }

  #locate(place: MeshPlace, source: Domain, target: Domain): Samples {
    const { outside = "nearest" } = this.options;
    const samples = locateTarget(place, target, this.#searchIn(source), outside === "nearest");
    if (this.#said.has(place) || !samples.isOutside.includes(1)) return samples;
    const points = indicesWhere(samples.isOutside, 1);
    const what = `${counted(points.length, place === "cell" ? "cell" : "node")} outside the source`;
    if (outside === "error") {
      const first = pointAt(samples.points, points[0]).map((value) => +value.toPrecision(7));
      throw new MeshpipeError(
        `the mesh has ${what}, the first at (${first.join(", ")}); ` +
          'set "outside" to "nearest" or "undefined", or give a "tolerance"',
      );
    }
    const message = outside === "nearest"
      ? `${what}, by up to ${+samples.farthest.toPrecision(3)}, took the nearest value`
      : `${what} got no value`;
    this.reporter.note("fields.outside", points.length, message);
    this.#said.add(place);
    return samples;
  }
}
