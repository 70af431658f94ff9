/** The whole mesh as one unstructured zone, which is what SU2 takes. */

import { cellCount, nodeCount, topDimension } from "../../../mesh/blocks.ts";
import { forEachMember, isRange, listMembers, sizeOf, toMembers } from "../../../mesh/members.ts";
import type { Group, Members, Mesh } from "../../../mesh/model.ts";
import { NFACE, NGON } from "../elements.ts";
import { joinPlaces } from "../places.ts";
import type { ZoneArrays } from "./arrays.ts";
import type { Families } from "./families.ts";
import { addListJoin } from "./links.ts";
import { list, type Node, range } from "./nodes.ts";
import { planPolyhedra } from "./polyhedra.ts";
import {
  connectivityOf,
  needsOffsets,
  planSections,
  type Section,
  sectionNode,
} from "./sections.ts";
import { ZoneDraft } from "./zone.ts";

export function unstructuredZone(
  mesh: Mesh,
  name: string,
  families: Families,
  arrays: ZoneArrays,
): Node {
  const draft = new ZoneDraft();
  const [top, nodes] = [topDimension(mesh), nodeCount(mesh)];
  const firsts = addSections(mesh, draft);
  const positionsOf = positionFinder(mesh, firsts);
  for (const part of mesh.groups.filter(({ members }) => sizeOf(members) > 0)) {
    const { on, dimension } = part;
    const positions = on === "node" ? part.members : positionsOf(part);
    const points = isRange(positions)
      ? range("PointRange", [positions.start + 1, positions.end])
      : list("PointList", positions, [Infinity]);
    const location = on === "node"
      ? "Vertex"
      : dimension === top
      ? "CellCenter"
      : dimension === 2
      ? "FaceCenter"
      : "EdgeCenter";
    if (on === "cell" && dimension === top - 1) {
      draft.boundaries.push(families.boundary(part, draft.boundaryNames, location, points));
    } else {
      const rank = on === "node" ? top : dimension;
      draft.children.push(families.region(part, draft.names, location, points, Math.max(1, rank)));
    }
  }
  const zone = { name, draft, size: [nodes], start: 0 };
  mesh.links.forEach((link, i) =>
    addListJoin(`Periodic${i + 1}`, link, [zone, zone], mesh.dimension)
  );
  const cells = joinPlaces(
    [...firsts.keys()].filter(({ part }) => part.dimension === top)
      .flatMap(({ runs }) => runs.map(([, members]) => members)),
  );
  const spans = {
    node: { places: { start: 0, end: nodes }, sizes: [nodes] },
    cell: { places: cells, sizes: [sizeOf(cells)] },
  };
  return draft.finish(name, "Unstructured", spans, arrays);
}

/** Returns the number of each section's first element, in their order. */
function addSections(mesh: Mesh, { children, names }: ZoneDraft): Map<Section, number> {
  const sections = planSections(mesh);
  const { connectivity, inner } = planPolyhedra(sections);
  // A boundary has the first claim to its name, which SU2 gives to the marker.
  const faces = topDimension(mesh) - 1;
  const named = new Map(
    sections.toSorted((a, b) => +(b.part.dimension === faces) - +(a.part.dimension === faces))
      .map((section) => [section, names.fresh(section.part.name ?? "")]),
  );
  const firsts = new Map<Section, number>();
  const withOffsets = needsOffsets(mesh);
  let next = 1;
  const add = (section: Section): void => {
    const { code, count } = section;
    const data = connectivity.get(section) ?? connectivityOf(section, withOffsets);
    children.push(sectionNode(named.get(section) ?? "", code, next, count, data));
    firsts.set(section, next);
    next += count;
  };
  sections.filter(({ code }) => code === NGON).forEach(add);
  if (inner.count > 0) {
    children.push(
      sectionNode(names.fresh("NGonElements"), NGON, next, inner.count, inner.connectivity),
    );
    next += inner.count;
  }
  sections.filter(({ code }) => code === NFACE).forEach(add);
  sections.filter(({ code }) => code !== NGON && code !== NFACE).forEach(add);
  return firsts;
}

/** Returns a function from a part to its elements, counted from 0. */
function positionFinder(mesh: Mesh, firsts: Map<Section, number>): (part: Group) => Members {
  const own = new Map([...firsts.keys()].map((section) => [section.part, section]));
  let positions: Int32Array | undefined;
  const findAll = (): Int32Array => {
    const all = new Int32Array(cellCount(mesh));
    for (const [{ runs }, first] of firsts) {
      let next = first - 1;
      for (const [, cells] of runs) forEachMember(cells, (cell) => all[cell] = next++);
    }
    return all;
  };
  return (part) => {
    const section = own.get(part);
    if (section?.count === sizeOf(part.members)) {
      const start = (firsts.get(section) ?? 0) - 1;
      return { start, end: start + section.count };
    }
    const all = positions ??= findAll();
    return toMembers(listMembers(part.members).map((cell) => all[cell]));
  };
}
