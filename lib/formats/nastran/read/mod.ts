import type { ReadContext } from "../../../codec/format.ts";
import { InputError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { createMesh, type Mesh } from "../../../mesh/model.ts";
import { BulkData } from "./bulk_data.ts";
import { Deck } from "./deck.ts";
import { LateFault } from "./late_fault.ts";
import { namedParts } from "./parts.ts";

export async function readNastran(source: Source, context: ReadContext): Promise<Mesh> {
  const data = new BulkData(source.size);
  await Deck.read(source, data, context);
  if (data.grids.count + data.elements.count === 0) {
    throw new InputError(
      source.name,
      { line: 1 },
      "expected Nastran's bulk data, found no GRID card",
    );
  }
  try {
    return assemble(data, source.name, context);
  } catch (error) {
    if (!(error instanceof LateFault)) throw error;
    await Deck.read(source, new BulkData(source.size, error), { ...context, warn() {} });
    throw new InputError(source.name, undefined, error.message);
  }
}

function assemble(data: BulkData, file: string, context: ReadContext): Mesh {
  const { points, lookup } = data.grids.finish(data.systems, context);
  const cells = data.elements.finish(lookup, data.properties, file, context);
  data.passedOver.report(file, context);
  const mesh = createMesh({ nodes: points, blocks: cells.blocks, isStructure: true });
  return { ...mesh, groups: namedParts(mesh, cells, data) };
}
