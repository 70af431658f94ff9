/** What only MSH understands, as the reader keeps it for the writer. */

import type { Extra, Group, Mesh } from "../../mesh/model.ts";
import type { Tagged } from "./hints.ts";

export const FORMAT = "gmsh";

/** A section of text that is written back as it was. */
export interface KeptSection {
  readonly section: string;
  readonly bytes: Uint8Array;
  /** Of an interpolation scheme: its name, and the fields that refer to it. */
  readonly scheme?: { readonly name: string; readonly fields: readonly string[] };
}

/** The topology of the entities of a version 4 file. Gmsh can work it out from the cells. */
export interface Topology {
  /** Each with the signed tags of the entities that bound it. */
  readonly entities: readonly (Tagged & { readonly bounds: readonly number[] })[];
  /** The entity that each run of nodes lies on. */
  readonly nodeBlocks: readonly (Tagged & { readonly count: number })[];
}

const TOPOLOGY = "the CAD model's topology (Gmsh's bounding entities)";

/** A section of an unknown kind may refer to anything. `isNeeded` is for interpolation schemes. */
export function sectionExtra(value: KeptSection, isNeeded = true): Extra {
  const extra = { format: FORMAT, name: `$${value.section}`, value };
  if (/^comments?$/i.test(value.section) || !isNeeded) return { ...extra, incidental: true };
  return value.scheme ? extra : { ...extra, indexed: true, immovable: true };
}

export function isSection({ format, name }: Extra): boolean {
  return format === FORMAT && name.startsWith("$");
}

export function keptSections(mesh: Mesh): KeptSection[] {
  return mesh.extras.filter(isSection).map(({ value }) => value as KeptSection);
}

const NAME_WORDS = "the words after a physical name";

/** libMesh and MOOSE mark a block of a lower dimension so. */
export function nameWordsExtra(words: string): Extra {
  return { format: FORMAT, name: NAME_WORDS, value: words };
}

export function isNameWords({ format, name }: Extra): boolean {
  return format === FORMAT && name === NAME_WORDS;
}

export function wordsAfterName({ extras = [] }: Group): string {
  return extras.filter(isNameWords).map(({ value }) => ` ${value}`).join("");
}

export function topologyExtra(value: Topology): Extra {
  return { format: FORMAT, name: TOPOLOGY, value, indexed: true, incidental: true, derived: true };
}

export function keptTopology({ extras, nodes }: Mesh): Topology | undefined {
  const topology = extras.find(({ name }) => name === TOPOLOGY)?.value as Topology | undefined;
  const covered = topology?.nodeBlocks.reduce((total, { count }) => total + count, 0);
  return covered === nodes.xyz.length / 3 ? topology : undefined;
}
