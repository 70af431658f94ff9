import { leaveOutBelowFaces } from "../../codec/fit/boundary.ts";
import type { Target } from "../../codec/format.ts";
import type { Holds, PartRules } from "../../codec/holds.ts";
import { FACE_MESH_STEPS, retypeCells } from "../../codec/kit/face_mesh/fit_cells.ts";
import { UsageError } from "../../io/errors.ts";
import { quoted } from "../../io/wording.ts";
import { LINEAR_SOLIDS } from "../../mesh/cell_types.ts";
import { MESH_MARKER } from "./case_folders.ts";
import { checkCells } from "./check_cells.ts";
import { extrudeFlat } from "./extrude.ts";
import { fitConstraints } from "./fit_constraints.ts";
import { fitCouplings } from "./fit_couplings.ts";
import { fitCyclics } from "./fit_cyclics.ts";
import { FIELD_RULES, fitValues, leaveOutFluxes, offerFields } from "./fit_fields.ts";
import { pointBoundaryOutward, trimFlipMark } from "./fit_flips.ts";
import { fitPatches } from "./fit_patches.ts";
import { fitPeriods } from "./fit_periods.ts";
import { guessTypes, leaveFormerGroups } from "./fit_types.ts";
import { cleanName, isFlipMark, keepsMesh, writesFields, writesRegions } from "./layout.ts";
import { fitInterfaces } from "./regions/fit_interfaces.ts";
import { fitRegions, uncoupleRegions } from "./regions/fit_regions.ts";

/** Patches may not overlap, and no names may repeat; `fitPatches` sees to both. */
const ZONES: PartRules = {
  overlap: true,
  empty: true,
  names: { clean: cleanName, required: true },
};
const FACE_PARTS: PartRules = { ...ZONES, codes: { vocabulary: "openfoam" } };

const POLY_MESH: Holds = {
  cells: ["line2", "triangle3", "quad4", "polygon", ...LINEAR_SOLIDS, "polyhedron"],
  parts: (dimension) => dimension === 3 ? ZONES : dimension === 2 ? FACE_PARTS : undefined,
  nodeParts: ZONES,
  marks: isFlipMark,
  links: true,
};

/** Nothing is mended, since the writer takes only the mesh that the case has. */
const FIELDS_ALONE: Holds = {
  ...POLY_MESH,
  title: "an OpenFOAM case that keeps its mesh",
  keepsMesh: true,
  fields: FIELD_RULES,
  times: "many",
  beforeGroups: [leaveOutFluxes],
  last: [fitValues],
};

export function openfoamHolds(target: Target): Holds {
  const { settings, companions, fileName } = target;
  const hasFields = writesFields(target);
  if (hasFields && fileName === MESH_MARKER) {
    throw new UsageError("fields go into the time folders of a case, so the output must be a case");
  }
  const hasRegions = writesRegions(target);
  if (hasRegions && fileName === MESH_MARKER) {
    throw new UsageError("regions go into folders of a case, so the output must be a case");
  }
  if (!companions) throw new UsageError("an OpenFOAM case is several files, so it needs a path");
  const thickness = Number(settings.thickness);
  if (!(thickness > 0 && thickness < Infinity)) {
    throw new UsageError(
      `the option thickness takes a number above 0, not ${quoted(settings.thickness ?? "")}`,
    );
  }
  if (keepsMesh(target)) {
    if (hasFields && !hasRegions) return FIELDS_ALONE;
    throw new UsageError(
      hasRegions
        ? "the option mesh=keep is for a case's own mesh, and not for regions"
        : "the option mesh=keep writes only fields, so it needs fields=true or fields=replace",
    );
  }
  return {
    ...POLY_MESH,
    sound: {},
    finiteVolume: { nonOrthogonality: 70, skewness: 4 },
    beforeGroups: [
      leaveOutBelowFaces,
      extrudeFlat(thickness),
      retypeCells,
      ...FACE_MESH_STEPS,
      pointBoundaryOutward,
      hasFields ? leaveOutFluxes : offerFields,
    ],
    ...hasFields && { fields: FIELD_RULES, times: "many", motion: true, frames: true },
    last: [
      ...hasRegions ? [fitRegions, fitInterfaces] : [],
      fitPatches,
      fitCyclics,
      ...hasRegions ? [uncoupleRegions] : [],
      fitCouplings,
      fitPeriods,
      fitConstraints,
      checkCells,
      guessTypes,
      leaveFormerGroups,
      trimFlipMark,
      fitValues,
    ],
  };
}
