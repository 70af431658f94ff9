import { parseLabels, parseTuples } from "../../lib/formats/openfoam/parse_rows.ts";
import { ByteWindow } from "../../lib/io/byte_window.ts";
import { bytesSource } from "../../lib/io/source.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";

async function windowOf(text: string) {
  const window = new ByteWindow(bytesSource(new TextEncoder().encode(text), "list"));
  while (await window.refill());
  return window;
}

const restOf = ({ bytes, at, filled }: ByteWindow) =>
  new TextDecoder().decode(bytes.subarray(at, filled)).trimStart();

Deno.test("labels are parsed however their lengths and the gaps between them change", async () => {
  const dice = new Dice(5);
  for (let round = 0; round < 200; round++) {
    let digits = 1, gap = "\n", text = "";
    const labels = Array.from({ length: 600 }, (_, i) => {
      if (dice.chance(0.03)) digits = dice.pick([1, 2, 3, 4, 5, 6, 7, 8, 9]);
      if (dice.chance(0.01)) gap = dice.pick(["\n", "\r\n", " ", "\t", " \r\n"]);
      const label = dice.chance(0.002) ? -1 : 10 ** (digits - 1) + i * 7919 % 10 ** (digits - 1);
      text += label + gap;
      return label;
    });
    const [window, out] = [await windowOf(`${text})\n`), new Int32Array(700)];
    assert.equal(parseLabels(window, out, 0, { least: -1, limit: 2 ** 31 }), 600);
    assert.deepEqual([[...out.subarray(0, 600)], restOf(window)], [labels, ")\n"]);
  }
});

Deno.test("labels stop before one that is too large, no integer, or perhaps cut short", async () => {
  for (const rest of ["999\n100\n", "1.5\n100\n", "1/*\n*/\n", "100)\n", "10"]) {
    const window = await windowOf("100\n".repeat(300) + rest);
    assert.equal(parseLabels(window, new Int32Array(400), 0, { least: 0, limit: 200 }), 300);
    assert.equal(restOf(window), rest);
  }
});

Deno.test("tuples stop before one that is not whole", async () => {
  for (
    const rest of ["(7 8)\n", "(7 8 9 0)\n", "(7 8 9", "(7 8 9e)", "(7) 8 9)", "(7 8 9 // a\n)"]
  ) {
    const [window, out] = [
      await windowOf(`(1 2.5 3e-1)( 4\t5 6. )\r\n${rest}`),
      new Float64Array(9),
    ];
    assert.equal(parseTuples(window, out, 3, 0), 2);
    assert.deepEqual([[...out.subarray(0, 6)], restOf(window)], [[1, 2.5, 0.3, 4, 5, 6], rest]);
  }
});
