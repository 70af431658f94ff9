/** The periodic matchfile and the boundary file, where a case file names them. */

import type { ReadContext } from "../../../codec/format.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { BOUNDARY_FILE } from "../../_shared/boundary/mod.ts";
import { matchfileOf } from "../../_shared/matchfile/links.ts";
import { MATCHFILE } from "../../_shared/matchfile/mod.ts";
import { matchfileText } from "../../_shared/matchfile/syntax.ts";
import type { Case, FileName } from "./model.ts";
import type { CaseOutput } from "./output.ts";
import type { StepFiles } from "./step_files.ts";

export async function withNamedCompanions(
  mesh: Mesh,
  { match, boundary }: Case,
  files: StepFiles,
  context: ReadContext,
): Promise<Mesh> {
  for (const [name, companion] of [[match, MATCHFILE], [boundary, BOUNDARY_FILE]] as const) {
    if (!name) continue;
    // Both count the blocks of the whole model.
    mesh = context.settings.parts === undefined
      ? await companion.apply(mesh, await files.source(name, 0), context)
      : {
        ...mesh,
        extras: [...mesh.extras, { name: `the ${companion.title}, which needs all parts` }],
      };
  }
  return mesh;
}

export async function writeMatchfile(
  mesh: Mesh,
  output: CaseOutput,
): Promise<FileName | undefined> {
  const matchfile = matchfileOf(mesh);
  return matchfile &&
    await output.text({ suffix: "match", line: "match: " }, matchfileText(matchfile));
}
