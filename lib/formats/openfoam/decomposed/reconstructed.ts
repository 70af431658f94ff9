/**
 * A decomposed case as the folder that reconstructPar would make of it, so that one reader serves
 * both. Each file is joined when it is asked for.
 */

import type { ReadContext } from "../../../codec/format.ts";
import { chunksSource, NO_SIBLING, type Source, withSiblings } from "../../../io/source.ts";
import { MESH_FILES } from "../layout.ts";
import type { JoinedField } from "../read_field.ts";
import { listTimes, meshFilePlaces, meshPlace, type TimeFolder } from "../time_folders.ts";
import { joinEntries } from "./joined_field.ts";
import { type Decomposition, type JoinedMesh, joinMesh, joinMovedPoints } from "./joined_mesh.ts";
import type { Content } from "./mesh_files.ts";
import type { Processors } from "./processors.ts";

/** `constant` or a time, a region, and then a file of the mesh or a field. */
const PATH = /^(constant|[-\d][^/]*)\/(?:(?!polyMesh\/)([^/]+)\/)?(polyMesh\/)?([^/]+)$/;

/** The mesh that a region was last asked about. */
interface Latest {
  /** The folder of its faces. */
  readonly place: string;
  readonly decomposition: Promise<Decomposition>;
  joined?: Promise<JoinedMesh>;
}

export class ReconstructedCase {
  readonly root: Source;
  readonly #latest = new Map<string, Latest>();
  readonly #times = new Map<string, Promise<TimeFolder[]>>();

  constructor(private readonly processors: Processors, private readonly context: ReadContext) {
    this.root = {
      ...withSiblings(processors.root, (file) => file),
      list: undefined,
      sibling: (path) => this.#open(path.replace(/\/$/, "")),
    };
  }

  /** Frees the joined faces, once cells have been made of them. */
  release(): void {
    for (const latest of this.#latest.values()) latest.joined = undefined;
  }

  async #open(path: string): Promise<Source | undefined> {
    const { processors } = this;
    const stored = await processors.first(path);
    if (stored?.isFolder) {
      const all = await (path === "." ? processors.namesInAny(path) : processors.names(path));
      const names = all.filter((name) => !name.endsWith("ProcAddressing"));
      return { ...stored, list: () => names, sibling: (name) => this.#open(`${path}/${name}`) };
    }
    const [, instance, region = "", isOfMesh, name] = PATH.exec(path) ?? [];
    if (isOfMesh) {
      if (!stored || !MESH_FILES.includes(name)) return stored;
      const content = await this.#meshFile(instance, region, name);
      return content &&
        chunksSource(content, { name: stored.name, fileName: name, sibling: NO_SIBLING });
    }
    // What a field includes may be in the case's own folders.
    if (!stored || !instance || instance === "constant") {
      return stored ?? processors.root.sibling(path);
    }
    return await this.#field(path, instance, region);
  }

  async #meshFile(instance: string, region: string, name: string): Promise<Content | undefined> {
    const pathOf = await this.#paths(instance, region);
    const latest = this.#mesh(pathOf, region);
    if (name === "points" && latest.place !== `${meshPlace(instance, region)}faces`) {
      const files = await this.processors.neededFiles(pathOf(name));
      return await joinMovedPoints(files, await latest.decomposition);
    }
    latest.joined ??= joinMesh(this.processors, pathOf, this.context);
    return (await latest.joined).files.get(name);
  }

  async #field(path: string, instance: string, region: string): Promise<JoinedField | undefined> {
    const files = await this.processors.files(path);
    const first = files.find((file) => file);
    return first && {
      ...withSiblings(first, (file) => file),
      entries: async (about, room) => {
        const all = files.includes(undefined)
          ? await this.processors.neededFiles(path)
          : files as Source[];
        const { decomposition } = this.#mesh(await this.#paths(instance, region), region);
        return joinEntries(
          { ...about, root: this.processors.root },
          all,
          await decomposition,
          room,
        );
      },
    };
  }

  #mesh(pathOf: (file: string) => string, region: string): Latest {
    const place = pathOf("faces");
    let latest = this.#latest.get(region);
    if (latest?.place !== place) {
      const joined = joinMesh(this.processors, pathOf, this.context);
      const decomposition = decompositionOf(joined);
      latest = { place, joined, decomposition };
      this.#latest.set(region, latest);
    }
    return latest;
  }

  async #paths(instance: string, region: string): Promise<(file: string) => string> {
    if (instance === "constant") return meshFilePlaces([], region);
    const listed = this.#times.get(region) ?? listTimes(this.root, region);
    this.#times.set(region, listed);
    return meshFilePlaces((await listed).filter(({ time }) => time <= +instance), region);
  }
}

/** A fault is raised where the mesh's files are awaited, so it need not be here too. */
function decompositionOf(joined: Promise<JoinedMesh>): Promise<Decomposition> {
  const part = joined.then(({ decomposition }) => decomposition);
  part.catch(() => {});
  return part;
}
