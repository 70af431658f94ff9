/** Multiplication by a power of ten to about 100 bits, for exact parsing and printing. */

/** The powers that a double holds exactly. */
export const EXACT_POWERS: Float64Array = Float64Array.from({ length: 23 }, (_, q) => +`1e${q}`);

export const WIDEST_POWER = 280;

/** Where 10^0 is. The compiler does not fold an exported constant. */
const MIDDLE = 2 * WIDEST_POWER;

/** 10^q as the sum of a high and a low double, each pair made on first use. */
const pairs = new Float64Array(2 * MIDDLE + 2);

function makePair(q: number, at: number): void {
  const power = 10n ** BigInt(Math.abs(q));
  const shift = q < 0 ? power.toString(2).length + 120 : 0;
  const scaled = q < 0 ? (1n << BigInt(shift)) / power : power;
  const high = Number(scaled);
  // The shift goes back in two steps, since 2^-shift alone can be below the least double.
  const unshift = (value: number) => value * 2 ** -(shift >> 1) * 2 ** -(shift - (shift >> 1));
  pairs[at] = unshift(high);
  pairs[at + 1] = unshift(Number(scaled - BigInt(high)));
}

/** The double nearest to 10^q. */
export function powerOfTen(q: number): number {
  const at = (MIDDLE + (q << 1)) | 0;
  if (pairs[at] === 0) makePair(q, at);
  return pairs[at];
}

/** How far `value * 10^q` is from `value * powerOfTen(q)` as rounded, by Dekker's method. */
export function productError(value: number, q: number): number {
  const at = (MIDDLE + (q << 1)) | 0;
  const power = pairs[at];
  const splitValue = value * 134217729;
  const valueHigh = splitValue - (splitValue - value);
  const valueLow = value - valueHigh;
  const splitPower = power * 134217729;
  const powerHigh = splitPower - (splitPower - power);
  const powerLow = power - powerHigh;
  return valueHigh * powerHigh - value * power + valueHigh * powerLow + valueLow * powerHigh +
    valueLow * powerLow + value * pairs[at | 1];
}

const bits = new DataView(new ArrayBuffer(8));

/** The power of ten of the first digit of the least double that has this exponent field. */
export function exponentOfField(field: number): number {
  return Math.imul(field - 1023, 78913) >> 18;
}

/** The power of ten of the first digit, for a positive value between 1e-250 and 1e250. */
export function decimalExponent(value: number): number {
  bits.setFloat64(0, value, true);
  const estimate = exponentOfField(bits.getInt32(4, true) >>> 20);
  return estimate + +(value >= powerOfTen(estimate + 1));
}
