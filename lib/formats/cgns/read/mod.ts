import type { ReadContext } from "../../../codec/format.ts";
import { unionTimes } from "../../../mesh/fields.ts";
import { lowerBound } from "../../../mesh/members.ts";
import type { Source } from "../../../io/source.ts";
import type { Mesh } from "../../../mesh/model.ts";
import type { TreeNode } from "../tree/node.ts";
import { openTree } from "../tree/open.ts";
import { assemble } from "./assemble.ts";
import { keepBaseNodes, unusedUnder } from "./extras.ts";
import { type Base, placeZones, readBases } from "./zones.ts";

export async function readCgns(source: Source, context: ReadContext): Promise<Mesh> {
  const broken: [TreeNode, string][] = [];
  const root = await openTree(source, (link, reason) => broken.push([link, reason]));
  for (const [link, reason] of broken) {
    // No mesh can be made without these.
    const isNeeded = /^(?:GridCoordinates|Coordinate[XYZ]|ElementConnectivity)$/.test(link.name);
    if (isNeeded) throw link.error(`it is a link, and ${reason}`);
    context.unread(link.say(`left out a link, since ${reason}`));
  }
  const bases = await readBases(root, context);
  const all = bases.flatMap((base) => base.node.all("Zone_t").map((node) => [base, node] as const));
  if (all.length === 0) throw root.error("expected a CGNS base with a zone, found none");
  const extras = [...await keepBaseNodes(all[0][0].node), ...unusedUnder([root], false)];
  const meshOf = async (zones: typeof all, time?: number): Promise<Mesh> => {
    const mesh = await assemble(placeZones(zones), context, time);
    return { ...mesh, extras: [...extras, ...mesh.extras] };
  };
  if (!bases.some(changesZones)) return meshOf(all);

  const times = unionTimes(bases.map(({ steps }) => steps.times));
  const load = (step: number): Promise<Mesh> => {
    const names = new Map(bases.map((base) => [base, namesAt(base, times[step])]));
    return meshOf(
      all.filter(([base, { name }]) => names.get(base)?.has(name) ?? true),
      times[step],
    );
  };
  const named = new Map(bases.map((base) => [base, new Set(base.steps.zones?.flat())]));
  for (const [base, node] of all) {
    if (!base.steps.zones || named.get(base)?.has(node.name)) continue;
    context.unread(node.say("left out a zone that no step has"), "cells");
  }
  return { ...await load(0), frames: { times, load } };
}

function changesZones({ steps: { zones = [] } }: Base): boolean {
  return zones.some((names) => String(names) !== String(zones[0]));
}

/** Undefined where the base has all its zones at all times. */
function namesAt({ steps: { zones, times } }: Base, time: number): Set<string> | undefined {
  const step = Math.min(lowerBound(times, time), times.length - 1);
  return zones && new Set(zones[step]?.map((name) => name.replace(/.*\//s, "")));
}
