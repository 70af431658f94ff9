import { leaveOutUnusedNodes } from "../../codec/fit/leave_out.ts";
import { takeSurface } from "../../codec/fit/surface.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds, PartRules } from "../../codec/holds.ts";
import { oneLine } from "../../codec/names.ts";
import { FLOAT32 } from "../../codec/rounding.ts";
import { counted } from "../../io/wording.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { firstCoincident } from "../../mesh/util/hash.ts";
import { joining } from "../../ops/core/index_map.ts";
import { remap } from "../../ops/core/remap.ts";
import { GREATEST_TAG } from "./layout.ts";

const SOLIDS: PartRules = { names: { clean: oneLine, required: true, unique: true } };
const ATTRIBUTES: PartRules = { tags: { greatest: GREATEST_TAG } };

const joinCoincidentNodes: FitStep = (mesh, { report }) => {
  const nodes = joining(firstCoincident(mesh.nodes.xyz));
  const count = nodeCount(mesh) - nodes.from.length;
  if (count === 0) return mesh;
  const message = "STL knows a node only by its place, " +
    `so ${counted(count, "node")} became one with another`;
  report.lose("nodes.joined", count, message);
  return remap(mesh, { nodes }, report);
};

export function stlHolds({ settings }: Target): Holds {
  const isBinary = settings.encoding === "binary";
  return {
    cells: ["triangle3"],
    sound: {},
    beforeCellTypes: [takeSurface],
    beforeGroups: [leaveOutUnusedNodes],
    parts: (dimension) => dimension !== 2 ? undefined : isBinary ? ATTRIBUTES : SOLIDS,
    rounding: isBinary ? { ...FLOAT32, advice: "--set encoding=ascii keeps them" } : undefined,
    last: [joinCoincidentNodes],
  };
}
