/** Keywords that list vertices or cells: corners, ridges and the like, and periodic pairs. */

import { labels } from "../../codec/fit/leave_out.ts";
import type { FitStep } from "../../codec/holds.ts";
import { counted } from "../../io/wording.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { SHAPES } from "../../mesh/cell_types.ts";
import { clipMembers, sizeOf, toMembers, unionOf } from "../../mesh/members.ts";
import type { Group, Link, Members, Mesh, Shape } from "../../mesh/model.ts";
import type { Contents } from "./contents.ts";
import { Entities } from "./entities.ts";
import { keywordNamed } from "./keywords.ts";
import { readIndices } from "./records.ts";
import { indexOutput, type Output } from "./write_sections.ts";

interface MarkKeyword {
  readonly keyword: string;
  readonly subject: "vertex" | Shape;
  readonly mark: Pick<Group, "role" | "name" | "on" | "dimension">;
}

function markKeyword(keyword: string, name: string, subject: "vertex" | Shape): MarkKeyword {
  const on = subject === "vertex" ? "node" : "cell";
  const dimension = subject === "vertex" ? 0 : SHAPES[subject].dimension;
  return { keyword, subject, mark: { role: "mark", name, on, dimension } };
}

const MARKS: readonly MarkKeyword[] = [
  markKeyword("Corners", "corner", "vertex"),
  markKeyword("Ridges", "ridge", "line"),
  ...["Required", "Parallel"].flatMap((word) => [
    markKeyword(`${word}Vertices`, word.toLowerCase(), "vertex"),
    markKeyword(`${word}Edges`, word.toLowerCase(), "line"),
    markKeyword(`${word}Triangles`, word.toLowerCase(), "triangle"),
    markKeyword(`${word}Quadrilaterals`, word.toLowerCase(), "quad"),
    markKeyword(`${word}Tetrahedra`, word.toLowerCase(), "tetra"),
  ]),
];

function isMark(group: Group, { mark }: MarkKeyword): boolean {
  return group.role === "mark" && group.name === mark.name && group.on === mark.on &&
    group.dimension === mark.dimension;
}

export function holdsMark(group: Group, binary: boolean): boolean {
  return MARKS.some((row) => isMark(group, row) && !(binary && !keywordNamed(row.keyword).code));
}

/** One group for each mark, out of what `membersOf` finds for each of its keywords. */
function joinMarks(membersOf: (row: MarkKeyword) => Members[]): Group[] {
  const marks: Group[] = [];
  for (const row of MARKS) {
    const earlier = marks.length > 0 && isMark(marks[marks.length - 1], row) && marks.pop();
    const members = unionOf(earlier ? [earlier.members, ...membersOf(row)] : membersOf(row));
    if (sizeOf(members) > 0) marks.push({ ...row.mark, members });
  }
  return marks;
}

export async function readMarks(mesh: Mesh, contents: Contents): Promise<Group[]> {
  const found = new Map<MarkKeyword, Members[]>(MARKS.map((row) => [row, []]));
  for (const row of MARKS) {
    for (const section of contents.take(contents.named(row.keyword))) {
      const entities = new Entities(mesh, row.subject);
      const noun = `${row.subject} number`;
      const indices = await readIndices(section, [{ noun, count: entities.count }]);
      found.get(row)?.push(toMembers(indices.map((entity) => entities.indexOf(entity))));
    }
  }
  return joinMarks((row) => found.get(row) ?? []);
}

/** Leaves one group for each mark, on the shapes that have a keyword for it. */
export const fitMarks: FitStep = (mesh, { report }) => {
  const given = mesh.groups.filter(({ role }) => role === "mark");
  if (given.length === 0) return mesh;
  const membersOf = (row: MarkKeyword): Members[] =>
    given.filter((group) => isMark(group, row)).map(({ members }) => members);
  const kept = joinMarks((row) =>
    new Entities(mesh, row.subject).ranges.flatMap((range) =>
      membersOf(row).map((members) => clipMembers(members, range))
    )
  );
  const total = (marks: Group[]): number => marks.reduce((n, mark) => n + sizeOf(mark.members), 0);
  const lost = total(joinMarks(membersOf)) - total(kept);
  if (lost > 0) {
    const message = "GMF marks only edges, triangles, quadrilaterals and tetrahedra, so " +
      `${counted(lost, "cell")} lost a mark: ${labels(given.filter((mark) => mark.dimension > 1))}`;
    report.lose("groups.marks", lost, message);
  }
  return { ...mesh, groups: mesh.groups.filter(({ role }) => role !== "mark").concat(kept) };
};

export function markOutputs(mesh: Mesh): Output[] {
  const marks = mesh.groups.filter(({ role }) => role === "mark");
  return MARKS.flatMap((row) =>
    marks.filter((group) => isMark(group, row)).map(({ members }) =>
      indexOutput(row.keyword, new Entities(mesh, row.subject).among(members))
    )
  );
}

/** The format does not say which of a pair is the master; the first is taken for it. */
export async function readLinks(mesh: Mesh, contents: Contents): Promise<Link[]> {
  const vertex = { noun: "vertex number", count: nodeCount(mesh) };
  const links: Link[] = [];
  for (const section of contents.take(contents.named("PeriodicVertices"))) {
    const pairs = await readIndices(section, [vertex, vertex]);
    const column = (k: number): Int32Array => pairs.filter((_, at) => at % 2 === k);
    links.push({ masters: column(0), nodes: column(1) });
  }
  return links;
}

export const fitLinkDetails: FitStep = (mesh, { report }) => {
  const count = mesh.links.filter(({ transform, entities }) => transform || entities).length;
  if (count === 0) return mesh;
  const message =
    "GMF has only the pairs of periodic nodes, so the transform and the entities of " +
    `${counted(count, "link")} were left out`;
  report.lose("links.transform", count, message);
  return { ...mesh, links: mesh.links.map(({ nodes, masters }) => ({ nodes, masters })) };
};

export function linkOutput({ links }: Mesh): Output {
  const pairs = new Int32Array(2 * links.reduce((total, { nodes }) => total + nodes.length, 0));
  let at = 0;
  for (const { nodes, masters } of links) {
    for (let i = 0; i < nodes.length; i++) {
      pairs[at++] = masters[i];
      pairs[at++] = nodes[i];
    }
  }
  return indexOutput("PeriodicVertices", pairs);
}
