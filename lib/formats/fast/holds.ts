import { closeBoundary } from "../../codec/fit/boundary.ts";
import type { Target } from "../../codec/format.ts";
import type { Holds } from "../../codec/holds.ts";
import { roundingOf } from "../../codec/kit/encoding.ts";
import { solutionHolds } from "../plot3d/solution_plan.ts";

export function fastHolds(target: Target): Holds {
  return {
    cells: ["triangle3", "tetra4"],
    sound: {},
    beforeGroups: [closeBoundary("inward")],
    parts: (dimension) => dimension < 2 ? undefined : { tags: {}, cover: dimension === 2 },
    rounding: roundingOf(target.settings),
    frames: target.companions,
    ...solutionHolds(target),
  };
}
