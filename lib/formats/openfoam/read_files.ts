/** Reads the files of a polyMesh as they are stored, and checks them against one another. */

import { InputError } from "../../io/errors.ts";
import type { Source } from "../../io/source.ts";
import { counted, quoted, unquoted, withThousands } from "../../io/wording.ts";
import type { Range } from "../../mesh/model.ts";
import { MESH_FOLDER, type ZoneKind } from "./layout.ts";
import { ListReader } from "./list_reader.ts";
import type { Setting } from "./settings.ts";

/** Its range is of faces. */
export interface Patch extends Range {
  readonly name: string;
  readonly type: string;
  readonly settings: readonly Setting[];
}

export interface Zone {
  readonly name: string;
  readonly labels: Int32Array;
  /** 1 for each face that the zone flips. */
  readonly flips?: Int32Array;
  readonly settings: readonly Setting[];
}

/** The input may be the case, a folder of a time or a region, or the mesh's own folder. */
const PLACES = [`${MESH_FOLDER}/`, "polyMesh/", ""];

export class MeshFolder {
  /** The `version` of each file that has been opened. */
  readonly versions: Map<string, string | undefined> = new Map();

  private constructor(
    private readonly input: Source,
    readonly place: string,
    readonly boundaryPath: string,
    /** Where the files are that are not in `place`. */
    private readonly elsewhere: ReadonlyMap<string, string> = new Map(),
  ) {}

  static async find(input: Source, places = PLACES): Promise<MeshFolder | undefined> {
    for (const place of places) {
      const boundary = await input.sibling(`${place}boundary`);
      if (!boundary || boundary.isFolder) continue;
      return new MeshFolder(input, place, boundary.identity ?? boundary.name);
    }
    return undefined;
  }

  /** A mesh in a time folder, which has only the files that changed. */
  static at(input: Source, place: string, elsewhere: ReadonlyMap<string, string>): MeshFolder {
    return new MeshFolder(input, place, `${place}boundary`, elsewhere);
  }

  async file(name: string): Promise<Source | undefined> {
    const source = await this.input.sibling((this.elsewhere.get(name) ?? this.place) + name);
    if (source) this.versions.set(name, source.version);
    return source;
  }

  /** An error in how the files fit together. */
  error(reason: string): InputError {
    return new InputError(this.input.name, undefined, reason);
  }

  points(): Promise<Float64Array> {
    return this.#read("points", (file) => file.points());
  }

  /** The patches lie one after another in the range of the boundary's faces. */
  patches(boundary: Range): Promise<Patch[]> {
    return this.#read("boundary", async (file) => {
      const patches: Patch[] = [];
      let next = boundary.start;
      await file.namedItems("patches", async (name) => {
        const patch = await readPatch(file, name);
        if (patch.end > patch.start && (patch.start !== next || patch.end > boundary.end)) {
          throw await file.tokens.error(
            `expected the patch ${quoted(name)} to start at face ${next} ` +
              `and end by ${boundary.end}, found ${patch.start} to ${patch.end}`,
          );
        }
        patches.push({ ...patch, start: next, end: next += patch.end - patch.start });
      });
      return patches;
    });
  }

  /** `limit` is the number of cells, faces or points in the mesh. */
  async zones(kind: ZoneKind, limit: number): Promise<Zone[]> {
    const zones: Zone[] = [];
    const source = await this.file(kind.file);
    if (!source) return zones;
    await readWhole(source, (file) =>
      file.namedItems(`${kind.noun} zones`, async (name) => {
        zones.push(await readZone(file, name, kind, limit));
      }));
    return zones;
  }

  async neededFile(name: string): Promise<Source> {
    const source = await this.file(name);
    if (!source) throw this.error(`the mesh lacks its file ${this.place}${name}`);
    return source;
  }

  async #read<T>(name: string, read: (file: ListReader) => Promise<T>): Promise<T> {
    return readWhole(await this.neededFile(name), read);
  }
}

async function readWhole<T>(source: Source, read: (file: ListReader) => Promise<T>): Promise<T> {
  const file = await ListReader.open(source);
  const result = await read(file);
  await file.tokens.expectEnd();
  return result;
}

async function readPatch({ tokens }: ListReader, name: string): Promise<Patch> {
  const what = `the patch ${quoted(name)}`;
  const entries = new Map<string, string>();
  await tokens.dictionary(what, async (key) => {
    const text = await tokens.value(key);
    if ((key === "nFaces" || key === "startFace") && !/^\d{1,10}$/.test(text)) {
      throw await tokens.unexpected(`a whole number as ${key}`, text);
    }
    entries.set(key, text);
  });
  const take = async (key: string): Promise<string> => {
    const text = entries.get(key);
    if (!text) throw await tokens.error(`${what} has no ${key}`);
    entries.delete(key);
    return text;
  };
  const type = unquoted(await take("type"));
  if (!/^[A-Za-z]\w*$/.test(type)) throw await tokens.unexpected(`one word as the type`, type);
  const start = Number(await take("startFace"));
  const end = start + Number(await take("nFaces"));
  return {
    name,
    type,
    start,
    end,
    settings: Array.from(entries, ([key, text]) => ({ key, text })),
  };
}

async function readZone(
  file: ListReader,
  name: string,
  { noun, key: labelsKey }: ZoneKind,
  limit: number,
): Promise<Zone> {
  const { tokens } = file;
  const what = `the ${noun} zone ${quoted(name)}`;
  const settings: Setting[] = [];
  let labels: Int32Array | undefined, flips: Int32Array | undefined;
  await tokens.dictionary(what, async (key) => {
    if (key === labelsKey) labels = await file.labels({ noun, least: 0, limit, most: 2 * limit });
    else if (key === "flipMap") flips = await file.flags(2 * limit);
    else settings.push({ key, text: await tokens.value(key) });
  });
  if (!labels) throw await tokens.error(`${what} has no ${labelsKey}`);
  if (flips && flips.length !== labels.length) {
    throw await tokens.error(
      `${what} has ${counted(labels.length, noun)}, but ${
        withThousands(flips.length)
      } in its flipMap`,
    );
  }
  return { name, labels, flips, settings: settings.filter(({ key }) => key !== "type") };
}
