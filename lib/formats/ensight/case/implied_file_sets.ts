/**
 * A line with a time set, no file set and no wildcard may name one step that serves all times, or
 * all the steps, as in the specification's fourth EnSight6 case. Only the file tells which.
 */

import type { Source } from "../../../io/source.ts";
import { firstOpening, hasOpening } from "../../_shared/records/step_offsets.ts";
import { isWanted } from "./missing_files.ts";
import type { Case, FileName, Variable } from "./model.ts";
import { timesOf } from "./step_files.ts";

export async function withImpliedFileSets(
  about: Case,
  index: Source,
  fields: readonly string[] | undefined,
): Promise<Case> {
  const settled = async <T extends FileName>(name: T): Promise<T> => {
    const steps = name.timeSet?.times.length ?? 0;
    const isOpen = steps > 1 && timesOf(name).length === 0;
    return isOpen && await hasSeveralSteps(await index.sibling(name.pattern))
      ? { ...name, fileSet: [{ steps }] }
      : name;
  };
  const { model, measured, materials } = about;
  const variables: Variable[] = [];
  for (const variable of about.variables) {
    variables.push(
      isWanted(variable, fields)
        ? { ...variable, files: await Promise.all(variable.files.map(settled)) }
        : variable,
    );
  }
  return {
    ...about,
    model: await settled(model),
    measured: measured && await settled(measured),
    variables,
    materials: materials && {
      ...materials,
      ids: await settled(materials.ids),
      mixedIds: materials.mixedIds && await settled(materials.mixedIds),
      mixedValues: materials.mixedValues && await settled(materials.mixedValues),
    },
  };
}

async function hasSeveralSteps(file: Source | undefined): Promise<boolean> {
  if (!file || file.isFolder) return false;
  const first = await firstOpening(file);
  return first !== undefined && hasOpening(file, first + 1);
}
