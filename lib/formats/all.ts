/** Every format, loaded. Importing this takes longer than converting a small mesh. */

import type { Format } from "../codec/format.ts";
import { loadAllFormats } from "./mod.ts";

export const FORMATS: readonly Format[] = await loadAllFormats();
