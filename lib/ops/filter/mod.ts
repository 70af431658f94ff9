import type { Mesh } from "../../mesh/model.ts";
import { connect } from "../connect/mod.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { type FilterOptions, filterWith } from "./keep.ts";

export type { FilterOptions };

/** Keeps or drops parts and fields. */
export function filter(mesh: Mesh, options: FilterOptions, reporter: Reporter = SILENT): Mesh {
  return filterWith(connect, mesh, options, reporter);
}
