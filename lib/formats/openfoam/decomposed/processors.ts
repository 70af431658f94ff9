/** The folders of a decomposed case: one for each processor, collated ones, or both. */

import { InputError } from "../../../io/errors.ts";
import { withoutGzip } from "../../../io/file_names.ts";
import type { Source } from "../../../io/source.ts";
import { counted } from "../../../io/wording.ts";
import { namesIn, timeFolders } from "../case_folders.ts";
import { blocksOf } from "./collated.ts";

/** What the files of a case are taken from, be it decomposed or not. */
export interface Shares {
  /** The names that any share has in a folder. */
  namesInAny(folder: string): Promise<string[]>;
  /** The file of each share, where it has one. */
  files(path: string): Promise<(Source | undefined)[]>;
}

interface Folder {
  readonly name: string;
  readonly first: number;
  readonly count: number;
  /** Of a collated folder: the processors of the whole run. */
  readonly total?: number;
}

/** `processor3`, `processors8`, or `processors8_4-7` where several ranks wrote. */
function folderOf(name: string): Folder | undefined {
  const [, own] = /^processor(0|[1-9]\d{0,6})$/.exec(name) ?? [];
  if (own) return { name, first: +own, count: 1 };
  const [, total, first = 0, last = +total - 1] =
    /^processors([1-9]\d{0,5})(?:_(\d+)-(\d+))?$/.exec(name) ?? [];
  if (!(+first <= +last && +last < +total)) return undefined;
  return { name, first: +first, count: +last - +first + 1, total: +total };
}

export class Processors implements Shares {
  readonly count: number;

  /** Collated folders come first, since a run may add them to what decomposePar made. */
  private constructor(readonly root: Source, private readonly folders: readonly Folder[]) {
    this.count = folders[0].total ?? folders[folders.length - 1].first + 1;
  }

  /** Of decompositions for several numbers of processors, it takes the one that ran furthest. */
  static async find(root: Source): Promise<Processors | undefined> {
    const all = (await namesIn(root, ".")).flatMap((name) => folderOf(name) ?? [])
      .sort((a, b) => +!a.total - +!b.total || a.first - b.first);
    const single = (all.findLast(({ total }) => !total)?.first ?? -1) + 1;
    let best: { folders: Folder[]; time: number } | undefined;
    for (const folders of Map.groupBy(all, ({ total }) => total ?? single).values()) {
      const folder = await root.sibling(folders[0].name);
      if (!folder?.isFolder) continue;
      const time = Number((await timeFolders(folder)).at(-1) ?? -Infinity);
      if (!best || time > best.time) best = { folders, time };
    }
    return best && new Processors(root, best.folders);
  }

  /** As in "processor0 to processor3". */
  get label(): string {
    const names = this.folders.filter(({ total }) => total === this.folders[0].total)
      .map(({ name }) => name);
    return names.length === 1 ? names[0] : `${names[0]} to ${names.at(-1)}`;
  }

  /** Refuses a case in whose numbers there is a gap. */
  checkWhole(): void {
    let next = 0;
    for (const { first, count } of this.folders.toSorted((a, b) => a.first - b.first)) {
      if (first > next) break;
      next = Math.max(next, first + count);
    }
    if (next < this.count) throw this.missing(next, `of the ${counted(this.count, "processor")}`);
  }

  missing(processor: number, which: string): InputError {
    const name = this.folders[0].total
      ? `processor ${processor}`
      : `the folder processor${processor}`;
    return new InputError(this.root.name, undefined, `the case lacks ${name}, ${which}`);
  }

  /** The first file or folder with that path, as it is stored. */
  async first(path: string): Promise<Source | undefined> {
    for (const { name } of this.folders) {
      const found = await this.root.sibling(`${name}/${path}`);
      if (found) return found;
    }
    return undefined;
  }

  /** The names in a folder of the first processor, which stands for all. */
  names(folder: string): Promise<string[]> {
    return this.#names(this.folders.filter(({ first }) => first === 0), folder);
  }

  namesInAny(folder: string): Promise<string[]> {
    return this.#names(this.folders, folder);
  }

  async files(path: string): Promise<(Source | undefined)[]> {
    const files = Array<Source | undefined>(this.count).fill(undefined);
    for (const { name, first, count, total } of this.folders) {
      const file = files[first] ? undefined : await this.root.sibling(`${name}/${path}`);
      if (!file || file.isFolder) continue;
      const blocks = total ? await blocksOf(file, first, count) : [file];
      blocks.forEach((block, i) => files[first + i] = block);
    }
    return files;
  }

  async neededFiles(path: string): Promise<Source[]> {
    const files = await this.files(path);
    const lacking = files.indexOf(undefined);
    if (lacking < 0) return files as Source[];
    const { name } = this.folders.find(({ first, count }) =>
      first <= lacking && lacking < first + count
    )!;
    const advice = path.startsWith("constant/")
      ? ""
      : ", so the time seems half written; choose other steps with --step or --time";
    throw new InputError(
      (await this.root.sibling(name) ?? this.root).name,
      undefined,
      `processor ${lacking} lacks the file ${path}${advice}`,
    );
  }

  async #names(folders: readonly Folder[], folder: string): Promise<string[]> {
    const names = new Set<string>();
    for (const { name } of folders) {
      for (const one of await namesIn(this.root, `${name}/${folder}`)) names.add(withoutGzip(one));
    }
    return [...names].sort();
  }
}

/** A case that is not decomposed, as its own only share. */
export function wholeCase(root: Source): Shares {
  return {
    namesInAny: async (folder) => (await namesIn(root, folder)).map(withoutGzip),
    files: async (path) => [await root.sibling(path)],
  };
}
