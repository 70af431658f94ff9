/** What each version of MSH holds. */

import { ungroupedInterior } from "../../codec/fit/boundary.ts";
import { noteDerived } from "../../codec/fit/extras.ts";
import { fitIds } from "../../codec/fit/ids.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds, NameRules, PartRules } from "../../codec/holds.ts";
import { oneLine, withinBytes } from "../../codec/names.ts";
import { listed } from "../../io/wording.ts";
import { partsOf } from "../../mesh/groups.ts";
import { sizeOf } from "../../mesh/members.ts";
import { dialectOf } from "./dialect.ts";
import { cellTypesOf } from "./element_types.ts";
import { isNameWords, isSection } from "./extras.ts";
import { MOST_COMPONENTS } from "./field_forms.ts";
import { gatherScatteredCells, leaveOutUnheldGhosts } from "./fit_cells.ts";
import { fitEntities, nodePartsAsPoints, partsAsEntities } from "./fit_groups.ts";
import { isGhostMark, partitionOf } from "./partitions.ts";

const LONGEST_NAME = 127;

/** A name stands between double quotes, and there is no way to escape one. */
const NAMES: NameRules = {
  clean: (name) => withinBytes(oneLine(name).replaceAll('"', "'"), LONGEST_NAME),
};

/** OpenFOAM's gmshToFoam finds a name by its number alone, so new numbers are kept apart. */
const NAMED_PARTS: PartRules = {
  overlap: true,
  empty: true,
  tags: { inventUnique: true },
  names: { ...NAMES, unique: true },
};

/**
 * Once some elements have a physical group, Gmsh drops the others on saving, and meshio and MFEM
 * refuse the file. Those that a partitioning adds must have none.
 */
function covering(rules: PartRules): Holds["parts"] {
  return (_, mesh) => ({
    ...rules,
    cover: partsOf(mesh).some(({ members }) => sizeOf(members) > 0) &&
      !mesh.groups.some((group) => isGhostMark(group) || partitionOf(group)),
    interior: ungroupedInterior,
  });
}

export function gmshHolds({ settings }: Target): Holds {
  const { version } = dialectOf(settings);
  const first: Holds = {
    title: `MSH ${version}`,
    cells: cellTypesOf(version),
    cellsOptional: true,
    sound: {},
    flat: true,
    parts: covering({ overlap: true, tags: {} }),
    entities: true,
    nodeIds: {},
    cellIds: {},
    beforeGroups: [nodePartsAsPoints],
    last: [fitEntities, partsAsEntities, leaveOutTopology, leaveOutSections],
  };
  if (version === 1) return first;
  const second: Holds = {
    ...first,
    parts: covering(NAMED_PARTS),
    marks: (mark) => partitionOf(mark) !== undefined,
    fields: {
      on: ["node", "cell", "cell-node"],
      kinds: ["scalar", "vector", "symmetric", "tensor", "plain"],
      names: NAMES,
      accepts: ({ components }) => components <= MOST_COMPONENTS,
    },
    times: "many",
    links: true,
    last: [fitEntities, leaveOutTopology],
  };
  if (version === 2.2) return second;
  const wide = { greatest: Number.MAX_SAFE_INTEGER };
  return {
    ...second,
    marks: (mark) => partitionOf(mark) !== undefined || isGhostMark(mark),
    nodeIds: wide,
    cellIds: wide,
    beforeCellTypes: [leaveOutUnheldGhosts],
    last: [fitEntities, narrowIdsForData, gatherScatteredCells],
  };
}

/** The tags in a section of data have 32 bits, even in 4.1. */
const narrowIdsForData: FitStep = (mesh, context) => {
  if (mesh.fields.length === 0) return mesh;
  const holds = { ...context.holds, nodeIds: {}, cellIds: {} };
  return fitIds(mesh, { ...context, holds, title: `${context.title} with fields` });
};

const leaveOutTopology: FitStep = (mesh, { report }) => {
  noteDerived(mesh.extras, report);
  return { ...mesh, extras: mesh.extras.filter(({ derived }) => !derived) };
};

const leaveOutSections: FitStep = (mesh, { title, report }) => {
  const lost = [
    ...mesh.extras.filter((extra) => isSection(extra) && !extra.incidental),
    ...mesh.groups.flatMap(({ extras = [] }) => extras.filter(isNameWords)),
  ];
  const names = [...new Set(lost.map(({ name }) => name))];
  if (names.length > 0) {
    report.lose("extras.dropped", names.length, `${title} has no place for ${listed(names)}`);
  }
  return { ...mesh, extras: [] };
};
