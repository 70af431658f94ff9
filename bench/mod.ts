/** The benchmark. `deno task bench --help` lists its cases and flags. */

import { drawFigures, saveFigures } from "./figures.ts";
import { claimFolder } from "./inputs.ts";
import { CASES } from "./list.ts";
import { requireAll } from "./needs.ts";
import { fromCaller } from "./peers.ts";
import { Bench, reportFailure } from "./process.ts";
import { helpText, parseRequest, type Request } from "./request.ts";

async function measure(request: Request, scratch: string): Promise<void> {
  requireAll(request.needs);
  const settings = {
    ...request,
    data: request.data ? fromCaller(request.data) : `${scratch}/data`,
  };
  claimFolder(settings);
  for (const name of request.cases) {
    const bench = new Bench(name, `${scratch}/${name}`, settings);
    Deno.mkdirSync(bench.folder);
    try {
      await CASES[name].run(bench);
    } catch (error) {
      reportFailure(error, name);
    }
    Deno.removeSync(bench.folder, { recursive: true });
    if (request.save) saveFigures(bench.figures);
  }
}

const scratch = Deno.makeTempDirSync({ prefix: "meshpipe-bench-" });
try {
  const request = parseRequest(Deno.args);
  if (request.help) console.log(helpText());
  else if (request.draw) drawFigures();
  else await measure(request, scratch);
} catch (error) {
  reportFailure(error);
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
