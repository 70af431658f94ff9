/** Decides which field of one mesh is which of the other, through the forms that formats give them. */

import type { Field, Mesh } from "../../mesh/model.ts";
import {
  asScalars,
  complexAsPair,
  inThreeDimensions,
  spreadToCells,
  symmetricAsTensor,
} from "../../ops/field_forms.ts";
import { pairBy, type Pairing } from "./group_pairs.ts";

const keyOf = ({ on, name }: Field): string => `${on} ${name}`;

/** Each takes a field apart as `fit` does for a format that lacks its kind. */
const SPLITS: readonly ((field: Field) => Field[])[] = [
  (field) => field.kind === "complex" ? complexAsPair(field) : [field],
  asScalars,
];

export function pairFields(a: Mesh, b: Mesh): Pairing<Field> {
  const [onlyA, onlyB] = [a, b].map((mesh) =>
    mesh.fields.map((field) => field.on === "group" ? spreadToCells(mesh, field) : field)
  );
  let pairing = pairBy({ pairs: [], onlyA, onlyB }, keyOf);
  for (const split of SPLITS) {
    // A field is taken apart only if the other mesh has one of the parts.
    const splitFor = (fields: readonly Field[], others: readonly Field[]): Field[] => {
      const wanted = new Set(others.map(keyOf));
      return fields.flatMap((field) =>
        [split(inThreeDimensions(field)), split(field)]
          .find((parts) => parts.every((part) => wanted.has(keyOf(part)))) ?? [field]
      );
    };
    const { pairs, onlyA: mine, onlyB: theirs } = pairing;
    pairing = pairBy(
      { pairs, onlyA: splitFor(mine, theirs), onlyB: splitFor(theirs, mine) },
      keyOf,
    );
  }
  const pairs = pairing.pairs.map(([mine, theirs]) =>
    [widened(mine, theirs.components), widened(theirs, mine.components)] as const
  );
  return { ...pairing, pairs };
}

/** A vector of the plane as one of space, or a symmetric tensor as a full one, if that fits. */
function widened(field: Field, components: number): Field {
  const forms = [field, inThreeDimensions(field)];
  if (field.kind === "symmetric") forms.push(...forms.map(symmetricAsTensor));
  return forms.find((form) => form.components === components) ?? field;
}
