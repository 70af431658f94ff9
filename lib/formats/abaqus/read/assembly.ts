/** Puts the instances of a deck, and what stands outside them, end to end in one mesh. */

import type { ReadContext } from "../../../codec/format.ts";
import { InputError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import { quoted } from "../../../io/wording.ts";
import { movePoints } from "../../../mesh/geometry/affine.ts";
import { extendIds } from "../../../mesh/ids.ts";
import { sizeOf } from "../../../mesh/members.ts";
import { type CellBlock, createMesh, type Mesh, type Range } from "../../../mesh/model.ts";
import { asOneList } from "../../../mesh/util/concatenate.ts";
import { shifted } from "../../../ops/core/placed.ts";
import type { ElementType } from "../elements.ts";
import type { Definition, Instance } from "./definition.ts";
import { withoutQuotes } from "./keywords.ts";
import type { DeckParser } from "./parse.ts";
import { meshOf, type PartMesh } from "./part_mesh.ts";

/** An instance, or the model's own nodes and elements, at its place in the mesh. */
export interface Body {
  /** Empty for the model. */
  readonly name: string;
  /** Whose sets and surfaces it has. */
  readonly definitions: readonly Definition[];
  readonly mesh: PartMesh;
  readonly node: Range;
  readonly cell: Range;
}

export interface Assembly {
  readonly mesh: Mesh;
  readonly types: ReadonlyMap<CellBlock, ElementType>;
  readonly model: Body;
  /** By the keys of their names. */
  readonly instances: ReadonlyMap<string, Body>;
  /** Counts bytes that the deck does not list, and refuses them past the limit of compression. */
  readonly grow: (bytes: number) => void;
}

function growthLimit(deck: string, listedBytes: number): Assembly["grow"] {
  let left = Math.max(LIMITS.smallFileBytes, LIMITS.expansion * listedBytes);
  return (bytes) => {
    if ((left -= bytes) >= 0) return;
    const reason = "its instances, ranges and sets of sets grow past the limit of " +
      `${LIMITS.expansion} times its size`;
    throw new InputError(deck, undefined, reason);
  };
}

/** A deck that has parts and no instance is a mesher's export, and each part stands for itself. */
function instancesOf({ parts, instances, passed }: DeckParser): ReadonlyMap<string, Instance> {
  if (instances.size === 0) return new Map(Array.from(parts, ([key, own]) => [key, { own }]));
  const used = new Set(Array.from(instances.values(), ({ part }) => part));
  for (const part of parts.values()) {
    if (part.hasMesh && !used.has(part)) passed.add("*PART with no instance");
  }
  return instances;
}

export async function assemble(
  parser: DeckParser,
  deck: string,
  context: ReadContext,
): Promise<Assembly> {
  const grow = growthLimit(deck, parser.deck.bytes);
  const meshes = new Map<Definition, PartMesh>();
  const placed = new Map<string, Body & Instance>();
  let [nodes, cells] = [0, 0];
  const all: [string, Instance][] = [...instancesOf(parser), ["", { own: parser.model }]];
  for (const [key, instance] of all) {
    const { part, own } = instance;
    if (own.keyword && part?.hasMesh && own.hasMesh) {
      throw await own.keyword.error(`this instance has a mesh, and so has ${quoted(part.name)}`);
    }
    const holder = part?.hasMesh ? part : own;
    const mesh = meshes.get(holder) ?? await meshOf(holder, deck, context);
    meshes.set(holder, mesh);
    grow(holder.runs.reduce((sum, run) => sum + 256 + 4 * run.nodes.length, 24 * mesh.node.count));
    placed.set(key, {
      ...instance,
      name: withoutQuotes(own.name),
      definitions: part ? [part, own] : [own],
      mesh,
      node: { start: nodes, end: nodes += mesh.node.count },
      cell: { start: cells, end: cells += mesh.cell.count },
    });
  }
  const model = placed.get("") as Body;
  const bodies = [...placed.values()].filter(({ node }) => sizeOf(node) > 0);
  placed.delete("");
  return { ...joined(bodies), model, instances: placed, grow };
}

/** Instances touch without sharing nodes, so each is a piece that is never joined to another. */
function joined(bodies: readonly (Body & Instance)[]): Pick<Assembly, "mesh" | "types"> {
  const isOne = bodies.length === 1;
  const xyz = bodies.map(({ mesh: { points }, placement }) =>
    placement ? movePoints(points.xyz, placement) : points.xyz
  );
  const ids = isOne ? bodies[0].mesh.points.ids : asOneList(
    bodies.map(({ mesh }) => mesh.points.ids ?? extendIds(undefined, mesh.node.count, 1)),
    Int32Array,
  );
  const types = new Map<CellBlock, ElementType>();
  for (const { mesh, node } of bodies) {
    for (const [{ type }, { block, start }] of mesh.runs) {
      const own = block.ids ?? (isOne ? undefined : extendIds(undefined, block.count, start + 1));
      types.set({ ...block, ids: own, nodes: shifted(block.nodes, node.start) }, type);
    }
  }
  const mesh = createMesh({
    nodes: { xyz: asOneList(xyz, Float64Array), ids },
    blocks: [...types.keys()],
    ...!isOne && { pieces: bodies.map(({ node }) => ({ ...node, separate: true })) },
  });
  return { mesh, types };
}
