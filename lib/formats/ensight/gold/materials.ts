/**
 * Gold's materials, as one cell field of volume fractions for each. An extra
 * remembers which fields those are, so that they become materials again.
 */

import type { FitStep } from "../../../codec/holds.ts";
import { withinBytes } from "../../../codec/names.ts";
import { BadValue } from "../../../io/errors.ts";
import { quoted } from "../../../io/wording.ts";
import { cellCount } from "../../../mesh/blocks.ts";
import { freshName } from "../../../mesh/groups.ts";
import type { Extra, Field, Mesh, Values } from "../../../mesh/model.ts";
import type { RecordReader } from "../../_shared/records/reader.ts";
import { LONGEST_LINE } from "../../_shared/short_names.ts";
import type { StepOpener } from "../case/dialect.ts";
import type { FileName, Materials, MaterialSet } from "../case/model.ts";
import { timesOf } from "../case/step_files.ts";
import { type Geometry, ValueTable } from "../parts/stored.ts";
import { visitKeywords, visitSections } from "./read_values.ts";

const MATERIAL_SET = "the numbers of the materials";

/** The material set of a mesh, and the field of each material, if all are still there. */
export function materialsOf(
  { extras, fields }: Mesh,
): { set: MaterialSet; fields: Field[] } | undefined {
  const set = extras.find(({ name }) => name === MATERIAL_SET)?.value as MaterialSet | undefined;
  const found = set?.materials.flatMap(({ name }) =>
    fields.find((field) => field.name === name && field.on === "cell" && field.components === 1) ??
      []
  );
  return set && found?.length === set.materials.length && found.length > 0
    ? { set, fields: found }
    : undefined;
}

export const fitMaterials: FitStep = (mesh, { report }) => {
  const extras = mesh.extras.filter(({ name }) => name !== MATERIAL_SET);
  if (extras.length === mesh.extras.length) return mesh;
  const set = materialsOf(mesh)?.set;
  if (set) {
    const room = LONGEST_LINE - `material set number: ${set.number} `.length;
    const description = withinBytes(set.description, room);
    if (description === set.description) return mesh;
    const message = `the material set's description was cut to ${quoted(description, room)}`;
    report.lose("extras.materials", 1, message);
    const value: MaterialSet = { ...set, description };
    return {
      ...mesh,
      extras: mesh.extras.map((one) => one.value === set ? { ...one, value } : one),
    };
  }
  report.lose(
    "extras.materials",
    1,
    "some materials' fields are gone or renamed, so the others were written as plain variables",
  );
  return { ...mesh, extras };
};

export function withMaterials(
  mesh: Mesh,
  about: Materials,
  geometry: Geometry,
  open: StepOpener,
): Mesh {
  const taken = new Set(mesh.fields.map(({ name }) => name));
  const materials = about.materials.map(({ number, name }) => {
    const fresh = freshName(name, taken);
    taken.add(fresh);
    return { number, name: fresh };
  });
  const fields = materials.map(({ number, name }): Field => ({
    name,
    kind: "scalar",
    components: 1,
    on: "cell",
    times: timesOf(about.ids),
    load: (step) => readFractions(number, about, geometry, (file) => open(file, step)),
  }));
  const value: MaterialSet = { number: about.number, description: about.description, materials };
  const extra: Extra = { format: "ensight-gold", name: MATERIAL_SET, value };
  return { ...mesh, fields: [...mesh.fields, ...fields], extras: [...mesh.extras, extra] };
}

/** The list that each part has in a file of mixed ids or mixed values. */
async function readMixed(
  records: RecordReader | undefined,
  geometry: Geometry,
  kind: "ids" | "values",
): Promise<Map<number, ArrayLike<number>>> {
  const lists = new Map<number, ArrayLike<number>>();
  if (!records) return lists;
  const { numbers } = records;
  const what = `mixed ${kind}`;
  const items = await visitKeywords(records, geometry, (part) => async (keyword) => {
    if (keyword !== what) throw await records.unexpected(`"part" or "${what}"`);
    const count = await numbers.count("i", what);
    lists.set(
      part.number,
      await (kind === "ids" ? numbers.ints(count, what) : numbers.reals(count, what)),
    );
  });
  await records.finish(items, "fields");
  return lists;
}

async function readFractions(
  material: number,
  about: Materials,
  geometry: Geometry,
  open: (name: FileName) => Promise<RecordReader>,
): Promise<Values> {
  const mixedIds = await readMixed(about.mixedIds && await open(about.mixedIds), geometry, "ids");
  const mixedValues = await readMixed(
    about.mixedValues && await open(about.mixedValues),
    geometry,
    "values",
  );
  const declared = new Set(about.materials.map(({ number }) => number));
  const table = new ValueTable(cellCount(geometry.mesh), 1);
  const { data, cover } = table.columns(0, 1);
  const records = await open(about.ids);
  await visitSections(records, geometry, "cell", ({ count, rows }, part) => {
    const what = `the materials of part ${part.number}`;
    if (!rows) return records.skip(count, what);
    cover(rows);
    const [ids, values] = [mixedIds.get(part.number) ?? [], mixedValues.get(part.number) ?? []];
    return records.numbers.intRows(count, 1, what, (batch, size, first) => {
      const isWanted = (id: number, i: number): boolean => {
        if (id > 0 && !declared.has(id)) throw new BadValue(i, `the case has no material ${id}`);
        return id === material;
      };
      for (let i = 0; i < size; i++) {
        let fraction = 0;
        if (batch[i] >= 0) fraction = +isWanted(batch[i], i);
        else {
          // A mixture is its count of materials, their numbers, and where their fractions start.
          const at = -batch[i];
          const length = ids[at - 1];
          const start = -ids[at + length] - 1;
          if (!(length >= 0 && start >= 0 && start + length <= values.length)) {
            throw new BadValue(
              i,
              `found ${batch[i]}, which leads to no mixture in the mixed ids and values`,
            );
          }
          for (let k = 0; k < length; k++) {
            if (isWanted(ids[at + k], i)) fraction += values[start + k];
          }
        }
        data[rows.start + first + i] = fraction;
      }
    });
  });
  return table.finish();
}
