/** Fits periodic links, and what only one format understands. */

import { counted, listed } from "../../io/wording.ts";
import type { Extra } from "../../mesh/model.ts";
import type { LossCode } from "../../ops/core/reporter.ts";
import type { FitContext, FitStep } from "../holds.ts";

export const fitLinks: FitStep = (mesh, { holds, title, report }) => {
  if (holds.links || mesh.links.length === 0) return mesh;
  const pairs = mesh.links.reduce((total, link) => total + link.nodes.length, 0);
  report.lose(
    "links.dropped",
    pairs,
    `${title} has no place for ${counted(pairs, "periodic pair")} of nodes`,
  );
  return { ...mesh, links: [] };
};

export const fitExtras: FitStep = (mesh, { format, title, report }) => {
  const isKept = (extra: Extra) => extra.format === format && !extra.stale;
  const all = [mesh, ...mesh.groups, ...mesh.fields].flatMap(({ extras }) => extras ?? []);
  if (all.every(isKept)) return mesh;
  for (const { loss, name } of all) if (loss) report.lose(loss as LossCode, 1, name);
  const gone = all.filter((extra) => !isKept(extra) && !extra.loss);
  const names = (
    test: (extra: Extra) => boolean,
  ) => [...new Set(gone.filter(test).map(({ name }) => name))];
  const stale = names((extra) => !extra.incidental && extra.format === format);
  const unread = names((extra) => !extra.incidental && extra.format === undefined);
  const foreign = names((extra) =>
    !extra.incidental && extra.format !== undefined && extra.format !== format
  );
  if (stale.length > 0) {
    report.lose(
      "extras.stale",
      stale.length,
      `nodes or cells moved or changed, so what may depend on them was left out: ${listed(stale)}`,
    );
  }
  if (unread.length > 0) {
    report.lose(
      "extras.unread",
      unread.length,
      `the input has what meshpipe does not read: ${listed(unread)}`,
    );
  }
  if (foreign.length > 0) {
    report.lose("extras.dropped", foreign.length, `${title} has no place for ${listed(foreign)}`);
  }
  noteDerived(gone, report);
  return {
    ...mesh,
    extras: mesh.extras.filter(isKept),
    groups: mesh.groups.map((group) =>
      group.extras ? { ...group, extras: group.extras.filter(isKept) } : group
    ),
    fields: mesh.fields.map((field) =>
      field.extras ? { ...field, extras: field.extras.filter(isKept) } : field
    ),
  };
};

export function noteDerived(leftOut: readonly Extra[], report: FitContext["report"]): void {
  const names = [...new Set(leftOut.filter(({ derived }) => derived).map(({ name }) => name))];
  if (names.length === 0) return;
  const message = `left out what can be rebuilt from the cells: ${listed(names)}`;
  report.note("extras.derived", names.length, message);
}
