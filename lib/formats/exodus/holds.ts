import { ungroupedInterior } from "../../codec/fit/boundary.ts";
import { countCells } from "../../codec/fit/cells.ts";
import { fieldLabels } from "../../codec/fit/fields.ts";
import { chooseDimension } from "../../codec/fit/plane.ts";
import { separateCells } from "../../codec/fit/separate_cells.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds, NameRules, PartRules } from "../../codec/holds.ts";
import { flipInvertedPolyhedra } from "../../codec/kit/outward_polyhedra.ts";
import { oneLine, withinBytes } from "../../codec/names.ts";
import { counted, listed } from "../../io/wording.ts";
import { cellCount, placedBlocks, topDimension, withIds } from "../../mesh/blocks.ts";
import { allTimes, stepAt } from "../../mesh/fields.ts";
import { groupLabel } from "../../mesh/groups.ts";
import { maskOf, sizeOf } from "../../mesh/members.ts";
import type { CellBlock, Field, Group, Mesh } from "../../mesh/model.ts";
import { ELEMENTS } from "./elements.ts";
import { headerOf, idOf, kindOf, roleOf } from "./extras.ts";
import { chooseRoles } from "./fit_roles.ts";
import { attributeTest, blockPartsOf } from "./roles.ts";

/** The library takes 255 bytes, which must have room for a component's or a type's suffix. */
const NAMES: NameRules = { clean: (name) => withinBytes(oneLine(name), 240) };

const SETS: PartRules = {
  overlap: true,
  empty: true,
  names: NAMES,
  tags: { zero: true },
};

/** A structure's flat plate is shells in 3D. */
function statesDimension(mesh: Mesh): boolean {
  return mesh.isStructure === true || headerOf(mesh) !== undefined;
}

export function exodusHolds({ settings }: Target): Holds {
  const hasShells = (mesh: Mesh): boolean =>
    blockPartsOf(mesh).some(({ dimension }) => dimension < topDimension(mesh));
  return {
    cells: [...ELEMENTS.map(({ type }) => type), "polygon", "polyhedron"],
    cellsOptional: true,
    // A shell on a solid and the side of a set there are both needed.
    sound: { structural: true, keepsRepeatedFaces: hasShells },
    flat: settings.dimension !== "3",
    beforeCellTypes: [chooseDimension(settings.dimension, statesDimension)],
    beforeGroups: [flipInvertedPolyhedra, chooseRoles, leaveOutSideIds],
    parts(dimension, mesh, part) {
      const isSideSet = kindOf({ on: "cell", ...part }) === "side set";
      return {
        ...SETS,
        tags: part && roleOf(part)?.sharesId ? undefined : SETS.tags,
        // The file does not record the dimension of an empty block or set.
        empty: dimension === Math.max(0, topDimension(mesh) - +isSideSet),
        cover: true,
        interior: ungroupedInterior,
      };
    },
    nodeParts: SETS,
    nodeIds: {},
    cellIds: {},
    fields: {
      on: ["node", "cell", "global"],
      kinds: ["scalar", "vector", "symmetric", "tensor", "plain"],
      names: NAMES,
    },
    times: "many",
    last: [unnumberSides, fitSetIds, shareTimes],
  };
}

/** The mesh's blocks that are the sides of sets, and no elements. */
function sideBlocksOf(mesh: Mesh): Set<CellBlock> {
  const isElement = elementMask(mesh);
  return new Set(placedBlocks(mesh).flatMap(({ block, start }) => isElement[start] ? [] : block));
}

function elementMask(mesh: Mesh): Uint8Array {
  return maskOf(blockPartsOf(mesh).map(({ members }) => members), cellCount(mesh));
}

const leaveOutSideIds: FitStep = (mesh, context) => {
  if (mesh.blocks.every(({ ids }) => !ids)) return mesh;
  mesh = separateCells(mesh, elementMask(mesh));
  const count = countCells([...sideBlocksOf(mesh)].filter(({ ids }) => ids));
  if (count === 0) return mesh;
  const message = `${context.title} does not number the sides of a set, ` +
    `so ${counted(count, "face")} lost the file's own ids`;
  context.report.lose("ids.cells", count, message);
  return unnumberSides(mesh, context);
};

/** `fit` gives ids to all cells once some have them. */
const unnumberSides: FitStep = (mesh) => {
  if (mesh.blocks.every(({ ids }) => !ids)) return mesh;
  const sides = sideBlocksOf(mesh);
  const blocks = mesh.blocks.map((block) => sides.has(block) ? withIds(block, undefined) : block);
  return { ...mesh, blocks };
};

/** An id serves all dimensions of its kind. Only a set can have cells of several. */
const fitSetIds: FitStep = (mesh, { report }) => {
  const used = new Set(mesh.groups.flatMap((part) => idOf(part) ?? []));
  const holders = new Map<string, Group[]>();
  const changes: string[] = [];
  let free = 1;
  const groups = mesh.groups.map((part): Group => {
    const id = idOf(part);
    if (id === undefined) return part;
    const key = `${kindOf(part)} ${id}`;
    const others = holders.get(key) ?? [];
    const isSameSet = (other: Group): boolean =>
      kindOf(part) !== "block" && other.name === part.name && other.dimension !== part.dimension &&
      sizeOf(other.members) * sizeOf(part.members) > 0;
    if (others.every(isSameSet)) return holders.set(key, [...others, part]), part;
    while (used.has(free)) free++;
    changes.push(`${groupLabel(part)} = ${free} (was ${id})`);
    return { ...part, tag: free++ };
  });
  if (changes.length === 0) return mesh;
  const message = `an id serves all dimensions, so groups were given others: ${
    listed(changes, 1000)
  }`;
  report.note("groups.numbered", changes.length, message);
  return { ...mesh, groups };
};

/** All variables have all steps. A steady field is one step at time 0. */
const shareTimes: FitStep = (mesh, { report }) => {
  const all = allTimes(mesh);
  const times = all.length === 1 && all[0] === 0 ? [] : all;
  const isAttribute = attributeTest(mesh);
  const changed: Field[] = [];
  const fields = mesh.fields.map((field): Field => {
    if (field.times.length === times.length || isAttribute(field)) return field;
    changed.push(field);
    const load: Field["load"] = (step, scratch) =>
      field.load(stepAt(field, times[step] ?? 0), scratch);
    return { ...field, times, load };
  });
  if (changed.length > 0) {
    const message = times.length === 0
      ? `a lone step at time 0 is read back as steady: ${fieldLabels(changed)}`
      : `all variables share the times, so each step has the values then in force of ` +
        fieldLabels(changed);
    report.note("fields.timed", changed.length, message);
  }
  return { ...mesh, fields };
};
