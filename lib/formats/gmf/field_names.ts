import type { FieldKind, FieldPlace } from "../../mesh/model.ts";

/** libMeshb cuts a longer string in a text file. */
export const LONGEST_NAME = 63;

/**
 * The name of a field that has none in the file, from its position in the record, counted from 1.
 */
export function inventedFieldName(on: FieldPlace, kind: FieldKind, position: number): string {
  const prefix = on === "node" ? "" : on === "cell" ? "cell_" : "nodal_";
  return `${prefix}${kind}_${position}`;
}

export function isInvented(name: string): boolean {
  return /^(?:cell_|nodal_)?(?:scalar|vector|symmetric|tensor)_\d+$/.test(name);
}
