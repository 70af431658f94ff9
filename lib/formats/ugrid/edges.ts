/**
 * A 2D grid may end with a count of boundary edges, and then two nodes and an id for each. That is
 * outside the specification, whose optional records stand in the same place.
 */

import type { ReadContext } from "../../codec/format.ts";
import { BinaryReader } from "../../io/binary/reader.ts";
import { BadValue, InputError } from "../../io/errors.ts";
import { type NumberReader, outOfRange } from "../../io/number_reader.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { cellNodes } from "../../mesh/blocks.ts";
import { isFlat } from "../../mesh/geometry/measure.ts";
import type { Mesh } from "../../mesh/model.ts";
import { cellParts, TagCollector } from "../../mesh/tags.ts";
import { validSizes } from "../_shared/aflr.ts";
import { type Counts, HAS_EDGES } from "./layout.ts";

type Edge = readonly [number, number];

/** A reconnection flag has a bit for each side of a face. */
const LARGEST_FLAG = 15;

/** What follows the surface ids, taken as a list of edges. */
interface Tail {
  /** The file ends with the last edge that the count announces. */
  readonly fitsEdges: boolean;
  /** It ends with one of the optional records. */
  readonly fitsRecords: boolean;
  /** The count has a line of its own, and so has the first edge. */
  readonly isInRows: boolean;
  readonly couldBeFlags: boolean;
  /** Their nodes count from 1. */
  readonly edges: readonly Edge[];
}

/** Leaves the reader where it was. A list that is cut short counts, so that reading it fails. */
export async function endsWithEdges(
  reader: NumberReader,
  mesh: Mesh,
  counts: Counts,
  { settings, report, warn }: ReadContext,
): Promise<boolean> {
  if (await reader.atEnd()) return false;
  if (settings.edges) return settings.edges === "true";
  const start = reader.offset;
  const tail = await readTail(reader, counts);
  reader.seek(start);
  if (!tail) return false;
  const { fitsEdges, fitsRecords, isInRows, couldBeFlags, edges } = tail;
  const isUnlikeFlags = isInRows || !couldBeFlags;
  const isBinary = reader instanceof BinaryReader;
  const isNode = (number: number) => number >= 1 && number <= counts.nodes;
  const areInPlane = () =>
    edges.length > 0 && edges.every(([a, b]) => a !== b && isNode(a) && isNode(b)) &&
    isFlat(mesh.nodes.xyz);
  if (!fitsRecords) {
    return fitsEdges && (isUnlikeFlags || (isBinary && areInPlane()) || areSides(edges, mesh));
  }
  if (!areInPlane()) return false;
  if (!fitsEdges) return isUnlikeFlags && areSides(edges, mesh);
  if (isUnlikeFlags) return true;
  if (!areSides(edges, mesh)) return false;
  if (formLoops(edges)) return true;
  // Text would have had the edges in rows, so there the specification decides.
  const message = `${reader.window.source.name} ends with numbers that could be edges or flags, ` +
    `and were read as ${isBinary ? "edges" : "flags"}; --read-set edges=${!isBinary} changes that`;
  if (isBinary) report.note("format.layout", 1, message);
  else warn(message);
  return isBinary;
}

/** Undefined if there is more than the first number announces. */
async function readTail(reader: NumberReader, counts: Counts): Promise<Tail | undefined> {
  const start = reader.offset;
  const count = await reader.int("the first optional value");
  if (count <= 0) return undefined;
  const { intBytes = 1, realBytes = 1 } = reader instanceof BinaryReader ? reader.layout : {};
  const left = reader instanceof Scanner
    ? await reader.skipNumbers(3 * count + 1)
    : reader.window.remaining / intBytes;
  if (left > 3 * count || !Number.isInteger(left)) return undefined;
  reader.seek(start);
  const all = new Int32Array(1 + left);
  try {
    await reader.fillInts(all, "optional values");
  } catch (error) {
    // Only the optional records have reals.
    if (error instanceof InputError) return undefined;
    throw error;
  }
  reader.seek(start);
  return {
    fitsEdges: left === 3 * count,
    fitsRecords: validSizes(counts, 0, intBytes, realBytes).includes(all.length * intBytes),
    isInRows: reader instanceof Scanner && await startsWithRows(reader),
    couldBeFlags: all.subarray(0, counts.faces).every((flag) => flag >= 0 && flag <= LARGEST_FLAG),
    edges: Array.from({ length: left / 3 }, (_, i) => [all[3 * i + 1], all[3 * i + 2]]),
  };
}

async function startsWithRows(scanner: Scanner): Promise<boolean> {
  await scanner.int("the first optional value");
  const { bytes, at, filled } = scanner.window;
  const next = String.fromCharCode(...bytes.subarray(at, Math.min(filled, at + 256)));
  return /^[ \t,]*[\r\n]\s*\d+[ \t,]+\d+[ \t,]+[-+]?\d+[ \t,]*(?:[\r\n]|$)/.test(next);
}

function areSides(edges: readonly Edge[], { blocks }: Mesh): boolean {
  const keyOf = (a: number, b: number) => a < b ? `${a} ${b}` : `${b} ${a}`;
  const ends = new Set(edges.flat());
  const missing = new Set(edges.map(([a, b]) => keyOf(a, b)));
  for (const block of blocks) {
    for (let cell = 0; cell < block.count; cell++) {
      cellNodes(block, cell).forEach((node, i, nodes) => {
        if (ends.has(node + 1)) missing.delete(keyOf(node + 1, nodes[(i + 1) % nodes.length] + 1));
      });
    }
  }
  return missing.size === 0;
}

/** In a whole boundary, an even number of edges meet at each node. */
function formLoops(edges: readonly Edge[]): boolean {
  const looseEnds = new Set<number>();
  for (const node of edges.flat()) if (!looseEnds.delete(node)) looseEnds.add(node);
  return looseEnds.size === 0;
}

export async function readBoundaryEdges(
  reader: NumberReader,
  mesh: Mesh,
  counts: Counts,
): Promise<Mesh> {
  const count = await reader.count("iii", "boundary edges");
  const nodes = new Int32Array(2 * count);
  const tags = new TagCollector();
  await reader.intRows(count, 3, "boundary edges", (batch, rows, first) => {
    for (let at = 0; at < 3 * rows; at++) {
      const edge = first + Math.floor(at / 3);
      if (at % 3 === 2) tags.add(counts.faces + edge, batch[at]);
      else if (batch[at] >= 1 && batch[at] <= counts.nodes) {
        nodes[2 * edge + at % 3] = batch[at] - 1;
      } else throw new BadValue(at, outOfRange("node number", batch[at], counts.nodes));
    }
  });
  if (!await reader.atEnd()) {
    throw await reader.error("expected the end of the file after the boundary edges, found more");
  }
  return {
    ...mesh,
    dimension: isFlat(mesh.nodes.xyz) ? 2 : 3,
    blocks: [...mesh.blocks, { type: "line2", count, nodes }],
    groups: [...mesh.groups, ...tags.groups(cellParts(1))],
    extras: [{ format: "ugrid", name: HAS_EDGES, incidental: true }],
  };
}
