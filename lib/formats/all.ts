/** Every format, loaded. Importing this takes longer than converting a small mesh. */

import { loadAllSteps } from "../codec/fit/on_demand.ts";
import type { Format } from "../codec/format.ts";
import { loadAllFormats } from "./mod.ts";

export const FORMATS: readonly Format[] = await loadAllFormats();

// Planning a write among them, and `fit` in a script, are synchronous.
await loadAllSteps();
