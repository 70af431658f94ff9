/** Writes the files that are made from the source, and by converting: `deno task generate`. */

import { referencePage } from "../lib/pipeline/reference.ts";
import { pipelineSchema } from "../lib/pipeline/schema.ts";
import { loadSteps } from "../lib/pipeline/steps/mod.ts";
import { lazyModulesSource } from "./lazy_modules.ts";
import { survivalPage } from "./survival.ts";

async function formatted(text: string, suffix: string): Promise<string> {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["fmt", "--ext", suffix, "-"],
    cwd: new URL("../", import.meta.url),
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  await new Blob([text]).stream().pipeTo(child.stdin);
  const { success, stdout } = await child.output();
  if (!success) throw new Error(`Cannot format the generated .${suffix} file`);
  return new TextDecoder().decode(stdout);
}

/** Each file's text, by its path from this folder. */
export async function generatedFiles(): Promise<Record<string, string>> {
  return {
    "steps.md": await formatted(referencePage(await loadSteps()), "md"),
    "survival.md": await formatted(await survivalPage(), "md"),
    "pipeline.schema.json": await formatted(
      JSON.stringify(pipelineSchema(await loadSteps())),
      "json",
    ),
    "../lib/lazy_modules.ts": await formatted(lazyModulesSource(), "ts"),
  };
}

if (import.meta.main) {
  for (const [name, text] of Object.entries(await generatedFiles())) {
    await Deno.writeTextFile(new URL(name, import.meta.url), text);
  }
}
