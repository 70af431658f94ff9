/** A zone's coordinates and solutions, with the lists that name them for each step. */

import type { BinaryWriter } from "../../../io/binary/writer.ts";
import { allTimes, coverage, stepAt } from "../../../mesh/fields.ts";
import { isRange, memberAt, positionOf, sizeOf } from "../../../mesh/members.ts";
import type { Field, Mesh, ScratchBuffer, Series, Values } from "../../../mesh/model.ts";
import { gatherComponents, suffixesOf } from "../components.ts";
import { DESCRIPTORS, NAME_BYTES, NO_POINTER, type NodeNames } from "../layout.ts";
import type { Places } from "../places.ts";
import { array, type Data, descriptor, type Node, node, streamed, text, word } from "./nodes.ts";

/** The nodes or the cells of a zone, and the sizes of an array of them. */
export interface Span {
  readonly places: Places;
  readonly sizes: readonly number[];
}

/** One step of a field or of the coordinates. All zones' arrays of it are written in its turn. */
interface Step {
  readonly turn: number;
  load(): Promise<Values>;
}

const BATCH = 1 << 15;
const LOCATIONS = [
  { on: "node", location: "Vertex", stem: "FlowSolution" },
  { on: "cell", location: "CellCenter", stem: "FlowSolutionCell" },
] as const;

export class ZoneArrays {
  readonly times: number[];
  readonly #scratch: ScratchBuffer = {};
  readonly #batch = new Float64Array(BATCH);
  readonly #steps = new Map<unknown, Step[]>();
  #turns = 0;
  #loaded: { turn: number; values: Values } | undefined;

  constructor(readonly mesh: Mesh) {
    this.times = allTimes(mesh);
  }

  /** `names` must have kept `GridCoordinates` and `ZoneIterativeData` free. */
  nodes(spans: { node: Span; cell: Span }, names: NodeNames): { grids: Node[]; rest: Node[] } {
    const { mesh: { motion, nodes, fields }, times } = this;
    const pointers: Node[] = [];
    const grids = [
      this.#grid("GridCoordinates", spans.node, {
        turn: 0,
        load: () => Promise.resolve({ data: nodes.xyz }),
      }),
    ];
    for (let step = 1; motion && step < motion.times.length; step++) {
      const name = names.fresh(`GridCoordinates${step + 1}`);
      grids.push(this.#grid(name, spans.node, this.#step(motion, step)));
    }
    if (motion) {
      const byStep = times.map((time) => grids[stepAt(motion, time)].name);
      pointers.push(array("GridCoordinatesPointers", nameList(byStep)));
    }
    const rest: Node[] = [];
    for (const { on, location, stem } of LOCATIONS) {
      const own = fields.filter((field) => field.on === on);
      const add = (wanted: string, some: readonly Field[], time: number): string => {
        if (some.length === 0) return NO_POINTER;
        const name = names.fresh(wanted);
        const arrays = this.#arrays(some, time, spans[on]);
        rest.push(
          node(name, "FlowSolution_t", undefined, [word("GridLocation", location), ...arrays]),
        );
        return name;
      };
      const byStep = times.map((time, step) =>
        add(
          `${stem}${step + 1}`,
          own.filter((field) => field.times[stepAt(field, time)] === time),
          time,
        )
      );
      add(stem, own.filter((field) => field.times.length === 0), 0);
      if (times.length === 0 || own.length === 0) continue;
      const isFirst = !pointers.some(({ name }) => name === "FlowSolutionPointers");
      pointers.push(array(`${isFirst ? "FlowSolution" : stem}Pointers`, nameList(byStep)));
    }
    if (pointers.length > 0) {
      rest.push(node("ZoneIterativeData", "ZoneIterativeData_t", undefined, pointers));
    }
    return { grids, rest };
  }

  #grid(name: string, span: Span, step: Step): Node {
    const arrays = ["X", "Y", "Z"].slice(0, this.mesh.dimension).map((axis, c) =>
      array(`Coordinate${axis}`, this.#column(span, 3, c, step))
    );
    return node(name, "GridCoordinates_t", undefined, arrays);
  }

  #arrays(fields: readonly Field[], time: number, span: Span): Node[] {
    const all = fields.flatMap((field) =>
      (suffixesOf(field) ?? []).map((suffix, c) => ({ field, c, name: field.name + suffix }))
    );
    const misread = gatherComponents(all).filter(({ name, kind, arrays: [{ field }] }) =>
      name !== field.name || kind !== field.kind
    );
    return all.map(({ field, c, name }) => {
      const step = this.#step(field, stepAt(field, time));
      const kind = misread.length > 0 ? [descriptor(DESCRIPTORS.kind, field.kind)] : [];
      return array(name, this.#column(span, field.components, c, step), kind);
    });
  }

  #step(series: Series<Values | Float64Array>, index: number): Step {
    const steps = this.#steps.get(series) ?? [];
    this.#steps.set(series, steps);
    const load = async (): Promise<Values> => {
      const loaded = await series.load(index, this.#scratch);
      return loaded instanceof Float64Array ? { data: loaded } : loaded;
    };
    return steps[index] ??= { turn: ++this.#turns, load };
  }

  #column({ places, sizes }: Span, width: number, c: number, { turn, load }: Step): Data {
    const data = streamed("R8", sizes, async (writer: BinaryWriter) => {
      if (this.#loaded?.turn !== turn) this.#loaded = { turn, values: await load() };
      const { values } = this.#loaded;
      for (let done = 0; done < sizeOf(places); done += BATCH) {
        const batch = this.#batch.subarray(0, Math.min(BATCH, sizeOf(places) - done));
        gatherColumn(batch, values, width, c, places, done);
        await writer.values(batch, "r");
      }
    });
    return { ...data, turn };
  }
}

/** NaN where there is no value. */
function gatherColumn(
  out: Float64Array,
  values: Values,
  width: number,
  c: number,
  places: Places,
  from: number,
): void {
  const { data } = values;
  const at = coverage(values, data.length / width);
  if (isRange(at) && isRange(places) && at.start <= places.start && places.end <= at.end) {
    const first = (places.start + from - at.start) * width + c;
    for (let i = 0; i < out.length; i++) out[i] = data[first + i * width];
    return;
  }
  for (let i = 0; i < out.length; i++) {
    const row = positionOf(at, memberAt(places, from + i));
    out[i] = row < 0 ? NaN : data[row * width + c];
  }
}

function nameList(names: readonly string[]): Data {
  const padded = text(names.map((name) => name.padEnd(NAME_BYTES)).join(""));
  return { ...padded, sizes: [NAME_BYTES, names.length] };
}
