import { addMissingFaces, ungroupedInterior } from "../../codec/fit/boundary.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds, PartRules } from "../../codec/holds.ts";
import { retypeCells } from "../../codec/kit/face_mesh/fit_cells.ts";
import { liesInPlane } from "../../codec/fit/plane.ts";
import { counted } from "../../io/wording.ts";
import { isFixed, topDimension } from "../../mesh/blocks.ts";
import { withRigidMotion } from "../../mesh/geometry/rigid_motion.ts";
import { ELEMENTS } from "./elements.ts";
import { fitSolutions } from "./fit_fields.ts";
import { canStayStructured, fitZones, isStructured } from "./fit_zones.ts";
import { cleanName, NO_FAMILY } from "./layout.ts";
import { periodicityOf } from "./periodicity.ts";

const REGIONS: PartRules = {
  overlap: true,
  cover: true,
  interior: ungroupedInterior,
  names: {
    clean: (name) => cleanName(name) === NO_FAMILY ? `${NO_FAMILY}_` : cleanName(name),
    required: true,
    unique: true,
  },
};
const PATCHES: PartRules = { ...REGIONS, codes: { vocabulary: "cgns" } };
/** SU2 takes its markers from the sections, and a face is in only one of those. */
const SECTIONS: PartRules = { ...PATCHES, overlap: false };

/** Beside polygons or polyhedra, all cells are stored as those. */
const fitPolyhedra: FitStep = (mesh, context) =>
  mesh.blocks.every(isFixed) ? mesh : retypeCells(mesh, context);

/** SU2 loads a mesh with outer faces in no marker, and solves it wrongly. */
const closeDomain: FitStep = (mesh, context) =>
  !isStructured(mesh) && (topDimension(mesh) === 3 || liesInPlane(mesh))
    ? addMissingFaces(mesh, context)
    : mesh;

/** A join with no transform would say that its two sides are at one place. */
const fitPeriodic: FitStep = (mesh, { title, report }) => {
  const all = mesh.links.filter(({ nodes }) => nodes.length > 0)
    .map((link) => link.transform ? link : withRigidMotion(link, mesh.nodes.xyz));
  const links = all.filter(({ transform }) => {
    const angles = transform && periodicityOf(transform)?.angles;
    return angles && (mesh.dimension === 3 || !(angles[0] || angles[1]));
  });
  const gone = all.filter((link) => !links.includes(link))
    .reduce((total, { nodes }) => total + nodes.length, 0);
  if (gone > 0) {
    const message = `${title} has periodic joins only by a rotation and a translation, ` +
      `so ${counted(gone, "pair")} of nodes had to be left out`;
    report.lose("links.dropped", gone, message);
  }
  return { ...mesh, links };
};

export function cgnsHolds({ settings }: Target): Holds {
  const staysStructured = settings.structured === "false" ? () => false : canStayStructured;
  return {
    cells: [...ELEMENTS.map(({ type }) => type), "polygon", "polyhedron"],
    sound: { exempts: isStructured },
    flat: true,
    pieces: staysStructured,
    marks: ({ name, on }) => name === "blanked" && on === "cell",
    beforeCellTypes: [fitZones(staysStructured)],
    beforeGroups: [fitPolyhedra, closeDomain],
    parts: (dimension, mesh) =>
      dimension !== topDimension(mesh) - 1 ? REGIONS : isStructured(mesh) ? PATCHES : SECTIONS,
    nodeParts: { ...REGIONS, cover: false },
    fields: { on: ["node", "cell"], kinds: ["scalar", "vector", "symmetric", "tensor"] },
    times: "many",
    motion: true,
    links: true,
    last: [fitSolutions, fitPeriodic],
  };
}
