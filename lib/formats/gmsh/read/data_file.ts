/** A separate MSH file of data, which refers to the nodes and elements of its mesh by tag. */

import type { ReadContext } from "../../../codec/format.ts";
import { InputError, MisfitError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { cellCount, nodeCount, placedBlocks } from "../../../mesh/blocks.ts";
import { extent } from "../../../mesh/ids.ts";
import type { CellBlock, Field, Mesh, Points } from "../../../mesh/model.ts";
import { tagFinder } from "./cell_table.ts";
import { fieldsOf } from "./fields.ts";
import { MshFile } from "./file.ts";
import type { TaggedMesh } from "./values.ts";

/** How far a node may lie from its place in the mesh, as a fraction of the coordinates' range. */
const TOLERANCE = 1e-5;

const tagsAsRead = new WeakMap<readonly CellBlock[], TaggedMesh>();

/** The mesh's own ids do not show the tags of joined copies, or of cells sorted by type. */
export function rememberTags(tagged: TaggedMesh): void {
  tagsAsRead.set(tagged.mesh.blocks, tagged);
}

function tagsOf(mesh: Mesh): TaggedMesh {
  const known = tagsAsRead.get(mesh.blocks);
  if (known) return known;
  const ids = new Float64Array(cellCount(mesh));
  for (const { block, start, end } of placedBlocks(mesh)) {
    for (let cell = start; cell < end; cell++) ids[cell] = block.ids?.[cell - start] ?? cell + 1;
  }
  return {
    mesh,
    findNode: tagFinder(mesh.nodes.ids, nodeCount(mesh)),
    findCell: tagFinder(ids, ids.length),
  };
}

/** Gmsh saves the mesh with its data unless told not to, which shows whether they belong here. */
function checkNodes({ xyz, ids }: Points, { mesh, findNode }: TaggedMesh, source: Source): void {
  const [least, greatest] = extent(xyz);
  for (let at = 0; at < xyz.length; at++) {
    const position = Math.floor(at / 3);
    const tag = ids ? ids[position] : position + 1;
    const node = findNode(tag);
    const gap = Math.abs(xyz[at] - mesh.nodes.xyz[3 * node + at % 3]);
    if (node >= 0 && gap > TOLERANCE * (greatest - least)) {
      throw new MisfitError(
        source.name,
        undefined,
        `its node ${tag} lies elsewhere in the mesh, so its data is for another mesh`,
      );
    }
  }
}

/** Files of one step each make one series, where a field's times differ from file to file. */
function joinSteps(earlier: Field, later: Field): Field | undefined {
  const isSame = earlier.name === later.name && earlier.on === later.on &&
    earlier.kind === later.kind && earlier.components === later.components;
  if (!isSame || earlier.times.length === 0 || later.times.length === 0) return undefined;
  const steps = [earlier, later]
    .flatMap((field) => field.times.map((time, step) => ({ field, time, step })))
    .sort((a, b) => a.time - b.time);
  if (steps.some(({ time }, i) => time === steps[i + 1]?.time)) return undefined;
  return {
    ...earlier,
    times: steps.map(({ time }) => time),
    load: (step) => steps[step].field.load(steps[step].step),
  };
}

export async function applyDataFile(
  mesh: Mesh,
  source: Source,
  context: ReadContext,
): Promise<Mesh> {
  const file = await MshFile.read(source, context);
  if (file.data.length === 0) {
    throw new InputError(
      source.name,
      undefined,
      "expected $NodeData, $ElementData or $ElementNodeData, found none",
    );
  }
  const tagged = tagsOf(mesh);
  checkNodes(file.nodes.points, tagged, source);
  const added = await fieldsOf(file.input, file.data, file.hints.fields, tagged);
  const fields = [...mesh.fields];
  for (const field of added) {
    const at = fields.findIndex((earlier) => joinSteps(earlier, field));
    if (at < 0) fields.push(field);
    else fields[at] = joinSteps(fields[at], field) ?? field;
  }
  const needsSpace = added.some(({ kind, components }) =>
    (kind === "vector" && components === 3) || (kind === "tensor" && components === 9)
  );
  const extras = [...mesh.extras, ...file.extras];
  return { ...mesh, dimension: needsSpace ? 3 : mesh.dimension, fields, extras };
}
