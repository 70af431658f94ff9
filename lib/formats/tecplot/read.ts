import type { ReadContext } from "../../codec/format.ts";
import { InputError } from "../../io/errors.ts";
import { decodeText, readBytes, type Source } from "../../io/source.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import type { Mesh } from "../../mesh/model.ts";
import { assemble } from "./assemble.ts";
import { type Steps, stepsOf } from "./steps.ts";
import { joinVectors } from "./vectors.ts";
import { type DataSet, FORMAT } from "./zone.ts";

export async function readTecplot(source: Source, context: ReadContext): Promise<Mesh> {
  const data = await readDataSet(source, context);
  const steps = stepsOf(data, context);
  const { times, zones } = steps;
  const keepsCells = zones.every((step) =>
    step.length === zones[0].length && step.every(({ cells }, i) => cells === zones[0][i].cells)
  );
  if (keepsCells) return await meshOf(data, steps, true, context);
  const frameAt = (step: number, own: ReadContext): Promise<Mesh> =>
    meshOf(data, { times: [times[step]], zones: [zones[step]] }, false, own);
  const quiet = { ...context, report: { note() {} } };
  return { ...await frameAt(0, context), frames: { times, load: (step) => frameAt(step, quiet) } };
}

async function readDataSet(source: Source, context: ReadContext): Promise<DataSet> {
  const start = decodeText(await readBytes(source, 0, 7));
  if (start === "#!SZPLT") {
    const reason = "this is a .szplt file, whose format is closed; save it as .plt or as text";
    throw new InputError(source.name, { byte: 0 }, reason);
  }
  return start.startsWith("#!TDV")
    ? (await import("./binary/read.ts")).readBinary(source, context)
    : (await import("./text/read.ts")).readText(source, context);
}

async function meshOf(
  data: DataSet,
  steps: Steps,
  isOnlyUse: boolean,
  { report, settings }: ReadContext,
): Promise<Mesh> {
  const { mesh, flipped } = await assemble(data, steps, isOnlyUse);
  if (flipped.length > 0) {
    const message = `flipped the inside-out cells of ${counted(flipped.length, "zone")}, ` +
      `so that they are not inverted: ${listed(flipped.map(String))}`;
    report.note("cells.mirrored", flipped.length, message);
  }
  const { title: value } = data;
  const extras = value ? [{ format: FORMAT, name: "title", value, incidental: true }] : [];
  if (settings.vectors !== "true") return { ...mesh, extras };
  const { fields, made } = joinVectors(mesh);
  if (made.length > 0) {
    const names = listed(made.map((name) => quoted(name)));
    report.note("fields.vectors", made.length, `joined variables into the vectors ${names}`);
  }
  return { ...mesh, extras, fields };
}
