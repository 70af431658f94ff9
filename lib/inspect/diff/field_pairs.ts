/**
 * Decides which field of one mesh is which of the other, through the forms that formats give them.
 */

import type { Field, Mesh } from "../../mesh/model.ts";
import {
  asScalars,
  complexAsPair,
  inThreeDimensions,
  spreadToCells,
  symmetricAsTensor,
} from "../../ops/core/field_forms.ts";
import { pairBy, type Pairing } from "./group_pairs.ts";

const keyOf = ({ on, name }: Field): string => `${on} ${name}`;

/** The sets of fields that `fit` may make of one, for a format that lacks its kind. */
function partings(whole: Field): Field[][] {
  return [inThreeDimensions(whole), whole].flatMap((field) => {
    const halves = field.kind === "complex" ? complexAsPair(field) : [field];
    return [halves, halves.flatMap(asScalars)];
  });
}

/** Takes apart each field whose parts are all among the others. */
function partedToSuit(fields: readonly Field[], others: readonly Field[]): Field[] {
  const wanted = new Set(others.map(keyOf));
  const isWanted = (parts: Field[]) => parts.every((part) => wanted.has(keyOf(part)));
  return fields.flatMap((field) => partings(field).find(isWanted) ?? [field]);
}

export function pairFields(a: Mesh, b: Mesh): Pairing<Field> {
  const [fieldsA, fieldsB] = [a, b].map((mesh) =>
    mesh.fields.map((field) => field.on === "group" ? spreadToCells(mesh, field) : field)
  );
  const { pairs: whole, onlyA, onlyB } = pairBy(
    { pairs: [], onlyA: fieldsA, onlyB: fieldsB },
    keyOf,
  );
  const pairing = pairBy(
    { pairs: whole, onlyA: partedToSuit(onlyA, onlyB), onlyB: partedToSuit(onlyB, onlyA) },
    keyOf,
  );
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
