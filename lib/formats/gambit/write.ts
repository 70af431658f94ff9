/** Writes GAMBIT's own layout, from which SeisSol computes file offsets. */

import type { WriteContext } from "../../codec/format.ts";
import { sideFinder } from "../../codec/kit/side_sets.ts";
import { oneLine, withinBytes } from "../../codec/names.ts";
import type { Sink } from "../../io/sink.ts";
import { digitCount, printPaddedInt } from "../../io/text/print_numbers.ts";
import { TextWriter } from "../../io/text/writer.ts";
import { nodeCount, type PlacedBlock } from "../../mesh/blocks.ts";
import { coverage } from "../../mesh/fields.ts";
import { memberAt, positionOf, sizeOf, unionOf } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import {
  columns,
  FileWriter,
  heading,
  INT_BYTES,
  LINE_FEED,
  nameColumn,
  REAL_BYTES,
  section,
} from "./columns.ts";
import { elementOfType, rowText } from "./elements.ts";
import { extrasOf, holdsValuesOf, PLAIN_CODE, type RawSection, USUAL_MATERIAL } from "./extras.ts";
import { faceConnectivityLines } from "./face_connectivity.ts";
import { elementBlocks, partRoles } from "./roles.ts";
import { stepTimes, writeSolution } from "./write_solution.ts";

const END = "ENDOFSECTION\n";

export async function writeGambit(
  mesh: Mesh,
  sink: Sink,
  { settings, report }: WriteContext,
): Promise<void> {
  const out = new TextWriter(sink);
  const file = new FileWriter(out, mesh, settings.digits === "17");
  const { sets, elementGroups } = partRoles(mesh);
  // Parts of one number are one group, with elements of several dimensions.
  const byTag = new Map<number | undefined, Group[]>();
  for (const group of elementGroups) byTag.set(group.tag, [...byTag.get(group.tag) ?? [], group]);
  const raw = ({ heading, lines }: RawSection) =>
    `${[heading.padStart(26), ...lines].join("\n")}\n${END}`;
  const solution = mesh.fields.filter((field) => !sets.some((set) => holdsValuesOf(field, set)));
  const keptSections = [
    ...extrasOf(mesh, "faceConnectivity").filter(({ time }) => time === undefined).map((one) =>
      section("FACE CONNECTIVITY", faceConnectivityLines(one, file.elementNumbers()))
    ),
    ...extrasOf(mesh, "unknownSection").map(raw),
  ];
  const further = keptSections.length + stepTimes(mesh, solution).length;

  await out.text(
    controlInfo(file, byTag.size, sets.length, further) +
      extrasOf(mesh, "applicationData").map(raw).join(""),
  );
  await writeNodes(file);
  await out.text(heading("ELEMENTS/CELLS"));
  for (const placed of elementBlocks(mesh)) await writeElements(file, placed);
  await out.text(END);
  for (const parts of byTag.values()) await writeGroup(file, parts);
  for (const set of sets) await writeSet(file, set);
  await out.text(keptSections.join(""));
  await writeSolution(file, solution);
  await out.close();
  if (columnWidth(Math.max(file.largestNode, file.largestElement)) > 8) {
    const message = "numbers from 10,000,000 on got wider columns than GAMBIT's 8, " +
      "which readers of fixed columns cannot take";
    report.note("format.columns", 1, message);
  }
}

/**
 * The date is the input's or a fixed one, so that the same mesh gives the same bytes. The format
 * has no count of the `further` sections after the sets, so a cut before one would not show.
 */
function controlInfo(
  { mesh, elementCount }: FileWriter,
  groups: number,
  sets: number,
  further: number,
): string {
  const [{ title = "", date = "", velocityComponents = 0 } = {}] = extrasOf(mesh, "title");
  return section("CONTROL INFO", [
    "** GAMBIT NEUTRAL FILE",
    title.trim() && !/NUMNP/i.test(title) ? withinBytes(oneLine(title), 80) : "mesh",
    "PROGRAM:              meshpipe     VERSION:  2.4.6" +
    (further > 0 ? `     MORE SECTIONS: ${further}` : ""),
    date || " 1 Jan 1970    00:00:00",
    columns(10, "NUMNP", "NELEM", "NGRPS", "NBSETS", "NDFCD", "NDFVL"),
    columns(
      10,
      nodeCount(mesh),
      elementCount,
      groups,
      sets,
      mesh.dimension,
      Math.max(mesh.dimension, Math.min(3, velocityComponents)),
    ),
  ]);
}

async function writeNodes(file: FileWriter): Promise<void> {
  const { out, mesh: { dimension, nodes: { xyz } } } = file;
  await out.text(heading("NODAL COORDINATES"));
  await out.print(xyz.length / 3, INT_BYTES + 3 * REAL_BYTES, (view, at, from, to) => {
    for (let node = from; node < to; node++) {
      at = printPaddedInt(view, at, file.nodeNumber(node), 10);
      for (let axis = 0; axis < dimension; axis++) {
        at = file.printReal(view, at, xyz[3 * node + axis], 12);
      }
      view.setUint8(at++, LINE_FEED);
    }
    return at;
  });
  await out.text(END);
}

/** Where a number would fill its column, all columns are widened together. */
function columnWidth(largest: number): number {
  return Math.max(8, digitCount(largest) + 1);
}

/** Gmsh cuts a group's rows at every eighth column, and `gambitToFoam` at blanks. 16 suits both. */
function memberWidth(largest: number): number {
  return digitCount(largest) === 8 ? 16 : columnWidth(largest);
}

function writeElements(
  file: FileWriter,
  { block: { type, count, nodes }, start }: PlacedBlock,
): Promise<void> {
  const element = elementOfType(type);
  const { fileOrder } = element;
  const size = fileOrder.length;
  const { ids } = file.mesh.nodes;
  const numberOf = file.elementNumbers();
  const widths = [Math.max(8, digitCount(file.largestElement)), columnWidth(file.largestNode)];
  const template = rowText(element, "#".padStart(widths[0]), "#".padStart(widths[1]));
  return file.out.columns(count, template, (batch, rows, first) => {
    for (let i = first, to = 0; i < first + rows; i++) {
      batch[to++] = numberOf(start + i);
      for (let k = 0; k < size; k++) {
        const node = nodes[i * size + fileOrder[k]];
        batch[to++] = ids ? ids[node] : node + 1;
      }
    }
  });
}

async function writeGroup(file: FileWriter, parts: readonly Group[]): Promise<void> {
  const [{ tag = 0, name = "" }] = parts;
  const [{ material, flags } = USUAL_MATERIAL] = extrasOf(parts[0], "material");
  const members = unionOf(parts.map((part) => part.members));
  const counts = `GROUP:${columns(11, tag)} ELEMENTS:${columns(11, sizeOf(members))} ` +
    `MATERIAL:${columns(11, material)} NFLAGS:${columns(11, flags.length)}`;
  await file.out.text(`${heading("ELEMENT GROUP")}${counts}\n${nameColumn(name, 32, "right")}\n`);
  await file.list(
    flags.length,
    Math.max(8, ...flags.map((flag) => digitCount(flag) + 1)),
    (i) => flags[i],
  );
  const numberOf = file.elementNumbers();
  await file.list(
    sizeOf(members),
    memberWidth(file.largestElement),
    (i) => numberOf(memberAt(members, i)),
  );
  await file.out.text(END);
}

async function writeSet(file: FileWriter, set: Group): Promise<void> {
  const { out, mesh } = file;
  const { on, members, name = "" } = set;
  const field = mesh.fields.find((one) => holdsValuesOf(one, set));
  const values = await field?.load(0) ?? { data: new Float64Array(0) };
  const width = field?.components ?? 0;
  const covered = coverage(values, values.data.length / (width || 1));
  const missing = new Float64Array(width).fill(NaN);
  const codes = [
    set.code?.value ?? PLAIN_CODE[on],
    ...extrasOf(set, "furtherCodes").flat(),
  ];
  const counts = columns(8, on === "node" ? 0 : 1, sizeOf(members), width, ...codes);
  await out.text(`${heading("BOUNDARY CONDITIONS")}${nameColumn(name, 32, "right")}${counts}\n`);

  const printFace = on === "cell" ? facePrinter(file) : undefined;
  await out.print(
    sizeOf(members),
    3 * INT_BYTES + width * (REAL_BYTES + 1),
    (view, at, from, to) => {
      for (let i = from; i < to; i++) {
        const member = memberAt(members, i);
        at = printFace
          ? printFace(view, at, member)
          : printPaddedInt(view, at, file.nodeNumber(member), 10);
        const row = width > 0 ? positionOf(covered, member) : -1;
        at = file.printValues(
          view,
          at,
          row < 0 ? missing : values.data.subarray(row * width, (row + 1) * width),
          0,
        );
      }
      return at;
    },
  );
  await out.text(END);
}

/**
 * Prints a face cell as the element that it points out of, that element's type, and the face's
 * number.
 */
function facePrinter(file: FileWriter): (view: DataView, at: number, face: number) => number {
  const sideOf = sideFinder(file.mesh);
  const numberOf = file.elementNumbers();
  return (view, at, face) => {
    const { cell, block, side } = sideOf(face);
    const { code, sides } = elementOfType(block.type);
    at = printPaddedInt(view, at, numberOf(cell), 10);
    at = printPaddedInt(view, at, code, 5);
    return printPaddedInt(view, at, sides.indexOf(side) + 1, 5);
  };
}
