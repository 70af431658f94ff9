import { isCodeWord } from "../../codec/boundary_codes.ts";
import type { ReadContext } from "../../codec/format.ts";
import { InputError } from "../../io/errors.ts";
import { readBytes, type Source } from "../../io/source.ts";
import { counted, listed, printable } from "../../io/wording.ts";
import { createMesh, type Dimension, type Group, type Mesh } from "../../mesh/model.ts";
import { cellParts } from "../../mesh/tags.ts";
import { cellTypeExtra, codeOf, isHdf5Form, shadowExtra } from "./layout.ts";
import { mendHandedness } from "./mend_handedness.ts";
import { assembleCells, collectFaces } from "./read_cells.ts";
import { readPairs } from "./read_pairs.ts";
import { Contents } from "./read_sections.ts";
import { joinNodes, type Zone, Zones } from "./read_zones.ts";
import { SectionReader } from "./section_reader.ts";

export async function readFluent(source: Source, context: ReadContext): Promise<Mesh> {
  await refuseHdf5(source);
  const contents = await Contents.read(await SectionReader.open(source));
  const xyz = await joinNodes(contents);
  const zones = await Zones.of(contents);
  const top = contents.faceReader.dimension ?? 3;
  const isFlat = contents.nodes.every(({ width }) => width === 2);
  if (isFlat && top === 3) {
    const reason = "expected faces of 2 nodes, since the nodes are in 2D";
    throw await contents.file.error(reason, contents.faces[0].offset);
  }
  const { links, shadows } = await readPairs(contents, zones, xyz, context);
  const bulk = zones.findBulk();
  const surfaces = zones.faces.filter((zone) => !bulk.has(zone));
  const faces = collectFaces(surfaces, zones);

  // With the boundary first, a cell is whole soon after its first inner face in an ordered mesh.
  const runs = [...surfaces, ...bulk].flatMap((zone) => zone.runs.splice(0));
  for (const span of contents.faces) span.runs.length = 0;
  const cells = await assembleCells(runs, zones, contents);
  const faceMembers = faces.membersFrom(cells.blocks.reduce((sum, { count }) => sum + count, 0));
  const about = ({ id, name }: Zone, dimension: number) => ({
    ...cellParts(dimension as Dimension),
    tag: id,
    name,
  });
  const groups = [
    ...zones.cells.map(({ type = "fluid", ...zone }, i): Group => ({
      ...about(zone, top),
      members: cells.members[i],
      ...type !== "fluid" && { extras: [cellTypeExtra(type)] },
    })),
    ...surfaces.map((zone, i): Group => {
      const shadow = shadows.get(zone)?.name;
      return {
        ...about(zone, top - 1),
        members: faceMembers[i],
        ...zone.type && isCodeWord("fluent", zone.type) && { code: codeOf(zone.type) },
        ...shadow && { extras: [shadowExtra(shadow)] },
      };
    }),
  ];
  if ([...shadows.values()].some(({ name }) => !name)) {
    contents.skipped.add("the coupling of a wall to a shadow with no name");
  }
  reportUnread(contents, [...zones.cells, ...surfaces], context);
  const blocks = [...cells.blocks, ...faces.blocks];
  const mesh = createMesh({ dimension: isFlat ? 2 : 3, nodes: { xyz }, blocks, groups, links });
  // Beside a hanging node the edges of a cell's faces do not match, though nothing is wrong.
  return zones.isFaceGone ? mesh : mendHandedness(mesh, top, source.name, context);
}

async function refuseHdf5(source: Source): Promise<void> {
  if (!isHdf5Form(source.fileName) || (await readBytes(source, 0, 1))[0] !== 0x89) return;
  const reason = "this is Fluent's HDF5 form, which meshpipe does not read; " +
    "save it in the legacy form, after the command /file/cff-files no";
  throw new InputError(source.name, undefined, reason);
}

function reportUnread(contents: Contents, zones: readonly Zone[], { unread }: ReadContext): void {
  const { skipped, bulkZone, cellLines, faceLines, file } = contents;
  const { name } = file.window.source;
  if (skipped.size > 0) {
    unread(`${name}: only the mesh was read, without ${printable(listed([...skipped]))}`);
  }
  // Names come last. They are optional, but a writer that gives one gives all.
  const unnamed = zones.filter(({ id, type }) =>
    !cellLines.has(id) && !faceLines.has(id) && (type !== "shadow" || bulkZone !== undefined)
  );
  if (unnamed.length > 0 && (bulkZone !== undefined || cellLines.size + faceLines.size > 0)) {
    const ids = listed(unnamed.map(({ id }) => String(id)));
    const count = counted(unnamed.length, "zone");
    unread(`${name} may be cut short, since it gives no name to ${count}: ${ids}`, "groups");
  }
}
