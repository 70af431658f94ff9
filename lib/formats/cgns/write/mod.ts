import { writeHdf5 } from "../../../io/hdf5/write.ts";
import type { Sink } from "../../../io/sink.ts";
import { topDimension } from "../../../mesh/blocks.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { isStructured } from "../fit_zones.ts";
import { type KeptNode, keptNodes, NodeNames } from "../layout.ts";
import { ZoneArrays } from "./arrays.ts";
import { Families } from "./families.ts";
import { array, keptNode, type Node, node, numbers, rootNode, word } from "./nodes.ts";
import { needsOffsets } from "./sections.ts";

export async function writeCgns(mesh: Mesh, sink: Sink): Promise<void> {
  const names = new NodeNames();
  for (const name of new Set(mesh.groups.flatMap(({ name }) => name ?? []))) names.fresh(name);
  const [families, arrays] = [new Families(), new ZoneArrays(mesh)];
  const zones = isStructured(mesh)
    ? (await import("./structured.ts")).structuredZones(mesh, names, families, arrays)
    : [
      (await import("./unstructured.ts")).unstructuredZone(
        mesh,
        names.fresh("Zone"),
        families,
        arrays,
      ),
    ];
  const dimensions = numbers("I4", [Math.max(1, topDimension(mesh)), mesh.dimension]);
  const children = [...zones, ...families.nodes(), ...aboutBase(mesh, arrays.times, names)];
  const version = node(
    "CGNSLibraryVersion",
    "CGNSLibraryVersion_t",
    numbers("R4", [needsOffsets(mesh) ? 4 : 3.3]),
  );
  await writeHdf5(rootNode([version, node("Base", "CGNSBase_t", dimensions, children)]), sink);
}

function aboutBase({ extras }: Mesh, times: readonly number[], names: NodeNames): Node[] {
  // A merged mesh may have those of several files, and a base has most kinds only once.
  const keyOf = ({ label, name }: KeptNode) =>
    /^(?:Descriptor|IntegralData|UserDefinedData)_t$/.test(label) ? `${label} ${name}` : label;
  const kept = Array.from(Map.groupBy(keptNodes(extras), keyOf).values(), ([first]) => first);
  const nodes = kept.map((one) => keptNode({ ...one, name: names.fresh(one.name) }));
  const add = (own: string, value: string) => nodes.push(word(own, value, names.fresh(own)));
  if (!kept.some(({ label }) => label === "DataClass_t")) {
    add("DataClass", "NormalizedByUnknownDimensional");
  }
  if (times.length === 0) return nodes;
  add("SimulationType", "TimeAccurate");
  const lists = [array("TimeValues", numbers("R8", times))];
  const count = numbers("I4", [times.length]);
  return [...nodes, node(names.fresh("BaseIterativeData"), "BaseIterativeData_t", count, lists)];
}
