/** The nodes and elements of versions 1 and 2, where each element carries its own tags. */

import { nodeCount, nodeOffset, type PlacedBlock, placedBlocks } from "../../../mesh/blocks.ts";
import type { Mesh, Range } from "../../../mesh/model.ts";
import { typeNumber } from "../element_types.ts";
import { endOfRun } from "../labels.ts";
import type { EntityPlan } from "./entity_plan.ts";
import type { MshOutput } from "./output.ts";

export function writeNodeList(out: MshOutput, mesh: Mesh): Promise<void> {
  const { xyz, ids } = mesh.nodes;
  return out.section(out.version === 1 ? "NOD" : "Nodes", async () => {
    await out.lines([nodeCount(mesh)]);
    await out.ints.rows(nodeCount(mesh), "irrr", (batch, rows, first) => {
      for (let node = first, to = 0; node < first + rows; node++) {
        batch[to++] = ids ? ids[node] : node + 1;
        batch[to++] = xyz[3 * node];
        batch[to++] = xyz[3 * node + 1];
        batch[to++] = xyz[3 * node + 2];
      }
    });
  });
}

/** For each label, the tags of each copy of its cells: there is one copy for each part. */
type Copies = readonly (readonly (readonly number[])[])[];

/** Cells of one block whose records are of one length. */
interface Run extends Range {
  readonly placed: PlacedBlock;
  readonly tagCount: number;
  readonly records: number;
}

export function writeElementList(out: MshOutput, mesh: Mesh, plan: EntityPlan): Promise<void> {
  const copies: Copies = plan.labels.map(({ parts, partition, halo }, label) => {
    const owners = [...partition, ...halo.map((number) => -number)];
    const rest = [plan.entityOf[label].tag, ...owners.length > 0 ? [owners.length, ...owners] : []];
    return (parts.length > 0 ? parts : [0]).map((part) => [part, ...rest]);
  });
  const runs = placedBlocks(mesh).flatMap((placed) => runsOf(placed, plan.labelOf, copies));
  return out.section(out.version === 1 ? "ELM" : "Elements", async () => {
    await out.lines([runs.reduce((total, run) => total + run.records, 0)]);
    for (const run of runs) await writeRun(out, mesh, run, plan.labelOf, copies);
  });
}

function runsOf(placed: PlacedBlock, labelOf: Int32Array, copies: Copies): Run[] {
  const runs: Run[] = [];
  for (let start = placed.start, end = start; start < placed.end; start = end) {
    const tagCount = copies[labelOf[start]][0].length;
    let records = 0;
    while (end < placed.end && copies[labelOf[end]][0].length === tagCount) {
      const next = endOfRun(labelOf, end, placed.end);
      records += (next - end) * copies[labelOf[end]].length;
      end = next;
    }
    runs.push({ placed, start, end, tagCount, records });
  }
  return runs;
}

/** So many cells of one label are worth printing with their tags as ready text. */
const LONG_RUN = 64;

/** Prints the long runs of one label that a run begins with, and gives the first cell left. */
async function writeLongRuns(
  out: MshOutput,
  { placed: { block, start: blockStart }, start, end, tagCount }: Run,
  labelOf: Int32Array,
  copies: Copies,
): Promise<number> {
  const type = typeNumber(block.type), size = nodeOffset(block, 1);
  while (start < end) {
    const [tags, ...others] = copies[labelOf[start]], stop = endOfRun(labelOf, start, end);
    if (others.length > 0 || stop - start < Math.min(LONG_RUN, end - start)) break;
    const common = out.version === 1 ? [type, ...tags, size] : [type, tagCount, ...tags];
    const nodes = block.nodes.subarray(size * (start - blockStart), size * (stop - blockStart));
    await out.text.cells(nodes, size, common, start + 1);
    start = stop;
  }
  return start;
}

/** The copies of a cell share its id, by which Gmsh recognises them as one cell. */
async function writeRun(
  out: MshOutput,
  { nodes: { ids: nodeIds } }: Mesh,
  run: Run,
  labelOf: Int32Array,
  copies: Copies,
): Promise<void> {
  const { placed: { block, start: blockStart }, start, tagCount, records } = run;
  const { nodes, ids } = block;
  const type = typeNumber(block.type);
  const size = nodeOffset(block, 1);
  const [isText, isVersion1] = [!out.isBinary, out.version === 1];
  if (out.isBinary) await out.ints.intRow(type, records, tagCount);
  const first = isText && !ids && !nodeIds ? await writeLongRuns(out, run, labelOf, copies) : start;
  const next = { cell: first, copy: 0 }, left = records - (first - start);
  await out.ints.intRows(left, (isText ? 3 : 1) + tagCount + size, (batch) => {
    let { cell, copy } = next;
    for (let to = 0; to < batch.length;) {
      const own = copies[labelOf[cell]];
      const tags = own[copy];
      batch[to++] = ids ? ids[cell - blockStart] : cell + 1;
      if (isText) batch[to++] = type;
      if (isText && !isVersion1) batch[to++] = tagCount;
      for (let k = 0; k < tagCount; k++) batch[to++] = tags[k];
      if (isVersion1) batch[to++] = size;
      for (let at = (cell - blockStart) * size, last = at + size; at < last; at++) {
        batch[to++] = nodeIds ? nodeIds[nodes[at]] : nodes[at] + 1;
      }
      if (++copy === own.length) {
        copy = 0;
        cell++;
      }
    }
    Object.assign(next, { cell, copy });
  });
}
