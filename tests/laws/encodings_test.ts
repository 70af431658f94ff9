import { FORMATS } from "../../lib/formats/all.ts";
import { assert } from "../support/assert.ts";
import { ENCODINGS } from "../support/encodings.ts";

Deno.test("every format has a line in tests/support/encodings.ts", () => {
  const listed = Object.keys(ENCODINGS).filter((name) => ENCODINGS[name].length > 0);
  assert.deepEqual(listed.sort(), FORMATS.map(({ name }) => name).sort());
});
