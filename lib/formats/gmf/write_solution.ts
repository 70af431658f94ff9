/** The keywords of the fields that are neither normals nor tangents. */

import { MeshpipeError } from "../../io/errors.ts";
import { counted, withThousands } from "../../io/wording.ts";
import { cellInfo, invertOrder, isIdentity } from "../../mesh/cell_types.ts";
import type { Field, FieldPlace, FixedCellType, Mesh } from "../../mesh/model.ts";
import { type Label, labelTable } from "./contents.ts";
import { solutionFields } from "./directions.ts";
import { Entities } from "./entities.ts";
import { inventedFieldName } from "./field_names.ts";
import { LoadedField } from "./field_rows.ts";
import { keywordFor, keywordNamed, keywordsWithRole, type Member } from "./keywords.ts";
import { positionRecords, usualOrder } from "./node_order.ts";
import { type SolutionHeader, solutionWidth } from "./section.ts";
import { componentColumns, copyColumn, reorderNodes } from "./solution_columns.ts";
import { numberOutput, type Output, tableOutput } from "./write_sections.ts";

/** libMeshb's `GmfMaxTyp`. */
const MOST_FIELDS = 1000;

interface Column {
  readonly field: Field;
  readonly data: Float64Array;
}

function placeOf({ role, subject }: Member): FieldPlace {
  return subject === "vertex" ? "node" : role === "nodal" ? "cell-node" : "cell";
}

/** The names come last: Mmg, which takes their words for keywords, stops before them. */
export async function solutionOutputs(mesh: Mesh): Promise<Output[]> {
  const fields = solutionFields(mesh);
  if (fields.length === 0) return [];
  const loaded: LoadedField[] = [];
  for (const field of fields) loaded.push(new LoadedField(mesh, field, await field.load(0)));
  const outputs: Output[] = [];
  const labels: Label[] = [];
  const keywords = [...keywordsWithRole("values"), ...keywordsWithRole("nodal")]
    .sort((a, b) => +(b.subject === "vertex") - +(a.subject === "vertex"));
  for (const keyword of keywords) {
    const entities = new Entities(mesh, keyword.subject);
    const columns = loaded.filter(({ field }) => field.on === placeOf(keyword)).flatMap((one) => {
      const data = one.rowsOn(entities);
      return data ? [{ field: one.field, data }] : [];
    });
    if (columns.length === 0) continue;
    if (columns.length > MOST_FIELDS) {
      throw new MeshpipeError(
        `GMF's library takes at most ${counted(MOST_FIELDS, "field")} in ${keyword.name}, ` +
          `and the mesh has ${withThousands(columns.length)}; choose some with --fields`,
      );
    }
    if (keyword.role === "nodal") {
      outputs.push(...nodalOutputs(keyword, entities.count, columns, mesh));
    } else outputs.push(recordOutput(keyword, entities.count, columns, mesh));
    columns.forEach(({ field: { name, on, kind } }, i) => {
      if (name === inventedFieldName(on, kind, i + 1)) return;
      labels.push({ code: keyword.code ?? 0, number: i + 1, name });
    });
  }
  if (outputs.length === 0) return [];
  const time = numberOutput(keywordNamed("Time"), Float64Array.from(fields[0].times));
  return [...outputs, time, tableOutput(labelTable(labels))];
}

function nodalOutputs(
  keyword: Member,
  count: number,
  columns: readonly Column[],
  mesh: Mesh,
): Output[] {
  const type = keyword.subject as FixedCellType;
  const { order: degree, nodeCount: nodes } = cellInfo(type);
  const ordered = columns.map(({ field, data }) => ({
    field,
    data: reorderNodes(data, invertOrder(usualOrder(type)), field.components),
  }));
  return [
    numberOutput(keywordFor("positions", type), positionRecords(type)),
    recordOutput(keyword, count, ordered, mesh, { degree, nodes }),
  ];
}

function recordOutput(
  keyword: Member,
  count: number,
  columns: readonly Column[],
  { dimension }: Mesh,
  highOrder?: SolutionHeader["highOrder"],
): Output {
  const kinds = columns.map(({ field }) => field.kind) as SolutionHeader["kinds"];
  const solution = { kinds, highOrder };
  const layout = "r".repeat(solutionWidth(solution, dimension));
  const isAsStored = columns.length === 1 &&
    isIdentity(componentColumns(kinds[0], dimension));
  if (isAsStored) return { ...numberOutput(keyword, columns[0].data, layout), solution };
  const nodes = highOrder?.nodes ?? 1;
  const fill = (batch: Float64Array, records: number, first: number): void => {
    let offset = 0;
    for (const { field: { kind, components }, data } of columns) {
      const from = data.subarray(first * nodes * components);
      componentColumns(kind, dimension).forEach((column, c) => {
        const into = batch.subarray(offset + column);
        copyColumn(records * nodes, from.subarray(c), components, into, layout.length / nodes);
      });
      offset += components;
    }
  };
  return { keyword, count, layout, solution, write: (out) => out.rows(count, layout, fill) };
}
