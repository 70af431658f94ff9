import type { Settings } from "../../codec/options.ts";
import { UsageError } from "../../io/errors.ts";

/** The version and encoding to write. */
export interface Dialect {
  readonly version: 1 | 2.2 | 4.1;
  readonly isBinary: boolean;
}

export function dialectOf(settings: Settings): Dialect {
  const version = Number(settings.version) as Dialect["version"];
  const isBinary = settings.encoding === "binary";
  if (version === 1 && isBinary) {
    throw new UsageError("MSH 1 has no binary encoding; choose version=2.2 or version=4.1");
  }
  return { version, isBinary };
}
