/** Sorts zones into time steps. */

import type { ReadContext } from "../../codec/format.ts";
import { counted } from "../../io/wording.ts";
import { unionTimes } from "../../mesh/fields.ts";
import { lowerBound } from "../../mesh/members.ts";
import type { DataSet, Zone } from "./zone.ts";

export interface Steps {
  /** Empty if the file has none. */
  readonly times: readonly number[];
  /** The zones that are shown at each step. */
  readonly zones: readonly (readonly Zone[])[];
}

/** A part over time, or a static zone, which has no times. */
interface Strand {
  readonly times: readonly number[];
  readonly steps: readonly (readonly Zone[])[];
}

/** Gives each object a number of its own, for use in a key. */
export function numberer(): (item: object | undefined) => number {
  const numbers = new Map<object | undefined, number>();
  return (item) => numbers.get(item) ?? numbers.set(item, numbers.size).size - 1;
}

/** As in Tecplot, a strand shows its latest zones from its first time to its last. */
export function stepsOf(data: DataSet, context: ReadContext): Steps {
  const strands = strandsOf(data, context);
  const times = unionTimes(strands.map((strand) => strand.times));
  const zones = Array.from({ length: Math.max(1, times.length) }, (): Zone[] => []);
  for (const { times: own, steps } of strands) {
    const first = own.length === 0 ? 0 : lowerBound(times, own[0]);
    const end = own.length === 0 ? zones.length : lowerBound(times, own[own.length - 1]) + 1;
    for (let step = first, at = 0; step < end; step++) {
      if (own[at + 1] <= times[step]) at++;
      for (const zone of steps[at]) zones[step].push(zone);
    }
  }
  return { times, zones };
}

function strandsOf(data: DataSet, context: ReadContext): Strand[] {
  const zones = data.zones.filter(({ cells }) => cells.nodeCount > 0);
  const loose = zones.filter(({ strand }) => !strand);
  const isTimed = areTimed(loose, loose.length === zones.length);
  if (loose.length === zones.length && !isTimed && context.settings.steps === "true") {
    const repeats = repeatsAsStrands(zones, data, context);
    if (repeats) return repeats;
  }
  const keyOf = (zone: Zone) => zone.strand || (isTimed && zone.time !== undefined ? 0 : zone);
  return Array.from(Map.groupBy(zones, keyOf), ([key, own]): Strand => {
    if (typeof key !== "number") return { times: [], steps: [own] };
    const byTime = Map.groupBy(own, ({ time = 0 }) => time);
    const times = unionTimes([[...byTime.keys()]]);
    return { times, steps: withFirstNames(times.map((time) => byTime.get(time)!)) };
  });
}

/** Many solvers give times and no strands, or call each zone static. */
function areTimed(loose: readonly Zone[], areAll: boolean): boolean {
  const timed = loose.filter(({ time }) => time !== undefined);
  const counts = Array.from(Map.groupBy(timed, ({ time }) => time).values(), (own) => own.length);
  if (counts.length === 1) return areAll && timed[0].time !== 0;
  return timed.some(({ strand }) => strand === undefined) ||
    (areAll && counts.length > 1 && counts.every((count) => count === counts[0]));
}

/** A zone's name often tells its time, and a part needs one name. */
function withFirstNames(steps: readonly (readonly Zone[])[]): (readonly Zone[])[] {
  const [first] = steps;
  return steps.map((zones) =>
    zones.length !== first.length
      ? zones
      : zones.map((zone, i) => ({ ...zone, name: first[i].name, number: first[i].number }))
  );
}

/** Undefined unless each zone's mesh comes equally often, and more than once. */
function repeatsAsStrands(
  zones: readonly Zone[],
  { axes, variables }: DataSet,
  { report }: ReadContext,
): Strand[] | undefined {
  const numberOf = numberer();
  const keyOf = ({ cells, columns }: Zone) =>
    [cells, ...axes.map((axis) => columns[axis])].map(numberOf).join();
  const sets = [...Map.groupBy(zones, keyOf).values()];
  const count = sets[0]?.length ?? 0;
  const hasFields = variables.length > axes.filter((axis) => axis >= 0).length;
  if (count < 2 || !hasFields || sets.some(({ length }) => length !== count)) return undefined;
  report.note(
    "times.assumed",
    count,
    `the zones have no times, but repeat one mesh, so they were read as ${
      counted(count, "step")
    } ` +
      "numbered from 0; --read-set steps=false makes each a part",
  );
  const times = [...sets[0].keys()];
  return sets.map((own) => ({ times, steps: withFirstNames(own.map((zone) => [zone])) }));
}
