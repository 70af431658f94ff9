/** Moves fields between nodes and cells. */

import { listed, quoted } from "../../io/wording.ts";
import { borrow } from "../../mesh/fields.ts";
import type { Field, Mesh } from "../../mesh/model.ts";
import { onEachFrame } from "../core/remap.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { type Domain, keepingLast, Timeline } from "./domain.ts";
import {
  definedRows,
  type FieldChoice,
  fieldIn,
  fieldsOf,
  isOnMesh,
  isStepwise,
  loadRows,
  placeOf,
  rowCount,
} from "./field_values.ts";
import { CellMeans, meanOfCellNodes, NodeMeans } from "./means.ts";

/** The options of `average`. */
export interface AverageOptions {
  readonly to: "node" | "cell";
  /** The default is all of them. */
  readonly fields?: FieldChoice;
  /** With `false`, a node gets a plain mean of its cells, which is not exact for a linear field. */
  readonly gradient?: boolean;
}

export function average(mesh: Mesh, options: AverageOptions, reporter: Reporter): Mesh {
  const { to, fields } = options;
  const chosen = fieldsOf(mesh, fields);
  return onEachFrame(mesh, (frame, isFirst) => {
    const own = fields === undefined ? frame.fields : chosen.map((field) => fieldIn(frame, field));
    const taken = new Set(frame.fields.filter(({ on }) => on === to).map(({ name }) => name));
    const [move, blocked] = [mover(frame, options), [] as string[]];
    const moved = frame.fields.map((field) => {
      if (field.on === to || !isOnMesh(field) || !own.includes(field)) return field;
      if (taken.has(field.name)) return blocked.push(quoted(field.name)), field;
      taken.add(field.name);
      return move(field);
    });
    if (blocked.length > 0) {
      const message = `left as it is, since the ${to}s have a field of that name: ${
        listed(blocked)
      }`;
      (isFirst ? reporter : SILENT).note("fields.skipped", blocked.length, message);
    }
    return { ...frame, fields: moved };
  });
}

function mover(mesh: Mesh, { to, gradient = true }: AverageOptions): (field: Field) => Field {
  const timeline = new Timeline(mesh);
  const cellMeans = keepingLast((domain: Domain) => new CellMeans(domain));
  const nodeMeans = keepingLast((domain: Domain) => new NodeMeans(domain));
  return (field) => {
    const { components, times } = field, from = placeOf(field);
    const load: Field["load"] = async (step, scratch) => {
      const domain = await timeline.at(times[step]);
      const rows = await loadRows(domain, field, times[step], scratch && (scratch.source ??= {}));
      const data = borrow(rowCount(domain, to) * components, scratch);
      if (from === to) data.set(rows);
      else if (to === "cell") cellMeans(domain).read(from, rows, components, data);
      else if (from === "cell-node") meanOfCellNodes(domain, rows, components, data);
      else nodeMeans(domain).read(rows, components, gradient && !isStepwise(field), data);
      return definedRows(data, components);
    };
    return { ...field, on: to, integer: from === to ? field.integer : undefined, load };
  };
}
