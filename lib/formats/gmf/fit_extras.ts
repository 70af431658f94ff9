/** Fits the keywords that were kept as extras to the encoding and the mesh that is written. */

import type { Target } from "../../codec/format.ts";
import type { FitStep } from "../../codec/holds.ts";
import { byteLength } from "../../codec/names.ts";
import { counted, listed } from "../../io/wording.ts";
import { boundingBox } from "../../mesh/geometry/measure.ts";
import type { Extra, Mesh } from "../../mesh/model.ts";
import { layoutOf, STRING_BYTES } from "./encoding.ts";
import { Kept, keptOf } from "./extras.ts";
import type { Opaque, Table } from "./records.ts";
import { dependsOnDimension } from "./section.ts";
import { formOf } from "./target.ts";
import type { FileForm } from "./write_sections.ts";

export function fitKept(target: Target): FitStep {
  return (mesh, { report }) => {
    const form = formOf(mesh, target);
    const lost = new Map<string, Set<string>>();
    const extras = mesh.extras.flatMap((extra): Extra[] => {
      if (!(extra.value instanceof Kept)) return [extra];
      const { data, inSolution } = extra.value;
      const why = obstacle(data, form);
      if (!why) return [{ ...extra, value: new Kept(updated(data, extra, mesh), inSolution) }];
      lost.set(why, (lost.get(why) ?? new Set<string>()).add(extra.name));
      return [];
    });
    for (const [why, names] of lost) {
      report.lose("extras.dropped", names.size, `left out what ${why}: ${listed([...names])}`);
    }
    const fitted = { ...mesh, extras };
    const rounded = form.binary && form.version === 1 ? countRounded(fitted) : 0;
    if (rounded > 0) {
      const message = `GMF rounded ${counted(rounded, "number")} of other keywords to 32-bit ` +
        "floats; version 2 keeps them";
      report.lose("precision.rounded", rounded, message);
    }
    return fitted;
  };
}

/** Completes "left out what …", if the data cannot be written. */
function obstacle(data: Table | Opaque, form: FileForm): string | undefined {
  const onlyText = "only a .mesh can hold, and no .meshb";
  if (form.binary && !data.keyword.code) return onlyText;
  if ("bytes" in data) {
    if (data.form === "counted") return undefined;
    if (data.form === "text") return form.binary ? onlyText : undefined;
    const [had, { intBytes, realBytes, littleEndian }] = [data.form, layoutOf(form)];
    const isSame = form.binary && had.intBytes === intBytes && had.realBytes === realBytes &&
      had.littleEndian === littleEndian;
    const version = had.intBytes === 8 ? 4 : had.realBytes === 4 ? 1 : 2;
    return isSame ? undefined : "is not understood, and so needs a .meshb with " +
      `--set version=${version} --set endian=${had.littleEndian ? "little" : "big"}`;
  }
  if (dependsOnDimension(data.keyword) && data.dimension !== form.dimension) {
    return `was made for another dimension than ${form.dimension}`;
  }
  if (!form.binary) return undefined;
  if (data.strings?.some((text) => byteLength(text) >= STRING_BYTES)) return onlyText;
  const isWide = (value: number, at: number): boolean =>
    data.layout.replace("c", "")[at % (data.values.length / data.count)] === "i" &&
    (value | 0) !== value;
  return form.version < 4 && data.values.some(isWide)
    ? "needs --set version=4 for its large integers"
    : undefined;
}

/** A bounding box follows its corners, and is made anew if the mesh does not lie within it. */
function updated(data: Table | Opaque, { geometry }: Extra, mesh: Mesh): Table | Opaque {
  if (!geometry?.points || "bytes" in data) return data;
  const [own, needed] = [geometry.points, mesh.nodes.xyz].map((xyz) => {
    const box = boundingBox(xyz);
    return box ? data.values.map((_, at) => box[at % 2][at >> 1]) : data.values;
  });
  const isInside = needed.every((limit, at) => at % 2 === 0 ? limit >= own[at] : limit <= own[at]);
  return { ...data, values: isInside ? own : needed };
}

function countRounded(mesh: Mesh): number {
  let count = 0;
  for (const { data } of keptOf(mesh)) {
    if ("bytes" in data) continue;
    data.values.forEach((value, at) => {
      const isReal = data.layout[at % data.layout.length] === "r";
      if (isReal && !Object.is(Math.fround(value), value)) count++;
    });
  }
  return count;
}
