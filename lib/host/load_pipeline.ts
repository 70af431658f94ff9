/** Loads a pipeline: JSON as text, and TypeScript as a module. */

import { InputError, MeshpipeError, UsageError } from "../io/errors.ts";
import { readText } from "../io/source.ts";
import { usersFault } from "../pipeline/apply_step.ts";
import { type Document, jsonDocument } from "../pipeline/plan.ts";
import { attempt, failure } from "./failures.ts";
import { realPath, statOrNothing } from "./links.ts";
import { identityOf, openInput } from "./open_input.ts";

/** Plain data, from which a worker can load the same pipeline. */
export type PipelineSource =
  & { readonly name: string; readonly identity?: string }
  & ({ readonly text: string } | { readonly module: string });

export async function findPipeline(path: string | URL): Promise<PipelineSource> {
  const name = String(path);
  const isUrl = /^(?:https?|file):\/\//i.test(name);
  if (!/\.m?[jt]s$/i.test(isUrl ? name.replace(/[?#].*/s, "") : name)) {
    const source = await openInput(path);
    if (source.isFolder) throw new UsageError(`${name} is a folder, and no pipeline`);
    const text = await readText(source).catch((error) =>
      Promise.reject(error instanceof InputError ? new UsageError(error.message) : error)
    );
    return { name: source.name, identity: source.identity, text };
  }
  if (isUrl) return { name, module: name };
  const info = attempt(`read ${name}`, () => statOrNothing(name));
  if (!info) throw new InputError(name, undefined, "there is no such file");
  // A compiled program finds a module on disk only by its absolute path.
  const absolute = realPath(name);
  return { name, identity: identityOf(absolute, info), module: fileUrlOf(absolute) };
}

/** The server of a UNC path is the URL's host. */
export function fileUrlOf(absolute: string, os: string = Deno.build.os): string {
  const path = os === "windows" ? absolute.replaceAll("\\", "/") : absolute;
  const start = path.startsWith("//") ? "file:" : path.startsWith("/") ? "file://" : "file:///";
  return start + encodeURI(path).replace(/[?#]/g, encodeURIComponent);
}

export async function loadPipeline(source: PipelineSource): Promise<Document> {
  const { name } = source;
  if ("text" in source) return jsonDocument(source.text, name);
  const { default: value } = await import(source.module).catch((error) =>
    Promise.reject(importFailure(name, source.module, error))
  );
  if (value !== undefined) return { name, value };
  throw new UsageError(`${name} has no default export; write export default { steps: [...] }`);
}

function importFailure(name: string, module: string, error: unknown): unknown {
  const message = error instanceof Error ? error.message : String(error);
  if (message.startsWith("Requires ")) return failure(`load ${name}`, error);
  // The file is there, so a program that does not find it is one that holds only its own modules.
  if (module.startsWith("file:") && /^Module not found/.test(message) && message.includes(module)) {
    if (!/\n\s+at /.test(message)) {
      return new MeshpipeError(
        `cannot load ${name}: this binary runs only JSON pipelines; run TypeScript with "deno run"`,
      );
    }
  }
  return new UsageError(`${name}: ${usersFault(error).message.replace(/\s*\n\s*/g, " ")}`);
}
