// What a user is told about a file: on reading it, and on writing it again in its own format.
import { convert, read } from "../../mod.ts";
import { inFolder } from "./run.ts";

export function tryFile(name: string, text: string, beside: Record<string, string> = {}) {
  return inFolder(async (folder) => {
    for (const [other, content] of Object.entries(beside)) folder.put(other, content);
    const warnings: string[] = [];
    const { losses, notes } = await convert(folder.put(name, text), folder.path(`out-${name}`), {
      onWarning: (warning) => warnings.push(warning),
    });
    return {
      mesh: await read(new File([text], name), { onWarning() {} }),
      written: folder.text(`out-${name}`),
      losses: losses.map(({ code }) => code),
      notes: notes.map(({ code }) => code),
      warnings: warnings.join("\n"),
    };
  });
}
