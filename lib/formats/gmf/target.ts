/** What the name of the output and the writer's options select. */

import type { Target } from "../../codec/format.ts";
import { withoutGzip } from "../../io/file_names.ts";
import type { Mesh } from "../../mesh/model.ts";
import { isBinaryName } from "./encoding.ts";
import { keptOf } from "./extras.ts";
import type { FileForm } from "./write_sections.ts";

export function isBinary({ settings, fileName }: Target): boolean {
  return settings.encoding ? settings.encoding === "binary" : isBinaryName(fileName);
}

/** Where fields go. An output that has a solution's name leaves no name for a file beside it. */
export function solutionPlace(
  { settings, fileName, companions }: Target,
): "inside" | "beside" | undefined {
  if (settings.solution === "inside" || /\.solb?$/i.test(withoutGzip(fileName))) return "inside";
  return companions ? "beside" : undefined;
}

/** Bytes of unknown meaning bring their own version and byte order, where none was chosen. */
export function formOf(mesh: Mesh, target: Target): FileForm {
  const { version, endian } = target.settings;
  const binary = isBinary(target);
  const [needed] = keptOf(mesh).flatMap(({ data }) =>
    binary && "form" in data && typeof data.form === "object" ? [data.form] : []
  );
  return {
    binary,
    version: version ? Number(version) : needed?.intBytes === 8 ? 4 : 2,
    isVersionFixed: version !== undefined,
    littleEndian: endian ? endian === "little" : needed?.littleEndian ?? true,
    dimension: mesh.dimension,
  };
}
