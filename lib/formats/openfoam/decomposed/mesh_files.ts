/** The files that the polyMesh would have if it were reconstructed, as bytes in memory. */

import type { FaceList } from "../../../codec/kit/face_mesh/face_list.ts";
import { bytesOf, HOST_IS_LITTLE_ENDIAN } from "../../../io/binary/layout.ts";
import { indicesWhere, sizeOf } from "../../../mesh/members.ts";
import { CELL_ZONES, FACE_ZONES, POINT_ZONES, type ZoneKind } from "../layout.ts";
import { header } from "../list_writer.ts";
import type { Zone } from "../read_files.ts";
import type { Setting } from "../settings.ts";
import type { Numbering } from "./numbering.ts";
import type { Layout, WholePatch } from "./patches.ts";
import type { Subdomain } from "./subdomain.ts";

/** The chunks of a file. */
export type Content = Uint8Array[];

type Part = string | Uint8Array;

export function binaryFile(className: string, parts: readonly Part[]): Content {
  const arch = `"${HOST_IS_LITTLE_ENDIAN ? "LSB" : "MSB"};label=32;scalar=64"`;
  return [header({ format: "binary", arch, class: className }), ...parts]
    .map((part) => typeof part === "string" ? new TextEncoder().encode(part) : part)
    .filter(({ length }) => length > 0);
}

export function binaryList(values: Int32Array | Float64Array | Uint8Array, width = 1): Part[] {
  return [` ${values.length / width}(`, bytesOf(values), ")\n"];
}

export interface WholeFaces {
  readonly faces: FaceList;
  readonly owner: Int32Array;
  readonly neighbour: Int32Array;
}

export function joinFaces(
  subdomains: readonly Subdomain[],
  { addressing }: Numbering,
  { faceCount, internalCount }: Layout,
): WholeFaces {
  const offsets = new Int32Array(faceCount + 1);
  subdomains.forEach(({ faces }, i) => putSizes(faces.offsets, addressing[i].faces, offsets));
  for (let face = 0; face < faceCount; face++) offsets[face + 1] += offsets[face];
  const whole = {
    faces: { offsets, nodes: new Int32Array(offsets[faceCount]) },
    owner: new Int32Array(faceCount),
    neighbour: new Int32Array(internalCount),
  };
  subdomains.forEach((subdomain, i) => putFaces(subdomain, addressing[i], whole));
  return whole;
}

function putSizes(own: Int32Array, places: Int32Array, offsets: Int32Array): void {
  for (let face = 0; face < places.length; face++) {
    const place = places[face];
    offsets[(place < 0 ? ~place : place) + 1] = own[face + 1] - own[face];
  }
}

function putFaces(
  { faces: { offsets, nodes }, owner, neighbour }: Subdomain,
  { points, faces, cells }: Numbering["addressing"][number],
  whole: WholeFaces,
): void {
  const { offsets: starts, nodes: out } = whole.faces;
  for (let face = 0; face < faces.length; face++) {
    const isFlipped = faces[face] < 0, place = isFlipped ? ~faces[face] : faces[face];
    (isFlipped ? whole.neighbour : whole.owner)[place] = cells[owner[face]];
    if (face < neighbour.length) {
      (isFlipped ? whole.owner : whole.neighbour)[place] = cells[neighbour[face]];
    } else if (isFlipped) continue;
    const start = offsets[face], to = starts[place], size = starts[place + 1] - to;
    for (let k = 0; k < size; k++) {
      out[to + k] = points[nodes[start + (isFlipped && k > 0 ? size - k : k)]];
    }
  }
}

export async function meshFiles(
  subdomains: readonly Subdomain[],
  numbering: Numbering,
  layout: Layout,
  { faces, owner, neighbour }: WholeFaces,
): Promise<Map<string, Content>> {
  const patches = layout.patches.map((patch) => {
    const own = { type: patch.type, nFaces: sizeOf(patch), startFace: patch.start };
    const settings = Object.entries(own).map(([key, text]) => ({ key, text: String(text) }));
    return `${quotedName(patch)} { ${
      entriesText([...settings, ...settingsOf(patch, numbering)])
    } }\n`;
  });
  const files = new Map([
    [
      "faces",
      binaryFile("faceCompactList", [...binaryList(faces.offsets), ...binaryList(faces.nodes)]),
    ],
    ["owner", binaryFile("labelList", binaryList(owner))],
    ["neighbour", binaryFile("labelList", binaryList(neighbour))],
    ["boundary", binaryFile("polyBoundaryMesh", [`(${patches.join("")})`])],
  ]);
  const counts = [numbering.cellCount, layout.faceCount, numbering.pointCount];
  for (const [i, kind] of [CELL_ZONES, FACE_ZONES, POINT_ZONES].entries()) {
    const zones = await joinZones(subdomains, numbering, kind, counts[i]);
    if (zones.length > 0) files.set(kind.file, binaryFile("regIOobject", ["(", ...zones, ")"]));
  }
  return files;
}

function quotedName({ name }: { name: string }): string {
  return `"${name}"`;
}

function entriesText(settings: readonly Setting[]): string {
  return settings.map(({ key, text }) => `"${key}" ${text};`).join(" ");
}

/** A mapped patch may have an offset for each face, and each processor then has its own. */
function settingsOf(
  { settings, portions, start }: WholePatch,
  { addressing }: Numbering,
): Setting[] {
  return settings.map(({ key, text }) => {
    if (key !== "offsets" || !text.startsWith("nonuniform")) return { key, text };
    const vectors: string[] = [];
    for (const { processor, patch } of portions) {
      const own = patch.settings.find((one) => one.key === key)?.text.match(/\([^()]+\)/g) ?? [];
      addressing[processor].faces.subarray(patch.start, patch.end)
        .forEach((face, i) => vectors[face - start] = own[i] ?? own[0]);
    }
    return { key, text: `nonuniform List<vector> ${vectors.length}(${vectors.join(" ")})` };
  });
}

async function joinZones(
  subdomains: readonly Subdomain[],
  { addressing }: Numbering,
  kind: ZoneKind,
  count: number,
): Promise<Part[]> {
  const portions: (Zone & { places: Int32Array })[] = [];
  for (const [i, { folder }] of subdomains.entries()) {
    const places = addressing[i][`${kind.noun}s` as "cells" | "faces" | "points"];
    for (const zone of await folder.zones(kind, places.length)) portions.push({ ...zone, places });
  }
  const [isMember, isFlipped] = [0, 0].map(() => new Uint8Array(portions.length && count));
  return [...Map.groupBy(portions, ({ name }) => name).values()].flatMap((own): Part[] => {
    isMember.fill(0);
    for (const { labels, flips, places } of own) {
      labels.forEach((label, i) => {
        const place = places[label] < 0 ? ~places[label] : places[label];
        isMember[place] = 1;
        isFlipped[place] = (flips?.[i] ?? 0) ^ +(places[label] < 0);
      });
    }
    const labels = indicesWhere(isMember, 1);
    const flips = kind === FACE_ZONES
      ? ["flipMap", ...binaryList(Uint8Array.from(labels, (face) => isFlipped[face])), ";"]
      : [];
    const head = `${quotedName(own[0])} { ${entriesText(own[0].settings)} ${kind.key}`;
    return [head, ...binaryList(labels), ";", ...flips, "}\n"];
  });
}
