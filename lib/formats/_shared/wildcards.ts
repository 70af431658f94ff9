/** File names in which a run of `*` stands for a step's number, padded with zeros. */

export function hasWildcards(pattern: string): boolean {
  return pattern.includes("*");
}

/** The name of one step's file. A number with more digits than there are stars takes more room. */
export function expandWildcards(pattern: string, number: number): string {
  return pattern.replace(/\*+/g, (stars) => String(number).padStart(stars.length, "0"));
}

/** A run of stars that is wide enough for the numbers of `steps` steps, counted from 0. */
export function fewestWildcards(steps: number): string {
  return "*".repeat(String(steps - 1).length);
}

/** The same, with the usual four stars or more. */
export function wildcardsFor(steps: number): string {
  return fewestWildcards(steps).padEnd(4, "*");
}

/** The file numbers of `steps` steps that are given by the first number and an increment. */
export function stepNumbers(steps: number, start: number, increment: number): number[] {
  return Array.from({ length: steps }, (_, step) => start + step * increment);
}
