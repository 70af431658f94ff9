/** Where the points, faces and cells of each processor go in the whole mesh. */

import { InputError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { quoted } from "../../../io/wording.ts";
import { boundingBox } from "../../../mesh/geometry/measure.ts";
import { forEachMember, listMembers, sizeOf } from "../../../mesh/members.ts";
import { concatenated } from "../../../mesh/util/concatenate.ts";
import { DisjointSets } from "../../../mesh/util/disjoint_sets.ts";
import { joining } from "../../../ops/core/index_map.ts";
import { ListReader } from "../list_reader.ts";
import { greatest } from "../read_cells.ts";
import type { Layout, Seam } from "./patches.ts";
import type { Subdomain } from "./subdomain.ts";

export interface Addressing {
  readonly points: Int32Array;
  /** The face of the whole, or its complement if it points the other way there. */
  readonly faces: Int32Array;
  readonly cells: Int32Array;
}

export interface Numbering {
  readonly addressing: readonly Addressing[];
  readonly pointCount: number;
  readonly cellCount: number;
}

export const ADDRESSING_FILES: readonly string[] = ["point", "face", "cell"]
  .map((noun) => `${noun}ProcAddressing`);

function totalCells(subdomains: readonly Subdomain[]): number {
  return subdomains.reduce((sum, { cellCount }) => sum + cellCount, 0);
}

/** The numbering before the case was decomposed. It is `stale` if the mesh has changed since. */
export async function storedNumbering(
  subdomains: readonly Subdomain[],
  layout: Layout,
): Promise<Numbering | "absent" | "stale" | "incomplete"> {
  const addressing: Addressing[] = [];
  for (const { folder, xyz, owner, cellCount } of subdomains) {
    const lists: Int32Array[] = [];
    for (const [i, count] of [xyz.length / 3, owner.length, cellCount].entries()) {
      const file = await folder.file(ADDRESSING_FILES[i]);
      if (!file) return "absent";
      lists.push(await readLabels(file, count));
      if (lists[i].length !== count) return "stale";
    }
    const [points, faces, cells] = lists;
    // The file counts faces from 1, so that each has a sign.
    for (let face = 0; face < faces.length; face++) if (faces[face] > 0) faces[face]--;
    addressing.push({ points, faces, cells });
  }
  const [pointCount, cellCount] = (["points", "cells"] as const)
    .map((key) => addressing.reduce((most, lists) => Math.max(most, greatest(lists[key]) + 1), 0));
  if (cellCount > totalCells(subdomains)) return "incomplete";
  const storedPoints = subdomains.reduce((sum, { xyz }) => sum + xyz.length / 3, 0);
  const fits = pointCount <= storedPoints &&
    coversAll(addressing.map(({ points }) => points), pointCount) &&
    coversAll(addressing.map(({ cells }) => cells), totalCells(subdomains)) &&
    facesFit(subdomains, addressing, layout);
  return fits ? { addressing, pointCount, cellCount } : "stale";
}

async function readLabels(file: Source, count: number): Promise<Int32Array> {
  const reader = await ListReader.open(file);
  const most = Math.max(count, file.size);
  const labels = await reader.labels({ noun: "mesh's", least: -(2 ** 31), limit: 2 ** 31, most });
  await reader.tokens.expectEnd();
  return labels;
}

function coversAll(lists: readonly Int32Array[], count: number): boolean {
  const seen = new Uint8Array(count);
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      if (list[i] < 0) return false;
      seen[list[i]] = 1;
    }
  }
  return !seen.includes(0);
}

/** Whether each face of the whole comes once, in its own patch, and seams agree on theirs. */
function facesFit(
  subdomains: readonly Subdomain[],
  addressing: readonly Addressing[],
  { patches, seams, internalCount, faceCount }: Layout,
): boolean {
  const seen = new Uint8Array(faceCount);
  const claim = (faces: Int32Array, start: number, end: number): boolean => {
    for (let i = 0; i < faces.length; i++) {
      const face = faces[i] < 0 && end <= internalCount ? ~faces[i] : faces[i];
      if (face < start || face >= end || seen[face]++ > 0) return false;
    }
    return true;
  };
  const facesOf = ({ processor, patch }: Seam[0]) =>
    addressing[processor].faces.subarray(patch.start, patch.end);
  return subdomains.every(({ neighbour }, i) =>
    claim(addressing[i].faces.subarray(0, neighbour.length), 0, internalCount)
  ) &&
    seams.map((seam) => seam.map(facesOf)).every(([near, far]) =>
      claim(near, 0, internalCount) && near.every((face, i) => far[i] === ~face)
    ) &&
    patches.every(({ portions, start, end }) =>
      portions.every((one) => claim(facesOf(one), start, end))
    );
}

/** Numbers processor after processor, and joins the points of the faces that two have in common. */
export async function joinedNumbering(
  subdomains: readonly Subdomain[],
  { patches, seams }: Layout,
): Promise<Numbering> {
  const faces = subdomains.map(({ owner }) => new Int32Array(owner.length));
  const seamsFrom = Map.groupBy(seams, ([{ processor }]) => processor);
  let next = 0;
  subdomains.forEach(({ neighbour }, processor) => {
    for (let face = 0; face < neighbour.length; face++) faces[processor][face] = next++;
    for (const [near, far] of seamsFrom.get(processor) ?? []) {
      forEachMember(near.patch, (face, i) => {
        faces[far.processor][far.patch.start + i] = ~next;
        faces[processor][face] = next++;
      });
    }
  });
  for (const { processor, patch } of patches.flatMap(({ portions }) => portions)) {
    forEachMember(patch, (face) => faces[processor][face] = next++);
  }

  const firstPoints = [0];
  for (const { xyz } of subdomains) firstPoints.push(firstPoints.at(-1)! + xyz.length / 3);
  const places = new DisjointSets(firstPoints.at(-1)!);
  const boxes = concatenated(subdomains.flatMap(({ xyz }) => boundingBox(xyz) ?? []));
  const reach = WRITTEN_DIGITS * boxes.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  for (const seam of seams) await joinSeam(seam, subdomains, firstPoints, places, reach);
  const { from, to } = joining(places.roots());
  let cellCount = 0;
  const addressing = subdomains.map((subdomain, i) => ({
    points: to.subarray(firstPoints[i], firstPoints[i + 1]),
    faces: faces[i],
    cells: listMembers({ start: cellCount, end: cellCount += subdomain.cellCount }),
  }));
  return { addressing, pointCount: from.length, cellCount };
}

/** Two processors may round one point differently, to as few as four digits. */
const WRITTEN_DIGITS = 1e-3;

/** The two sides of a face start at the same point, and run opposite ways. */
async function joinSeam(
  [near, far]: Seam,
  subdomains: readonly Subdomain[],
  firstPoints: readonly number[],
  places: DisjointSets,
  reach: number,
): Promise<void> {
  const [a, b] = [subdomains[near.processor], subdomains[far.processor]];
  for (let i = 0; i < sizeOf(near.patch); i++) {
    const [startA, endA] = a.faces.offsets.subarray(near.patch.start + i, near.patch.start + i + 2);
    const [startB, endB] = b.faces.offsets.subarray(far.patch.start + i, far.patch.start + i + 2);
    let matches = endA - startA === endB - startB;
    for (let k = 0; matches && k < endA - startA; k++) {
      const p = a.faces.nodes[startA + k], q = b.faces.nodes[k === 0 ? startB : endB - k];
      for (let c = 0; c < 3; c++) {
        matches &&= !(Math.abs(a.xyz[3 * p + c] - b.xyz[3 * q + c]) > reach);
      }
      places.join(firstPoints[near.processor] + p, firstPoints[far.processor] + q);
    }
    if (matches) continue;
    throw new InputError(
      (await a.folder.neededFile("faces")).name,
      undefined,
      `face ${i} of the patch ${
        quoted(near.patch.name)
      } is not where processor ${far.processor} has it`,
    );
  }
}
