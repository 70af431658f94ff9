/** Finds a gap in a series at once, since a target of one step would never reach it. */

import { matchesPattern } from "../../../mesh/groups.ts";
import type { Case, FileName, Variable } from "./model.ts";
import { pathAt, type StepFiles, timesOf } from "./step_files.ts";

/** `fields` are the names or patterns of the only variables that are wanted. */
export async function refuseMissingSteps(
  files: StepFiles,
  about: Case,
  fields: readonly string[] | undefined,
): Promise<void> {
  // To ask a server for a file is to download it.
  if (/^https?:\/\//i.test(files.index.name)) return;

  // Listing a folder avoids opening each file, which would unpack one that is gzipped.
  const listings = new Map<string, ReadonlySet<string>>();
  const isListed = async (path: string): Promise<boolean> => {
    const cut = path.lastIndexOf("/") + 1;
    const [folder, file] = [path.slice(0, cut) || ".", path.slice(cut)];
    const names = listings.get(folder) ?? new Set((await files.index.sibling(folder))?.list?.());
    listings.set(folder, names);
    return names.has(file) || names.has(`${file}.gz`);
  };
  for (const name of wantedSeries(about, fields)) {
    for (const step of timesOf(name).keys()) {
      if (!await isListed(pathAt(name, step))) await files.source(name, step);
    }
  }
}

function wantedSeries(
  { model, measured, variables }: Case,
  fields: readonly string[] | undefined,
): FileName[] {
  const wanted = variables.filter((variable) =>
    (variable.on !== "particle" || measured) && isWanted(variable, fields)
  );
  return [model, ...measured ? [measured] : [], ...wanted.flatMap(({ files }) => files)];
}

export function isWanted({ name }: Variable, fields: readonly string[] | undefined): boolean {
  return fields?.some((choice) => choice === name || matchesPattern(name, choice)) ?? true;
}
