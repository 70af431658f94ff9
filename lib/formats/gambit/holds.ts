import { ownersOf } from "../../codec/fit/boundary.ts";
import { labels } from "../../codec/fit/leave_out.ts";
import { chooseDimension } from "../../codec/fit/plane.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds, NameRules, PartRules } from "../../codec/holds.ts";
import { oneLine, oneWord, withinBytes } from "../../codec/names.ts";
import { significantDigits } from "../../codec/rounding.ts";
import { numbersInWord } from "../../io/text/number_words.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { cellCount, nodeCount, topDimension } from "../../mesh/blocks.ts";
import { allTimes, mapSeries, restrictValues } from "../../mesh/fields.ts";
import { sizeOf, unionOf } from "../../mesh/members.ts";
import type { Field, Group, Mesh, Values } from "../../mesh/model.ts";
import { ELEMENTS } from "./elements.ts";
import { extrasOf, holdsValuesOf } from "./extras.ts";
import {
  fitLowerCells,
  fitNumbering,
  hasMixedDimensions,
  keepsLowerCells,
  unnumberFaces,
} from "./fit_cells.ts";
import { fitSolutionNames, MOST_COMPONENTS, valueRounding } from "./limits.ts";
import { elementBlocks, isSet, partRoles } from "./roles.ts";

/** A line that starts like these would be read as a comment, or as the end of its section. */
const MISLEADING_START = /^(?=\/|END\s*OF|FACE\s+CONN)/i;

function namesOf(shape: (name: string) => string, bytes: number): NameRules {
  return {
    required: true,
    clean: (name) => withinBytes(shape(name).replace(MISLEADING_START, "_"), bytes),
  };
}

/** A name that starts with a number would be read as one more value of the record before it. */
function notANumber(name: string): string {
  const line = oneLine(name);
  return numbersInWord(line.split(/[\s/]/)[0]) ? `_${line}` : line;
}

export function gambitHolds({ settings }: Target): Holds {
  const advice = "--set digits=17 keeps them, in columns too wide for SeisSol";
  const exact = settings.digits === "17";
  // A blank in a name stops gambitToFoam, Gmsh and SeisSol.
  const names = namesOf(settings.names === "keep" ? oneLine : oneWord, 32);
  const elementGroups: PartRules = {
    overlap: true,
    tags: { oneAcrossDimensions: true },
    names,
  };
  const sets: PartRules = {
    overlap: true,
    names,
    codes: { vocabulary: "gambit" },
  };
  const fieldNames = namesOf(notANumber, 20);
  return {
    cells: ELEMENTS.map(({ type }) => type),
    cellsOptional: true,
    // An element on a side and the face of a set there are both needed.
    sound: { keepsRepeatedFaces: (mesh) => settings.lower !== "drop" && hasMixedDimensions(mesh) },
    flat: settings.dimension !== "3",
    beforeCellTypes: [
      chooseDimension(settings.dimension, (mesh) => extrasOf(mesh, "title").length > 0),
    ],
    beforeGroups: [
      fitLowerCells(settings.lower),
      fitNumbering(settings),
      fitNodeSets(settings.nodesets),
    ],
    parts(dimension, mesh, part) {
      const top = topDimension(mesh);
      if (isSet({ on: "cell", dimension, extras: part?.extras }, top)) {
        return { ...sets, cover: !keepsLowerCells(settings.lower, mesh) };
      }
      return { ...elementGroups, cover: dimension === top };
    },
    nodeParts: sets,
    nodeIds: {},
    cellIds: {},
    fields: {
      on: ["node", "cell", "group"],
      kinds: ["scalar", "vector", "symmetric", "tensor", "plain"],
      names: {
        clean: (name) =>
          name.endsWith("_values") ? withinBytes(notANumber(name), 39) : fieldNames.clean(name),
      },
      rounding: exact ? undefined : valueRounding(advice),
      accepts: ({ components }) => components <= MOST_COMPONENTS,
    },
    times: "many",
    motion: true,
    rounding: exact ? undefined : significantDigits(12, advice),
    last: [unnumberFaces, fitSolutionNames(fieldNames), fitSolution, noteImporters],
  };
}

/** Many meshers give every node a reference, and as sets those would stop OpenFOAM's importer. */
function fitNodeSets(setting: string | undefined): FitStep {
  return (mesh, { report }) => {
    const gone = new Set(
      mesh.groups.filter(({ role, on, name }) =>
        role === "part" && on === "node" &&
        (setting === "none" || (setting === "named" && name === undefined))
      ),
    );
    if (gone.size === 0) return mesh;
    const groupCount = counted(gone.size, "group");
    const message =
      `gambitToFoam stops at a set of nodes, so ${groupCount} of nodes had to be left out; ` +
      `--set nodesets=all keeps them: ${labels([...gone])}`;
    report.lose("groups.dropped", gone.size, message);
    return { ...mesh, groups: mesh.groups.filter((group) => !gone.has(group)) };
  };
}

function describeFaceValues(total: number, names: string[]): string {
  const fields = listed(names.map((name) => quoted(name)));
  return "GAMBIT has values on elements and not on the faces of sets, " +
    `so ${fields} lost ${counted(total, "value")}`;
}

/** A solution is on nodes and elements, and is in a step; the values of a set are on that set. */
const fitSolution: FitStep = (mesh, { report }) => {
  if (mesh.fields.length === 0) return mesh;
  const { sets } = partRoles(mesh);
  const elements = unionOf(elementBlocks(mesh).map(({ start, end }) => ({ start, end })));
  const times = allTimes(mesh);
  const fields = mesh.fields.map((field): Field => {
    const own = sets.filter((set) => holdsValuesOf(field, set));
    if (own.length === 0 && field.times.length === 0 && times.some(Boolean)) {
      report.note(
        "fields.timed",
        1,
        `${quoted(field.name)} has no time, so it was put in the first step`,
      );
      field = { ...field, times: times.slice(0, 1) };
    } else if (!times.some(Boolean)) field = { ...field, times: [] };
    if (own.length === 0 && field.on !== "cell") return field;
    const places = own.length > 0 ? unionOf(own.map(({ members }) => members)) : elements;
    return mapSeries(field, (values: Values, step) => {
      const { kept, dropped: count } = restrictValues(
        values,
        field.components,
        field.on === "node" ? nodeCount(mesh) : cellCount(mesh),
        places,
      );
      if (count > 0) {
        report.loseLazily("fields.faces", { name: field.name, step, count }, describeFaceValues);
      }
      return kept;
    });
  });
  return { ...mesh, fields };
};

/** What is valid in the format, and yet stops OpenFOAM on a mesh that it could otherwise take. */
function obstaclesToFoam(mesh: Mesh): string[] {
  const { sets } = partRoles(mesh);
  return [
    sets.some(({ on }) => on === "node") && "sets of nodes (--set nodesets=none leaves them out)",
    sets.some(({ on, name = "" }) => on === "cell" && !/^[A-Za-z_][\w.-]*$/.test(name)) &&
    "set names that start with a digit or have more than letters, digits and _ . -",
    ownersOf(mesh).neighbour.some((cell) => cell >= 0) && "faces between two cells",
    setsOverlap(sets) && "a face in several sets",
  ].filter((obstacle) => obstacle !== false);
}

function setsOverlap(sets: readonly Group[]): boolean {
  const faces = sets.filter(({ on }) => on === "cell").map(({ members }) => members);
  return faces.reduce((total, one) => total + sizeOf(one), 0) > sizeOf(unionOf(faces));
}

const noteImporters: FitStep = (mesh, { report }) => {
  const isLinear3d = elementBlocks(mesh).every(({ block }) =>
    /^(?:tetra4|pyramid5|wedge6|hexa8)$/.test(block.type)
  );
  const obstacles = isLinear3d && topDimension(mesh) === 3 ? obstaclesToFoam(mesh) : [];
  if (obstacles.length > 0) {
    report.note(
      "format.importers",
      obstacles.length,
      `OpenFOAM's gambitToFoam cannot take ${obstacles.join(", or ")}`,
    );
  }
  return mesh;
};
