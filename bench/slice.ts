/** Times a PNG of a slice beside a conversion of the same file. */

import { write } from "../mod.ts";
import { layeredBox, withSteps } from "./meshes.ts";
import { atMost, type Bench, heading, meshpipe, row } from "./process.ts";

export async function slice(bench: Bench): Promise<void> {
  await write(withSteps(layeredBox(bench.cells, false), 1), bench.path("a.meshb"));
  const options = ["--slice", "y", "--field", "pressure"];
  const [convert, drawn] = bench.time([
    meshpipe("convert", "a.meshb", "out/a.mesh"),
    meshpipe("view", "a.meshb", "out/a.png", ...options),
  ]);
  heading("Command", "Seconds", "Over converting to `.mesh`");
  const ratio = atMost(drawn.seconds / convert.seconds, 3);
  row(`\`view a.meshb a.png ${options.join(" ")}\``, drawn.seconds, ratio);
}
