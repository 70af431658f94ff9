/** Nothing in a file marks its coordinates, so they are found by name. */

import type { ReadContext } from "../../codec/format.ts";
import { InputError, UsageError } from "../../io/errors.ts";
import type { Source } from "../../io/source.ts";
import { alternatives, listed, quoted } from "../../io/wording.ts";
import { namesAxis } from "./zone.ts";

export function findAxes(
  variables: readonly string[],
  { settings: { coordinates }, report }: ReadContext,
  source: Source,
): number[] {
  if (coordinates !== undefined) return chosenAxes(variables, coordinates);
  const axes = [0, 1, 2].map((axis) => variables.findIndex((name) => namesAxis(name, axis)));
  if (axes.filter((variable) => variable >= 0).length >= 2) return axes;
  const alike = axesNamedAlike(variables);
  if (alike) {
    const names = listed(alike.filter((one) => one >= 0).map((one) => quoted(variables[one])));
    const message = `took ${names} for the coordinates; --read-set coordinates=A,B,C names others`;
    report.note("format.coordinates", 1, message);
    return alike;
  }
  throw new InputError(
    source.name,
    undefined,
    `it seems to be a table and no mesh, since it has no X and Y among its variables ` +
      `(${listed(variables.map((name) => quoted(name)))}); ` +
      "--read-set coordinates=A,B,C names the coordinates",
  );
}

/** The first two or three, if they differ in the axis alone: `xc yc`, `pos.x pos.y`, `x1 x2 x3`. */
function axesNamedAlike(variables: readonly string[]): number[] | undefined {
  const [first = "", second, third] = variables.slice(0, 3).map((name) => name.toLowerCase());
  const [, before = "", axis, after] = /^(.{0,40}[-_. :])?(x1|xx|x)(.*)$/.exec(first) ?? [];
  const others = { x1: ["x2", "x3"], xx: ["yy", "zz"], x: ["y", "z"] }[axis] ?? [];
  const [y, z] = others.map((other) => before + other + after);
  return y && second === y ? [0, 1, third === z ? 2 : -1] : undefined;
}

function chosenAxes(variables: readonly string[], choice: string): number[] {
  const axes = choice.split(",").map((given) => {
    const name = given.trim();
    const found = [
      variables.indexOf(name),
      variables.findIndex((other) => other.toLowerCase() === name.toLowerCase()),
      /^\d+$/.test(name) && Number(name) <= variables.length ? Number(name) - 1 : -1,
    ].find((variable) => variable >= 0);
    if (found !== undefined) return found;
    throw new UsageError(`no variable is named ${quoted(name)}; ${alternatives(name, variables)}`);
  });
  if (axes.length < 2 || axes.length > 3 || new Set(axes).size < axes.length) {
    throw new UsageError(
      `the option coordinates takes two or three different variables, not ${quoted(choice)}`,
    );
  }
  return [axes[0], axes[1], axes[2] ?? -1];
}
