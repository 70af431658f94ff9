/**
 * The benchmark: `deno task bench [CASE...] [--cells N] [--runs N]`.
 * `deno task bench --chart RACE.json` draws the results of the race instead.
 */

import { parseArgs } from "node:util";
import { CAE_CASES } from "./cae.ts";
import { CASES } from "./cases.ts";
import { cgns } from "./cgns.ts";
import { raceChart } from "./chart.ts";
import { openfoamResults } from "./openfoam_results.ts";
import { fluent } from "./fluent.ts";
import { Bench } from "./process.ts";
import { results } from "./results.ts";
import { slice } from "./slice.ts";
import { steps } from "./steps.ts";

const { values, positionals } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: {
    cells: { type: "string", default: "1000000" },
    runs: { type: "string", default: "3" },
    chart: { type: "string" },
  },
});

if (values.chart) {
  const race = JSON.parse(Deno.readTextFileSync(values.chart));
  Deno.writeTextFileSync(
    new URL("../docs/images/race.svg", import.meta.url),
    raceChart(race, "The fastest peer's wall time over meshpipe's"),
  );
} else {
  const cases = {
    ...CASES,
    ...CAE_CASES,
    cgns,
    fluent,
    "openfoam-results": openfoamResults,
    slice,
    steps,
    results,
  };
  const unknown = positionals.find((name) => !Object.hasOwn(cases, name));
  if (unknown) {
    throw new Error(
      `There is no case "${unknown}"; the choices are ${Object.keys(cases).join(", ")}`,
    );
  }
  for (const [name, measure] of Object.entries(cases)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    const folder = Deno.makeTempDirSync({ prefix: "meshpipe-bench-" });
    try {
      await measure(new Bench(folder, Number(values.cells), Number(values.runs)));
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  }
}
