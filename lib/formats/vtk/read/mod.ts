/** Reads any kind of VTK file. */

import type { ReadContext } from "../../../codec/format.ts";
import { headOf } from "../../../codec/sniff.ts";
import { UsageError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { alternatives, quoted } from "../../../io/wording.ts";
import { mapSeries } from "../../../mesh/fields.ts";
import { partsOf } from "../../../mesh/groups.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { readStep } from "./blocks.ts";
import { openFile } from "./files.ts";
import { columnOf, groupsByValue } from "./groups.ts";
import { XmlFile } from "./xml_file.ts";

export async function readVtk(source: Source, context: ReadContext): Promise<Mesh> {
  const mesh = await readAnyKind(source, context);
  const { groups: name } = context.settings;
  if (name === undefined) return mesh;
  const frames = mesh.frames && mapSeries(mesh.frames, (frame: Mesh) => withGroupsOf(frame, name));
  return { ...await withGroupsOf(mesh, name), frames };
}

async function readAnyKind(source: Source, context: ReadContext): Promise<Mesh> {
  if (/^\s*\{/.test((await headOf(source)).text)) {
    return (await import("./series_index.ts")).readSeriesIndex(source, context);
  }
  const file = await openFile(source, context);
  const isSeries = file instanceof XmlFile && file.type === "Collection";
  if (!isSeries) return readStep(file, context);
  return (await import("./series.ts")).readSeries(file, context);
}

/** Makes parts of the numbers in a field on cells, in place of the field and of any other parts. */
async function withGroupsOf(mesh: Mesh, name: string): Promise<Mesh> {
  const scalars = mesh.fields.filter(({ on, components }) => on === "cell" && components === 1);
  const field = scalars.find((one) => one.name === name);
  if (!field) {
    const choices = alternatives(name, scalars.map((one) => one.name));
    throw new UsageError(
      `groups: no array of one number a cell is named ${quoted(name)}; ${choices}`,
    );
  }
  const column = await columnOf(mesh, field);
  const bad = column.find((value) => (value | 0) !== value && !Number.isNaN(value));
  if (bad !== undefined) {
    throw new UsageError(
      `groups: the array ${quoted(name)} has ${bad}, which cannot number a group`,
    );
  }
  const replaced = new Set(partsOf(mesh));
  return {
    ...mesh,
    fields: mesh.fields.filter((one) => one !== field),
    groups: [
      ...groupsByValue(mesh, column, { role: "part", on: "cell" }),
      ...mesh.groups.filter((group) => !replaced.has(group)),
    ],
  };
}
