/** The bases and zones of a file, and their sizes. */

import { LIMITS } from "../../../io/limits.ts";
import { quoted, withThousands } from "../../../io/wording.ts";
import type { Range } from "../../../mesh/model.ts";
import { NO_FAMILY } from "../layout.ts";
import type { TreeNode } from "../tree/node.ts";
import { readSteps, type Steps } from "./steps.ts";
import type { ReadContext } from "../../../codec/format.ts";

export interface Base {
  readonly node: TreeNode;
  readonly version: number;
  readonly cellDimension: number;
  /** Of the space. */
  readonly dimension: number;
  readonly families: ReadonlyMap<string, TreeNode>;
  readonly steps: Steps;
}

export interface Zone {
  readonly node: TreeNode;
  readonly base: Base;
  readonly isStructured: boolean;
  /** The nodes along each axis, or else all of them. */
  readonly size: readonly number[];
  /** Where its nodes are in the mesh. */
  readonly nodes: Range;
}

export async function readBases(root: TreeNode, context: ReadContext): Promise<Base[]> {
  const [version = 0] = root.find("CGNSLibraryVersion_t")?.numbers() ?? [];
  const bases: Base[] = [];
  for (const node of root.all("CGNSBase_t")) {
    // The oldest files have one dimension for both.
    const [cellDimension, dimension = cellDimension] = node.integers(node.count === 1 ? 1 : 2);
    if (cellDimension < 0 || cellDimension > 3 || dimension < 1 || dimension > 3) {
      throw node.error(`expected dimensions up to 3, found ${cellDimension} and ${dimension}`);
    }
    const families = new Map<string, TreeNode>();
    const addFamilies = (parent: TreeNode): void => {
      for (const family of parent.all("Family_t")) {
        families.set(family.name, family);
        addFamilies(family);
      }
    };
    addFamilies(node);
    const steps = await readSteps(node, context);
    bases.push({ node, version, cellDimension, dimension, families, steps });
  }
  return bases;
}

/** Gives the zones their nodes one after another. */
export function placeZones(chosen: readonly (readonly [Base, TreeNode])[]): Zone[] {
  let end = 0;
  return chosen.map(([base, node]) => {
    const type = node.find("ZoneType_t")?.text() ?? "Structured";
    if (type !== "Structured" && type !== "Unstructured") {
      throw node.error(`expected a Structured or Unstructured zone, found ${quoted(type)}`);
    }
    const isStructured = type === "Structured";
    const axes = isStructured ? Math.min(3, Math.max(1, Math.floor(node.count / 3))) : 1;
    const size = node.integers(3 * axes).slice(0, axes);
    if (size.some((count) => count < +isStructured)) {
      throw node.error(`expected numbers of nodes, found ${size.join(", ")}`);
    }
    const nodes = { start: end, end: end += size.reduce((a, b) => a * b) };
    if (end > LIMITS.count) {
      throw node.error(`the zones have over ${withThousands(LIMITS.count)} nodes, the limit`);
    }
    return { node, base, isStructured, size, nodes };
  });
}

/** The last part of the family's path, unless it stands for none. */
export function familyOf(node: TreeNode): string | undefined {
  const name = node.find("FamilyName_t")?.text().replace(/.*\//s, "");
  return name && name !== NO_FAMILY ? name : undefined;
}

/** The cells along each axis of a structured zone. */
export function cellSizeOf({ size }: Zone): number[] {
  return size.map((count) => Math.max(1, count - 1));
}
