/** Bounds on the measures of quality, past which a cell or a face is a fault. */

import { UsageError } from "../../io/errors.ts";
import { alternatives, quoted } from "../../io/wording.ts";

/** The scaled Jacobian has a least value, and each of the others a greatest. */
export interface QualityLimits {
  readonly scaledJacobian?: number;
  readonly aspectRatio?: number;
  /** In degrees. */
  readonly nonOrthogonality?: number;
  readonly skewness?: number;
}

export const MEASURES = ["scaledJacobian", "aspectRatio", "nonOrthogonality", "skewness"] as const;

export function checkLimits(limits: QualityLimits): void {
  for (const [name, value] of Object.entries(limits)) {
    if (!MEASURES.some((known) => known === name)) {
      throw new UsageError(`no measure is named ${quoted(name)}; ${alternatives(name, MEASURES)}`);
    }
    if (value !== undefined && !Number.isFinite(value)) {
      throw new UsageError(`the limit of ${name} must be a number`);
    }
  }
}
