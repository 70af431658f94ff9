/** The groups that a picture shows, with their colours, and the group of each cell. */

import { counted } from "../../io/wording.ts";
import { cellCount, cellsOfDimension, topDimension } from "../../mesh/blocks.ts";
import { forEachMember, isRange, sizeOf } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import { planeLabel } from "./draw/labels.ts";
import type { Colour, SceneGroup } from "./scene.ts";
import type { SlicePlane } from "./slice.ts";

const STRONG =
  "4e86c8 f0913a 57ab5f e8cb5a 9a79c9 de5a5a 45b8b8 e583b5 a5764f 9bc24a 6672d9 c558a8";
const PALE = "c3cfdd e6d5b5 c0dbc3 e6c6c6 d3c9e3 bcdcdc";
const GREY: Colour = [190, 194, 200];
const PARTICLES: Colour = [176, 24, 72];

export interface Legend {
  readonly entries: readonly SceneGroup[];
  /** The part behind each entry. The last have none: the cells in no part, particles, slices. */
  readonly parts: readonly Group[];
  /** For each cell its entry, or -1. A cell in several parts shows the smallest. */
  readonly entryOf: Int32Array;
}

/** Past the end of a palette, its colours come again in other shades. */
function colourOf(palette: string, index: number): Colour {
  const codes = palette.split(" ");
  const code = parseInt(codes[index % codes.length], 16);
  const lightening = [0, -0.3, 0.45, -0.5, 0.22][Math.floor(index / codes.length) % 5];
  const [red, green, blue] = [code >> 16, code >> 8 & 255, code & 255]
    .map((value) => Math.round(value + lightening * (lightening > 0 ? 255 - value : value)));
  return [red, green, blue];
}

function entryFor(part: Group, top: number, colour: Colour): SceneGroup {
  const { name, tag, on, dimension, members } = part;
  const noun = on === "node"
    ? on
    : dimension === top
    ? "cell"
    : ["point", "edge", "face"][dimension];
  return { label: name ?? `group ${tag ?? "?"}`, detail: counted(sizeOf(members), noun), colour };
}

/** Boundaries come first, in strong colours. The zones that they enclose are then pale. */
export function legendOf(mesh: Mesh, planes: readonly SlicePlane[] = []): Legend {
  const top = topDimension(mesh);
  const rank = ({ on, dimension }: Group) =>
    on === "node" ? 9 : dimension === top - 1 ? -1 : top - dimension;
  const parts = mesh.groups.filter(({ role, members }) => role === "part" && sizeOf(members) > 0)
    .sort((a, b) => rank(a) - rank(b));
  const hasBoundaries = parts.some((part) => rank(part) < 0);
  let [strong, pale] = [0, 0];
  const entries = parts.map((part) => {
    const isPale = hasBoundaries && rank(part) === 0;
    return entryFor(part, top, isPale ? colourOf(PALE, pale++) : colourOf(STRONG, strong++));
  });

  const entryOf = new Int32Array(cellCount(mesh)).fill(-1);
  const bySize = [...parts.entries()].sort(([, a], [, b]) => sizeOf(b.members) - sizeOf(a.members));
  for (const [entry, { on, members }] of bySize) {
    if (on === "node") continue;
    if (isRange(members)) entryOf.fill(entry, members.start, members.end);
    else forEachMember(members, (cell) => entryOf[cell] = entry);
  }
  let loose = 0;
  forEachMember(cellsOfDimension(mesh, top), (cell) => {
    if (entryOf[cell] >= 0) return;
    entryOf[cell] = parts.length;
    loose++;
  });
  if (loose > 0 || entryOf.length === 0) {
    const detail = loose > 0 ? counted(loose, "cell") : counted(mesh.nodes.xyz.length / 3, "node");
    entries.push({ label: "no group", detail, colour: GREY });
  }
  if (mesh.particles) entries.push({ label: "particles", detail: "", colour: PARTICLES });
  for (const plane of planes) {
    entries.push({ label: planeLabel(plane), detail: "slice", colour: GREY });
  }
  return { entries, parts, entryOf };
}
