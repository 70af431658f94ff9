import { assert } from "../support/assert.ts";
import { tryFile } from "../support/reading.ts";

/** A strip of six quadrilaterals, whose node lines end as given. */
function strip(ending: (node: number) => string = () => "") {
  const cells = [0, 2, 4, 6, 8, 10].map((n) => `9 ${n} ${n + 2} ${n + 3} ${n + 1}\n`);
  const nodes = Array.from({ length: 14 }, (_, n) => `${n >> 1} ${n & 1} ${ending(n)}\n`);
  return `NDIME= 2\nNELEM= 6\n${cells.join("")}NPOIN= 14\n${nodes.join("")}` +
    "NMARK= 1\nMARKER_TAG= end\nMARKER_ELEMS= 1\n3 12 13\n";
}

Deno.test("a z in a 2D SU2 file is passed over, which is a loss if it varies", async () => {
  const plain = await tryFile("a.su2", strip());
  for (
    const [ending, isNoted, losses] of [
      [(n: number) => `0.25 ${n}`, true, []],
      [(n: number) => `2 ${n}`, true, []],
      [() => "-1.5", true, []],
      [(n: number) => `0.0 ${n}`, false, []],
      [(n: number) => `${n} ${n + 70}`, false, []],
      [(n: number) => `${n / 4} ${n}`, false, ["nodes.unread"]],
      [(n: number) => `${n % 2} ${n}`, false, ["nodes.unread"]],
    ] as const
  ) {
    const found = await tryFile("a.su2", strip(ending));
    assert.equal(found.written, plain.written);
    assert.deepEqual([found.notes.includes("nodes.dimension"), found.losses], [isNoted, losses]);
  }
});

Deno.test("a cut SU2 file is a loss, and a whole one with no markers is not", async () => {
  const box = "FFD_TAG= 1\nFFD_CORNER_POINTS= 0\nFFD_SURFACE_POINTS= 1\nend 12 0.5 0.5 0.5\n";
  const boxes = `${strip()}FFD_NBOX= 2\nFFD_NLEVEL= 1\n${box}${box}`;
  const transform = (index: number) => `PERIODIC_INDEX= ${index}\n0 0 0\n0 0 0\n${index} 0 0\n`;
  const [start] = strip().split("NMARK");
  for (
    const [text, expected] of [
      [`${start}NMARK= 0\n`, undefined],
      [strip().trimEnd(), undefined],
      [boxes, undefined],
      [`${strip()}NPERIODIC= 1\n${transform(0)}`, undefined],
      [`${strip()}NPERIODIC= 1\n`, "extras.unread"],
      [start, "groups.unread"],
      [strip().slice(0, -2), "cells.unread"],
      [boxes.slice(0, -box.length), "extras.unread"],
      [boxes.slice(0, boxes.lastIndexOf("end 12")), "extras.unread"],
      [`${strip()}NPERIODIC= 1\n${transform(0).slice(0, -6)}`, "extras.unread"],
      [`${strip()}NPERIODIC= 2\n${transform(0)}${transform(1)}`, "extras.unread"],
    ] as const
  ) {
    const { losses } = await tryFile("a.su2", text);
    assert.equal(losses.find((code) => code.endsWith(".unread")), expected, text);
  }
});

Deno.test("no NMARK= is a warning in Gmsh's layout, and a loss in any other", async () => {
  const [numbered] = strip().replace(/^9 .*/gm, (row) => `${row} ${+row.split(" ")[1] / 2}`)
    .split("NMARK");
  const { written, losses, warnings } = await tryFile("a.su2", numbered);
  assert.deepEqual(losses, []);
  assert.match(warnings, /no NMARK= section/);
  for (const cut of [written.split("NMARK")[0], numbered.replaceAll(" ", "\t"), numbered.trim()]) {
    assert.deepEqual((await tryFile("a.su2", cut)).losses, ["groups.unread"]);
  }
});

Deno.test("a remark after the markers is a warning, but a row too many an error", async () => {
  const { warnings, losses } = await tryFile("a.su2", `${strip()}End of the mesh\nsize = 3\n`);
  assert.match(warnings, /line 28: passed over text after the last section/);
  assert.deepEqual(losses, []);
  for (const rest of ["3 0 1\n", "FFD_NB", "remark\nFFD_NBOX= 0\n"]) {
    await assert.rejects(tryFile("a.su2", strip() + rest), /line 28: expected a keyword/);
  }
});

Deno.test("a marker's name is cut to what SU2 has room for", async () => {
  const { written, losses } = await tryFile("a.su2", strip().replace("end", "e".repeat(250)));
  assert.match(written, /^MARKER_TAG= e{199}$/m);
  assert.deepEqual(losses, ["groups.renamed"]);
});
