import type { WriteContext } from "../../../codec/format.ts";
import type { Sink } from "../../../io/sink.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { dialectOf } from "../dialect.ts";
import { Hints, HINTS_SECTION } from "../hints.ts";
import { EntityPlan } from "./entity_plan.ts";
import { writeElementList, writeNodeList } from "./lists.ts";
import { MshOutput } from "./output.ts";

export async function writeGmsh(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const out = new MshOutput(sink, dialectOf(context.settings));
  const plan = new EntityPlan(mesh);
  await writeNodeList(out, mesh);
  await writeElementList(out, mesh, plan);
  const hints = new Hints();
  hints.flat = mesh.dimension === 2;
  for (const run of plan.changedRuns()) hints.entities.push(run);
  await out.textSection(HINTS_SECTION, hints.lines());
  await out.text.close();
}
