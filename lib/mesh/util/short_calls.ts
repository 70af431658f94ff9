/**
 * Visits a table of `length` values a few rows at a time. V8 compiles a function that is called
 * often sooner than one with a long loop, and compiles it once where it would the loop twice.
 */
export function inShortCalls(
  length: number,
  width: number,
  visit: (start: number, end: number) => void,
): void {
  // The first calls are the shortest, until the function is compiled. After that, a long one is
  // best, since this loop is not worth compiling.
  for (let start = 0, calls = 0; start < length; calls++) {
    const end = Math.min(length, start + width * (calls < 256 ? 32 : 4096));
    visit(start, end);
    start = end;
  }
}
