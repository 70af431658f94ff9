/** Makes a field of the arrays of one name in all zones and steps, which load when asked for. */

import { cellCount, nodeCount } from "../../../mesh/blocks.ts";
import { borrow } from "../../../mesh/fields.ts";
import { isRange, positionOf, sizeOf, unionOf } from "../../../mesh/members.ts";
import type { Field, FieldKind, Mesh, ScratchBuffer, Values } from "../../../mesh/model.ts";
import { addToList } from "../../../mesh/util/list_map.ts";
import { gatherComponents } from "../components.ts";
import { DESCRIPTORS } from "../layout.ts";
import type { TreeNode } from "../tree/node.ts";
import { membersOf } from "./parts.ts";
import type { Solution } from "./solutions.ts";

/** The components of a field in one solution. */
interface Share {
  readonly solution: Solution;
  readonly arrays: readonly TreeNode[];
}

class Draft {
  /** A field with no time has one entry, at NaN. */
  readonly byTime = new Map<number, Share[]>();
  readonly #covered = new Set<string>();

  constructor(readonly name: string, readonly kind: FieldKind) {}

  /** False if it has values there already. Several solutions may each cover a part of a zone. */
  add(share: Share, times: readonly number[]): boolean {
    const { zone, places, node } = share.solution;
    const isPartial = node.children.some(({ name }) => /^Point|RegionName$/.test(name));
    const where = `${zone.nodes.start} ${isPartial && membersKey(places)}`;
    const keys = times.map((time) => `${time} ${where}`);
    const isSteady = Number.isNaN(times[0]);
    if (this.byTime.size > 0 && this.byTime.has(NaN) !== isSteady) return false;
    if (keys.some((key) => this.#covered.has(key))) return false;
    for (const key of keys) this.#covered.add(key);
    for (const time of times) addToList(this.byTime, time, share);
    return true;
  }
}

function membersKey(places: Solution["places"]): string {
  return `${isRange(places) ? places.start : places[0]} ${sizeOf(places)}`;
}

/** With `time`, the fields have only that step. */
export function fieldsOf(mesh: Mesh, solutions: readonly Solution[], time?: number): Field[] {
  const drafts = new Map<string, Draft>();
  // A series has the first claim to a name.
  const ordered = solutions.toSorted((a, b) => +!a.times.length - +!b.times.length);
  for (const solution of ordered) {
    const times = solution.times.length === 0
      ? [NaN]
      : solution.times.filter((own) => own === (time ?? own));
    if (times.length === 0) continue;
    const named = solution.arrays.map((node) => ({
      node,
      name: node.name,
      kind: node.find("Descriptor_t", DESCRIPTORS.kind)?.text(),
    }));
    for (const { name, kind, arrays } of gatherComponents(named)) {
      const share = { solution, arrays: arrays.map(({ node }) => node) };
      // Where two solutions have one array for the same places, the later adds its own name.
      for (let own = name;; own += `_${solution.node.name}`) {
        const key = `${solution.on} ${kind} ${arrays.length} ${own}`;
        const draft = drafts.get(key) ?? new Draft(own, kind);
        drafts.set(key, draft);
        if (draft.add(share, times)) break;
      }
    }
  }
  return Array.from(drafts.values(), (draft) => fieldOf(draft, mesh));
}

function fieldOf({ name, kind, byTime }: Draft, mesh: Mesh): Field {
  const keys = [...byTime.keys()].sort((a, b) => a - b);
  const shares = [...byTime.values()].flat();
  const [{ solution: { on }, arrays: { length: components } }] = shares;
  const size = on === "node" ? nodeCount(mesh) : cellCount(mesh);
  const integer = shares.every(({ arrays }) =>
    arrays.every(({ stored }) => stored.array?.type.kind !== "real")
  );
  return {
    name,
    kind,
    components,
    on,
    times: byTime.has(NaN) ? [] : keys,
    ...integer && { integer },
    load: (step, scratch) => loadStep(byTime.get(keys[step]) ?? [], components, size, scratch),
  };
}

async function loadStep(
  shares: readonly Share[],
  components: number,
  size: number,
  scratch?: ScratchBuffer,
): Promise<Values> {
  const at = unionOf(shares.map(({ solution }) => membersOf(solution.places)));
  const data = borrow(sizeOf(at) * components, scratch);
  for (const { solution: { places, extent }, arrays } of shares) {
    if (isRange(places)) {
      const first = Math.max(0, positionOf(at, places.start)) * components;
      for (const [c, array] of arrays.entries()) {
        await extent.read(array, data, first + c, components);
      }
      continue;
    }
    const rows = places.map((place) => positionOf(at, place));
    const column = new Float64Array(rows.length);
    for (const [c, array] of arrays.entries()) {
      await extent.read(array, column, 0, 1);
      for (let i = 0; i < rows.length; i++) data[rows[i] * components + c] = column[i];
    }
  }
  return sizeOf(at) === size ? { data } : { data, at };
}
