/** Takes a fitted mesh apart into its regions, and lists them for the solver. */

import type { WriteContext } from "../../../codec/format.ts";
import { MeshpipeError } from "../../../io/errors.ts";
import { siblingOf, type Sink, writeText } from "../../../io/sink.ts";
import { listed } from "../../../io/wording.ts";
import { mapSeries } from "../../../mesh/fields.ts";
import { NO_MEMBERS } from "../../../mesh/members.ts";
import type { Mesh, Values } from "../../../mesh/model.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { dropUnusedNodes, onEachFrame, remap } from "../../../ops/core/remap.ts";
import { header } from "../list_writer.ts";
import { regionOfCells, regionsOf } from "./parts.ts";

const FLUID = /^(?:.*(?:fluid|liquid|water|coolant|flow).*|air|gas|oil|steam|vapou?r)$/;

function namesOf(mesh: Mesh): string[] {
  return regionsOf(mesh).map(({ name }) => name as string);
}

/** One at a time, since each has a copy of its cells. */
export function* eachRegion(mesh: Mesh): Generator<[string, Mesh]> {
  const names = namesOf(mesh);
  const first = cellsByRegion(mesh);
  for (const name of names) {
    yield [
      name,
      onEachFrame(mesh, (frame, isFirst) => {
        const own = namesOf(frame);
        if (own.length !== names.length || !own.includes(name)) {
          throw new MeshpipeError(
            "a case has the same regions at all times, and this mesh does not; choose a step",
          );
        }
        const from = (isFirst ? first : cellsByRegion(frame))[own.indexOf(name)].toArray();
        const region = dropUnusedNodes(remap(frame, { cells: { from } }));
        return {
          ...region,
          fields: region.fields.map((field) => mapSeries(field, unlessUndefined)),
        };
      }),
    ];
  }
}

function cellsByRegion(mesh: Mesh): IntList[] {
  const lists = regionsOf(mesh).map(() => new IntList());
  regionOfCells(mesh).forEach((region, cell) => lists[region].push(cell));
  return lists;
}

function unlessUndefined(values: Values): Values {
  return values.data.some(Number.isFinite) ? values : { data: new Float64Array(0), at: NO_MEMBERS };
}

function isFluid(name: string): boolean {
  const words = name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase().split(/[^a-z]+/);
  return !words.includes("solid") && words.some((word) => FLUID.test(word));
}

export async function writeRegionProperties(
  mesh: Mesh,
  sink: Sink,
  { report }: WriteContext,
): Promise<void> {
  const names = namesOf(mesh);
  const [fluids, solids] = [true, false].map((kind) =>
    names.filter((name) => isFluid(name) === kind)
  );
  const object = "regionProperties";
  const body = `regions\n(\n    fluid (${fluids.join(" ")})\n    solid (${solids.join(" ")})\n);\n`;
  const file = siblingOf(sink, `constant/${object}`, { ifAbsent: true });
  await writeText(file, header({ class: "dictionary", object }) + body);
  const kinds = names.map((name) => `${name} = ${isFluid(name) ? "fluid" : "solid"}`);
  const message = `unless the case has a constant/${object} already, it gets one that was ` +
    `guessed from the names, so check it: ${listed(kinds, 1000)}`;
  report.note("format.regions", names.length, message);
}
