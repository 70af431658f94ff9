import { formatBySuffix } from "../../lib/codec/sniff.ts";
import { FORMATS } from "../../lib/formats/all.ts";
import { allCodecs, loadFormat } from "../../lib/formats/mod.ts";
import { assert } from "../support/assert.ts";

Deno.test("the list of formats agrees with each format on its name and suffixes", async () => {
  assert.deepEqual(
    allCodecs(),
    FORMATS.map(({ name, title, extensions }) => ({ name, title, extensions })),
  );
  for (const format of FORMATS) {
    assert.equal(await loadFormat(format.name, ""), format);
    for (const name of format.extensions.map((suffix) => `a${suffix}.GZ`)) {
      assert.equal(await loadFormat(undefined, name), formatBySuffix(FORMATS, name));
    }
  }
});
