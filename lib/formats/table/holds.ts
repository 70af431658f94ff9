import { describeCellCounts } from "../../codec/fit/cells.ts";
import { fieldLabels } from "../../codec/fit/fields.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds } from "../../codec/holds.ts";
import { counted } from "../../io/wording.ts";
import { cellCount } from "../../mesh/blocks.ts";
import { FIXED_CELL_TYPES } from "../../mesh/cell_types.ts";

function reportWhatRowsLack(on: "node" | "cell"): FitStep {
  const other = on === "node" ? "cell" : "node";
  return (mesh, { report }) => {
    if (cellCount(mesh) > 0) {
      const kept = on === "node" ? "nodes" : "centres";
      const message = `a table has only the ${kept} of ${describeCellCounts(mesh.blocks)}`;
      report.lose("cells.dropped", cellCount(mesh), message);
    }
    const gone = mesh.fields.filter((field) => field.on === other);
    if (gone.length === 0) return mesh;
    const message = `a row for each ${on} has no place for ${counted(gone.length, "field")} on ` +
      `${other}s, so use --set on=${other}, or the step average: ${fieldLabels(gone)}`;
    report.lose("fields.dropped", gone.length, message);
    return { ...mesh, fields: mesh.fields.filter((field) => field.on !== other) };
  };
}

export function tableHolds({ settings }: Target): Holds {
  const on = settings.on === "cell" ? "cell" : "node";
  return {
    cells: [...FIXED_CELL_TYPES, "polygon", "polyhedron"],
    cellsOptional: on === "node",
    flat: true,
    fields: { on: [on], kinds: ["scalar", "vector", "symmetric", "tensor", "plain"] },
    beforeGroups: [reportWhatRowsLack(on)],
  };
}
