/** Normals and tangents. They are vector fields of fixed names, kept in the mesh file itself. */

import type { ReadContext } from "../../codec/format.ts";
import { steadyField } from "../../mesh/fields.ts";
import type { Field, Mesh, Shape } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Contents } from "./contents.ts";
import { keptOf } from "./extras.ts";
import { joinRows, LoadedField } from "./field_rows.ts";
import { keywordNamed } from "./keywords.ts";
import {
  follow,
  noteUnusedRows,
  type Pointers,
  pointingEntities,
  readExplicitPointers,
  readImplicitPointers,
} from "./pointers.ts";
import { readIndices, readTable } from "./records.ts";
import type { Section } from "./section.ts";
import { indexOutput, type Output } from "./write_sections.ts";

interface PointerKeyword {
  readonly name: string;
  readonly field: string;
  readonly subject: "vertex" | Shape;
  /** A record starts with its entity. Otherwise there is one for each entity, in order. */
  readonly explicit?: boolean;
}

/** By the keyword that has the vectors. */
const FAMILIES: Readonly<Record<string, readonly PointerKeyword[]>> = {
  Normals: [
    { name: "NormalAtVertices", field: "normal", subject: "vertex", explicit: true },
    { name: "NormalAtTriangleVertices", field: "corner_normal", subject: "triangle" },
    { name: "NormalAtQuadrilateralVertices", field: "corner_normal", subject: "quad" },
  ],
  Tangents: [
    { name: "TangentAtVertices", field: "tangent", subject: "vertex", explicit: true },
    { name: "TangentAtEdgeVertices", field: "end_tangent", subject: "line", explicit: true },
  ],
};

function placeOf({ subject }: PointerKeyword): "node" | "cell-node" {
  return subject === "vertex" ? "node" : "cell-node";
}

/** The keywords that hold a field, if it is a normal or a tangent. */
export function directionKeywords(field: Field, mesh: Mesh): PointerKeyword[] {
  const { name, on, kind, components, times } = field;
  if (kind !== "vector" || components !== mesh.dimension || times.length > 0) return [];
  return Object.entries(FAMILIES).flatMap(([table, rows]) =>
    rows.filter((row) =>
      row.field === name && placeOf(row) === on &&
      mesh.fields.find((other) => other.name === name && other.on === on) === field &&
      !keptOf(mesh).some(({ data }) => data.keyword.name === table)
    )
  );
}

export function isDirection(field: Field, mesh: Mesh): boolean {
  return directionKeywords(field, mesh).length > 0;
}

/** The fields that belong in a solution. */
export function solutionFields(mesh: Mesh): Field[] {
  return mesh.fields.filter((field) => !isDirection(field, mesh));
}

/**
 * A family that makes no fields, as when a vertex has two normals, is left whole for the extras.
 */
export async function readDirections(
  mesh: Mesh,
  contents: Contents,
  context: ReadContext,
): Promise<Field[]> {
  const fields: Field[] = [];
  const normals = contents.named("Normals")[0]?.count ?? 0;
  for (const [name, family] of Object.entries(FAMILIES)) {
    const [table, second] = contents.named(name);
    if (!table || second || table.dimension !== mesh.dimension) continue;
    const sequential = name === "Tangents" && await isMisnumbered(table, normals, contents);
    const found = await readFamily(mesh, family, table, contents, sequential);
    if (found.size === 0) continue;
    contents.take([table, ...family.flatMap((row) => contents.named(row.name))]);
    noteUnusedRows(table, [...found.values()], context);
    const { values } = await readTable(table);
    for (const field of new Set([...found.keys()].map((row) => row.field))) {
      const own = [...found].filter(([row]) => row.field === field);
      const [on, components] = [placeOf(own[0][0]), mesh.dimension];
      const rows = own.map(([, pointers]) => follow(pointers, values, components));
      fields.push(
        steadyField({ name: field, on, kind: "vector", components }, joinRows(mesh, on, rows)),
      );
    }
  }
  return fields;
}

/**
 * Mmg lists tangents in the order of their vertices, but some of its versions number them on from
 * the last normal, and in a binary file of 5.8 each has the number of that normal.
 */
async function isMisnumbered(
  table: Section,
  normals: number,
  contents: Contents,
): Promise<boolean> {
  const [section] = contents.named("TangentAtVertices");
  if (section?.count !== table.count) return false;
  const numbers = (await readIndices(section, [])).filter((_, at) => at % 2 === 1);
  return numbers.every((number) => number === normals) ||
    numbers.every((number, i) => number === normals + i + 1);
}

async function readFamily(
  mesh: Mesh,
  family: readonly PointerKeyword[],
  table: Section,
  contents: Contents,
  sequential: boolean,
): Promise<Map<PointerKeyword, Pointers>> {
  const found = new Map<PointerKeyword, Pointers>();
  for (const row of family) {
    for (const section of contents.named(row.name)) {
      const entities = pointingEntities(mesh, row.subject);
      const read = row.explicit ? readExplicitPointers : readImplicitPointers;
      const pointers = entities.count > 0 &&
        await read(section, entities, table, sequential && row.subject === "vertex");
      if (!pointers || found.has(row)) return new Map();
      found.set(row, pointers);
    }
  }
  return found;
}

export async function directionOutputs(mesh: Mesh): Promise<Output[]> {
  const outputs: Output[] = [];
  for (const [name, family] of Object.entries(FAMILIES)) {
    const table = new VectorTable(mesh.dimension);
    const pointers: Output[] = [];
    for (const row of family) {
      const field = mesh.fields.find((one) => directionKeywords(one, mesh).includes(row));
      const entities = pointingEntities(mesh, row.subject);
      const data = field && new LoadedField(mesh, field, await field.load(0)).rowsOn(entities);
      if (!data) continue;
      const rows = table.add(data);
      pointers.push(
        indexOutput(row.name, row.explicit ? withEntities(rows, entities.count) : rows),
      );
    }
    outputs.push(table.output(name), ...pointers);
  }
  return outputs;
}

class VectorTable {
  readonly #parts: Float64Array[] = [];
  #count = 0;

  constructor(readonly width: number) {}

  /** Adds the vectors that are defined, and returns the row of each, or -1. */
  add(vectors: Float64Array): Int32Array {
    const { width } = this;
    const rows = new Int32Array(vectors.length / width).map((_, i) => {
      let isDefined = false;
      for (let c = 0; c < width; c++) isDefined ||= !Number.isNaN(vectors[i * width + c]);
      return isDefined ? this.#count++ : -1;
    });
    this.#parts.push(vectors.filter((_, at) => rows[Math.floor(at / width)] >= 0));
    return rows;
  }

  output(name: string): Output {
    return {
      keyword: keywordNamed(name),
      count: this.#count,
      layout: "r".repeat(this.width),
      write: async (out) => {
        for (const part of this.#parts) await out.reals(part, this.width);
      },
    };
  }
}

/** A record for each entity that points anywhere, starting with the entity. */
function withEntities(rows: Int32Array, count: number): Int32Array {
  const width = rows.length / count;
  const records = new IntList();
  for (let entity = 0; entity < count; entity++) {
    const [first, last] = [rows[entity * width], rows[(entity + 1) * width - 1]];
    if (first < 0 && last < 0) continue;
    records.push(entity);
    records.push(first);
    if (width > 1) records.push(last);
  }
  return records.toArray();
}
