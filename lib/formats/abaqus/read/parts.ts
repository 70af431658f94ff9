/** Makes parts of a deck's instances, sets and surfaces. */

import type { PassedOver } from "../../../codec/kit/passed_over.ts";
import { topDimension } from "../../../mesh/blocks.ts";
import { dimensionOf } from "../../../mesh/cell_types.ts";
import { NO_MEMBERS, sameMembers, sizeOf, toMembers, unionOf } from "../../../mesh/members.ts";
import type { Dimension, Group, Members, Mesh } from "../../../mesh/model.ts";
import { cellParts, NODE_PARTS } from "../../../mesh/tags.ts";
import { addToList } from "../../../mesh/util/list_map.ts";
import { runFinder } from "../cell_sets.ts";
import { NODE_SURFACE, surfaceExtra } from "../layout.ts";
import type { Body } from "./assembly.ts";
import type { NamedSet } from "./sets.ts";
import type { Surface, Surfaces } from "./surfaces.ts";

interface Named {
  readonly name: string;
  readonly body: Body;
}

/** Returns a function that puts the instance's name before one that another body has too. */
function qualifier(all: readonly Named[]): (one: Named) => string {
  const alike = Map.groupBy(all, ({ name }) => name.toUpperCase());
  return ({ name, body }) =>
    body.name && alike.get(name.toUpperCase())?.length !== 1 ? `${body.name}.${name}` : name;
}

function isKept(set: NamedSet): boolean {
  if (set.isDerived || (set.isInternal && set.buildsSurface)) return false;
  return sizeOf(set.members) > 0 || !set.hasEntries;
}

class PartList {
  readonly parts: Group[] = [];
  /** The position of the last part of each name, place and dimension. */
  readonly #positions = new Map<string, number>();
  readonly #runsOf: ReturnType<typeof runFinder>;

  constructor(mesh: Mesh) {
    this.#runsOf = runFinder(mesh);
  }

  /** A part for each dimension among the cells. */
  ofCells(name: string, cells: Members): Group[] {
    const runs = new Map<Dimension, Members[]>();
    for (const run of this.#runsOf(cells)) addToList(runs, dimensionOf(run.block.type), run.cells);
    return Array.from(runs, ([dimension, pieces]) => {
      const members = unionOf(pieces);
      return {
        ...cellParts(dimension),
        name,
        members: members instanceof Int32Array ? toMembers(members) : members,
      };
    });
  }

  /** It becomes one with an earlier part of its name if they are the same, or if `adds`. */
  add(part: Group, adds = false): void {
    const key = `${part.on} ${part.dimension} ${part.name}`;
    const position = this.#positions.get(key) ?? -1;
    const earlier = this.parts[position];
    if (earlier && (adds || sameMembers(earlier.members, part.members))) {
      const members = adds ? unionOf([earlier.members, part.members]) : part.members;
      this.parts[position] = { ...earlier, ...part, members };
    } else this.#positions.set(key, this.parts.push(part) - 1);
  }
}

/** The mesh with the faces of the surfaces, and with all parts. */
export function withParts(surfaces: Surfaces, passed: PassedOver): Mesh {
  const { assembly, all: sets } = surfaces.sets;
  const { mesh, faceOf } = surfaces.sides.appendTo(assembly.mesh);
  const top = topDimension(mesh);
  const list = new PartList(mesh);
  for (const { name, cell } of assembly.instances.values()) {
    for (const part of list.ofCells(name, cell)) list.add(part);
  }
  for (const place of ["cell", "node"]) {
    const kept = sets.filter((set) => set.on === place && isKept(set));
    const nameOf = qualifier(kept);
    for (const set of kept) {
      const [name, { members }] = [nameOf(set), set];
      if (place === "node") list.add({ ...NODE_PARTS, name, members });
      else if (sizeOf(members) === 0) list.add({ ...cellParts(top), name, members: NO_MEMBERS });
      else for (const part of list.ofCells(name, members)) list.add(part);
    }
  }
  const nameOf = qualifier(surfaces.all);
  for (const surface of surfaces.all) {
    const name = nameOf(surface);
    addWhole(list, surface, name, passed);
    const faces = toMembers(surface.pairs.toArray().map(faceOf));
    for (const part of list.ofCells(name, faces)) list.add(part, true);
    if (sizeOf(faces) + surface.whole.size === 0) {
      list.add(
        { ...cellParts(Math.max(0, top - 1) as Dimension), name, members: NO_MEMBERS },
        true,
      );
    }
  }
  return { ...mesh, groups: list.parts };
}

/** A part has one side for all its shells, or both. */
function addWhole(list: PartList, surface: Surface, name: string, passed: PassedOver): void {
  if (surface.whole.has(NODE_SURFACE)) {
    const members = surface.membersWith(NODE_SURFACE);
    list.add({ ...NODE_PARTS, name, members, extras: [surfaceExtra([NODE_SURFACE])] });
  }
  const labels = [...surface.whole.keys()].filter((label) => label !== NODE_SURFACE);
  const sides = labels.map((label) => surface.membersWith(label));
  const cells = unionOf(sides);
  const isUniform = sides.every((side) => sizeOf(side) === sizeOf(cells));
  if (!isUniform) passed.add("the sides of a *SURFACE that has some shells on each");
  for (const part of list.ofCells(name, cells)) {
    list.add(isUniform ? { ...part, extras: [surfaceExtra(labels)] } : part);
  }
}
