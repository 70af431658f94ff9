/** The blocks and sets that a fitted mesh becomes. */

import { isTableOnly } from "../../codec/name_table.ts";
import type { Holds } from "../../codec/holds.ts";
import { partRules } from "../../codec/fit/groups.ts";
import { blockFinder } from "../../mesh/blocks.ts";
import { sizeOf, unionOf } from "../../mesh/members.ts";
import type { CellType, Group, Members, Mesh } from "../../mesh/model.ts";
import { usualSpelling } from "./elements.ts";
import { headerOf, idOf, kindOf, roleOf, type SetKind } from "./extras.ts";
import { type Share, sharesOf } from "./roles.ts";

/** A block or a set. */
export interface Holder {
  readonly kind: SetKind;
  readonly id: number;
  readonly name?: string;
  readonly size: number;
  /** Its nodes or cells, in the order in which they are written. A shell may be there twice. */
  readonly runs: readonly Members[];
}

export interface PlannedBlock extends Holder {
  readonly part: Group;
  /** The same for all blocks of a part that has several; or else 0. */
  readonly partId: number;
  /** Absent if it is empty. */
  readonly type?: CellType;
  readonly spelling: string;
  readonly shares: readonly Share[];
}

/** The parts that the file has, without the empty ones that only the name table can place. */
export function partsInFile(mesh: Mesh, holds: Holds): Map<SetKind, Group[]> {
  const rulesOf = partRules(mesh, holds);
  return Map.groupBy(mesh.groups.filter((part) => !isTableOnly(part, rulesOf(part)!)), kindOf);
}

/** A block has one type, so a part of several becomes several, of which the first has its id. */
export function planBlocks(mesh: Mesh, parts: readonly Group[]): PlannedBlock[] {
  const blockOf = blockFinder(mesh);
  const used = new Set(parts.map(idOf));
  let free = 1;
  const freeId = (): number => {
    while (used.has(free)) free++;
    return free++;
  };
  // Solvers take the mesh's dimension from the first block.
  const ordered = headerOf(mesh) ? parts : parts.toSorted((a, b) => b.dimension - a.dimension);
  return ordered.flatMap((part, position): PlannedBlock[] => {
    const [id, { name }] = [idOf(part)!, part];
    const common = { kind: "block", part, id, name, partId: 0 } as const;
    const types = Map.groupBy(sharesOf(part.members, blockOf), ({ block }) => block.type);
    if (types.size === 0) return [{ ...common, spelling: "", size: 0, runs: [], shares: [] }];
    return Array.from(types, ([type, shares], i) => {
      const spelling = spellingOf(part, type, mesh.dimension);
      const runs = shares.map(({ cells }) => cells);
      const size = runs.reduce((total, run) => total + sizeOf(run), 0);
      const block = { ...common, type, spelling, size, runs, shares };
      if (types.size === 1) return block;
      return {
        ...block,
        partId: position + 1,
        id: i === 0 ? id : freeId(),
        name: name && `${name}_${type}`,
      };
    });
  });
}

/** The file's own spelling, unless it counts nodes that the cells no longer have. */
function spellingOf(part: Group, type: CellType, dimension: number): string {
  const own = roleOf(part)?.spellings?.[type];
  const [stated, actual] = [own, type].map((word) => /\d+$/.exec(word ?? "")?.[0]);
  const isShellOfPlane = /^SHELL3?$/i.test(own ?? "") && /^(?:line|triangle)3$/.test(type) &&
    (type === "line3") === (dimension === 3);
  return own && (stated ?? actual) === actual && !isShellOfPlane
    ? own
    : usualSpelling(type, dimension);
}

/** Parts of several dimensions with one id are one set. */
export function planSets(kind: SetKind, parts: readonly Group[]): (Holder & { parts: Group[] })[] {
  return Array.from(Map.groupBy(parts, (part) => idOf(part)!), ([id, parts]) => {
    const members = unionOf(parts.map(({ members }) => members));
    return { kind, id, name: parts[0].name, size: sizeOf(members), runs: [members], parts };
  });
}
