/** The spatial indices of a domain, each built when a point first needs it. */

import { cellsOfDimension } from "../../mesh/blocks.ts";
import { largestMagnitude } from "../../mesh/geometry/measure.ts";
import type { Members, Mesh } from "../../mesh/model.ts";
import type { Domain } from "./domain.ts";
import { Locator } from "./locator.ts";

export class Search {
  readonly #layers: Locator[] = [];

  /** A point within `tolerance` of a cell is in it. */
  constructor(readonly domain: Domain, readonly tolerance: number) {}

  among(cells: Members): Locator {
    return new Locator(this.domain, this.domain.topology.counted(cells));
  }

  /** Of all the cells of one dimension. */
  layer(dimension: number): Locator {
    return this.#layers[dimension] ??= this.among(cellsOfDimension(this.domain.mesh, dimension));
  }

  /**
   * The locator that has found the point: in a highest cell, or else in a shell or a beam beside
   * those. With `orNearest` it may have found a place beyond the tolerance.
   */
  find(xyz: Float64Array, at: number, orNearest: boolean): Locator | undefined {
    const { tolerance } = this, { top } = this.domain.topology, highest = this.layer(top);
    const isFound = highest.find(xyz, at, orNearest ? Infinity : tolerance);
    if (isFound && highest.distance <= tolerance) return highest;
    for (let dimension = top - 1; dimension >= 0; dimension--) {
      if (this.layer(dimension).find(xyz, at, tolerance)) return this.layer(dimension);
    }
    return isFound ? highest : undefined;
  }
}

/** What the rounding of their files may have put between points of these meshes that are one. */
export function roundOff(source: Mesh, target: Mesh = source): number {
  const { xyz } = source.nodes;
  const precision = Math.min(1e-5, Math.max(source.precision ?? 0, target.precision ?? 0));
  return Math.max(1e-9, 4 * precision) * (largestMagnitude(xyz) || 0);
}
