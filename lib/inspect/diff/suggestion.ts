/** The tolerances under which two meshes that differ only by a little rounding would be equal. */

import type { Finding } from "../../codec/report.ts";
import { cellCount, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { boundingBox } from "../../mesh/geometry/measure.ts";
import { shortestEdges } from "../../mesh/geometry/near_nodes.ts";
import { extent } from "../../mesh/ids.ts";
import type { Mesh } from "../../mesh/model.ts";
import { shortNumber } from "../spots.ts";
import type { DifferenceList } from "./comparison.ts";
import { largestMagnitude, type ToleranceOptions } from "./tolerance.ts";

/** Four printed digits: of a field's largest value, or of the largest coordinate. */
const ROUNDING = 1e-3;

/** The widest tolerance that cannot take a node for its neighbour; undefined if none could help. */
export function trialTolerance(a: Mesh, b: Mesh): number | undefined {
  const topCells = (mesh: Mesh): number =>
    cellCount({
      ...mesh,
      blocks: placedBlocks(mesh, topDimension(mesh)).map(({ block }) => block),
    });
  const reach = ROUNDING * largestMagnitude(a.nodes.xyz);
  const [mine, theirs] = [a, b].map(({ nodes }) => boundingBox(nodes.xyz)?.flat() ?? []);
  if (topCells(a) !== topCells(b) || mine.some((end, i) => !(Math.abs(end - theirs[i]) <= reach))) {
    return undefined;
  }
  const [shortest] = extent(shortestEdges(a, new Uint8Array(a.nodes.xyz.length / 3).fill(1)));
  return Math.min(reach, shortest / 4);
}

/** One digit, and safely above the value. */
function roundedUp(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(value));
  return Number((Math.ceil(1.001 * value / unit) * unit).toPrecision(1));
}

/**
 * `found` is a comparison in which the nodes matched, by the options `given` or by a trial.
 * Undefined if anything but small differences of values is left in it.
 */
export function passingTolerances(
  found: DifferenceList,
  isIgnored: (difference: Finding) => boolean,
  given: ToleranceOptions,
  wasTrial: boolean,
): ToleranceOptions | undefined {
  const { fields, widestMatch } = found;
  const differences = found.differences.filter((one) => !isIgnored(one));
  const failing = differences.length > 0 ? fields.filter(({ differs }) => differs) : [];
  if (differences.some(({ code }) => code !== "fields.values")) return undefined;
  if (failing.some(({ relative, isExact }) => isExact || !(relative <= ROUNDING))) return undefined;
  if (wasTrial && widestMatch === 0) return undefined;
  const tolerance = wasTrial ? roundedUp(widestMatch) : undefined;
  if (differences.length === 0) return { tolerance };
  const needed = (some: typeof fields): number =>
    roundedUp(Math.max(...some.map(({ relative }) => relative)));
  const own = typeof given.fieldTolerance === "object" ? given.fieldTolerance : {};
  if (Object.keys(own).every((name) => name === "*")) {
    return { tolerance, fieldTolerance: needed(fields) };
  }
  const byName = failing.map((
    { name },
  ) => [name, needed(fields.filter((one) => one.name === name))]);
  return { tolerance, fieldTolerance: { ...own, ...Object.fromEntries(byName) } };
}

export function toleranceFlags({ tolerance, fieldTolerance = {} }: ToleranceOptions): string {
  const values = typeof fieldTolerance === "number"
    ? [shortNumber(fieldTolerance)]
    : Object.entries(fieldTolerance).map(([name, value]) =>
      `${name === "*" ? "" : `${name}=`}${shortNumber(value)}`
    );
  return [
    ...tolerance === undefined ? [] : [`--tolerance ${shortNumber(tolerance)}`],
    ...values.map((value) => `--field-tolerance ${value}`),
  ].join(" ");
}
