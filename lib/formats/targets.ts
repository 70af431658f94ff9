import type { Format } from "../codec/format.ts";
import { FORMATS } from "./all.ts";
import { meshTable } from "./table/mod.ts";

/** All that a mesh can be written as. */
export const TARGETS: readonly Format[] = [...FORMATS, meshTable];
