import { ungroupedInterior } from "../../codec/fit/boundary.ts";
import { chooseDimension, DIMENSION_OPTION } from "../../codec/fit/plane.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds, IdRules, PartRules } from "../../codec/holds.ts";
import type { OptionTable } from "../../codec/options.ts";
import { UsageError } from "../../io/errors.ts";
import { suffixOf } from "../../io/file_names.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { sizeOf } from "../../mesh/members.ts";
import type { CellType, Mesh } from "../../mesh/model.ts";
import { TO_FIELD_WIDTH } from "./coordinates.ts";
import { type ElementType, elementTypeNamed } from "./elements.ts";
import { fitElements, unnumberFaces } from "./fit_elements.ts";
import { markedType, typeRecordOf } from "./type_records.ts";

export const WRITE_OPTIONS: OptionTable = {
  types: {
    help: "Element types, as in C3D8R,CPE4. Each is for all elements of its shape and node count",
    values: "text",
  },
  lower: {
    help: "Cells on the sides and edges of others: surfaces and node sets, or elements. " +
      "By default, elements only if they were that in a deck",
    values: ["sets", "elements"],
  },
  solver: {
    help: "Abaqus has C3D5, C3D27 and S9R5, and other labels for the edges of shells",
    values: ["calculix", "abaqus"],
    default: "calculix",
  },
  dimension: DIMENSION_OPTION,
};

// deno-fmt-ignore
const CELLS: readonly CellType[] = [
  "line2", "line3", "triangle3", "triangle6", "quad4", "quad8",
  "tetra4", "tetra10", "pyramid5", "pyramid13", "wedge6", "wedge15", "hexa8", "hexa20",
];

const LONGEST_NAME = 80;
const IDS: IdRules = { greatest: 999_999_999 };

/** A full stop would name an instance, and a leading digit an element. */
function cleanName(name: string): string {
  return name.replace(/[^\w-]/gu, "_").replace(/^(?![A-Za-z_])/, "_").slice(0, LONGEST_NAME);
}

const SETS: PartRules = {
  overlap: true,
  names: { clean: cleanName, required: true, unique: true },
};

/** A section is given to a set, and a face exists only in a surface, so each cell needs a part. */
const COVERING_SETS: PartRules = { ...SETS, cover: true, interior: ungroupedInterior };

/** Solvers take names that differ only in letter case for one. */
const fitLetterCase: FitStep = (mesh, { title, report }) => {
  const key = (on: string, name: string): string => `${on} ${name.toUpperCase()}`;
  const taken = new Set(mesh.groups.map(({ on, name = "" }) => key(on, name)));
  const spellings = new Map<string, string>();
  const changes: string[] = [];
  const groups = mesh.groups.map((group) => {
    const { role, on, name = "", members } = group;
    if (role !== "part" || sizeOf(members) === 0) return group;
    if (!spellings.has(key(on, name))) spellings.set(key(on, name), name);
    if (spellings.get(key(on, name)) === name) return group;
    let fresh = name;
    for (let n = 2; taken.has(key(on, fresh)); n++) {
      fresh = `${name.slice(0, LONGEST_NAME - `_${n}`.length)}_${n}`;
    }
    taken.add(key(on, fresh));
    changes.push(`${quoted(name)} to ${quoted(fresh)}`);
    return { ...group, name: fresh };
  });
  if (changes.length === 0) return mesh;
  const message = `${counted(changes.length, "name")} changed, since letter case does not tell ` +
    `names apart in ${title}: ${listed(changes)}`;
  report.lose("groups.renamed", changes.length, message);
  return { ...mesh, groups };
};

function chosenTypes(setting = ""): ElementType[] {
  return (setting.toUpperCase().match(/[^\s,]+/g) ?? []).map((name) => {
    const type = elementTypeNamed(name);
    if (type) return type;
    throw new UsageError(`the option types takes element types such as C3D8R, not ${quoted(name)}`);
  });
}

function hasShells({ extras, isStructure = false }: Mesh): boolean {
  return isStructure ||
    extras.some((extra) => elementTypeNamed(typeRecordOf(extra)?.name ?? "")?.family === "shell");
}

export function abaqusHolds({ fileName, settings }: Target): Holds {
  if (suffixOf(fileName, [".frd"])) {
    throw new UsageError(`cannot write ${fileName}: .frd is only read; a mesh goes to .inp`);
  }
  const chosen = chosenTypes(settings.types);
  const face = chosen.find(({ family }) => family === "plane" || family === "shell");
  const isForAbaqus = settings.solver === "abaqus";
  const { lower, dimension = face && (face.isPlanar ? "2" : "3") } = settings;
  return {
    cells: isForAbaqus ? [...CELLS, "quad9", "hexa27"] : CELLS,
    cellsOptional: true,
    sound: {
      structural: true,
      // A skin of shells and the face of a surface beneath it are both needed.
      keepsRepeatedFaces: ({ groups }) => lower !== "sets" && groups.some(markedType),
    },
    flat: true,
    beforeCellTypes: [chooseDimension(dimension, hasShells)],
    beforeGroups: [fitElements({ chosen, lower, isForAbaqus })],
    parts: () => COVERING_SETS,
    nodeParts: SETS,
    marks: (mark) => markedType(mark) !== undefined,
    nodeIds: IDS,
    cellIds: IDS,
    rounding: TO_FIELD_WIDTH,
    last: [unnumberFaces, fitLetterCase],
  };
}
