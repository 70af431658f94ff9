import type { Holds } from "../../codec/holds.ts";
import { cellTypesOf } from "./element_types.ts";
import { fitEntities, nodePartsAsPoints, partsAsEntities } from "./fit_groups.ts";

export function gmshHolds(): Holds {
  return {
    cells: cellTypesOf(1),
    cellsOptional: true,
    flat: true,
    parts: () => ({ overlap: true, tags: {} }),
    entities: true,
    nodeIds: {},
    cellIds: {},
    shape: [nodePartsAsPoints],
    finish: [fitEntities, partsAsEntities],
  };
}
