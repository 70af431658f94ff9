/** Makes fields of the solution keywords of a file, be it a mesh or a solution. */

import type { ReadContext } from "../../codec/format.ts";
import { cellInfo, SHAPES, typeOfOrder } from "../../mesh/cell_types.ts";
import { freshName } from "../../mesh/groups.ts";
import type { Field, FieldKind, FieldPlace, FixedCellType, Mesh, Shape } from "../../mesh/model.ts";
import type { Contents } from "./contents.ts";
import { isDirection, solutionFields } from "./directions.ts";
import { Entities } from "./entities.ts";
import { extraValue } from "./extras.ts";
import { inventedFieldName } from "./field_names.ts";
import { joinRows, type Rows } from "./field_rows.ts";
import {
  FILE_ORDERS,
  type FileOrders,
  type NodeOrder,
  orderOfPositions,
  usualOrder,
} from "./node_order.ts";
import {
  follow,
  noteUnusedRows,
  type Pointers,
  pointingEntities,
  readImplicitPointers,
} from "./pointers.ts";
import { readTable } from "./records.ts";
import { type Section, widthOf } from "./section.ts";
import { columnsOf, reorderNodes } from "./solution_columns.ts";

/** One field of one keyword. */
interface Piece {
  readonly name?: string;
  /** In the record, from 1. */
  readonly position: number;
  readonly on: FieldPlace;
  readonly kind: FieldKind;
  readonly components: number;
  readonly entities: Entities;
  load(): Promise<Rows>;
}

/** Keywords that do not fit the mesh, or that no field can stand for, are left for the extras. */
export async function addSolutions(
  mesh: Mesh,
  contents: Contents,
  context: ReadContext,
): Promise<Mesh> {
  const direct: Piece[][] = [];
  const sections = contents.where(({ solution, count }) => solution !== undefined && count > 0);
  for (const section of sections) direct.push(await directPieces(mesh, section, contents, context));
  const indirect = await indirectPieces(mesh, contents, context);
  if (direct.flat().length + indirect.length === 0) return mesh;
  const time = contents.take(contents.named("Time")).at(-1);
  const times = time ? [...(await readTable(time)).values].filter(Number.isFinite) : [];
  return withFields(withFields(mesh, direct.flat(), times), indirect, times);
}

/** What a solution has a record for. The count may also be that of a shape's linear cells alone. */
export function entitiesOf(
  mesh: Mesh,
  { keyword: { subject = "vertex" }, count }: Section,
): Entities {
  const all = new Entities(mesh, subject);
  if (all.count === count || !(subject in SHAPES)) return all;
  const linear = new Entities(mesh, typeOfOrder(subject as Shape, 1));
  return linear.count === count ? linear : all;
}

async function directPieces(
  mesh: Mesh,
  section: Section,
  contents: Contents,
  { report }: ReadContext,
): Promise<Piece[]> {
  const { keyword, solution, count } = section;
  const entities = entitiesOf(mesh, section);
  if (!keyword.role || entities.count !== count) return [];
  const isNodal = (solution?.highOrder?.nodes ?? 1) > 1;
  const order = isNodal ? await orderOfValues(mesh, section, contents) : undefined;
  if (isNodal && !order) {
    const message = `${keyword.name} has values at other points than the cells' nodes, ` +
      "so it is no field, and only GMF can hold it";
    report.note("fields.opaque", 1, message);
    return [];
  }
  contents.take([section, ...contents.withRole("positions", keyword.subject)]);
  const on = keyword.subject === "vertex" ? "node" : isNodal ? "cell-node" : "cell";
  return columnsAbout(section, contents).map((about, i) => ({
    ...about,
    on,
    entities,
    async load() {
      const data = (await columnsOf(section))[i];
      return { entities, data: order ? reorderNodes(data, order, about.components) : data };
    },
  }));
}

function columnsAbout(
  { keyword, solution, dimension }: Section,
  contents: Contents,
): Pick<Piece, "name" | "position" | "kind" | "components">[] {
  return (solution?.kinds ?? []).map((kind, i) => ({
    name: contents.takeLabel(keyword.code, i + 1),
    position: i + 1,
    kind: dimension === 1 ? "scalar" : kind,
    components: widthOf(kind, dimension),
  }));
}

/**
 * Where a high-order solution has a value for each node of its cells: the order of those values.
 */
async function orderOfValues(
  mesh: Mesh,
  { keyword, solution }: Section,
  contents: Contents,
): Promise<NodeOrder | undefined> {
  const type = keyword.subject as FixedCellType;
  const { order, nodeCount } = cellInfo(type);
  if (solution?.highOrder?.degree !== order || solution.highOrder.nodes !== nodeCount) {
    return undefined;
  }
  const positions = contents.withRole("positions", type).at(-1);
  if (positions) return orderOfPositions(type, (await readTable(positions)).values);
  return extraValue<FileOrders>(mesh, FILE_ORDERS)?.[type] ?? usualOrder(type);
}

async function indirectPieces(
  mesh: Mesh,
  contents: Contents,
  context: ReadContext,
): Promise<Piece[]> {
  const [table] = contents.named("DSolAtVertices");
  const sections = contents.withRole("pointers").filter(({ count }) => count > 0);
  if (!table || sections.length === 0) return [];
  const all: Pointers[] = [];
  for (const section of sections) {
    const entities = pointingEntities(mesh, section.keyword.subject as "vertex" | Shape);
    const pointers = await readImplicitPointers(section, entities, table);
    if (!pointers) return [];
    all.push(pointers);
  }
  contents.take([table, ...sections]);
  noteUnusedRows(table, all, context);
  return columnsAbout(table, contents).flatMap((about, i) =>
    all.map((pointers): Piece => ({
      ...about,
      on: pointers.entities.subject === "vertex" ? "node" : "cell-node",
      entities: pointers.entities,
      load: async () => follow(pointers, (await columnsOf(table))[i], about.components),
    }))
  );
}

/** Pieces of one name and kind, on different cells, are one field. */
function withFields(mesh: Mesh, pieces: readonly Piece[], times: readonly number[]): Mesh {
  const earlier = new Map<FieldPlace, ReturnType<typeof earlierFields>>();
  const fields = new Map<string, { name: string; pieces: Piece[] }>();
  const repeats = new Map<string, number>();
  for (const piece of [...pieces].sort((a, b) => a.position - b.position)) {
    const { on, kind, position, entities } = piece;
    const { names, count } = earlier.get(on) ?? earlierFields(mesh, on);
    earlier.set(on, { names, count });
    // Counting on from an earlier file's fields gives the names that one file of them all would.
    const name = freshName(piece.name ?? inventedFieldName(on, kind, count + position), names);
    const label = `${on} ${kind} ${name}`;
    const claims = entities.ranges.map(({ start }) => `${start} ${label}`);
    const repeat = claims.reduce((most, claim) => Math.max(most, repeats.get(claim) ?? 0), 0);
    for (const claim of claims) repeats.set(claim, repeat + 1);
    const key = `${repeat} ${label}`;
    fields.get(key)?.pieces.push(piece) ?? fields.set(key, { name, pieces: [piece] });
  }
  const added = [...fields.values()].map(({ name, pieces }): Field => {
    const [{ on, kind, components }] = pieces;
    const load = async () => joinRows(mesh, on, await Promise.all(pieces.map((one) => one.load())));
    return { name, on, kind, components, times, load };
  });
  const directions = mesh.fields.filter((field) => isDirection(field, mesh));
  return { ...mesh, fields: [...solutionFields(mesh), ...added, ...directions] };
}

function earlierFields(mesh: Mesh, on: FieldPlace): { names: Set<string>; count: number } {
  const isThere = (field: Field): boolean => field.on === on;
  return {
    names: new Set(mesh.fields.filter(isThere).map(({ name }) => name)),
    count: solutionFields(mesh).filter(isThere).length,
  };
}
