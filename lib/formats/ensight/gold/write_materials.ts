/** Writes the three files of a material set from each material's volume fractions. */

import { forEachMember, sizeOf } from "../../../mesh/members.ts";
import type { Members } from "../../../mesh/model.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { allColumns, undefinedRows } from "../../_shared/records/columns.ts";
import { signedDescription } from "../../_shared/records/item_count.ts";
import type { RecordWriter } from "../../_shared/records/writer.ts";
import type { Materials } from "../case/model.ts";
import type { SeriesOutput } from "../case/output.ts";
import { type CaseWriter, type Moment, valuesAt } from "../case/write.ts";
import { materialsOf } from "./materials.ts";
import { writePartNumber } from "./part_line.ts";
import type { GoldWriter } from "./writer.ts";

interface VolumeFraction {
  readonly number: number;
  readonly data: Float64Array;
}

/** One part's entries in each of the three files. */
class PartMaterials {
  readonly sections: { keyword: string; ids: Int32Array }[] = [];
  readonly mixedIds = new IntList();
  readonly mixedValues: number[] = [];

  constructor(readonly number: number, readonly fractions: readonly VolumeFraction[]) {}

  add(keyword: string, cells: Members): void {
    const ids = new Int32Array(sizeOf(cells));
    forEachMember(cells, (cell, position) => ids[position] = this.#idOf(cell));
    this.sections.push({ keyword, ids });
  }

  /** A material's number, 0 for none, or the place of a new mixture as a negative number. */
  #idOf(cell: number): number {
    const present = this.fractions.filter(({ data }) => data[cell]);
    if (present.length === 0) return 0;
    if (present.length === 1 && present[0].data[cell] === 1 && present[0].number >= 0) {
      return present[0].number;
    }
    const place = this.mixedIds.length + 1;
    this.mixedIds.pushAll([
      present.length,
      ...present.map(({ number }) => number),
      -this.mixedValues.length - 1,
    ]);
    for (const { data } of present) this.mixedValues.push(data[cell]);
    return -place;
  }
}

/** Has the case write the mesh's materials, and returns what the case file says of them. */
export function addMaterials(writer: CaseWriter<GoldWriter>): Materials | undefined {
  const found = materialsOf(writer.mesh);
  if (!found) return undefined;
  const { set, fields } = found;
  const times = writer.timesOf(fields[0]);
  const [ids, mixedIds, mixedValues] = [
    { suffix: "mati", line: "material id per element: " },
    { suffix: "mixi", line: "material mixed ids: " },
    { suffix: "mixv", line: "material mixed values: " },
  ].map((role) => writer.output.series(role, times));
  const write = async (moment: Moment<GoldWriter>): Promise<void> => {
    const fractions: VolumeFraction[] = [];
    for (const [i, field] of fields.entries()) {
      fractions.push({
        number: set.materials[i].number,
        data: (await valuesAt(moment, field)).data,
      });
    }
    const parts = moment.writer.parts.flatMap((part) => {
      const sections = moment.writer.rowsOf(part, "cell");
      if (
        sections.every(({ rows }) =>
          undefinedRows(allColumns(fractions[0].data, 1), rows).whole === sizeOf(rows)
        )
      ) return [];
      const materials = new PartMaterials(part.number, fractions);
      for (const { keyword, rows } of sections) materials.add(keyword, rows);
      return materials;
    });
    const writeParts = (
      file: SeriesOutput,
      title: string,
      items: number,
      body: (out: RecordWriter, part: PartMaterials) => Promise<void>,
    ) =>
      file.write(moment.step, async (out) => {
        await out.line(signedDescription(title, items));
        for (const part of parts) {
          await writePartNumber(out, part.number);
          await body(out, part);
        }
      });
    const lists = parts.flatMap(({ sections }) => sections).length;
    await writeParts(ids, "Material ids", lists, async (out, { sections }) => {
      for (const section of sections) {
        await out.line(section.keyword);
        await out.ints(section.ids);
      }
    });
    await writeParts(mixedIds, "Mixed material ids", parts.length, async (out, part) => {
      await out.line("mixed ids");
      await out.intRow(part.mixedIds.length);
      await out.ints(part.mixedIds.toArray());
    });
    await writeParts(mixedValues, "Mixed material values", parts.length, async (out, part) => {
      await out.line("mixed values");
      await out.intRow(part.mixedValues.length);
      await out.reals(Float64Array.from(part.mixedValues));
    });
  };
  writer.claim(fields, { times, write });
  return { ...set, ids: ids.name, mixedIds: mixedIds.name, mixedValues: mixedValues.name };
}
