/** A flux per face, such as OpenFOAM's `phi`, grows with its face, so it is no value at a point. */

import type { Field } from "../../mesh/model.ts";
import type { Domain } from "./domain.ts";

export function isFluxPerFace({ isFaceFlux, on }: Field): boolean {
  return isFaceFlux === true && on === "cell";
}

export function perArea(domain: Domain, fluxes: Float64Array): Float64Array {
  return fluxes.map((flux, face) => flux ? flux / domain.load(face).integrate() : flux);
}

/** In place. */
export function timesArea(domain: Domain, densities: Float64Array): void {
  densities.forEach((density, face) => {
    if (density) densities[face] *= domain.load(face).integrate();
  });
}
