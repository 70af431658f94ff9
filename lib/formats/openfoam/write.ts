import type { WriteContext } from "../../codec/format.ts";
import { findCyclicPairs } from "../../codec/kit/face_mesh/cyclic.ts";
import { FaceOrder } from "../../codec/kit/face_mesh/face_order.ts";
import { siblingOf, type Sink, writeText } from "../../io/sink.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { listMembers, NO_MEMBERS, positionOf } from "../../mesh/members.ts";
import type { Group, Members, Mesh } from "../../mesh/model.ts";
import { MESH_MARKER } from "./case_folders.ts";
import { acmiPairs } from "./fit_patches.ts";
import {
  CELL_ZONES,
  FACE_ZONES,
  isCyclic,
  isFaceZone,
  isFlipMark,
  patchesOf,
  POINT_ZONES,
  typeOf,
  writesFields,
  writesRegions,
  type ZoneKind,
} from "./layout.ts";
import { header, ListWriter } from "./list_writer.ts";
import { pinnedOrder } from "./pinned_order.ts";
import { type Setting, settingsOf } from "./settings.ts";
import type { OrderedPatch } from "./write_field.ts";

/** What OpenFOAM's mesh tools and ParaView need in `system` before they will open a case. */
const SYSTEM_FILES: Readonly<Record<string, string>> = {
  controlDict: [
    ...["startFrom startTime;", "startTime 0;", "stopAt endTime;", "endTime 1;", "deltaT 1;"],
    ...["writeControl timeStep;", "writeInterval 1;"],
  ].join("\n"),
  fvSchemes: "gradSchemes {}\ndivSchemes {}\nlaplacianSchemes {}",
  fvSolution: "solvers {}",
};

export async function writeOpenfoam(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const isBinary = context.settings.encoding === "binary";
  if (context.fileName === MESH_MARKER) {
    const sinkOf = (name: string) => name === MESH_MARKER ? sink : siblingOf(sink, name);
    return new MeshWriter(mesh, sinkOf, isBinary).write();
  }
  // The .foam file is empty: it only marks the case.
  await sink.close();
  if (writesRegions(context)) {
    const { eachRegion, writeRegionProperties } = await import("./regions/write.ts");
    for (const [name, region] of eachRegion(mesh)) {
      await writeRegion(region, `${name}/`, sink, context);
      await writeSystemFiles(sink, `${name}/`);
    }
    await writeRegionProperties(mesh, sink, context);
  } else await writeRegion(mesh, "", sink, context);
  await writeSystemFiles(sink, "");
}

/** `region` is its folder within `constant` and each time, with a slash, or empty for the case's own. */
async function writeRegion(
  mesh: Mesh,
  region: string,
  sink: Sink,
  context: WriteContext,
): Promise<void> {
  const isBinary = context.settings.encoding === "binary";
  const writeMesh = async (frame: Mesh, folder: string): Promise<readonly OrderedPatch[]> => {
    const writer = new MeshWriter(frame, (name) => siblingOf(sink, `${folder}/${name}`), isBinary);
    await writer.write();
    return writer.patches;
  };
  const patches = await writeMesh(mesh, `constant/${region}polyMesh`);
  if (writesFields(context)) {
    const { writeTimes } = await import("./write_times.ts");
    await writeTimes(mesh, patches, writeMesh, sink, context, region);
  }
}

async function writeSystemFiles(sink: Sink, region: string): Promise<void> {
  for (const [object, body] of Object.entries(SYSTEM_FILES)) {
    if (region && object === "controlDict") continue;
    const file = siblingOf(sink, `system/${region}${object}`, { ifAbsent: true });
    await writeText(file, `${header({ class: "dictionary", object })}${body}\n`);
  }
}

function orderedPatches(mesh: Mesh): OrderedPatch[] {
  const patches = patchesOf(mesh);
  const pairs = findCyclicPairs(
    mesh,
    patches.filter((patch) => isCyclic(typeOf(patch))),
    () => true,
  );
  const byImage = new Map(pairs.map((pair) => [pair.image, pair]));
  return patches.map((group) => {
    const pair = byImage.get(group);
    return {
      group,
      cells: pair?.imageCells ?? pinnedOrder(mesh, group) ?? listMembers(group.members),
      faces: pair?.imageFaces,
    };
  });
}

class MeshWriter {
  readonly patches: readonly OrderedPatch[];
  readonly #order: FaceOrder;

  constructor(
    private readonly mesh: Mesh,
    private readonly sinkOf: (name: string) => Sink,
    private readonly isBinary: boolean,
  ) {
    this.patches = orderedPatches(mesh);
    this.#order = new FaceOrder(mesh, this.patches);
  }

  async write(): Promise<void> {
    const { mesh } = this;
    const order = this.#order;
    const points = await this.#open("points", "vectorField");
    await points.list(nodeCount(mesh), () => points.tuples(mesh.nodes.xyz, 3));
    await points.close();
    await this.#writeFaces();
    await this.#writeBoundary();
    const ofDimension = (wanted: number) => mesh.groups.filter((one) => one.dimension === wanted);
    await this.#writeZones(
      CELL_ZONES,
      ofDimension(3),
      (cells) => listMembers(cells).map((cell) => order.cellLabel(cell)),
    );
    await this.#writeZones(
      FACE_ZONES,
      mesh.groups.filter(isFaceZone),
      (faces) => this.#faceLabels(faces),
    );
    await this.#writeZones(POINT_ZONES, ofDimension(0), listMembers);
  }

  /** One pass over the faces fills three files; a binary one takes another, for its nodes. */
  async #writeFaces(): Promise<void> {
    const { isBinary } = this;
    const order = this.#order;
    const note = `nPoints:${nodeCount(this.mesh)} nCells:${order.cellCount} ` +
      `nFaces:${order.count} nInternalFaces:${order.internalCount}`;
    const faces = await this.#open("faces", isBinary ? "faceCompactList" : "faceList");
    const owner = await this.#open("owner", "labelList", note);
    const neighbour = await this.#open("neighbour", "labelList", note);
    await faces.openList(order.count + +isBinary);
    await owner.openList(order.count);
    await neighbour.openList(order.internalCount);
    let corners = 0;
    for (const batch of order.batches()) {
      const { offsets, nodes } = batch.faces;
      if (isBinary) await faces.labels(offsets.subarray(0, -1), corners);
      else await faces.faces(batch.faces);
      corners += nodes.length;
      await owner.labels(batch.owner.toArray());
      await neighbour.labels(batch.neighbour.toArray());
    }
    if (isBinary) {
      await faces.labels(Int32Array.of(corners));
      await faces.closeList();
      await faces.openList(corners);
      for (const batch of order.batches()) await faces.labels(batch.faces.nodes);
    }
    for (const file of [faces, owner, neighbour]) {
      await file.closeList();
      await file.close();
    }
  }

  async #writeBoundary(): Promise<void> {
    const patches = this.patches;
    const file = await this.#open("boundary", "polyBoundaryMesh");
    await file.text(`${patches.length}\n(\n`);
    for (const [i, { group, cells }] of patches.entries()) {
      const further = settingsOf(group);
      const settings = [
        { key: "type", text: typeOf(group) ?? "patch" },
        ...further.filter(({ key }) => key === "inGroups"),
        { key: "nFaces", text: String(cells.length) },
        { key: "startFace", text: String(this.#order.patchStarts[i]) },
        ...further.filter(({ key }) => key !== "inGroups"),
      ];
      await file.text(`    ${group.name}\n    {\n${entries(settings, 8)}    }\n`);
    }
    await file.text(")\n");
    await file.close();
  }

  /** A face of an ACMI pair has a label in each of the two patches. */
  #faceLabels(faces: Members): Int32Array {
    const order = this.#order;
    const flipped = this.mesh.groups.find(isFlipMark)?.members ?? NO_MEMBERS;
    const inSense = (face: number, label: number) => positionOf(flipped, face) < 0 ? label : ~label;
    const patches = this.patches.map(({ group }) => group);
    const repeats = acmiPairs(patches).flatMap((pair) => {
      const first = Math.min(...pair.map((patch) => patches.indexOf(patch)));
      return [...this.patches[first].cells].flatMap((face, i) =>
        positionOf(faces, face) < 0 ? [] : inSense(face, order.patchStarts[first] + i)
      );
    });
    const labels = listMembers(faces).map((face) => inSense(face, order.faceLabel(face)));
    return repeats.length === 0 ? labels : Int32Array.from([...repeats, ...labels]);
  }

  /** `labelsOf` gives the complement of a face that the zone flips. */
  async #writeZones(
    kind: ZoneKind,
    zones: readonly Group[],
    labelsOf: (members: Members) => Int32Array,
  ): Promise<void> {
    if (zones.length === 0) return;
    const file = await this.#open(kind.file, "regIOobject");
    await file.text(`${zones.length}\n(\n`);
    for (const zone of zones) {
      const settings = [{ key: "type", text: kind.type }, ...settingsOf(zone)];
      await file.text(`${zone.name}\n{\n${entries(settings, 4)}    ${kind.key} List<label> `);
      const signed = labelsOf(zone.members);
      const labels = signed.map((label) => label < 0 ? ~label : label);
      await file.list(labels.length, () => file.labels(labels));
      if (kind === FACE_ZONES) {
        await file.text(";\n    flipMap List<bool> ");
        const flips = new Uint8Array(signed.map((label) => +(label < 0)));
        await file.list(flips.length, () => file.flags(flips));
      }
      await file.text(";\n}\n");
    }
    await file.text(")\n");
    await file.close();
  }

  async #open(name: string, className: string, note?: string): Promise<ListWriter> {
    const file = new ListWriter(this.sinkOf(name), this.isBinary);
    await file.header(className, note);
    return file;
  }
}

function entries(settings: readonly Setting[], indent: number): string {
  return settings.map(({ key, text }) =>
    `${" ".repeat(indent)}${key.padEnd(15)} ${text}${text.startsWith("{") ? "" : ";"}\n`
  ).join("");
}
