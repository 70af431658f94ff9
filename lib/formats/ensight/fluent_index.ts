/** The FLUENT Universal results file: an index of times and of the `.uni` file of each. */

import type { DataFormat, DataOf } from "../../codec/data_format.ts";
import type { Head } from "../../codec/format.ts";
import { hasOnlyNumbers } from "../../codec/kit/text_numbers.ts";
import { InputError } from "../../io/errors.ts";
import { suffixOf } from "../../io/file_names.ts";
import type { Source } from "../../io/source.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { fileNumber, readSteps, stepLines, type Steps } from "../_shared/results/steps.ts";
import { expandWildcards } from "../_shared/wildcards.ts";

export interface FluentIndex {
  readonly steps: Steps;
  /** The name of the Universal files, with wildcards. */
  readonly file: string;
}

export type FluentData = DataOf<"fluent-index", FluentIndex>;

const UNSPECIFIED = "the layout of FLUENT Universal (.uni) files is not specified, so meshpipe " +
  "reads only their index; export the case from Fluent as EnSight Gold instead";

function isUniversalFile({ fileName }: Source): boolean {
  return suffixOf(fileName, [".uni"]) !== undefined;
}

/** A count alone on its line, then numbers, and a name last. */
function sniff({ bytes, text, source }: Head): boolean {
  if (isUniversalFile(source)) return true;
  const [count = "", ...lines] = text.replace(/(?:^|\s)#.*/g, "").trim().split(/\s*[\r\n]\s*/);
  if (!/^\d+$/.test(count)) return false;
  const isIndexName = suffixOf(source.fileName, [".res"]) !== undefined;
  if (isIndexName && lines[0]?.includes(".")) return true;
  const name = lines.pop() ?? "";
  return bytes.length === source.size && hasOnlyNumbers(`${lines.join(" ")} 0`) &&
    lines.length > 0 && /^\S+$/.test(name) && (isIndexName || /\.uni|\*\D*$/i.test(name)) &&
    !hasOnlyNumbers(name);
}

async function read(source: Source): Promise<FluentIndex> {
  if (isUniversalFile(source)) throw new InputError(source.name, undefined, UNSPECIFIED);
  const scanner = await Scanner.open(source, { comment: "#", listDirected: true });
  const steps = await readSteps(scanner);
  if (!steps.times) throw await scanner.error("expected a count of time steps above 0", 0);
  const file = await scanner.nextLine();
  if (file === undefined) throw await scanner.unexpected("the name of the Universal files");
  if (await scanner.atEnd()) return { steps, file };
  throw await scanner.unexpected("the end of the file after the name of the Universal files");
}

export const fluentIndex: DataFormat<FluentData> = {
  name: "fluent-universal",
  title: "FLUENT Universal results file",
  summary: "The times and names of .uni files; those are not specified, and are not read",
  extensions: [".res"],
  kind: "fluent-index",
  sniff,
  read,
  text: ({ steps, file }) => [...stepLines(steps), file, ""].join("\n"),
  describe: ({ steps, file }) => ({
    times: steps.times ?? [],
    files: Array.from(
      { length: steps.count },
      (_, step) => expandWildcards(file, fileNumber(steps, step)),
    ),
    note: UNSPECIFIED,
  }),
};
