/** Reads the files faces, owner and neighbour side by side, so that none is ever held whole. */

import type { FaceList } from "../../codec/kit/face_mesh/face_list.ts";
import type { Source } from "../../io/source.ts";
import { counted, withThousands } from "../../io/wording.ts";
import { cornerLabels, cursor, type ListCursor, ListReader, tooFewCorners } from "./list_reader.ts";
import type { MeshFolder } from "./read_files.ts";
import type { Tokens } from "./tokens.ts";

const BATCH_FACES = 1 << 13;

/** A run of faces, which is good until the next is asked for. */
export interface FaceRun {
  readonly first: number;
  readonly faces: FaceList;
  readonly owner: Int32Array;
  /** Of the internal faces, which come first. */
  readonly neighbour: Int32Array;
}

interface OpenList<T> extends ListCursor<T> {
  readonly tokens: Tokens;
}

export class FaceStream {
  private constructor(
    private readonly faces: OpenList<FaceList>,
    private readonly owner: OpenList<Int32Array>,
    private readonly neighbour: OpenList<Int32Array>,
  ) {}

  static async open(folder: MeshFolder, nodeCount: number): Promise<FaceStream> {
    const faces = await openFaces(await folder.neededFile("faces"), nodeCount);
    const { count } = faces;
    const openCells = async (name: string, least: number): Promise<OpenList<Int32Array>> => {
      const file = await ListReader.open(await folder.neededFile(name));
      const list = await file.openLabels({ noun: "cell", least, limit: count, most: count });
      return { ...list, tokens: file.tokens };
    };
    const owner = await openCells("owner", 0);
    if (owner.count !== count) {
      throw await owner.tokens.error(
        `expected an owner for each of ${counted(count, "face")}, found ${
          withThousands(owner.count)
        }`,
      );
    }
    // Old files give each boundary face a neighbour of -1.
    return new FaceStream(faces, owner, await openCells("neighbour", -1));
  }

  get count(): number {
    return this.faces.count;
  }

  async *runs(): AsyncGenerator<FaceRun> {
    let internalCount = 0;
    for (let first = 0; first < this.count; first += BATCH_FACES) {
      const faces = await this.faces.take(BATCH_FACES);
      const owner = await this.owner.take(BATCH_FACES);
      const labels = await this.neighbour.take(BATCH_FACES);
      let end = labels.length;
      while (end > 0 && labels[end - 1] < 0) end--;
      const neighbour = labels.subarray(0, end);
      const bad = firstWithoutNeighbour(owner, neighbour);
      if (end > 0 && internalCount < first) await this.#refuseNeighbour(internalCount, -1);
      if (bad < end) await this.#refuseNeighbour(first + bad, neighbour[bad]);
      internalCount += end;
      yield { first, faces, owner, neighbour };
    }
    for (const { tokens } of [this.faces, this.owner, this.neighbour]) await tokens.expectEnd();
  }

  async #refuseNeighbour(face: number, found: number): Promise<never> {
    throw await this.neighbour.tokens.error(
      `expected another cell than its owner beyond internal face ${face}, found ${found}`,
    );
  }
}

function firstWithoutNeighbour(owner: Int32Array, neighbour: Int32Array): number {
  let i = 0;
  while (i < neighbour.length && neighbour[i] >= 0 && neighbour[i] !== owner[i]) i++;
  return i;
}

async function openFaces(source: Source, nodeCount: number): Promise<OpenList<FaceList>> {
  const file = await ListReader.open(source);
  if (file.className === "faceCompactList") return openCompactFaces(file, source, nodeCount);
  return { ...await file.openFaces(nodeCount), tokens: file.tokens };
}

/** The file has a list of offsets and then one of nodes, so a second reader goes ahead to that. */
async function openCompactFaces(
  file: ListReader,
  source: Source,
  nodeCount: number,
): Promise<OpenList<FaceList>> {
  const corners = cornerLabels(nodeCount, source);
  const positions = { ...corners, noun: "position", limit: source.size };
  const ahead = await ListReader.open(source);
  const passed = await ahead.openLabels(positions);
  let last = 0;
  for (let i = 0; i < passed.count; i += BATCH_FACES) {
    last = (await passed.take(BATCH_FACES)).at(-1) ?? 0;
  }
  const nodes = await ahead.openLabels(corners);
  const ends = await file.openLabels(positions);
  let [start = 0] = await ends.take(1);
  if (start !== 0 || last !== nodes.count) {
    const reason = `expected offsets from 0 to ${nodes.count}, found ${start} to ${last}`;
    throw await ahead.tokens.error(reason);
  }
  const faces = cursor(Math.max(0, ends.count - 1), async (size, first): Promise<FaceList> => {
    const own = await ends.take(size);
    const offsets = new Int32Array(size + 1);
    for (let i = 0; i < size; i++) {
      offsets[i + 1] = own[i] - start;
      const count = offsets[i + 1] - offsets[i];
      if (count < 3) throw await file.tokens.error(tooFewCorners(first + i, count));
    }
    start += offsets[size];
    if (start > last) {
      throw await file.tokens.error(`expected offsets from 0 to ${last}, found ${start}`);
    }
    return { offsets, nodes: await nodes.take(offsets[size]) };
  });
  return { ...faces, tokens: ahead.tokens };
}
