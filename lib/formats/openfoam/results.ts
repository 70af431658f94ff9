/** A case with its time folders: fields, moving points, and meshes that change. */

import type { ReadContext } from "../../codec/format.ts";
import { InputError } from "../../io/errors.ts";
import type { Source } from "../../io/source.ts";
import { counted, quoted } from "../../io/wording.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { onlyStep } from "../../mesh/fields.ts";
import { NO_MEMBERS } from "../../mesh/members.ts";
import type { Field, Mesh, ScratchBuffer, Values } from "../../mesh/model.ts";
import { reportUnread } from "./case_folders.ts";
import { type ListedField, listFields, lossOfCode } from "./field_catalogue.ts";
import { originOfFieldExtra, type StoredField } from "./field_origin.ts";
import { PatchGeometry } from "./patch_values.ts";
import { NotEvaluated } from "./read_dictionary.ts";
import { entriesOf, type FieldFile, readFieldFile } from "./read_field.ts";
import { MeshFolder } from "./read_files.ts";
import { type PolyMesh, readPolyMesh } from "./read_mesh.ts";
import type { FacePlaces } from "./read_patches.ts";
import { meshPlace, type TimeFolder } from "./time_folders.ts";

export interface Case {
  readonly root: Source;
  /** The folder of the region; empty for the case's own mesh. */
  readonly region: string;
  readonly regionName: string;
  readonly times: readonly TimeFolder[];
  readonly context: ReadContext;
}

/** The cells that hold from one time on. */
interface Topology {
  readonly poly: PolyMesh;
  readonly places: FacePlaces;
  /** Where the points of `poly` are from. */
  readonly pointsPlace: string;
}

const NO_VALUES: Values = { data: new Float64Array(0), at: NO_MEMBERS };

export async function readResults(about: Case): Promise<Mesh> {
  const { root, times, context } = about;
  const reader = new ResultReader(about, await listFields(root, times, context));
  const changes = (file: string) => times.slice(1).some(({ meshFiles }) => meshFiles.has(file));
  const hasFrames = changes("faces");
  const [startTime] = hasFrames && context.chooseTimes?.(reader.times) || reader.times;
  const start = reader.times.indexOf(startTime);
  const first = await reader.topology(start);
  await reportUnread(root, reader.folder(start), context);
  if (hasFrames) {
    const frames = { times: reader.times, load: (step: number) => reader.frame(step) };
    return { ...await reader.frame(start), frames };
  }
  const mesh = { ...first.poly.mesh, fields: reader.fields(first) };
  if (!changes("points")) return mesh;
  const load = (step: number) => reader.geometry(first, step).points();
  return { ...mesh, motion: { times: reader.times, load } };
}

class ResultReader {
  readonly times: readonly number[];
  #topology?: { readonly place: string; readonly read: Promise<Topology> };
  #geometry?: { readonly place: string; readonly of: Topology; readonly geometry: PatchGeometry };
  /** For each step, where the latest copy is of each file that a mesh needs. */
  readonly #places: ReadonlyMap<string, string>[] = [];

  constructor(private readonly about: Case, private readonly listed: readonly ListedField[]) {
    const { times, region } = about;
    this.times = times.map(({ time }) => time);
    const files = ["points", "faces", "owner", "neighbour", "boundary"];
    let places = new Map(files.map((file) => [file, meshPlace("constant", region)]));
    for (const { name, meshFiles } of times) {
      const own = files.filter((file) => meshFiles.has(file));
      if (own.length > 0) places = new Map(places);
      for (const file of own) places.set(file, meshPlace(name, region));
      this.#places.push(places);
    }
  }

  folder(step: number): MeshFolder {
    return MeshFolder.at(this.about.root, this.#place("faces", step), this.#places[step]);
  }

  topology(step: number): Promise<Topology> {
    const place = this.#place("faces", step);
    if (this.#topology?.place !== place) {
      const { regionName, context } = this.about;
      const pointsPlace = this.#place("points", step);
      const read = readPolyMesh(this.folder(step), regionName, context)
        .then((poly) => ({ poly, places: poly.places(), pointsPlace }));
      this.#topology = { place, read };
    }
    return this.#topology.read;
  }

  async frame(step: number): Promise<Mesh> {
    const topology = await this.topology(step);
    return {
      ...topology.poly.mesh,
      nodes: { xyz: await this.geometry(topology, step).points() },
      fields: this.fields(topology).map((field) => onlyStep(field, step)),
    };
  }

  geometry(of: Topology, step: number): PatchGeometry {
    const place = this.#place("points", step);
    if (this.#geometry?.of !== of || this.#geometry.place !== place) {
      let points: Promise<Float64Array> | undefined;
      const load = () => points ??= this.#points(of, step);
      this.#geometry = { place, of, geometry: new PatchGeometry(of.poly, of.places.patches, load) };
    }
    return this.#geometry.geometry;
  }

  fields(topology: Topology): Field[] {
    return this.listed.map((field) => ({
      name: field.name,
      kind: field.type.kind,
      components: field.type.width,
      on: field.on === "point" ? "node" : "cell",
      ...field.isFaceFlux && { isFaceFlux: true },
      times: this.times,
      extras: [originOfFieldExtra({
        ...field,
        folderAt: (time) => this.about.times[this.times.indexOf(time)]?.name,
        storedAt: (time) =>
          this.#stored(field, Math.max(0, this.times.findLastIndex((own) => own <= time))),
      })],
      load: (step, scratch) => this.#load(field, topology, step, scratch),
    }));
  }

  #place(file: string, step: number): string {
    return this.#places[step].get(file) as string;
  }

  async #points({ poly: { mesh }, pointsPlace }: Topology, step: number): Promise<Float64Array> {
    if (this.#place("points", step) === pointsPlace) return mesh.nodes.xyz;
    const folder = this.folder(step);
    const xyz = await folder.points();
    if (xyz.length === mesh.nodes.xyz.length) return xyz;
    throw new InputError(
      (await folder.neededFile("points")).name,
      undefined,
      `expected ${counted(nodeCount(mesh), "point")}, as the mesh has, found ${xyz.length / 3}`,
    );
  }

  async #file(field: ListedField, of: Topology, step: number): Promise<FieldFile | undefined> {
    const { root, times } = this.about;
    const { files, path } = times[step];
    const source = files.has(field.name) && await root.sibling(`${path}/${field.name}`);
    if (source) {
      return { ...field, source, root, places: of.places, geometry: this.geometry(of, step) };
    }
    if (field.gap !== step) return undefined;
    throw new InputError(
      (await root.sibling(path) ?? root).name,
      undefined,
      `the time folder lacks the field ${quoted(field.name)}, which all others have, ` +
        "so it seems half written; choose other steps with --step or --time",
    );
  }

  async #stored(field: ListedField, step: number): Promise<StoredField | undefined> {
    const file = await this.#file(field, await this.topology(step), step);
    if (!file) return undefined;
    try {
      const { places: { patches }, geometry: { points } } = file;
      return { entries: await entriesOf(file), patches, points };
    } catch (error) {
      if (error instanceof NotEvaluated) return undefined;
      throw error;
    }
  }

  async #load(
    field: ListedField,
    topology: Topology,
    step: number,
    scratch?: ScratchBuffer,
  ): Promise<Values> {
    const { context } = this.about;
    const file = await this.#file(field, topology, step);
    if (!file) return NO_VALUES;
    try {
      return await readFieldFile(file, context, scratch);
    } catch (error) {
      if (!(error instanceof NotEvaluated)) throw error;
      context.unread(lossOfCode(field.name, file.source, error), "fields", { isUsable: true });
      return NO_VALUES;
    }
  }
}
