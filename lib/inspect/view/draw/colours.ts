/** Themes, and the colours of values. A page gets a copy of this file's exports. */

import type { Colour, Look, Scene } from "../scene.ts";

export function themeOf(dark: boolean): Record<"paper" | "ink" | "faint", Colour> {
  return dark
    ? { paper: [24, 27, 33], ink: [228, 232, 238], faint: [150, 158, 170] }
    : { paper: [255, 255, 255], ink: [30, 35, 43], faint: [105, 113, 125] };
}

/** From 0 to 1, dark violet to yellow. It grows lighter throughout, so it survives a grey print. */
export function rampColour(fraction: number): Colour {
  return between([
    [72, 30, 112],
    [64, 72, 140],
    [48, 110, 150],
    [34, 146, 142],
    [58, 182, 120],
    [148, 214, 68],
    [252, 231, 40],
  ], fraction);
}

/** The colour at a fraction of a colour bar. A diverging one is palest at zero, wherever that is. */
export function barColour(
  fraction: number,
  [low, high]: readonly number[],
  isDiverging: boolean,
): Colour {
  if (!isDiverging) return rampColour(fraction);
  const signed = (low + fraction * (high - low)) / (Math.max(-low, high) || 1);
  const stops = [[36, 72, 160], [116, 164, 216], [234, 232, 228], [232, 140, 108], [170, 28, 44]];
  return between(stops, (1 + signed) / 2);
}

export function between(stops: readonly (readonly number[])[], fraction: number): Colour {
  const at = Math.max(0, Math.min(1, fraction)) * (stops.length - 1);
  const below = Math.min(stops.length - 2, Math.floor(at));
  const [red, green, blue] = stops[below]
    .map((value, i) => Math.round(value + (at - below) * (stops[below + 1][i] - value)));
  return [red, green, blue];
}

/** The component or the magnitude that a look asks for, at each node or cell. */
export function chosenValues({ fields }: Scene, { field, component, step }: Look): Float32Array {
  const { components: { length: width }, steps } = fields[field];
  const data = steps[step];
  if (width === 1) return data;
  const values = new Float32Array(data.length / width);
  for (let row = 0; row < values.length; row++) {
    let sum = 0;
    for (let at = row * width; at < (row + 1) * width; at++) sum += data[at] * data[at];
    values[row] = component < 0 ? Math.sqrt(sum) : data[row * width + component];
  }
  return values;
}

/** A face's own value, or else that of the solid that it is seen on. */
export function cellValue(values: Float32Array, own: number, solid: number): number {
  const value = values[own] ?? NaN;
  return Number.isNaN(value) ? values[solid] ?? NaN : value;
}

/** The colour bar spans the whole mesh and all steps, so that a colour keeps its meaning. */
export function valueRange({ fields }: Scene, look: Look): readonly number[] {
  if (look.range) return look.range;
  const { ranges } = fields[look.field];
  const [low = 0, high = 0] = ranges[look.component + 1] ?? ranges[0];
  const reach = Math.max(-low, high);
  return look.isDiverging ? [-reach, reach] : [low, high];
}

export function numberLabel(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size >= 1e7 || (size > 0 && size < 1e-3) ? rounded.toExponential() : String(rounded);
}

/** The labels of a colour bar: its two ends, and round numbers between them. */
export function rangeTicks([low, high]: readonly number[]): { fraction: number; label: string }[] {
  if (!(high > low)) return [{ fraction: 0.5, label: numberLabel(low, 6) }];
  const largest = Math.max(Math.abs(low), Math.abs(high));
  const digits = Math.min(8, 3 + Math.max(0, Math.ceil(Math.log10(largest / (high - low)))));
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const gap = power * ([1, 2, 5].find((factor) => (high - low) / (factor * power) <= 6) ?? 10);
  const between = [0, 1, 2, 3, 4, 5, 6].map((i) => (Math.ceil(low / gap) + i) * gap)
    .filter((value) => Math.min(value - low, high - value) > 0.07 * (high - low));
  return [low, ...between, high]
    .map((value) => ({
      fraction: (value - low) / (high - low),
      label: numberLabel(value, digits),
    }));
}
