/** Keywords that mean nothing to other formats, kept to be written back. */

import type { Extra, Mesh } from "../../mesh/model.ts";
import type { Opaque, Table } from "./records.ts";

export const FORMAT = "gmf";

export class Kept {
  /** `inSolution` says that it came from the solution file, and goes back there. */
  constructor(readonly data: Table | Opaque, readonly inSolution: boolean) {}
}

export function keptExtra(data: Table | Opaque, inSolution: boolean): Extra {
  const { name, global } = data.keyword;
  return { format: FORMAT, name, value: new Kept(data, inSolution), indexed: !global };
}

export function keptOf({ extras }: Mesh): Kept[] {
  return extras.flatMap(({ value, stale }) => value instanceof Kept && !stale ? [value] : []);
}

/** The value of this format's extra of a name. */
export function extraValue<T>({ extras }: Mesh, name: string): T | undefined {
  return extras.find((extra) => extra.format === FORMAT && extra.name === name)?.value as T;
}
