/** Makes the scenes of a mesh, and the first look at them. */

import { MeshpipeError, UsageError } from "../../io/errors.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { allTimes, meshAtTime } from "../../mesh/fields.ts";
import type { Mesh } from "../../mesh/model.ts";
import { chooseByStepOrTime } from "../../ops/choose_steps.ts";
import { connect } from "../../ops/connect/mod.ts";
import { SILENT } from "../../ops/core/reporter.ts";
import { alignScenes, commonPlaces } from "./align_scenes.ts";
import { buildScene, frameOf } from "./build_scene.ts";
import { planeLabel } from "./draw/labels.ts";
import { type Legend, legendOf } from "./legend.ts";
import { chooseField, firstLook, groupsAtFirst } from "./look.ts";
import type { ViewPlan } from "./options.ts";
import type { Look, Scene } from "./scene.ts";
import { type Drawable, drawableFields, fewerSteps, valueCount } from "./scene_fields.ts";

export interface Stage {
  /** One for all times, or one for each where the faces to draw change. */
  readonly scenes: readonly Scene[];
  readonly look: Look;
}

export async function stage(given: Mesh, plan: ViewPlan): Promise<Stage> {
  if (nodeCount(given) === 0) throw new MeshpipeError("cannot draw a mesh that has no nodes");
  const isChosen = plan.step !== undefined || plan.time !== undefined;
  const mesh = connect(isChosen ? await chooseByStepOrTime(given, plan) : given, SILENT);
  const interactive = plan.to === "html";
  const times = allTimes(mesh).slice(0, interactive || plan.eachStep ? undefined : 1);
  const numbers = new Map((plan.fileTimes ?? allTimes(given)).map((time, step) => [time, step]));
  const facesChange = times.length > 0 && (mesh.frames || (mesh.motion && plan.slices.length > 0));
  const first = facesChange ? await meshAtTime(mesh, times[0]) : mesh;

  const frame = frameOf(first);
  const planes = plan.slices.map(({ axis, at = frame.centre[axis] }) => ({ axis, at }));
  const [field, component = -1] = plan.field === undefined
    ? []
    : await findField(mesh, first, facesChange ? times.slice(1) : [], plan.field);
  const isField = ({ name, on }: Drawable): boolean => name === field?.name && on === field.on;
  const legends: Omit<Legend, "entryOf">[] = [];
  const starts: Pick<Look, "hidden" | "focus">[] = [];
  const legendFor = (one: Mesh): Legend => {
    const legend = legendOf(one, planes);
    legends.push({ entries: legend.entries, parts: legend.parts });
    starts.push(groupsAtFirst(one, plan, legend, starts.length === 0));
    return legend;
  };
  const look = firstLook(first, plan, frame);
  const sceneOf = (one: Mesh, times: readonly number[]): Promise<Scene> => {
    const all = drawableFields(one);
    return buildScene(one, {
      title: plan.title ?? "Mesh",
      frame,
      legend: legendFor(one),
      fields: [...all.filter(isField), ...all.filter((other) => interactive && !isField(other))],
      clip: look.clip,
      planes,
      times,
      stepOf: (time) => numbers.size > 1 ? numbers.get(time) ?? -1 : -1,
      interactive,
    });
  };

  let scenes = [await sceneOf(first, facesChange ? times.slice(0, 1) : times)];
  const kept = fewerSteps(facesChange ? times : [], interactive ? valueCount(scenes[0]) : 0);
  for (const time of kept.times.slice(1)) {
    scenes.push(await sceneOf(await meshAtTime(mesh, time), [time]));
  }
  const missed = planes.find((_, i) =>
    scenes.every(({ slices }) => slices[i].start === slices[i].end)
  );
  if (missed) throw new UsageError(`the slice at ${planeLabel(missed)} cuts no cell`);

  const places = commonPlaces(
    legends.map(({ entries, parts }) =>
      entries.map(({ label }, i) => `${parts[i]?.on} ${parts[i]?.dimension} ${label}`)
    ),
  );
  if (scenes.length > 1) scenes = alignScenes(scenes, places);
  const remarks = [...new Set([...scenes.flatMap(({ remarks }) => remarks), ...kept.remarks])];
  scenes[0] = { ...scenes[0], remarks };
  starts.forEach(({ hidden, focus }, s) =>
    places[s].forEach((place, i) => {
      look.hidden[place] ??= hidden[i];
      look.focus[place] ??= focus[i];
    })
  );
  look.field = scenes[0].fields.findIndex(({ name, on }) =>
    name === field?.name && on === field.on
  );
  look.component = component;
  return { scenes, look };
}

/** Where cells change with time, a field may first come at a later step. */
async function findField(
  mesh: Mesh,
  first: Mesh,
  later: readonly number[],
  choice: string,
): Promise<[Drawable, number]> {
  let fields = drawableFields(first);
  for (const time of later) {
    if (
      fields.some(({ name }) =>
        choice.startsWith(name) && /^($|[:@])/.test(choice.slice(name.length))
      )
    ) break;
    fields = [...fields, ...drawableFields(await meshAtTime(mesh, time))];
  }
  return chooseField(fields, choice);
}
