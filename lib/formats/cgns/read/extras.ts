/** What a file has beside its mesh: kept for the next CGNS file, or else reported. */

import { printable } from "../../../io/wording.ts";
import type { Extra } from "../../../mesh/model.ts";
import { FORMAT, type KeptNode } from "../layout.ts";
import type { TreeNode } from "../tree/node.ts";
import { markAllUsed } from "./joins.ts";

/** These say nothing about the mesh, or only what follows from it. */
const INCIDENTAL = new RegExp(
  "^(?:Descriptor|DataClass|Ordinal|SimulationType|FamilyBC|GridLocation)_t$|" +
    "^(?:InwardNormal(?:Index|List)|(?:Vertex|Cell)Size)$",
);

/** Those of a base that refer to no zone. Most have units or a place, which a transform outdates. */
const KEPT: Readonly<Record<string, Partial<Extra>>> = {
  Descriptor_t: { incidental: true },
  DataClass_t: { incidental: true },
  DimensionalUnits_t: { immovable: true },
  ReferenceState_t: { immovable: true },
  FlowEquationSet_t: {},
  ConvergenceHistory_t: {},
  Gravity_t: { immovable: true },
  Axisymmetry_t: { immovable: true },
  RotatingCoordinates_t: { immovable: true },
  IntegralData_t: { immovable: true },
  UserDefinedData_t: { immovable: true, indexed: true },
};

const MOST_KEPT_VALUES = 1 << 18;

export async function keepBaseNodes(base: TreeNode): Promise<Extra[]> {
  const extras: Extra[] = [];
  let room = MOST_KEPT_VALUES;
  for (const node of base.children.filter(({ label }) => Object.hasOwn(KEPT, label))) {
    const size = valueCount(node);
    if (size > room) continue;
    room -= size;
    markAllUsed(node);
    const saysNothing = node.label === "DimensionalUnits_t" && node.isText &&
      /^(?:\s|Null|UserDefined)*$/.test((await node.load()).text());
    extras.push({
      format: FORMAT,
      name: nounOf(node),
      value: await keptCopy(node),
      ...saysNothing ? { incidental: true } : KEPT[node.label],
    });
  }
  return extras;
}

function valueCount({ count, children, stored }: TreeNode): number {
  const type = stored.array?.type;
  // The writer has no 64-bit integers.
  if (type && type.kind !== "real" && type.bytes !== 1 && type.bytes !== 4) return Infinity;
  return children.reduce((total, child) => total + valueCount(child), count + 1);
}

async function keptCopy(node: TreeNode): Promise<KeptNode> {
  const { name, label, sizes, stored: { array } } = await node.load();
  const children: KeptNode[] = [];
  for (const child of node.children) children.push(await keptCopy(child));
  if (!array) return { name, label, children };
  const { kind, bytes } = array.type;
  const type = node.isText ? "C1" : kind !== "real" ? "I4" : bytes === 4 ? "R4" : "R8";
  const values = node.numbers();
  const data = { type, sizes: kind === "text" ? [values.length] : sizes, values } as const;
  return { name, label, data, children };
}

function nounOf({ label, name, parent }: TreeNode): string {
  const kind = ({ label }: { label: string }) => printable(label.replace(/_t$/, ""));
  const isGeneric = /^(?:DataArray|IndexArray|IndexRange|UserDefinedData)_t$/.test(label);
  const own = isGeneric ? printable(name) : kind({ label });
  return parent?.parent && parent.label !== "CGNSBase_t" ? `${own} in ${kind(parent)}` : own;
}

/** An extra for each kind of node under these that the reader did not use. */
export function unusedUnder(parents: readonly TreeNode[], descends = true): Extra[] {
  const nouns = new Set<string>();
  const visit = ({ children }: TreeNode): void => {
    for (const node of children) {
      if (node.isUsed) {
        if (descends || node.label !== "Zone_t") visit(node);
      } else if (!INCIDENTAL.test(node.label) && !INCIDENTAL.test(node.name)) {
        nouns.add(nounOf(node));
      }
    }
  };
  parents.forEach(visit);
  return Array.from(nouns, (name) => ({ name }));
}
