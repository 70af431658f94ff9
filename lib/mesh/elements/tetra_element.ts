/** The straight tetrahedron, whose map is linear and so needs no iteration. */

import { FixedElement, newtonStep } from "./fixed_element.ts";

export class TetraElement extends FixedElement {
  /** The edges from the first node are the Jacobian. */
  readonly #edges = this.points.subarray(3);

  override findCentre(): Float64Array {
    const { position } = this, edges = this.#edges;
    for (let axis = 0; axis < 3; axis++) {
      position[axis] = (edges[axis] + edges[3 + axis] + edges[6 + axis]) / 4;
    }
    return position;
  }

  protected override solve(point: Float64Array): boolean {
    const { local } = this;
    local[0] = local[1] = local[2] = 0;
    return newtonStep(this.#edges, 3, point, local) < Infinity;
  }
}
