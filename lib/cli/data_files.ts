/** What `info` and `formats` print of the files that hold no mesh. */

import type { DataDescription, Fact } from "../codec/data_format.ts";
import { dataFormatOf, readDataFile } from "../convert/data_files.ts";
import { DATA_FORMATS } from "../formats/data.ts";
import { meshTable } from "../formats/table/mod.ts";
import type { Source } from "../io/source.ts";
import { listed } from "../io/wording.ts";
import { table, type Terminal } from "./terminal.ts";

/** Describes the file if it holds no mesh, and says whether it did. */
export async function showData(
  source: Source,
  { from, asJson }: { from?: string; asJson: boolean },
  terminal: Terminal,
): Promise<boolean> {
  if (!await dataFormatOf(source, from)) return false;
  const { data, format } = await readDataFile(source, from);
  const description = format.describe(data.content);
  if (asJson) terminal.json({ format: format.name, ...description });
  else terminal.lines([`${source.name}: ${format.title}`, ...descriptionLines(description)]);
  return true;
}

/** "xAxis" as "X axis". */
function heading(key: string): string {
  const words = key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words[0].toUpperCase() + words.slice(1);
}

function descriptionLines(description: DataDescription): string[] {
  const facts: string[][] = [];
  const tables: (string | string[])[] = [];
  for (const [key, value] of Object.entries(description)) {
    const items = [value].flat().filter((item) => item !== null);
    const rows = items.filter((item): item is Record<string, Fact> => typeof item === "object");
    if (items.length > 0) {
      facts.push([heading(key), rows.length > 0 ? String(rows.length) : listed(items.map(String))]);
    }
    if (rows.length === 0) continue;
    const cells = rows.map((row) => Object.values(row).map((fact) => String(fact ?? "-")));
    tables.push("", table([Object.keys(rows[0]).map(heading), ...cells]));
  }
  return [...table(facts), ...tables.flat()];
}

export function dataFormatsAsJson(): object[] {
  return DATA_FORMATS.map(({ name, title, summary, extensions, kind }) => ({
    name,
    title,
    summary,
    extensions,
    companions: [],
    holds: { cells: [], data: kind },
    readOptions: {},
    writeOptions: name === meshTable.name ? meshTable.writeOptions : {},
  }));
}
