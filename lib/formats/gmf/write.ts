import type { WriteContext } from "../../codec/format.ts";
import { siblingOf, type Sink } from "../../io/sink.ts";
import { cellCount } from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import type { Mesh } from "../../mesh/model.ts";
import { TagColumn } from "../../mesh/tags.ts";
import { directionOutputs } from "./directions.ts";
import { solutionName } from "./encoding.ts";
import { type Kept, keptOf } from "./extras.ts";
import type { Keyword } from "./keywords.ts";
import { linkOutput, markOutputs } from "./marks.ts";
import type { Opaque } from "./records.ts";
import { formOf, solutionPlace } from "./target.ts";
import { cellOutputs, vertexOutput } from "./write_cells.ts";
import { polytopeOutputs } from "./write_polytopes.ts";
import { type Output, tableOutput, writeSections } from "./write_sections.ts";
import { solutionOutputs } from "./write_solution.ts";

type Sections = (Output | Opaque)[];

export async function writeGmf(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const form = formOf(mesh, context);
  const kept = keptOf(mesh);
  const others = kept.filter(({ inSolution }) => !inSolution).map(outputOf);
  const solution = [
    ...await solutionOutputs(mesh),
    ...kept.filter(({ inSolution }) => inSolution).map(outputOf),
  ];
  const isApart = solutionPlace(context) === "beside" &&
    solution.some(({ keyword }) => keyword.record === "s");
  const isEarly = ({ keyword }: Output | Opaque): boolean => !form.binary && misleadsMmg(keyword);
  const tags = new TagColumn(partsOf(mesh), cellCount(mesh));
  await writeSections(sink, [
    ...others.filter(isEarly),
    vertexOutput(mesh),
    ...cellOutputs(mesh, tags),
    ...polytopeOutputs(mesh, tags),
    ...markOutputs(mesh),
    ...await directionOutputs(mesh),
    linkOutput(mesh),
    ...others.filter((one) => !isEarly(one)),
    ...isApart ? [] : solution,
  ], form);
  if (!isApart) return;
  const name = solutionName(context.fileName, form.binary);
  await writeSections(siblingOf(sink, name), solution, form);
  if (!form.binary) noteMetric(name, solution, context);
}

function outputOf({ data }: Kept): Output | Opaque {
  return "bytes" in data ? data : tableOutput(data);
}

/** In text, Mmg takes the last word that starts with a keyword's name for that keyword. */
function misleadsMmg({ name, record }: Keyword): boolean {
  return record.includes("c") ||
    /^(?:Vertices|Edges|Triangles|Quadrilaterals|Tetrahedra|Prisms|Identifier|Geometry)/.test(name);
}

function noteMetric(name: string, solution: Sections, { report }: WriteContext): void {
  const atVertices = solution.find(({ keyword }) => keyword.name === "SolAtVertices");
  const kinds = atVertices && "count" in atVertices ? String(atVertices.solution?.kinds) : "";
  const outcome = kinds === "scalar" || kinds === "symmetric"
    ? "remesh to it if it is positive"
    : "stop, since it is not one scalar or one symmetric matrix";
  const message = `Mmg will take ${name} for its metric unasked, and ${outcome}; ` +
    "to avoid that, move the file or use --fields none";
  report.note("fields.metric", 1, message);
}
