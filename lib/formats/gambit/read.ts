import type { ReadContext } from "../../codec/format.ts";
import type { IdLookup } from "../../codec/kit/nodes.ts";
import type { Source } from "../../io/source.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { counted, quoted } from "../../io/wording.ts";
import { topDimension } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { isFlat } from "../../mesh/geometry/measure.ts";
import { createMesh, type Extra, type Group, type Mesh } from "../../mesh/model.ts";
import { extra } from "./extras.ts";
import { readFaceConnectivity } from "./face_connectivity.ts";
import { readElements } from "./read_elements.ts";
import { readElementGroup } from "./read_groups.ts";
import { readNodes } from "./read_nodes.ts";
import { BoundarySets } from "./read_sets.ts";
import { Solution, SYNTAX } from "./read_solution.ts";
import { END_OF_SECTION, expectEnd, rawLines } from "./sections.ts";

/** The only line that every real file has. */
export const COUNTS_HEADING = /^\s*NUMNP\s+NELEM\b/im;

/** Lines of free text that may come before it. */
const MOST_HEADER_LINES = 40;

export async function readGambit(source: Source, context: ReadContext): Promise<Mesh> {
  const scanner = await Scanner.open(source, SYNTAX);
  const { title, date } = await readTitle(scanner);
  const [nodeCount, elementCount, groupCount, setCount, axes, velocityComponents] = await scanner
    .ints(6, "the counts under NUMNP");
  await expectEnd(scanner, "the six counts");
  const extras: Extra[] = [
    extra("title", { title, date, velocityComponents }, { incidental: true }),
  ];

  await skipTo(scanner, /^NODAL\s+COORD/i, "NODAL COORDINATES", extras);
  const nodes = await readNodes(scanner, nodeCount);
  await skipTo(scanner, /^ELEMENTS\s*\/\s*CELLS/i, "ELEMENTS/CELLS", extras);
  const { blocks, lookup: elements } = await readElements(scanner, elementCount, nodes.lookup);
  const dimension = nodes.axes === 2 || (axes === 2 && isFlat(nodes.points.xyz)) ? 2 : 3;
  const mesh = createMesh({ dimension, nodes: nodes.points, blocks, precision: nodes.precision });
  if (blocks.some(({ type }) => dimensionOf(type) < topDimension(mesh))) {
    extras.push(extra("mixedDimensions", true, { incidental: true }));
  }

  const { groups, sets, solution } = await readRest(scanner, mesh, nodes.lookup, elements, extras);
  const warnOfFewer = (found: number, announced: number, noun: string): void => {
    const claim = `${source.name} announces ${counted(announced, noun)}`;
    if (found < announced) context.warn(`${claim} but has ${found}; is it cut short?`);
  };
  warnOfFewer(groups.length, groupCount, "element group");
  warnOfFewer(sets.count, setCount, "boundary set");
  // Sets come last, so a file that was cut between two sections lacks some. So do a few whole ones.
  if (sets.count < setCount) extras.push({ name: "a count of more boundary sets than follow" });
  return solution.addTo(
    sets.addTo({ ...mesh, groups: withUniqueTags(groups.flat()), extras }),
    context,
  );
}

/** The lines before the counts are free text, in which a slash starts no comment. */
async function readTitle(scanner: Scanner): Promise<{ title: string; date: string }> {
  const lines: string[] = [];
  for (;;) {
    const line = await scanner.line();
    if (COUNTS_HEADING.test(line ?? "")) break;
    if (line === undefined || lines.length === MOST_HEADER_LINES) {
      throw await scanner.error(
        "expected the heading NUMNP NELEM NGRPS NBSETS NDFCD NDFVL in the first lines, found none",
      );
    }
    lines.push(line.trimEnd());
  }
  const banner = lines.findIndex((line) => /GAMBIT NEUTRAL FILE/i.test(line));
  const date =
    lines.findLast((line) => /^\s*\d{1,2} [A-Z][a-z]{2} \d{4} +\d\d:\d\d:\d\d$/.test(line)) ?? "";
  return { title: lines[banner < 0 ? 0 : banner + 1] ?? "", date };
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
  nodes: IdLookup,
  elements: IdLookup,
  extras: Extra[],
): Promise<{ groups: Group[][]; sets: BoundarySets; solution: Solution }> {
  const groups: Group[][] = [];
  const sets = new BoundarySets(mesh, nodes, elements);
  const solution = new Solution(scanner.window.source, nodes, elements);
  for (let next = await nextHeading(scanner); next; next = await nextHeading(scanner)) {
    const { heading } = next;
    if (/^ELEMENT\s+GROUP/i.test(heading)) {
      groups.push(await readElementGroup(scanner, mesh, elements));
    } else if (/^BOUNDARY\s+COND/i.test(heading)) {
      await sets.read(scanner);
    } else if (/^TIMESTEP\s*DATA/i.test(heading)) {
      await solution.indexStep(scanner);
    } else if (/^FACE\s+CONNECTIVITY/i.test(heading)) {
      const records = await readFaceConnectivity(scanner, elements);
      extras.push(extra("faceConnectivity", { records }, { indexed: true }));
    } else {
      await keepRaw(scanner, next, extras);
    }
  }
  return { groups, sets, solution };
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
