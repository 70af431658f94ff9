import type { ReadContext } from "../../codec/format.ts";
import type { IdLookup } from "../../codec/kit/nodes.ts";
import { reportStrayText } from "../../codec/kit/stray_text.ts";
import type { Source } from "../../io/source.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { quoted } from "../../io/wording.ts";
import { topDimension } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { isFlat } from "../../mesh/geometry/measure.ts";
import { sizeOf, unionOf } from "../../mesh/members.ts";
import { createMesh, type Extra, type Group, type Mesh } from "../../mesh/model.ts";
import { extra } from "./extras.ts";
import { readFaceConnectivity } from "./face_connectivity.ts";
import { readHeader, reportMissingSections } from "./header.ts";
import { withTrueOrder } from "./node_order.ts";
import { readElements } from "./read_elements.ts";
import { readElementGroup } from "./read_groups.ts";
import { readNodes } from "./read_nodes.ts";
import { BoundarySets } from "./read_sets.ts";
import { Solution, SYNTAX } from "./read_solution.ts";
import { END_OF_SECTION, rawLines } from "./sections.ts";

const HEADINGS = [
  "CONTROL INFO",
  "APPLICATION DATA",
  "NODAL COORDINATES",
  "ELEMENTS/CELLS",
  "ELEMENT GROUP",
  "BOUNDARY CONDITIONS",
  "FACE CONNECTIVITY",
  "TIMESTEPDATA",
];

export async function readGambit(source: Source, context: ReadContext): Promise<Mesh> {
  const scanner = await Scanner.open(source, SYNTAX);
  const header = await readHeader(scanner);
  const { title, date, axes, velocityComponents } = header;
  const origin = { name: source.name, isFromGmsh: header.program === "gmsh" };
  const extras: Extra[] = [
    extra("title", { title, date, velocityComponents }, { incidental: true }),
  ];

  await skipTo(scanner, /^NODAL\s+COORD/i, "NODAL COORDINATES", extras);
  const nodes = await readNodes(scanner, header.nodes);
  await skipTo(scanner, /^ELEMENTS\s*\/\s*CELLS/i, "ELEMENTS/CELLS", extras);
  const elements = await readElements(scanner, header.elements, nodes.lookup, origin.isFromGmsh);
  const blocks = withTrueOrder(elements.blocks, nodes.points.xyz, origin, context);
  const dimension = nodes.axes === 2 || (axes === 2 && isFlat(nodes.points.xyz)) ? 2 : 3;
  const mesh = createMesh({ dimension, nodes: nodes.points, blocks, precision: nodes.precision });
  if (blocks.some(({ type }) => dimensionOf(type) < topDimension(mesh))) {
    extras.push(extra("mixedDimensions", true, { incidental: true }));
  }

  const lookups = { nodes: nodes.lookup, elements: elements.lookup };
  const { groups, sets, solution, further } = await readRest(
    scanner,
    mesh,
    lookups,
    extras,
    context,
  );
  reportMissingSections(
    source.name,
    header,
    { groups: groups.length, sets: sets.count, further },
    () => sizeOf(unionOf(groups.flat().map(({ members }) => members))) === header.elements,
    context,
  );
  return solution.addTo(
    sets.addTo({ ...mesh, groups: withUniqueTags(groups.flat()), extras }),
    context,
  );
}

/** The next heading, past any repeats of ENDOFSECTION. */
async function nextHeading(
  scanner: Scanner,
): Promise<{ heading: string; offset: number } | undefined> {
  while (!await scanner.atEnd()) {
    const { offset } = scanner;
    const heading = await scanner.nextLine() ?? "";
    if (!END_OF_SECTION.test(heading)) return { heading, offset };
  }
}

async function keepRaw(
  scanner: Scanner,
  { heading, offset }: { heading: string; offset: number },
  extras: Extra[],
): Promise<void> {
  if (
    !/^[A-Z]/i.test(heading) ||
    /^(?:NODAL|ELEMENTS?\b|BOUNDARY|CONTROL|TIMESTEP|FACE|ENDOF)/i.test(heading)
  ) {
    throw await scanner.error(
      `expected the heading of a section that can come here, found ${quoted(heading)}`,
      offset,
    );
  }
  const section = { heading, lines: await rawLines(scanner, quoted(heading)) };
  extras.push(
    /^APPLICATION/i.test(heading)
      ? extra("applicationData", section)
      : extra("unknownSection", section, { indexed: true, immovable: true }),
  );
}

async function skipTo(
  scanner: Scanner,
  pattern: RegExp,
  name: string,
  extras: Extra[],
): Promise<void> {
  for (;;) {
    const next = await nextHeading(scanner);
    if (!next) throw await scanner.unexpected(`the section ${name}`);
    if (pattern.test(next.heading)) return;
    await keepRaw(scanner, next, extras);
  }
}

/** Reads the sections that are there, since real files miscount them. */
async function readRest(
  scanner: Scanner,
  mesh: Mesh,
  { nodes, elements }: { nodes: IdLookup; elements: IdLookup },
  extras: Extra[],
  context: ReadContext,
): Promise<{ groups: Group[][]; sets: BoundarySets; solution: Solution; further: number }> {
  let sections = 0;
  const groups: Group[][] = [];
  const sets = new BoundarySets(mesh, nodes, elements);
  const solution = new Solution(scanner.window.source, nodes, elements);
  for (let next = await nextHeading(scanner); next; next = await nextHeading(scanner)) {
    const { heading } = next;
    if (/^ELEMENT\s+GROUP/i.test(heading)) {
      groups.push(await readElementGroup(scanner, mesh, elements, context));
    } else if (/^BOUNDARY\s+COND/i.test(heading)) {
      await sets.read(scanner, context);
    } else if (/^TIMESTEP\s*DATA/i.test(heading)) {
      await solution.indexStep(scanner);
    } else if (/^FACE\s+CONNECTIVITY/i.test(heading)) {
      const records = await readFaceConnectivity(scanner, elements);
      extras.push(extra("faceConnectivity", { records }, { indexed: true }));
    } else if (await isStrayText(scanner, heading)) {
      await reportStrayText(scanner.window.source, next.offset, context);
      break;
    } else {
      await keepRaw(scanner, next, extras);
    }
    sections++;
  }
  return { groups, sets, solution, further: sections - groups.length - sets.count };
}

/** Whether a line that was just read starts no section, whole or cut, and none follows it. */
async function isStrayText(scanner: Scanner, first: string): Promise<boolean> {
  const upper = (line: string): string => line.toUpperCase().replace(/\s+/g, " ");
  const isHeading = (line: string): boolean => HEADINGS.some((one) => upper(line).startsWith(one));
  const isCutHeading = [...HEADINGS, "ENDOFSECTION"].some((one) => one.startsWith(upper(first)));
  // A section of an unknown kind has a descriptor in capitals, and then the version.
  if (isHeading(first) || isCutHeading || /^[A-Z][A-Z /_-]{0,19} +\d\.[\d.]*$/.test(first)) {
    return false;
  }
  const start = scanner.offset;
  let line: string | undefined;
  do line = await scanner.nextLine(); while (
    line !== undefined && !isHeading(line) && !(END_OF_SECTION.test(line) && /^[A-Z]/i.test(first))
  );
  scanner.seek(start);
  return line === undefined;
}

/** Of two groups with one number, the first keeps it. */
function withUniqueTags(groups: readonly Group[]): Group[] {
  const seen = new Set<string>();
  return groups.map((group) => {
    const key = `${group.dimension} ${group.tag}`;
    if (seen.has(key)) return { ...group, tag: undefined };
    seen.add(key);
    return group;
  });
}
