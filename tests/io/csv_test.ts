import { printNumberCells, textRow } from "../../lib/io/text/csv.ts";
import { assert } from "../support/assert.ts";

Deno.test("names in CSV stay one cell of text", () => {
  assert.equal(
    textRow(["p", "=1+1", "-x", "12", "true", 'a,"b"', "two\nlines"]),
    `p,'=1+1,'-x,'12,'true,"a,""b""","two\nlines"\n`,
  );
});

Deno.test("an undefined number in CSV is an empty cell", () => {
  const bytes = new Uint8Array(200);
  const values = Float64Array.of(NaN, 0.1, -2, 1, NaN, NaN);
  const end = printNumberCells(new DataView(bytes.buffer), 0, values, 3);
  assert.equal(new TextDecoder().decode(bytes.subarray(0, end)), ",0.1,-2\n1,,\n");
});
