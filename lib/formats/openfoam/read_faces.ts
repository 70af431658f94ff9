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

/** Whether the nodes of a run's faces are needed, and not only their offsets. */
type WantsNodes = (first: number, owner: Int32Array, neighbour: Int32Array) => boolean;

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

  /** A run whose nodes are not wanted may have none, and they are not checked. */
  async *runs(wantsNodes?: WantsNodes): AsyncGenerator<FaceRun> {
    let internalCount = 0;
    for (let first = 0; first < this.count; first += BATCH_FACES) {
      const owner = await this.owner.take(BATCH_FACES);
      const labels = await this.neighbour.take(BATCH_FACES);
      let end = labels.length;
      while (end > 0 && labels[end - 1] < 0) end--;
      const neighbour = labels.subarray(0, end);
      const bad = firstWithoutNeighbour(owner, neighbour);
      if (end > 0 && internalCount < first) await this.#refuseNeighbour(internalCount, -1);
      if (bad < end) await this.#refuseNeighbour(first + bad, neighbour[bad]);
      internalCount += end;
      const faces = await this.faces.take(
        BATCH_FACES,
        wantsNodes?.(first, owner, neighbour) === false,
      );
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
  for (let left = passed.count - 1; left > 0; left -= BATCH_FACES) {
    await passed.take(Math.min(left, BATCH_FACES), true);
  }
  const [last = 0] = await passed.take(1);
  const nodes = await ahead.openLabels(corners);
  const ends = await file.openLabels(positions);
  let [start = 0] = await ends.take(1);
  if (start !== 0 || last !== nodes.count) {
    const reason = `expected offsets from 0 to ${nodes.count}, found ${start} to ${last}`;
    throw await ahead.tokens.error(reason);
  }
  const buffer = new Int32Array(Math.min(ends.count, BATCH_FACES) + 1);
  const faces = cursor(
    Math.max(0, ends.count - 1),
    async (size, first, skims): Promise<FaceList> => {
      const offsets = buffer.subarray(0, size + 1);
      const bad = offsetsOfEnds(await ends.take(size), start, offsets);
      if (bad < size) {
        throw await file.tokens.error(tooFewCorners(first + bad, offsets[bad + 1] - offsets[bad]));
      }
      start += offsets[size];
      if (start > last) {
        throw await file.tokens.error(`expected offsets from 0 to ${last}, found ${start}`);
      }
      return { offsets, nodes: await nodes.take(offsets[size], skims) };
    },
  );
  return { ...faces, tokens: ahead.tokens };
}

/** Makes offsets from 0 of where faces end. Stops at a face with too few nodes, and returns it. */
function offsetsOfEnds(ends: Int32Array, start: number, offsets: Int32Array): number {
  let i = 0;
  for (let before = 0; i < ends.length; i++) {
    const end = offsets[i + 1] = (ends[i] - start) | 0;
    if (end - before < 3) break;
    before = end;
  }
  return i;
}
