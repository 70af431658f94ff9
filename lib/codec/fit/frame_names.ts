/** A series has one name table, made from its first frame, and reading applies it to every frame. */

import { counted } from "../../io/wording.ts";
import { sizeOf } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import { SILENT } from "../../ops/core/reporter.ts";
import type { FitContext, Holds } from "../holds.ts";
import { type TableEntry, tableEntry, withEntries } from "../name_table.ts";
import { partRules } from "./groups.ts";
import { labels } from "./leave_out.ts";
import { leaveOutTableData } from "./part_names.ts";

export function tableEntries(mesh: Mesh, holds: Holds): TableEntry[] {
  const rulesOf = partRules(mesh, holds);
  return mesh.groups.flatMap((group) => {
    const rules = rulesOf(group);
    return (rules && tableEntry(group, rules)) ?? [];
  });
}

/** Gives a later frame the groups that it will be read with, and reports those that differ. */
export function fitToNameTable(frame: Mesh, first: Mesh, context: FitContext): Mesh {
  const { holds, report, title } = context;
  const entries = tableEntries(first, holds);
  if (JSON.stringify(entries) === JSON.stringify(tableEntries(frame, holds))) return frame;
  const quiet = { ...context, report: SILENT };
  const stored = leaveOutTableData([...frame.groups], partRules(frame, holds), quiet);
  const { mesh } = withEntries({ ...frame, groups: stored }, entries);
  const keyOf = ({ role, on, dimension, tag, name, code, members }: Group) =>
    JSON.stringify([role, on, dimension, tag, name, code, sizeOf(members)]);
  const kept = new Set(mesh.groups.map(keyOf));
  const changed = frame.groups.filter((group) => !kept.has(keyOf(group)));
  if (changed.length > 0) {
    const message = `${title} has one name table for all steps, and it has other names or codes ` +
      `for ${counted(changed.length, "group")} of a later step; write that step alone with ` +
      `--step: ${labels(changed)}`;
    report.lose("groups.names", changed.length, message);
  }
  return mesh;
}
