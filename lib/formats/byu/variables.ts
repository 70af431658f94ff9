/** Scalar and displacement files: one or three reals for each node, with no header. */

import type { Companion, ReadContext } from "../../codec/format.ts";
import { withoutStrayText } from "../../codec/kit/stray_text.ts";
import { hasOnlyNumbers } from "../../codec/kit/text_numbers.ts";
import { MisfitError } from "../../io/errors.ts";
import { stemOf } from "../../io/file_names.ts";
import type { Source } from "../../io/source.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { counted, quoted, withThousands } from "../../io/wording.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { steadyField } from "../../mesh/fields.ts";
import { freshName } from "../../mesh/groups.ts";
import type { Field, Mesh } from "../../mesh/model.ts";
import { asFault, type FileSeries } from "../_shared/results/file_series.ts";
import type { ResultVariable } from "../_shared/results/results_file.ts";

/** The whole file, which must have one of these numbers of values for each node. */
async function readValues(
  source: Source,
  nodes: number,
  widths: number[],
  context: ReadContext,
): Promise<Float64Array> {
  const scanner = await Scanner.open(await withoutStrayText(source, context), {
    listDirected: true,
  });
  const values = new Float64Array(nodes * Math.max(...widths));
  const count = await scanner.someReals(values);
  const isWhole = await scanner.atEnd();
  if (!isWhole && count < values.length) throw await scanner.unexpected("a number");
  if (isWhole && widths.some((width) => count === nodes * width)) {
    return count < values.length ? values.slice(0, count) : values;
  }
  const error = await scanner.error(
    `expected ${widths.map((width) => withThousands(nodes * width)).join(" or ")} values ` +
      `for ${counted(nodes, "node")}, found ${isWhole ? withThousands(count) : "more"}`,
  );
  // Too few values may be a cut, but too many are another mesh's.
  throw isWhole ? error : new MisfitError(error.file, error.place, error.reason);
}

export async function addVariables(
  mesh: Mesh,
  variables: readonly ResultVariable[],
  files: FileSeries,
  context: ReadContext,
): Promise<Mesh> {
  const fields = [...mesh.fields];
  const taken = new Set(fields.map(({ name }) => name));
  for (const { name, kind, file, location } of variables) {
    if (location) {
      const reason = `${quoted(name)} is in a PLOT3D file, and not in Movie.BYU's`;
      throw new MisfitError(files.index.name, undefined, reason);
    }
    const components = kind === "scalar" ? 1 : 3;
    const load: Field["load"] = async (step) => ({
      data: await readValues(await files.open(file, step), nodeCount(mesh), [components], context),
    });
    // Only its values show whether a file fits the mesh.
    await load(0).catch((error) =>
      Promise.reject(asFault(error, fields.length > mesh.fields.length))
    );
    const own = freshName(name, taken);
    taken.add(own);
    fields.push({ name: own, kind, components, on: "node", times: files.timesOf(file), load });
  }
  return { ...mesh, fields };
}

/** The field takes the file's name. A displacement is a vector, and does not move the nodes. */
export const VARIABLE_FILE: Companion = {
  title: "scalar or displacement file",
  names: () => [],
  sniff: ({ text }) => hasOnlyNumbers(text),
  async apply(mesh, source, context) {
    const data = await readValues(source, nodeCount(mesh), [1, 3], context);
    const components = data.length === nodeCount(mesh) ? 1 : 3;
    const name = freshName(stemOf(source.fileName), new Set(mesh.fields.map(({ name }) => name)));
    const kind = components === 1 ? "scalar" : "vector";
    const field = steadyField({ name, on: "node", kind, components }, { data });
    return { ...mesh, fields: [...mesh.fields, field] };
  },
};
