import { FORMATS } from "../../lib/formats/all.ts";
import { assert } from "../support/assert.ts";
import { fuzz } from "./fuzz.ts";

for (const { name } of FORMATS) {
  Deno.test(`a damaged ${name} file gives a valid mesh or an error that names it`, async () => {
    const { valid, refused, faults } = await fuzz(name, { first: 0, count: 1000 });
    assert.deepEqual(faults.map(({ seed, error }) => `seed ${seed}: ${error.stack}`), []);
    assert.ok(valid > 20 && refused > 20, `${valid} read and ${refused} refused`);
  });
}
