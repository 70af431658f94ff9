import type { WriteContext } from "../../codec/format.ts";
import { BATCH_VALUES } from "../../io/number_reader.ts";
import type { Sink } from "../../io/sink.ts";
import { blockFinder, nodeCount } from "../../mesh/blocks.ts";
import { freshName } from "../../mesh/groups.ts";
import { forEachMember, sizeOf } from "../../mesh/members.ts";
import type { CellType, Group, Mesh } from "../../mesh/model.ts";
import { periodicPairs, wallPairs } from "./fit_pairs.ts";
import {
  BULK_COMMENT,
  cellTypeOf,
  cleanName,
  CONDITIONS,
  freeIds,
  SECTION,
  typeOf,
  zonesOf,
} from "./layout.ts";
import { SectionWriter } from "./section_writer.ts";
import { FaceLister, type FaceRows } from "./write_faces.ts";

const SHAPES: readonly CellType[] = ["triangle3", "tetra4", "quad4", "hexa8", "pyramid5", "wedge6"];
const MIXED = 0, POLYHEDRON = 7, ACTIVE = 1, WALL = 3;

interface FaceZone {
  readonly id: number;
  readonly type: string;
  readonly name: string;
  readonly rows: FaceRows;
}

export async function writeFluent(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const file = new SectionWriter(sink, context.settings.encoding === "binary");
  const [cellZones, lister, nextId] = [zonesOf(mesh, "cell"), new FaceLister(mesh), freeIds(mesh)];
  const pairs = [...periodicPairs(mesh), ...wallPairs(mesh)];
  const byShadow = new Map(pairs.map((pair) => [pair.image, pair]));
  const parts = new Map(
    zonesOf(mesh, "face").map((part): [Group, FaceZone] => {
      const { tag: id = 0, name = "" } = part;
      return [part, {
        id,
        name,
        type: typeOf(part) ?? "wall",
        rows: lister.zone(part, byShadow.get(part)),
      }];
    }),
  );
  const bulk: FaceZone = {
    id: nextId(),
    type: "interior",
    name: freshName("default-interior", new Set(mesh.groups.map(({ name }) => name))),
    rows: lister.bulk(),
  };
  const faceZones = [bulk, ...parts.values()].filter(({ rows }) => rows.count > 0);

  await file.out.text(`(${SECTION.comment} "${BULK_COMMENT} ${bulk.rows.count && bulk.id}")\n`);
  await file.machine();
  await file.out.text(`(${SECTION.dimension} ${mesh.dimension})\n`);
  await file.section(SECTION.nodes, [0, 1, nodeCount(mesh), 0, mesh.dimension]);
  await file.section(SECTION.cells, [
    0,
    1,
    sum(cellZones.map(({ members }) => sizeOf(members))),
    0,
  ]);
  await file.section(SECTION.faces, [0, 1, sum(faceZones.map(({ rows }) => rows.count)), 0]);
  await writeNodes(file, mesh, nextId());
  await writeCells(file, mesh, cellZones);
  const firsts = await writeFaces(file, faceZones);
  for (const { master, image } of pairs) {
    const zones = [master, image].flatMap((part) => parts.get(part) ?? []);
    const { count } = zones[0].rows;
    const [first, shadow] = zones.map((zone) => firsts.get(zone) ?? 0);
    const faces = new Int32Array(2 * count).map((_, at) => (at % 2 ? shadow : first) + (at >> 1));
    const header = [1, count, ...zones.map(({ id }) => id)];
    await file.section(SECTION.pairs, header, () => writeList(file, faces, 2));
  }
  const lines = cellZones.map((zone) => ({
    id: zone.tag,
    type: cleanName(cellTypeOf(zone)),
    name: zone.name,
  }));
  for (const { id, type, name } of [...lines, ...faceZones]) {
    await file.out.text(`(${SECTION.caseZone} (${id} ${type} ${name})())\n`);
  }
  await file.out.close();
}

function sum(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}

async function writeList(file: SectionWriter, values: Int32Array, width: 1 | 2): Promise<void> {
  for (let at = 0; at < values.length; at += BATCH_VALUES) {
    await file.rows(values.subarray(at, at + BATCH_VALUES), width);
  }
}

function writeNodes(file: SectionWriter, mesh: Mesh, id: number): Promise<void> {
  const { dimension, nodes: { xyz } } = mesh;
  const withoutZ = (batch: Float64Array, _: number, first: number): void => {
    for (let at = 0; at < batch.length; at++) batch[at] = xyz[3 * first + at + (at >> 1)];
  };
  return file.section(
    SECTION.nodes,
    [id, 1, nodeCount(mesh), ACTIVE, dimension],
    () => dimension === 3 ? file.out.reals(xyz, 3) : file.out.rows(nodeCount(mesh), "rr", withoutZ),
  );
}

async function writeCells(file: SectionWriter, mesh: Mesh, zones: readonly Group[]): Promise<void> {
  const blockOf = blockFinder(mesh);
  let last = 0;
  for (const { tag = 0, members } of zones) {
    const shapes = new Int32Array(sizeOf(members));
    forEachMember(
      members,
      (cell, i) => shapes[i] = SHAPES.indexOf(blockOf(cell).block.type) + 1 || POLYHEDRON,
    );
    const header = [tag, last + 1, last += shapes.length, ACTIVE];
    if (shapes.every((shape) => shape === shapes[0])) {
      await file.section(SECTION.cells, [...header, shapes[0]]);
    } else await file.section(SECTION.cells, [...header, MIXED], () => writeList(file, shapes, 1));
  }
}

/** Returns the number of each zone's first face. */
async function writeFaces(
  file: SectionWriter,
  zones: readonly FaceZone[],
): Promise<Map<FaceZone, number>> {
  const firsts = new Map<FaceZone, number>();
  let last = 0;
  for (const zone of zones) {
    const { id, type, rows } = zone;
    firsts.set(zone, last + 1);
    const header = [id, last + 1, last += rows.count, CONDITIONS.get(type) ?? WALL, rows.type];
    await file.section(SECTION.faces, header, async () => {
      for (const batch of rows.batches()) await file.rows(batch, rows.width);
    });
  }
  return firsts;
}
