/** Makes one mesh of zones that keep their cells over some steps. */

import { unquoted } from "../../io/wording.ts";
import { cellCount, gatherRows, topDimension } from "../../mesh/blocks.ts";
import { NO_MEMBERS, sizeOf } from "../../mesh/members.ts";
import { createMesh, type Field, type Mesh, type Series, type Values } from "../../mesh/model.ts";
import { cellParts } from "../../mesh/tags.ts";
import { spread } from "../../mesh/util/concatenate.ts";
import { append } from "../../ops/core/append.ts";
import { flipCells } from "../../ops/core/flip_cells.ts";
import { withTrueShapes } from "./collapsed.ts";
import { insideOutFinder } from "./inside_out.ts";
import { numberer, type Steps } from "./steps.ts";
import type { Column, DataSet, Zone } from "./zone.ts";
import { cellsOf } from "./zone_cells.ts";

export interface Assembled {
  readonly mesh: Mesh;
  /** The numbers of the zones whose cells were flipped. */
  readonly flipped: readonly number[];
}

/** One zone, at each step. */
type History = readonly Zone[];

const NO_VALUES: Values = { data: new Float64Array(0), at: NO_MEMBERS };

/** With `isOnlyUse`, the zones' lists of elements become the mesh's own. */
export async function assemble(
  data: DataSet,
  steps: Steps,
  isOnlyUse: boolean,
): Promise<Assembled> {
  const { times, zones } = steps;
  const histories = zones[0].map((_, i): History => zones.map((step) => step[i]));
  const lastUser = new Map(histories.map((history) => [history[0].cells, history]));
  const dimension = data.axes[2] < 0 ? 2 : 3;
  const meshes: Mesh[] = [];
  const flipped: number[] = [];
  const pieces = byNodes(histories);
  for (const piece of pieces) {
    const [first] = piece;
    const space = { dimension, nodes: { xyz: await coordinatesOf(first[0], data) } } as const;
    for (const history of piece) {
      const mayOverwrite = isOnlyUse && lastUser.get(history[0].cells) === history;
      const made = await zoneMesh(
        history,
        space,
        fieldsOn("cell", history, data, times),
        mayOverwrite,
      );
      if (made.isFlipped) flipped.push(history[0].number);
      // Coming before the nodes, each zone of the piece is shifted to the same ones.
      meshes.push({ ...made.mesh, nodes: { xyz: NO_VALUES.data } });
    }
    const fields = fieldsOn("node", first, data, times);
    meshes.push(createMesh({ ...space, fields, motion: motionOf(first, data, times) }));
  }
  const mesh = append(meshes, { inPlace: true });
  const isWhole = pieces.length === 1 && !histories.some(([{ cells }]) => cells.size);
  const order = new Map(data.variables.map((name, variable) => [name, variable]));
  const fields = mesh.fields.toSorted((a, b) => order.get(a.name)! - order.get(b.name)!);
  const { precision } = data;
  return {
    mesh: { ...mesh, dimension, fields, precision, pieces: isWhole ? undefined : mesh.pieces },
    flipped,
  };
}

/** Zones that share all that is at their nodes have the same nodes. */
function byNodes(histories: readonly History[]): History[][] {
  if (histories.length === 1) return [[histories[0]]];
  const numberOf = numberer();
  const keyOf = ({ cells, columns }: Zone): string =>
    `${cells.nodeCount} ${columns.map((column) => column?.on === "node" ? numberOf(column) : "")}`;
  return [...Map.groupBy(histories, (history) => history.map(keyOf).join()).values()];
}

async function coordinatesOf(zone: Zone, { axes }: DataSet): Promise<Float64Array> {
  if (!axes.some((variable) => zone.columns[variable])) {
    throw await zone.error("the zone has no coordinates");
  }
  const xyz = new Float64Array(3 * zone.cells.nodeCount);
  for (const [axis, variable] of axes.entries()) {
    const values = await zone.columns[variable]?.load();
    if (values) spread(values, xyz, axis, 3);
  }
  return xyz;
}

function motionOf(
  history: History,
  data: DataSet,
  times: readonly number[],
): Series<Float64Array> | undefined {
  const { axes, variables } = data;
  const moves = history.some(({ columns }) =>
    axes.some((variable) => columns[variable] !== history[0].columns[variable])
  );
  // With no fields, nothing else would keep the times.
  const isBare = times.length > 1 && variables.every((_, variable) => axes.includes(variable));
  return moves || isBare
    ? { times, load: (step) => coordinatesOf(history[step], data) }
    : undefined;
}

function fieldsOn(
  on: Column["on"],
  history: History,
  { variables, axes }: DataSet,
  times: readonly number[],
): Field[] {
  return variables.flatMap((name, variable): Field[] => {
    const isHere = ({ columns }: Zone) => columns[variable]?.on === on;
    if (axes.includes(variable) || !history.some(isHere)) return [];
    const load = async (step: number): Promise<Values> =>
      isHere(history[step]) ? { data: await history[step].columns[variable]!.load() } : NO_VALUES;
    return [{ name, on, kind: "scalar", components: 1, times, load }];
  });
}

async function zoneMesh(
  [zone]: History,
  space: Pick<Mesh, "nodes" | "dimension">,
  stored: readonly Field[],
  mayOverwrite: boolean,
): Promise<{ mesh: Mesh; isFlipped: boolean }> {
  const { type, size } = zone.cells;
  if (space.dimension === 2 && (type.dimension === 3 || size?.every((count) => count > 1))) {
    throw await zone.error(
      "the zone has solids, but no variable is Z; --read-set coordinates=A,B,C names the coordinates",
    );
  }
  const { blocks, fileIndex, isMirrored = false } = await cellsOf(zone, space, mayOverwrite);
  const fields = stored.map((field): Field => ({
    ...field,
    async load(step) {
      const values = await field.load(step);
      return fileIndex && !values.at ? { data: gatherRows(values.data, 1, fileIndex) } : values;
    },
  }));
  const { mesh } = await withTrueShapes(createMesh({ ...space, blocks, fields }));
  const members = { start: 0, end: cellCount(mesh) };
  const dimension = zone.cells.type.dimension ?? topDimension(mesh);
  // FUN3D puts quotes within the names.
  const name = unquoted(zone.name?.trim() ?? "").trim();
  const groups = [{ ...cellParts(dimension), ...name ? { name } : { tag: zone.number }, members }];
  const inverted = dimension === 3 && !zone.cells.size
    ? insideOutFinder(mesh)(members, zone.cells.faces !== undefined)
    : NO_MEMBERS;
  return {
    mesh: { ...flipCells(mesh, inverted), groups },
    isFlipped: isMirrored || sizeOf(inverted) > 0,
  };
}
