import { takeSurface } from "../../codec/fit/surface.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds } from "../../codec/holds.ts";
import { counted, listed } from "../../io/wording.ts";
import { cellCount, cellNodes } from "../../mesh/blocks.ts";
import { CellCollector } from "../../mesh/cell_collector.ts";
import { groupLabel } from "../../mesh/groups.ts";
import { listMembers, sizeOf } from "../../mesh/members.ts";
import type { CellBlock, Group } from "../../mesh/model.ts";
import { replaceCells } from "../../ops/core/remap.ts";
import { onCommonTimes } from "../_shared/results/fit.ts";
import { VARIABLE_NAMES } from "../_shared/results/results_file.ts";
import { SMALL_POLYGONS } from "./read.ts";

export function byuHolds({ companions }: Target): Holds {
  const geometry: Holds = {
    cells: ["triangle3", "quad4", "polygon"],
    beforeCellTypes: [takeSurface],
    beforeGroups: [retypeSmallPolygons],
    parts: (dimension) => dimension === 2 ? { cover: true, tags: {} } : undefined,
    last: [numberPartsInOrder, onCommonTimes],
  };
  return !companions ? geometry : {
    ...geometry,
    fields: { on: ["node"], kinds: ["scalar", "vector"], names: VARIABLE_NAMES },
    times: "many",
    motion: true,
    frames: true,
  };
}

function countSmall(block: CellBlock): number {
  if (block.type !== "polygon") return 0;
  const { offsets } = block;
  return offsets.filter((start, i) => offsets[i + 1] - start < SMALL_POLYGONS.length).length;
}

/** The file tells a cell's type by its number of nodes alone. */
const retypeSmallPolygons: FitStep = (mesh, { title, report }) => {
  const count = mesh.blocks.reduce((total, block) => total + countSmall(block), 0);
  if (count === 0) return mesh;
  const cells = new CellCollector(cellCount(mesh));
  for (const block of mesh.blocks) {
    for (let i = 0; i < block.count; i++) {
      const nodes = cellNodes(block, i);
      cells.add(SMALL_POLYGONS[nodes.length] ?? "polygon", nodes);
    }
  }
  const message = `in ${title}, ${counted(count, "polygon")} of three or four nodes became ` +
    "triangles and quads";
  report.lose("cells.retyped", count, message);
  const { blocks, fileIndex } = cells.finish();
  return replaceCells(mesh, blocks, {
    from: fileIndex ?? listMembers({ start: 0, end: cells.count }),
  });
};

/**
 * A part's number is its place in the file. Empty parts, which only the name table has, come last.
 */
const numberPartsInOrder: FitStep = (mesh, { title, report }) => {
  const isEmpty = ({ members }: Group) => sizeOf(members) === 0;
  const sorted = mesh.groups.toSorted((a, b) =>
    +isEmpty(a) - +isEmpty(b) || (a.tag ?? 0) - (b.tag ?? 0)
  );
  const changes = sorted.flatMap((part, i) =>
    part.tag === i + 1 ? [] : [`${groupLabel(part)} = ${i + 1}`]
  );
  if (changes.length > 0) {
    const message = `${title} numbers its parts in order: ${listed(changes, 1000)}`;
    report.note("groups.numbered", changes.length, message);
  }
  return { ...mesh, groups: sorted.map((part, i) => ({ ...part, tag: i + 1 })) };
};
