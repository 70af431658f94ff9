/** Gives each boundary its code in the target's vocabulary: as chosen, translated, or guessed. */

import { UsageError } from "../../io/errors.ts";
import { alternatives, counted, listed, nearestWord, quoted } from "../../io/wording.ts";
import { blockFinder, cellNodes } from "../../mesh/blocks.ts";
import { areaVector } from "../../mesh/geometry/measure.ts";
import { chooseGroups, groupLabel } from "../../mesh/groups.ts";
import { forEachMember } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import {
  type BoundaryKind,
  codeOfKind,
  INTERIOR_CODES,
  isCodeWord,
  isInteriorCode,
  isMeaningful,
  kindOfCode,
  kindOfName,
  knownCodes,
  nearestCode,
  usesWords,
  type Vocabulary,
  VOCABULARY_TITLES,
} from "../boundary_codes.ts";
import type { FitContext } from "../holds.ts";
import { isTableOnly } from "../name_table.ts";
import type { RulesOf } from "./groups.ts";

export function fitCodes(mesh: Mesh, rulesOf: RulesOf, context: FitContext): Group[] {
  const chosen = chosenCodes(mesh.groups, rulesOf, context);
  const [translated, guessed, lost]: string[][] = [[], [], []];
  let words = "";
  const groups = mesh.groups.map((group): Group => {
    const rules = rulesOf(group);
    if (!rules?.codes || isTableOnly(group, rules)) return group;
    const { vocabulary, required } = rules.codes;
    words = VOCABULARY_TITLES[vocabulary];
    const coded = (value: number | string | undefined): Group => ({
      ...group,
      code: value === undefined ? undefined : { vocabulary, value },
    });
    if (chosen.has(group)) return coded(chosen.get(group));
    if (group.code?.vocabulary === vocabulary) return group;
    const interior = isInteriorCode(group.code) && INTERIOR_CODES[vocabulary];
    if (interior) return coded(interior);
    if (isMeaningful(group.code)) {
      const kind = kindOfCode(group.code);
      const value = kind && codeFor(kind, vocabulary, mesh, group);
      if (value !== undefined) {
        translated.push(`${groupLabel(group)} = ${value} (${kind})`);
        return coded(value);
      }
      const was = `${groupLabel(group)} (${group.code.vocabulary} ${group.code.value})`;
      const nearest = kind && nearestCode(vocabulary, kind);
      lost.push(nearest ? `${was} = ${nearest}` : was);
      if (nearest) return coded(nearest);
    }
    if (!required) return coded(undefined);
    const kind = kindOfName(group.name) ?? "wall";
    const value = codeFor(kind, vocabulary, mesh, group);
    const meaning = value === undefined ? "wall" : kind;
    guessed.push(
      `${groupLabel(group)} = ${value ?? codeOfKind(vocabulary, "wall")} (${meaning})`,
    );
    return coded(value ?? codeOfKind(vocabulary, "wall"));
  });
  const { report } = context;
  if (lost.length > 0) {
    const codes = counted(lost.length, "boundary code");
    const message = `${words} has no match for ${codes}, ` +
      `so set one with --bc GROUP=CODE: ${listed(lost)}`;
    report.lose("groups.codes", lost.length, message);
  }
  if (translated.length > 0) {
    report.note(
      "groups.translated",
      translated.length,
      `boundary codes were translated for ${words}: ${listed(translated, 1000)}`,
    );
  }
  if (guessed.length > 0) {
    const message = `boundary codes for ${words} were guessed, ` +
      `so check them or set them with --bc GROUP=CODE: ${listed(guessed, 1000)}`;
    report.note("groups.guessed", guessed.length, message);
  }
  return groups;
}

/** A later choice overrides an earlier one. */
function chosenCodes(
  groups: readonly Group[],
  rulesOf: RulesOf,
  { codes, title, warn }: FitContext,
): Map<Group, number | string> {
  const chosen = new Map<Group, number | string>();
  const boundaries = codes.length > 0 ? groups.filter((group) => rulesOf(group)?.codes) : [];
  const warnings = new Set<string>();
  for (const { groups: choice, code } of codes) {
    if (boundaries.length === 0) {
      throw new UsageError(
        `--bc has nothing to set: ${title} would hold no boundary with a code here`,
      );
    }
    const matches = chooseGroups(boundaries, choice);
    if (matches.length === 0) {
      const hint = alternatives(choice, boundaries.map(groupLabel));
      throw new UsageError(`--bc: no boundary is named ${quoted(choice)}; ${hint}`);
    }
    for (const group of matches) {
      const vocabulary = rulesOf(group)?.codes?.vocabulary ?? "fun3d";
      const isWord = usesWords(vocabulary);
      if (!(isWord ? isCodeWord(vocabulary, code) : /^-?\d{1,7}$/.test(code))) {
        const form = isWord ? "one word" : "a whole number";
        throw new UsageError(
          `--bc: a code of ${VOCABULARY_TITLES[vocabulary]} is ${form}, not ${quoted(code)}`,
        );
      }
      const value = isWord ? code : Number(code);
      chosen.set(group, value);
      if (!knownCodes(vocabulary).includes(value)) warnings.add(describeUnknown(vocabulary, value));
    }
  }
  for (const warning of warnings) warn(warning);
  return chosen;
}

/** A solver may have codes of its own, so an unknown one is no error. */
function describeUnknown(vocabulary: Vocabulary, value: number | string): string {
  const known = knownCodes(vocabulary);
  const gap = (code: number | string) => Math.abs(Number(code) - Number(value));
  if (typeof value === "number") known.sort((a, b) => gap(a) - gap(b));
  const nearest = nearestWord(String(value), known.map(String));
  return `--bc: ${value} is no code of ${VOCABULARY_TITLES[vocabulary]} that meshpipe knows, ` +
    `and is written as it is; the nearest known one is ${nearest}`;
}

function codeFor(
  kind: BoundaryKind,
  vocabulary: Vocabulary,
  mesh: Mesh,
  group: Group,
): number | string | undefined {
  if (kind !== "symmetry" || vocabulary !== "fun3d") return codeOfKind(vocabulary, kind);
  // FUN3D has a code for each of the three axes that a plane of symmetry can face.
  const axis = facingAxis(mesh, group);
  return axis < 0 ? undefined : 6661 + axis;
}

/** The axis that all of a boundary's faces are normal to, or -1. */
function facingAxis(mesh: Mesh, { members, dimension }: Group): number {
  const { xyz } = mesh.nodes;
  const blockOf = blockFinder(mesh);
  const normal = new Float64Array(3);
  const sums = [0, 0, 0];
  forEachMember(members, (cell) => {
    const { block, start } = blockOf(cell);
    const nodes = cellNodes(block, cell - start);
    const [a, b] = [3 * nodes[0], 3 * nodes[1]];
    if (dimension === 2) areaVector(xyz, nodes, 0, nodes.length, normal);
    else normal.set([xyz[b + 1] - xyz[a + 1], xyz[b] - xyz[a], 0]);
    normal.forEach((component, axis) => sums[axis] += Math.abs(component));
  });
  const total = sums[0] + sums[1] + sums[2];
  return sums.findIndex((sum) => sum > 0.999 * total);
}
