/** The patches of the whole mesh, and the seams between processors. */

import { InputError } from "../../../io/errors.ts";
import { counted, quoted } from "../../../io/wording.ts";
import { sizeOf } from "../../../mesh/members.ts";
import type { Patch } from "../read_files.ts";
import { textOf } from "../read_patches.ts";
import type { Processors } from "./processors.ts";
import type { Subdomain } from "./subdomain.ts";

/** The faces of one patch of one processor. */
export interface Portion {
  readonly processor: number;
  readonly patch: Patch;
}

export interface WholePatch extends Patch {
  /** Its own portion on each processor, and then the faces that a cyclic has across processors. */
  readonly portions: readonly Portion[];
}

/** Face i of one side is face i of the other, reversed. The lower processor comes first. */
export type Seam = readonly [Portion, Portion];

export interface Layout {
  readonly patches: readonly WholePatch[];
  readonly seams: readonly Seam[];
  readonly internalCount: number;
  readonly faceCount: number;
}

export function isBetweenProcessors(patch: Patch): boolean {
  return /processor/i.test(patch.type) && textOf(patch, "neighbProcNo") !== undefined;
}

function otherProcessor({ patch }: Portion): number {
  return Number(textOf(patch, "neighbProcNo"));
}

export async function layoutOf(
  subdomains: readonly Subdomain[],
  processors: Processors,
): Promise<Layout> {
  const refuse = async ({ processor }: Pick<Portion, "processor">, reason: string) =>
    new InputError(
      (await subdomains[processor].folder.neededFile("boundary")).name,
      undefined,
      reason,
    );
  const own = subdomains.map(({ patches }) => patches.filter((one) => !isBetweenProcessors(one)));
  const names = own.map((patches) => patches.map(({ name }) => name).join(" "));
  const stray = names.findIndex((list) => list !== names[0]);
  if (stray >= 0) {
    throw await refuse(
      { processor: stray },
      "its patches are not those of processor 0, so it belongs to another mesh",
    );
  }
  const between = subdomains.flatMap(({ patches }, processor) =>
    patches.filter((patch) => isBetweenProcessors(patch) && sizeOf(patch) > 0)
      .map((patch): Portion => ({ processor, patch }))
  );
  for (const portion of between) {
    const other = otherProcessor(portion);
    const name = `the patch ${quoted(portion.patch.name)}`;
    if (!Number.isInteger(other) || other < 0 || other === portion.processor) {
      throw await refuse(portion, `${name} needs the number of another processor as neighbProcNo`);
    }
    if (other >= subdomains.length) {
      throw processors.missing(other, `which ${name} of processor ${portion.processor} adjoins`);
    }
  }
  const byCyclic = Map.groupBy(between, ({ patch }) => textOf(patch, "referPatch"));
  const seams = await pairUp(byCyclic.get(undefined) ?? [], refuse);
  const ranks = new Map(own[0].map(({ name }, rank) => [name as string | undefined, rank]));
  const [lost] = [...byCyclic].filter(([name]) => name !== undefined && !ranks.has(name));
  if (lost) {
    throw await refuse(lost[1][0], `there is no patch ${quoted(lost[0]!)}, which is a referPatch`);
  }

  const internalCount = subdomains.reduce((sum, { neighbour }) => sum + neighbour.length, 0) +
    seams.reduce((sum, [{ patch }]) => sum + sizeOf(patch), 0);
  let next = internalCount;
  const patches = own[0].map((first, rank): WholePatch => {
    // The two halves of a cyclic must list their faces in one order.
    const isFirstHalf = rank < (ranks.get(textOf(first, "neighbourPatch")) ?? Infinity);
    const across = (byCyclic.get(first.name) ?? []).toSorted((a, b) =>
      isFirstHalf
        ? a.processor - b.processor || otherProcessor(a) - otherProcessor(b)
        : otherProcessor(a) - otherProcessor(b) || a.processor - b.processor
    );
    const portions = [
      ...own.map((list, processor) => ({ processor, patch: list[rank] })),
      ...across,
    ];
    const size = portions.reduce((sum, { patch }) => sum + sizeOf(patch), 0);
    return { ...first, start: next, end: next += size, portions };
  });
  return { patches, seams, internalCount, faceCount: next };
}

async function pairUp(
  sides: readonly Portion[],
  refuse: (portion: Portion, reason: string) => Promise<InputError>,
): Promise<Seam[]> {
  const byEnds = Map.groupBy(sides, (side) => `${side.processor} ${otherProcessor(side)}`);
  const seams: Seam[] = [];
  for (const own of byEnds.values()) {
    for (const [i, side] of own.entries()) {
      const other = otherProcessor(side);
      const facing = byEnds.get(`${other} ${side.processor}`)?.[i];
      if (!facing || sizeOf(facing.patch) !== sizeOf(side.patch)) {
        throw await refuse(
          side,
          `the patch ${quoted(side.patch.name)} has ${counted(sizeOf(side.patch), "face")}, but ` +
            `processor ${other} has ${facing ? sizeOf(facing.patch) : "none"} on the other side, ` +
            "so they belong to different decompositions",
        );
      }
      if (side.processor < other) seams.push([side, facing]);
    }
  }
  return seams;
}
