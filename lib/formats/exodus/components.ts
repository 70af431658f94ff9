/** Every Exodus variable is one number. Vectors and tensors are told by the ends of their names. */

import type { Field, FieldKind } from "../../mesh/model.ts";

export type Form = Pick<Field, "name" | "kind" | "components" | "integer">;

export interface JoinedVariables extends Form {
  /** The position of each component among the variables. */
  readonly columns: readonly number[];
}

/**
 * The attribute, on a list of names, in which we state the fields that the variables make. With it,
 * scalars that are named like components stay apart, and a field of any width comes back whole.
 */
export const FORMS_ATTRIBUTE = "meshpipe_fields";

/** The widest first. Suffixes are in the mesh's order, and `inFile` is the order that IOSS needs. */
const FORMS = ([
  ["tensor", "xx xy xz yx yy yz zx zy zz", "048156372"],
  ["symmetric", "xx yy zz xy zx yz", "012354"],
  ["tensor", "xx xy yx yy", "0312"],
  ["symmetric", "xx yy xy", "012"],
  ["vector", "x y z", "012"],
  ["vector", "x y", "01"],
] as const).map(([kind, suffixes, inFile]) => ({
  kind,
  suffixes: suffixes.split(" "),
  inFile: Array.from(inFile, Number),
}));

/** The variables of a field, in the order in which they are written. */
export function variablesOf(
  { name, kind, components }: Form,
): { readonly name: string; readonly component: number }[] {
  if (components === 1) return [{ name, component: 0 }];
  const form = FORMS.find((form) => form.kind === kind && form.suffixes.length === components);
  return Array.from({ length: components }, (_, i) => {
    const component = form?.inFile[i] ?? i;
    return { name: `${name}_${form?.suffixes[component] ?? i + 1}`, component };
  });
}

export function formsText(forms: readonly Form[]): string {
  return JSON.stringify(
    forms.map(({ name, kind, components, integer }) => [name, kind, components, +!!integer]),
  );
}

/** Undefined unless the text is ours, and still suits the names. */
function statedForms(text: string, names: readonly string[]): JoinedVariables[] | undefined {
  let rows: unknown;
  try {
    rows = JSON.parse(text);
  } catch {
    return undefined;
  }
  const joined: JoinedVariables[] = [];
  let next = 0;
  for (const row of Array.isArray(rows) ? rows : []) {
    const [name, kind, components, integer]: unknown[] = Array.isArray(row) ? row : [];
    if (typeof name !== "string" || typeof components !== "number") return undefined;
    const isForm = kind === "plain"
      ? Number.isInteger(components) && components > 0
      : kind === "scalar"
      ? components === 1
      : FORMS.some((form) => form.kind === kind && form.suffixes.length === components);
    if (!isForm || next + components > names.length) return undefined;
    const form: Form = { name, kind: kind as FieldKind, components, integer: integer === 1 };
    const columns = new Array<number>(components);
    for (const { component } of variablesOf(form)) columns[component] = next++;
    if (!columns.every((column) => names[column].startsWith(name))) return undefined;
    joined.push({ ...form, columns });
  }
  return next === names.length ? joined : undefined;
}

/** Only a full set is joined, since DENSITY ends in Y. `stated` is our attribute, or is empty. */
export function joinComponents(
  names: readonly string[],
  dimension: number,
  stated = "",
): JoinedVariables[] {
  const known = statedForms(stated, names);
  if (known) return known;
  const free = new Map(names.map((name, column) => [name.toLowerCase(), column]));
  const joined: JoinedVariables[] = [];
  const taken = new Set<number>();
  for (const { kind, suffixes } of FORMS) {
    const isPlane = !suffixes.join().includes("z");
    for (const [name, first] of isPlane && dimension === 3 ? [] : free) {
      if (!name.endsWith(suffixes[0])) continue;
      const stem = name.slice(0, -suffixes[0].length);
      const find = (suffix: string): number | undefined =>
        free.get(stem + suffix) ??
          (kind === "symmetric" ? free.get(stem + suffix[1] + suffix[0]) : undefined);
      const columns = suffixes.flatMap((suffix) => find(suffix) ?? []);
      // Plane strain has a zz too, and then the rest is no whole tensor; nor is xx, xy a vector.
      const isPartOfMore = kind === "vector"
        ? /(?:^|_)[xyz]$/.test(stem)
        : isPlane && free.has(`${stem}zz`);
      const label = names[first].slice(0, -suffixes[0].length).replace(/[_.]$/, "");
      if (columns.length < suffixes.length || isPartOfMore || label === "") continue;
      // A scalar of that name would make the two hard to tell apart.
      if (free.has(label.toLowerCase())) continue;
      joined.push({ name: label, kind, components: columns.length, columns });
      for (const column of columns) {
        taken.add(column);
        free.delete(names[column].toLowerCase());
      }
    }
  }
  names.forEach((name, column) => {
    if (!taken.has(column)) joined.push({ name, kind: "scalar", components: 1, columns: [column] });
  });
  return joined.sort((a, b) => a.columns[0] - b.columns[0]);
}
