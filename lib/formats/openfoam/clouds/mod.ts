/** The Lagrangian clouds of a region, as the particles of its mesh. */

import type { ReadContext } from "../../../codec/format.ts";
import { InputError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { counted, printable, quoted, withThousands } from "../../../io/wording.ts";
import { mapSeries, onlyStep, pickComponents } from "../../../mesh/fields.ts";
import { matchesPattern } from "../../../mesh/groups.ts";
import type { Field, Mesh, Points, Values } from "../../../mesh/model.ts";
import { concatenated } from "../../../mesh/util/concatenate.ts";
import { shown } from "../case_folders.ts";
import type { Shares } from "../decomposed/processors.ts";
import { folderOfFiles, readSubdomain, type Subdomain } from "../decomposed/subdomain.ts";
import { VALUE_TYPES, type ValueType } from "../field_types.ts";
import { ListReader } from "../list_reader.ts";
import { fieldNames, meshFilePlaces, type TimeFolder } from "../time_folders.ts";
import { cartesianOf } from "./barycentric.ts";
import { CARTESIAN, countParcels, readPositions } from "./positions.ts";

/** The first holds x y z where a case has both. */
const POSITION_FILES = ["positions", "coordinates"];

/** The field that tells the parcels of several clouds apart. */
const CLOUD_FIELD = "cloud";

const LABEL: ValueType = { name: "label", kind: "scalar", width: 1 };

/** The parcels that one processor has of one cloud, at one time. */
interface Batch {
  readonly cloud: string;
  readonly share: number;
  readonly file: Source;
  readonly count: number;
}

/** For each step, the names in the folder of each cloud. */
type Listing = readonly ReadonlyMap<string, readonly string[]>[];

export class Clouds {
  /** By the name of each field, that of its files. */
  readonly #files = new Map<string, string>();
  readonly #clouds: readonly string[];
  #latest?: { readonly step: number; readonly batches: Promise<Batch[]> };

  private constructor(
    private readonly shares: Shares,
    private readonly times: readonly TimeFolder[],
    private readonly region: string,
    private readonly listing: Listing,
  ) {
    this.#clouds = [...new Set(listing.flatMap((clouds) => [...clouds.keys()]))].sort();
    const taken = new Set([...fieldNames(times), CLOUD_FIELD]);
    for (const file of new Set(listing.flatMap((clouds) => [...clouds.values()].flat()).sort())) {
      if (!POSITION_FILES.includes(file)) {
        this.#files.set(taken.has(file) ? `lagrangian/${file}` : file, file);
      }
    }
  }

  static async find(
    shares: Shares,
    times: readonly TimeFolder[],
    region: string,
  ): Promise<Clouds | undefined> {
    const listing: Map<string, string[]>[] = [];
    for (const { path } of times) {
      const clouds = new Map<string, string[]>();
      for (const cloud of await shares.namesInAny(`${path}/lagrangian`)) {
        const names = await shares.namesInAny(`${path}/lagrangian/${cloud}`);
        if (names.length > 0) clouds.set(cloud, names.filter((name) => !name.startsWith(".")));
      }
      listing.push(clouds);
    }
    return listing.some(({ size }) => size > 0)
      ? new Clouds(shares, times, region, listing)
      : undefined;
  }

  get fieldNames(): string[] {
    return [...this.#files.keys(), ...this.#clouds.length > 1 ? [CLOUD_FIELD] : []];
  }

  /** The particles are left out where the user chose only fields of the mesh. */
  async addTo(mesh: Mesh, context: ReadContext): Promise<Mesh> {
    const choices = context.fields ?? ["*"];
    const names = this.fieldNames.filter((name) =>
      choices.some((choice) => name === choice || matchesPattern(name, choice))
    );
    if (names.length === 0 && !choices.includes("*")) return mesh;
    const times = this.times.map(({ time }) => time);
    const particles = { times, load: (step: number) => this.#points(step) };
    const fields = await this.#fields(names, times, context);
    if (this.#clouds.length > 1) {
      const message = `the clouds are one set of particles, whose field "${CLOUD_FIELD}" numbers ` +
        `them from 0: ${shown(this.#clouds)}`;
      context.report.note("format.clouds", this.#clouds.length, message);
    }
    if (!mesh.frames) return { ...mesh, particles, fields: [...mesh.fields, ...fields] };
    const atStep = (frame: Mesh, step: number): Mesh => ({
      ...frame,
      particles: onlyStep(particles, step),
      fields: [...frame.fields, ...fields.map((field) => onlyStep(field, step))],
    });
    const [start] = context.chooseTimes?.(times) ?? times;
    return { ...atStep(mesh, times.indexOf(start)), frames: mapSeries(mesh.frames, atStep) };
  }

  async #fields(names: readonly string[], times: number[], context: ReadContext): Promise<Field[]> {
    const fields: Field[] = [];
    const others: string[] = [];
    for (const name of names) {
      const file = this.#files.get(name);
      const type = file === undefined ? LABEL : await this.#typeOf(file);
      if (!type) others.push(name);
      else {
        const load = (step: number) =>
          file === undefined ? this.#cloudNumbers(step) : this.#values(step, file, type, context);
        const { kind, width: components } = type;
        fields.push({
          name,
          on: "particle",
          kind,
          components,
          integer: type === LABEL,
          times,
          load,
        });
      }
    }
    if (others.length > 0) {
      const message = "the clouds have files that do not hold one value for each parcel, " +
        `which were not read: ${shown(others)}`;
      context.unread(message, "fields");
    }
    return fields;
  }

  /** From the first of its files that has a header, since a solver may have left one unfinished. */
  async #typeOf(name: string): Promise<ValueType | undefined> {
    for (const [step, clouds] of this.listing.entries()) {
      for (const [cloud, names] of clouds) {
        try {
          const file = names.includes(name) &&
            (await this.#filesAt(step, cloud, name)).find((one) => one);
          if (file) return typeOfClass((await ListReader.open(file)).className);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }
    }
    return undefined;
  }

  #filesAt(step: number, cloud: string, name: string): Promise<(Source | undefined)[]> {
    return this.shares.files(`${this.times[step].path}/lagrangian/${cloud}/${name}`);
  }

  #batches(step: number): Promise<Batch[]> {
    if (this.#latest?.step !== step) this.#latest = { step, batches: this.#findBatches(step) };
    return this.#latest.batches;
  }

  async #findBatches(step: number): Promise<Batch[]> {
    const batches: Batch[] = [];
    for (const [cloud, names] of this.listing[step]) {
      const name = POSITION_FILES.find((one) => names.includes(one));
      if (name === undefined) {
        const folder = `${this.times[step].path}/lagrangian/${cloud}`;
        throw new InputError(
          printable(folder),
          undefined,
          `the cloud has no positions, ${HALF_WRITTEN}`,
        );
      }
      for (const [share, file] of (await this.#filesAt(step, cloud, name)).entries()) {
        if (file) batches.push({ cloud, share, file, count: await countParcels(file) });
      }
    }
    return batches;
  }

  async #points(step: number): Promise<Points> {
    const lists: Float64Array[] = [];
    let meshFiles: Map<string, (Source | undefined)[]> | undefined;
    for (const { share, file } of await this.#batches(step)) {
      const { rows, width } = await readPositions(file);
      if (width === CARTESIAN) lists.push(rows);
      else {lists.push(
          cartesianOf(
            rows,
            await meshOf(meshFiles ??= await this.#meshFiles(step), share, file),
            file,
          ),
        );}
    }
    return { xyz: concatenated(lists) };
  }

  async #meshFiles(step: number): Promise<Map<string, (Source | undefined)[]>> {
    const pathOf = meshFilePlaces(this.times.slice(0, step + 1), this.region);
    const files = new Map<string, (Source | undefined)[]>();
    for (const name of ["points", "faces", "owner", "neighbour", "boundary"]) {
      files.set(name, await this.shares.files(pathOf(name)));
    }
    return files;
  }

  async #cloudNumbers(step: number): Promise<Values> {
    const lists = (await this.#batches(step))
      .map(({ cloud, count }) => new Float64Array(count).fill(this.#clouds.indexOf(cloud)));
    return { data: concatenated(lists) };
  }

  /** The field is undefined in a cloud that does not have it. */
  async #values(
    step: number,
    name: string,
    type: ValueType,
    { unread }: ReadContext,
  ): Promise<Values> {
    const lists: Float64Array[] = [];
    for (const [cloud, batches] of Map.groupBy(await this.#batches(step), (one) => one.cloud)) {
      const files = await this.#filesAt(step, cloud, name);
      for (const { share, count, file } of batches) {
        const data = new Float64Array(count * type.width).fill(NaN);
        if (files[share]) await readColumn(files[share], type, data);
        else if (count > 0 && this.listing[step - 1]?.get(cloud)?.includes(name)) {
          const message = `there is no ${
            quoted(name)
          } beside ${file.name}, as there was the time before`;
          unread(message, "fields", { isUsable: true });
        }
        lists.push(data);
      }
    }
    const data = concatenated(lists);
    return { data: type.order ? pickComponents(data, type.width, type.order) : data };
  }
}

const HALF_WRITTEN = "so the time seems half written; choose other steps with --step or --time";

function meshOf(
  files: ReadonlyMap<string, (Source | undefined)[]>,
  share: number,
  { name }: Source,
): Promise<Subdomain> {
  const own = new Map(Array.from(files, ([file, sources]) => [file, sources[share]]));
  return readSubdomain(folderOfFiles(name, own));
}

function typeOfClass(className = ""): ValueType | undefined {
  const name = className.replace(/Field$/, "");
  return name === LABEL.name ? LABEL : VALUE_TYPES.get(name);
}

async function readColumn(source: Source, type: ValueType, out: Float64Array): Promise<void> {
  const file = await ListReader.open(source);
  const { tokens, className } = file;
  if (typeOfClass(className) !== type) {
    throw await tokens.unexpected(
      `the class ${type.name}Field, as in other files`,
      className ?? "",
    );
  }
  const wanted = out.length / type.width;
  const bounds = { noun: "parcel's", least: -(2 ** 31), limit: 2 ** 31, most: wanted };
  const labels = type === LABEL ? await file.labels(bounds) : undefined;
  const { count, data } = labels
    ? { count: labels.length, data: labels }
    : await file.rows(type.name, type.width, (length) => new Float64Array(length));
  if (count !== wanted) {
    throw await tokens.error(
      `the file has ${counted(count, "value")}, but the cloud has ${withThousands(wanted)} parcels`,
    );
  }
  await tokens.expectEnd();
  for (let at = 0; at < out.length; at++) out[at] = data[at % data.length];
}
