import fc from "fast-check";
import { parseJson } from "../../lib/io/text/json.ts";
import { assert } from "../support/assert.ts";

Deno.test("plain JSON parses as JSON.parse has it", () => {
  fc.assert(
    fc.property(fc.json(), (text) => assert.deepEqual(parseJson(text, "a.json"), JSON.parse(text))),
    { seed: 3, numRuns: 300 },
  );
});

Deno.test("comments and trailing commas are passed over", () => {
  assert.deepEqual(parseJson('// one\r\n{ "a": [1, /* two */ 2,], "b": "//", }', "a.json"), {
    a: [1, 2],
    b: "//",
  });
});

Deno.test("a fault names its line and its cause", () => {
  for (
    const [text, message] of [
      ['{\n"a": 1\n"b": 2}', /line 3: expected a comma or }/],
      ['{"a": 1,\n"a": 2}', /line 2: the key "a" stands twice/],
      ['{"a": "C:\\meshes"}', /bad escape; in a path/],
      ["{\n\u201ca\u201d: 1}", /line 2: .*straight double quotes/],
      ["[".repeat(100_000), /nested past the limit of 64/],
    ] as const
  ) assert.throws(() => parseJson(text, "a.json"), message);
});
