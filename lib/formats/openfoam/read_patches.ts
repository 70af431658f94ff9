/** Makes cells and groups of the patches and the face zones, and links of the cyclic patches. */

import type { ReadContext } from "../../codec/format.ts";
import { linkOfFaces } from "../../codec/kit/face_mesh/cyclic.ts";
import type { FaceList } from "../../codec/kit/face_mesh/face_list.ts";
import { listed, quoted, unquoted } from "../../io/wording.ts";
import { CellCollector, type CollectedCells } from "../../mesh/cell_collector.ts";
import { listMembers, lowerBound, toMembers } from "../../mesh/members.ts";
import type { Extra, Group, Link, Members, Mesh } from "../../mesh/model.ts";
import { cellParts } from "../../mesh/tags.ts";
import { CellFaces } from "../../mesh/topology/solids.ts";
import { addToList } from "../../mesh/util/list_map.ts";
import { codeOf, FACE_ZONES, FLIP_MARK, isCyclic } from "./layout.ts";
import { orderExtra } from "./pinned_order.ts";
import type { Survey } from "./read_cells.ts";
import type { Patch, Zone } from "./read_files.ts";
import { groupNames, namesPatch, originExtra, settingExtra } from "./settings.ts";

/** The cells that have some indices in the file, which are overwritten. */
export function membersOf(indices: Int32Array, { cellOf }: CollectedCells, first: number): Members {
  for (let i = 0; i < indices.length; i++) {
    indices[i] = first + (cellOf ? cellOf[indices[i]] : indices[i]);
  }
  return toMembers(indices);
}

export function aboutZone({ name, settings }: Zone): Partial<Group> {
  return { name, ...settings.length > 0 && { extras: settings.map((one) => settingExtra(one)) } };
}

export function textOf({ settings }: Patch, wanted: string): string | undefined {
  const text = settings.find(({ key }) => key === wanted)?.text;
  return text && unquoted(text);
}

/** A patch in the mesh that was read. The arrays go by the order of its faces in the file. */
export interface PlacedPatch extends Patch {
  /** The cell that each face became. */
  readonly cells: Int32Array;
  /** The solid behind each face, by its label in the file. */
  readonly owners: Int32Array;
  readonly faces: FaceList;
  /** The name of the other half of a cyclic. */
  readonly neighbour?: string;
}

/** Where the faces of the file went, for the fields that go by their order. */
export interface FacePlaces {
  readonly patches: readonly PlacedPatch[];
  /** For each cell that an internal face became: that face, or its complement if it is flipped. */
  readonly zoneFaces: ReadonlyMap<number, number>;
}

export class Boundary {
  /** For each boundary face, itself or the face that it repeats. */
  readonly #original: Int32Array;
  readonly #byName: ReadonlyMap<string, Patch>;
  readonly #byGroup = new Map<string, Patch[]>();

  constructor(
    private readonly patches: readonly Patch[],
    private readonly survey: Survey,
    private readonly xyz: Float64Array,
    private readonly region: string,
  ) {
    this.#byName = new Map(patches.map((patch) => [patch.name, patch]));
    for (const patch of patches) {
      for (const name of groupNames(textOf(patch, "inGroups"))) {
        addToList(this.#byGroup, name, patch);
      }
    }
    this.#original = listMembers({ start: 0, end: survey.boundaryOwners.length });
    for (const patch of patches) this.#findRepeats(patch);
  }

  /** The cell of each boundary face, or -1 for a face that repeats another. */
  get owners(): Int32Array {
    return this.survey.boundaryOwners.map((cell, face) =>
      this.#original[face] === face ? cell : -1
    );
  }

  /** Makes a cell of each boundary face, and of each internal face in each sense that a zone has. */
  collect(
    zones: readonly Zone[],
    firstCell: number,
    { unread }: ReadContext,
  ): Pick<Mesh, "blocks" | "groups"> & { places(): FacePlaces } {
    const { kept: { offsets, nodes }, zoned, internalCount: internal } = this.survey;
    const original = this.#original;
    const cells = new CellCollector();
    const one = new CellFaces();
    const add = (face: number, flipped: boolean): number => {
      one.clear();
      one.add(nodes, offsets[face], offsets[face + 1], flipped);
      const { data, length } = one.nodes;
      cells.add(length === 3 ? "triangle3" : length === 4 ? "quad4" : "polygon", data, length);
      return cells.count - 1;
    };
    const indexOf = new Int32Array(original.length);
    for (let face = 0; face < original.length; face++) {
      if (original[face] === face) indexOf[face] = add(zoned.length + face, false);
    }
    const ofBoundary = (face: number): number => indexOf[original[face - internal]];
    const made = new Int32Array(2 * zoned.length).fill(-1);
    const ofZones = zones.map(({ labels, flips }) =>
      labels.map((face, i) => {
        if (face >= internal) return ofBoundary(face);
        const slot = 2 * lowerBound(zoned, face) + (flips?.[i] ?? 0);
        return made[slot] < 0 ? made[slot] = add(slot >> 1, slot % 2 === 1) : made[slot];
      })
    );
    const collected = cells.finish();
    const group = (indices: Int32Array, about: Partial<Group>): Group => ({
      ...cellParts(2),
      ...about,
      members: membersOf(indices, collected, firstCell),
    });
    const flipped = flippedOnBoundary(zones, internal, unread).map(ofBoundary);
    const code = codeOf(FACE_ZONES.type);
    const cellAt = (index: number): number => firstCell + (collected.cellOf?.[index] ?? index);
    const places = (): FacePlaces => {
      const zoneFaces = new Map<number, number>();
      made.forEach((index, slot) => {
        const face = zoned[slot >> 1];
        if (index >= 0) zoneFaces.set(cellAt(index), slot % 2 === 1 ? ~face : face);
      });
      const patches = this.patches.map((patch) => ({
        ...patch,
        cells: listMembers(patch).map((face) => cellAt(ofBoundary(face))),
        owners: this.survey.boundaryOwners.subarray(patch.start - internal, patch.end - internal),
        faces: this.#facesOf(patch),
        neighbour: this.#neighbour(patch)?.name,
      }));
      return { patches, zoneFaces };
    };
    return {
      places,
      blocks: collected.blocks,
      groups: [
        ...this.patches.map((patch) =>
          group(listMembers(patch).map(ofBoundary), this.#about(patch))
        ),
        ...zones.map((zone, i) => group(ofZones[i], { ...aboutZone(zone), code })),
        ...flipped.length > 0 ? [group(flipped, FLIP_MARK)] : [],
      ],
    };
  }

  /** Of two cyclic patches, the first has the masters. */
  links({ warn }: ReadContext): Link[] {
    const isPaired = ({ type, start, end }: Patch) => isCyclic(type) && end > start;
    return this.patches.filter(isPaired).flatMap((patch) => {
      const other = this.#neighbour(patch);
      const isFound = other && other !== patch && isPaired(other);
      if (isFound && other.start < patch.start) return [];
      const link = isFound && linkOfFaces(this.#facesOf(patch), this.#facesOf(other), this.xyz);
      if (link) return [link];
      warn(
        `the cyclic patch ${quoted(patch.name)} has no neighbourPatch with matching faces, ` +
          "so its nodes were not paired",
      );
      return [];
    });
  }

  #about(patch: Patch): Partial<Group> {
    const { name, type, settings } = patch;
    const extras: Extra[] = [
      originExtra(patch),
      ...settings.map((setting) =>
        settingExtra(setting, type, this.#target(patch, setting.key)?.name)
      ),
    ];
    if (type.startsWith("processor") || textOf(patch, "offsetMode") === "nonuniform") {
      extras.push(orderExtra(this.#facesOf(patch), this.xyz));
    }
    return { name, code: codeOf(type), extras };
  }

  #neighbour(patch: Patch): Patch | undefined {
    return this.#target(patch, "neighbourPatch") ?? this.#target(patch, "coupleGroup");
  }

  /** The patch of this mesh that an entry refers to, if any. */
  #target(patch: Patch, key: string): Patch | undefined {
    if (key !== "coupleGroup" && !namesPatch(key)) return undefined;
    const region = textOf(patch, "sampleRegion") || textOf(patch, "neighbourRegion");
    if (region && region !== this.region) return undefined;
    const text = textOf(patch, key) ?? "";
    if (key !== "coupleGroup") return this.#byName.get(text);
    const pair = this.#byGroup.get(text);
    return pair?.length === 2 ? pair.find((other) => other !== patch) : undefined;
  }

  /** An ACMI patch and its nonOverlapPatch list the same faces, which a cell has only once. */
  #findRepeats(patch: Patch): void {
    const other = this.#target(patch, "nonOverlapPatch");
    if (!other || other.start === patch.start) return;
    const { boundaryOwners, internalCount } = this.survey;
    const [first, second] = [patch, other].sort((a, b) => a.start - b.start).map((one) => {
      const { offsets, nodes } = this.#facesOf(one);
      const [start, end] = [one.start - internalCount, one.end - internalCount];
      const lists = [
        boundaryOwners.subarray(start, end),
        nodes.subarray(offsets[0], offsets.at(-1)),
      ];
      return { start, end, key: lists.join(" ") };
    });
    if (first.key === second.key) this.#original.copyWithin(second.start, first.start, first.end);
  }

  #facesOf({ start, end }: Patch): FaceList {
    const { kept: { offsets, nodes }, zoned, internalCount } = this.survey;
    const shift = zoned.length - internalCount;
    return { nodes, offsets: offsets.subarray(start + shift, end + shift + 1) };
  }
}

/** A boundary face is one cell, which points outward; a mark says that its zones flip it. */
function flippedOnBoundary(
  zones: readonly Zone[],
  internal: number,
  unread: ReadContext["unread"],
): Int32Array {
  const facesWith = ({ labels, flips }: Zone, flip: number) =>
    labels.filter((face, i) => face >= internal && (flips?.[i] ?? 0) === flip);
  const flipped = new Set(zones.flatMap((zone) => [...facesWith(zone, 1)]));
  const atOdds = zones.filter((zone) => facesWith(zone, 0).some((face) => flipped.has(face)));
  if (atOdds.length > 0) {
    const names = listed(atOdds.map(({ name }) => quoted(name)));
    unread(`the flipMap of boundary faces that another zone flips was not read, in ${names}`);
  }
  return Int32Array.from(flipped);
}
