import type { ReadContext } from "../../codec/format.ts";
import { FLOAT32 } from "../../codec/rounding.ts";
import { BinaryReader } from "../../io/binary/reader.ts";
import { InputError } from "../../io/errors.ts";
import { stemOf } from "../../io/file_names.ts";
import type { Source } from "../../io/source.ts";
import { counted, listed, withThousands } from "../../io/wording.ts";
import { isFixed, permuteRows, topDimension } from "../../mesh/blocks.ts";
import { cellInfo, dimensionOf } from "../../mesh/cell_types.ts";
import {
  type CellType,
  createMesh,
  type Extra,
  type FixedBlock,
  type Group,
  type Mesh,
} from "../../mesh/model.ts";
import { Contents } from "./contents.ts";
import { reportEnding } from "./ending.ts";
import { FORMAT, SURFACE_IN_3D } from "./extras.ts";
import { keywordFor, keywordsWithRole } from "./keywords.ts";
import {
  FILE_ORDERS,
  type FileOrders,
  isDisputed,
  type NodeOrder,
  orderOfGeometry,
  orderOfLattice,
  usualOrder,
} from "./node_order.ts";
import { Geometry } from "./read_cells.ts";
import { readTable } from "./records.ts";
import { errorIn, type Section } from "./section.ts";
import { openWalker } from "./walk.ts";

export async function readGmf(source: Source, context: ReadContext): Promise<Mesh> {
  const geometry = new Geometry();
  const contents = await Contents.of(await openWalker(source), async (section) => {
    if (section.keyword.name === "Vertices") await geometry.readVertices(section);
    else if (geometry.xyz && hasFixedCells(section)) await geometry.readCells(section);
    else return false;
    return true;
  });
  const { xyz } = geometry;
  if (!xyz) throw await lackOfVertices(source, contents);
  for (const early of contents.take(contents.where(hasFixedCells))) await geometry.readCells(early);
  const extras = [
    ...await orderNodes(geometry.blocks.filter(isFixed), xyz, contents, context),
    // Most files have nothing more, and are spared loading the code for it.
    ...contents.hasSections
      ? await (await import("./read_polytopes.ts")).readPolytopes(geometry, xyz, contents)
      : [],
  ];
  const { dimension, reader } = contents.walker;
  let mesh = createMesh({
    dimension: dimension === 3 ? 3 : 2,
    nodes: { xyz },
    blocks: geometry.blocks,
    groups: namedParts(geometry.parts(), contents),
    extras,
    precision: reader instanceof BinaryReader && reader.layout.realBytes === 4
      ? FLOAT32.error
      : undefined,
  });
  if (contents.hasSections) mesh = await addMarksAndFields(mesh, contents, context);
  await reportEnding(contents.walker, context, mesh);
  await remarkOn(source, contents, context);
  if (dimension === 3 && topDimension(mesh) === 2) {
    mesh = { ...mesh, extras: [...mesh.extras, SURFACE_IN_3D] };
  }
  return { ...mesh, extras: mesh.extras.concat(await contents.extras(false)) };
}

async function addMarksAndFields(
  mesh: Mesh,
  contents: Contents,
  context: ReadContext,
): Promise<Mesh> {
  const { addSolutions } = await import("./read_solution.ts");
  const { readLinks, readMarks } = await import("./marks.ts");
  const { readDirections } = await import("./directions.ts");
  const groups = mesh.groups.concat(await readMarks(mesh, contents));
  const links = await readLinks(mesh, contents);
  const fields = await readDirections(mesh, contents, context);
  return addSolutions({ ...mesh, groups, links, fields }, contents, context);
}

function hasFixedCells({ keyword: { role, subject } }: Section): boolean {
  return role === "cells" && !["vertex", "polygon", "polyhedron"].includes(subject ?? "");
}

async function lackOfVertices(source: Source, contents: Contents): Promise<InputError> {
  const solutions = contents.where(({ solution }) => solution !== undefined);
  if (solutions.length === 0) {
    return contents.walker.reader.error("expected Vertices, found the end of the file");
  }
  const held = solutions.map(({ keyword, count, solution }) =>
    `${keyword.name}: ${counted(count, "record")} of ${listed(solution?.kinds ?? [])}`
  );
  let meshName = "MESH";
  for (const suffix of [".mesh", ".meshb"]) {
    meshName = (await source.sibling(stemOf(source.fileName) + suffix))?.name ?? meshName;
  }
  const reason = `this is a solution with no mesh (${held.join("; ")}); ` +
    `read it with its mesh: ${meshName} --with ${source.name}`;
  return errorIn(solutions[0], reason);
}

/** Puts the nodes of each cell in Gmsh's order. */
async function orderNodes(
  blocks: readonly FixedBlock[],
  xyz: Float64Array,
  contents: Contents,
  context: ReadContext,
): Promise<Extra[]> {
  const orders: FileOrders = {};
  for (const block of blocks) {
    const order = orders[block.type] ??= await statedOrder(block, contents) ??
      inferredOrder(block, xyz, contents.walker.reader.window.source, context);
    permuteRows(block.nodes, order);
  }
  const isUsual = blocks.every(({ type }) => String(orders[type]) === String(usualOrder(type)));
  return isUsual ? [] : [{ format: FORMAT, name: FILE_ORDERS, value: orders, incidental: true }];
}

async function statedOrder(
  { type }: FixedBlock,
  contents: Contents,
): Promise<NodeOrder | undefined> {
  const section = contents.take(contents.withRole("ordering", type)).at(-1);
  if (!section) return undefined;
  const order = orderOfLattice(type, (await readTable(section)).values);
  const { shape, nodeCount } = cellInfo(type);
  // No manual fixes the lattice of these two, so one that is not understood is left to geometry.
  if (order || shape === "pyramid" || shape === "wedge") return order;
  const expected = `each of the ${nodeCount} places of the cell's lattice once`;
  throw await errorIn(section, `expected ${section.keyword.name} to have ${expected}`);
}

function inferredOrder(
  block: FixedBlock,
  xyz: Float64Array,
  source: Source,
  { settings, report, warn }: ReadContext,
): NodeOrder {
  const { type, count } = block;
  const usual = usualOrder(type);
  if (settings.order === "usual" || !isDisputed(type)) return usual;
  const found = orderOfGeometry(block, xyz);
  const { name } = keywordFor("cells", type);
  if (found && String(found) !== String(usual)) {
    const message = `the nodes of ${withThousands(count)} ${name} are not in the usual order, ` +
      "so their order was taken from where they lie";
    report.note("format.order", count, message);
  }
  if (found) return found;
  const doubt =
    `the file has no ${name}Ordering, and where the nodes lie does not show their order`;
  // All known programs agree on this type, so it is likelier that the cells are strongly curved.
  if (type !== "tetra10") {
    throw new InputError(source.name, undefined, `${doubt}; --read-set order=usual assumes one`);
  }
  warn(`${source.name}: ${doubt}; took the usual one`);
  return usual;
}

/** A reference may have a name under any of the keywords of its dimension. */
function namedParts(parts: Group[], contents: Contents): Group[] {
  if (!contents.hasLabels) return parts;
  const keywords = keywordsWithRole("cells").map(({ code, subject }) => ({
    code,
    dimension: subject === "vertex" ? 0 : dimensionOf(subject as CellType),
  }));
  return parts.map((part) => {
    let name: string | undefined;
    for (const { code, dimension } of keywords) {
      const label = dimension === part.dimension && contents.label(code, part.tag);
      if (label && label === (name ?? label)) name = contents.takeLabel(code, part.tag);
    }
    return name === undefined ? part : { ...part, name };
  });
}

async function remarkOn(
  { name }: Source,
  contents: Contents,
  { report, warn }: ReadContext,
): Promise<void> {
  const { dimension } = contents.walker;
  if (dimension === 1) {
    report.note("nodes.dimension", 1, `${name} has one dimension, so the mesh lies on the x axis`);
  }
  for (const section of contents.named("BezierBasis")) {
    if ((await readTable(section)).values[0] === 0) continue;
    warn(`${name}: the nodes of curved cells are Bézier control points, which only GMF can say`);
  }
}
