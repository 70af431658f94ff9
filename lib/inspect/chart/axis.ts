/** An axis with round numbers on it. */

export interface Axis {
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  /** From 0 at the axis's low end to 1 at its high end. */
  fraction(value: number): number;
}

/** Values that differ by less than this fraction of their size differ by round-off. */
const ROUND_OFF = 1e-9;

/** With `isPadded` the axis runs on to the next round number at each end. */
export function axisOver(lists: readonly Iterable<number>[], isPadded: boolean): Axis {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      if (Number.isFinite(value)) low = Math.min(low, value), high = Math.max(high, value);
    }
  }
  if (low > high) low = high = 0;
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low <= ROUND_OFF * size + 1e-290) {
    const margin = size > 1e-290 ? size / 10 : 1;
    [low, high] = [low - margin, high + margin];
  }
  const rough = high / 6 - low / 6, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = isPadded ? Math.floor(low / step + 1e-6) : Math.ceil(low / step - 1e-6);
  const last = isPadded ? Math.ceil(high / step - 1e-6) : Math.floor(high / step + 1e-6);
  if (isPadded) [low, high] = [first * step, last * step];
  const isTiny = Math.max(Math.abs(low), Math.abs(high)) < 1e-3;
  const ticks = Array.from({ length: last - first + 1 }, (_, i) => {
    const value = Number(((first + i) * step).toPrecision(12));
    const isScientific = value !== 0 && (isTiny || step >= 1e5);
    return { value, label: isScientific ? value.toExponential() : String(value) };
  });
  return { ticks, fraction: (value) => (value / 2 - low / 2) / (high / 2 - low / 2) };
}
