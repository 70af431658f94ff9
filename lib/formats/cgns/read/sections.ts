/** The sections of an unstructured zone, and the cells of those that have standard elements. */

import { LIMITS } from "../../../io/limits.ts";
import { returnScratch, takeScratch } from "../../../io/scratch.ts";
import { counted, withThousands } from "../../../io/wording.ts";
import { permuteRows } from "../../../mesh/blocks.ts";
import { CellCollector, type CollectedCells } from "../../../mesh/cell_collector.ts";
import { sizeOf } from "../../../mesh/members.ts";
import type { FixedBlock } from "../../../mesh/model.ts";
import { rebase } from "../../../mesh/util/number_lists.ts";
import { MIXED, NGON, standardCode, type StoredElement, storedElements } from "../elements.ts";
import { readIntegers } from "../tree/arrays.ts";
import type { TreeNode } from "../tree/node.ts";
import { outside } from "./point_sets.ts";
import type { Zone } from "./zones.ts";

export interface Section {
  readonly node: TreeNode;
  readonly code: number;
  /** The number of its first element. */
  readonly first: number;
  readonly count: number;
  readonly connectivity: TreeNode;
}

const BY_CODE = storedElements();

/** With more changes of type than this, a `MIXED` section is sorted by type. */
const MOST_RUNS = 256;

const BATCH = 1 << 16;

/** In the order of their elements' numbers. */
export function sectionsOf({ node: zone, base }: Zone): Section[] {
  const sections = zone.all("Elements_t").flatMap((node): Section[] => {
    const [first, last] = node.need("IndexRange_t", "ElementRange").integers(2);
    if (last === first - 1 || (first === 0 && last === 0)) return [];
    const connectivity = node.need("DataArray_t", "ElementConnectivity");
    const count = last - first + 1;
    if (first < 1 || count < 1 || count > connectivity.count) {
      const values = counted(connectivity.count, "value");
      throw node.error(`the elements ${first} to ${last} do not fit a connectivity of ${values}`);
    }
    // These follow from the connectivity.
    for (
      const name of ["ElementStartOffset", "ParentElements", "ParentElementsPosition", "ParentData"]
    ) {
      node.find("DataArray_t", name);
    }
    const code = standardCode(node.integers(2)[0], base.version);
    return [{ node, code, first, count, connectivity }];
  }).sort((a, b) => a.first - b.first);
  sections.forEach(({ node, first }, i) => {
    const before = sections[i - 1];
    if (!before || first >= before.first + before.count) return;
    throw node.error(`element ${withThousands(first)} is in ${before.node.path} too`);
  });
  return sections;
}

/** `onPartlyRead` hears of each type whose inner nodes are left out. */
export async function readStandardCells(
  section: Section,
  zone: Zone,
  onPartlyRead: (element: StoredElement) => void,
): Promise<CollectedCells> {
  const { node, code, count, connectivity } = section;
  const blockOf = (element: StoredElement, nodes: Int32Array): FixedBlock => {
    if (element.width > element.order.length) onPartlyRead(element);
    const ordered = permuteRows(narrowed(nodes, element), element.order);
    return { type: element.type, count: nodes.length / element.width, nodes: ordered };
  };
  if (code !== MIXED) {
    const element = BY_CODE[code];
    if (!element) throw node.error(`expected a type of element, found the code ${code}`);
    const nodes = await readIntegers(connectivity.expect(count * element.width));
    return { blocks: [blockOf(element, toMeshNodes(nodes, zone, connectivity))] };
  }
  const runs = await readRuns(section, zone.base.version);
  if (!runs) return collectMixed(await readIntegers(connectivity), section, zone, onPartlyRead);
  return {
    blocks: runs.map(({ element, nodes }) =>
      blockOf(element, toMeshNodes(nodes, zone, connectivity))
    ),
  };
}

/** In place, from the numbers in the zone to the indices in the mesh. */
export function toMeshNodes(nodes: Int32Array, zone: Zone, array: TreeNode): Int32Array {
  const count = sizeOf(zone.nodes);
  const bad = rebase(nodes, count, 1, zone.nodes.start);
  if (bad >= 0) throw outside(array, nodes[bad], count);
  return nodes;
}

function narrowed(nodes: Int32Array, { width, order }: StoredElement): Int32Array {
  return width === order.length ? nodes : nodes.filter((_, at) => at % width < order.length);
}

/** The runs of one type, without their codes. Undefined if there are many, or anything is amiss. */
async function readRuns(
  { count, connectivity }: Section,
  version: number,
): Promise<{ element: StoredElement; nodes: Int32Array }[] | undefined> {
  const { stored: { array }, count: length } = connectivity;
  if (!array || length > LIMITS.count) return undefined;
  const nodes = new Int32Array(length - count);
  const scratch = takeScratch(4 * Math.min(length, BATCH));
  const runs: { element: StoredElement; start: number }[] = [];
  let [from, to] = [0, 0];
  try {
    while (from < length) {
      const batch = new Int32Array(scratch, 0, Math.min(BATCH, length - from));
      await array.read(batch, from);
      let at = 0;
      while (at < batch.length) {
        const element = BY_CODE[standardCode(batch[at], version)];
        if (!element) return undefined;
        const { width } = element, cells = runLength(batch, at, width + 1);
        if (cells === 0) break;
        if (element !== runs.at(-1)?.element) runs.push({ element, start: to });
        if (runs.length > MOST_RUNS || to + cells * width > nodes.length) return undefined;
        dropCodes(batch, at, nodes.subarray(to, to += cells * width), width);
        at += cells * (width + 1);
      }
      if (at === 0) return undefined;
      from += at;
    }
  } finally {
    returnScratch(scratch);
  }
  if (to < nodes.length) return undefined;
  return runs.map(({ element, start }, i) => ({
    element,
    nodes: nodes.subarray(start, runs[i + 1]?.start),
  }));
}

/** Counts only whole elements. */
function runLength(values: Int32Array, start: number, stride: number): number {
  let at = start;
  while (at + stride <= values.length && values[at] === values[start]) at += stride;
  return (at - start) / stride;
}

function dropCodes(values: Int32Array, from: number, nodes: Int32Array, width: number): void {
  for (let to = 0; to < nodes.length;) {
    from++;
    for (let k = 0; k < width; k++) nodes[to++] = values[from++];
  }
}

/** In old files a code above that of `NGON_n` is a polygon of so many more nodes. */
function collectMixed(
  values: Int32Array,
  { count, connectivity }: Section,
  zone: Zone,
  onPartlyRead: (element: StoredElement) => void,
): CollectedCells {
  const cells = new CellCollector();
  const { version } = zone.base;
  let at = 0;
  for (let index = 1; index <= count; index++) {
    const code = standardCode(values[at++], version);
    const isPolygon = version < 2.999 && code > NGON + 2;
    const element = isPolygon ? undefined : BY_CODE[code];
    const width = element?.width ?? code - NGON;
    if (!(at + width <= values.length) || !(element || isPolygon)) {
      const found = element || isPolygon || at > values.length ? "the end" : `the code ${code}`;
      throw connectivity.error(`expected element ${withThousands(index)}, found ${found}`);
    }
    if (!element) cells.add("polygon", values.subarray(at, at + width));
    else {
      const { type, order } = element;
      if (width > order.length) onPartlyRead(element);
      const to = cells.reserve(type);
      for (let k = 0; k < order.length; k++) cells.nodes[to + k] = values[at + order[k]];
    }
    at += width;
  }
  connectivity.expect(at);
  const collected = cells.finish();
  for (const { nodes } of collected.blocks) toMeshNodes(nodes, zone, connectivity);
  return collected;
}
