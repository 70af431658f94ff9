/** Reads regions with their clouds, and puts several side by side in one mesh. */

import type { ReadContext } from "../../../codec/format.ts";
import type { Source } from "../../../io/source.ts";
import { cellsOfDimension } from "../../../mesh/blocks.ts";
import { meshAtTime, unionTimes } from "../../../mesh/fields.ts";
import { matchesPattern } from "../../../mesh/groups.ts";
import { sameMembers, sizeOf } from "../../../mesh/members.ts";
import type { Group, Mesh } from "../../../mesh/model.ts";
import { cellParts } from "../../../mesh/tags.ts";
import { append } from "../../../ops/core/append.ts";
import { shown } from "../case_folders.ts";
import { Clouds } from "../clouds/mod.ts";
import { type Processors, wholeCase } from "../decomposed/processors.ts";
import { DEFAULT_REGION } from "../layout.ts";
import { fieldNames, listTimes, wantsResults } from "../time_folders.ts";
import type { RegionReader } from "./choose.ts";

export interface Chosen {
  readonly root: Source;
  readonly regions: readonly string[];
  readonly processors?: Processors;
}

export async function readRegions(
  { root, regions, processors }: Chosen,
  context: ReadContext,
  readRegion: RegionReader,
): Promise<Mesh> {
  const shares = processors ?? wholeCase(root);
  const contents: { names: string[]; clouds?: Clouds }[] = [];
  for (const region of regions) {
    const times = wantsResults(context) ? await listTimes(root, region) : [];
    const newer = times.find(({ files }) => files.has("Lagrangian"));
    if (newer && (context.fields ?? ["*"]).includes("*")) {
      context.unread(
        `${root.name} has clouds in ${newer.path}/Lagrangian, which are not read`,
        "fields",
      );
    }
    contents.push({ names: fieldNames(times), clouds: await Clouds.find(shares, times, region) });
  }
  const matchesIn = (names: readonly string[]) => (choice: string) =>
    names.some((name) => name === choice || matchesPattern(name, choice));
  const all = contents.flatMap(({ names, clouds }) => [...names, ...clouds?.fieldNames ?? []]);
  // A choice that matches nothing goes to all, so that its error can list every field.
  const isKnown = context.fields?.every((choice) => choice === "*" || matchesIn(all)(choice));
  const meshes: Mesh[] = [];
  for (const [i, { names, clouds }] of contents.entries()) {
    const fields = isKnown ? context.fields?.filter(matchesIn(names)) : context.fields;
    const own = { ...context, fields, wantsResults: wantsResults(context) };
    const mesh = await readRegion(root, own, regions[i]);
    meshes.push(
      await clouds?.addTo(mesh, isKnown ? context : { ...context, fields: undefined }) ?? mesh,
    );
  }
  if (meshes.length === 1) return meshes[0];

  const labels = regions.map((region) => region || DEFAULT_REGION);
  const message =
    `read the regions ${shown(labels)} as parts of one mesh, each with its own nodes; ` +
    "--read-set region=NAME reads one";
  context.report.note("format.regions", regions.length, message);
  const times = unionTimes(meshes.map(({ frames }) => frames?.times));
  if (times.length === 0) return sideBySide(meshes, labels);
  const load = async (step: number): Promise<Mesh> => {
    const now: Mesh[] = [];
    for (const mesh of meshes) now.push(await meshAtTime(mesh, times[step]));
    return sideBySide(now, labels);
  };
  const [start] = context.chooseTimes?.(times) ?? times;
  return { ...await load(times.indexOf(start)), frames: { times, load } };
}

/** A name that several regions have gets that of its region before it, as in `heater/minX`. */
function sideBySide(meshes: readonly Mesh[], regions: readonly string[]): Mesh {
  const withParts = meshes.map((mesh, i) => withOwnPart(mesh, regions[i], regions));
  const key = ({ on, dimension }: Group, name?: string): string => `${on} ${dimension} ${name}`;
  const users = Map.groupBy(
    withParts.flatMap((groups) => [...new Set(groups.map((group) => key(group, group.name)))]),
    (name) => name,
  );
  const named = meshes.map((mesh, i): Mesh => {
    const nameFor = (group: Group, name?: string): string | undefined =>
      group.role === "part" && (users.get(key(group, name))?.length ?? 0) > 1
        ? `${regions[i]}/${name}`
        : name;
    const groups = withParts[i].map((group, at) => ({
      ...group,
      name: at === 0 ? group.name : nameFor(group, group.name),
      extras: group.extras?.map((extra) =>
        extra.refersTo ? { ...extra, refersTo: nameFor(group, extra.refersTo) } : extra
      ),
    }));
    // The conditions that a field came with are those of one region's patches.
    return {
      ...mesh,
      groups,
      fields: mesh.fields.map((field) => ({ ...field, extras: undefined })),
    };
  });
  return { ...append(named), pieces: undefined };
}

/**
 * The region's own part comes first. splitMeshRegions leaves in each a zone for every region, which
 * is that part or is empty.
 */
function withOwnPart(mesh: Mesh, name: string, regions: readonly string[]): Group[] {
  const members = cellsOfDimension(mesh, 3);
  const zones = mesh.groups.filter((one) =>
    one.dimension === 3 && regions.includes(one.name ?? "")
  );
  const same = zones.find((zone) => zone.name === name && sameMembers(zone.members, members));
  const idle = zones.filter((zone) => zone === same || sizeOf(zone.members) === 0);
  return [
    same ?? { ...cellParts(3), name, members },
    ...mesh.groups.filter((one) => !idle.includes(one)),
  ];
}
