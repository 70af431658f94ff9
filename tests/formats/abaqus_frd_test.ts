import { abaqus, decode, type Mesh, MeshpipeError } from "../../mod.ts";
import { joinBytes } from "../../lib/io/source.ts";
import { assert } from "../support/assert.ts";
import { partSizes } from "../support/builder.ts";

type Piece = string | Uint8Array;
type Row = [id: number, ...values: number[]];

const pad = (value: number | string, width: number) => String(value).padStart(width);
const real = (value: number) =>
  pad(value.toExponential(5).toUpperCase().replace(/([-+])(\d)$/, "$10$2"), 12);

function rows(list: Row[], form: number): Piece[] {
  if (form >= 2) {
    return list.flatMap(([id, ...values]) =>
      [Int32Array.of(id), (form === 2 ? Float32Array : Float64Array).from(values)]
        .map(({ buffer }) => new Uint8Array(buffer))
    );
  }
  const width = form === 0 ? 5 : 10;
  const lines = list.map(([id, ...values]) =>
    ` -1${pad(id, width)}${
      values.map((value, i) => (i === 6 ? `\n -2${pad("", width)}` : "") + real(value)).join("")
    }\n`
  );
  return [...lines, " -3\n"];
}

function meshIn(form: number): Piece[] {
  const heading = (key: string, count: number) => `    ${key}${pad(count, 30)}${pad(form, 38)}\n`;
  const width = form === 0 ? 5 : 10;
  const nodes = [7, 2, 3, 4].map((id) => pad(id, width)).join("");
  return [
    "    1C\n    1UMAT    2STEEL   \n",
    heading("2C", 4),
    ...rows([[7, 0, 0, 0], [2, -1, 0, 0], [3, 0, -1, 0], [4, 0, 0, 1]], form),
    heading("3C", 1),
    form >= 2
      ? new Uint8Array(Int32Array.of(9, 3, 0, 2, 7, 2, 3, 4).buffer)
      : ` -1${pad(9, width)}    3    0    2\n -2${nodes}\n -3\n`,
  ];
}

function result(name: string, time: number, components: string, list: Row[], form = 1): Piece[] {
  const names = components.split(" ");
  return [
    `    1PSTEP\n  100CL  101${real(time)}${pad(list.length, 12)}${pad("0    1", 27)}${
      pad(form, 12)
    }\n`,
    ` -4  ${name.padEnd(8)}${pad(names.length, 5)}    1\n`,
    ...names.map((one) =>
      ` -5  ${one.padEnd(8)}    1    2    1    0${one === "ALL" ? "    1ALL" : ""}\n`
    ),
    ...rows(list, form),
  ];
}

const END = " 9999\n";
const bytesOf = (pieces: Piece[]) =>
  joinBytes(pieces.map((one) => typeof one === "string" ? new TextEncoder().encode(one) : one));
const readResults = (...pieces: Piece[]) =>
  decode(abaqus, { "a.frd": bytesOf(pieces) }, { onWarning() {} });

async function fieldsOf({ fields }: Mesh) {
  const found = [];
  for (const { name, kind, times, load } of fields) {
    const steps = [];
    for (const step of times.keys()) steps.push([...(await load(step)).data]);
    found.push({ name, kind, times, steps });
  }
  return found;
}

const sample = (form: number) => [
  ...meshIn(form),
  ...result("DISP", 1, "D1 D2 D3 ALL", [[2, -4, -5, -6], [7, 1, 2, 3]], form),
  ...result("STRESS", 1, "SXX SYY SZZ SXY SYZ SZX", [[3, 1, 2, 3, 4, 6, 5]], form),
  ...result("SDV", 2, "1 2 3 4 5 6 7", [[3, 1, 2, 3, 4, 5, 6, -7]], form),
  ...result("DISP", 2, "D1 D2 D3 ALL", [[4, 7, 8, 9]], form),
  END,
];

for (const form of [0, 1, 2, 3]) {
  Deno.test(`results in form ${form} give the mesh, and each field at its times`, async () => {
    const mesh = await readResults(...sample(form));
    assert.deepEqual([...mesh.nodes.xyz], [0, 0, 0, -1, 0, 0, 0, -1, 0, 0, 0, 1]);
    const [{ type, nodes, ids = [] }] = mesh.blocks;
    assert.deepEqual([type, [...nodes], [...ids]], ["tetra4", [0, 1, 2, 3], [9]]);
    assert.deepEqual([partSizes(mesh), mesh.extras], [{ STEEL: 1 }, []]);
    assert.deepEqual(await fieldsOf(mesh), [
      { name: "DISP", kind: "vector", times: [1, 2], steps: [[1, 2, 3, -4, -5, -6], [7, 8, 9]] },
      { name: "STRESS", kind: "symmetric", times: [1], steps: [[1, 2, 3, 4, 5, 6]] },
      { name: "SDV", kind: "plain", times: [2], steps: [[1, 2, 3, 4, 5, 6, -7]] },
    ]);
    assert.deepEqual((await mesh.fields[0].load(1)).at, { start: 3, end: 4 });
  });
}

Deno.test("results from Windows and from old versions read the same", async () => {
  const text = sample(1).join("");
  const odd = text.replace(
    /^ -[12].*/gm,
    (row) => row.replace(/(?: (?=\d))?(-?\d\.\d{5}E[-+])/g, "$10"),
  )
    .replace("    0    2\n", "    0STEEL\n").replaceAll("\n", "\r\n");
  assert.match(odd, /-4.00000E\+000-5/);
  const [mesh, clean] = [await readResults(odd), await readResults(text)];
  assert.deepEqual([mesh.nodes, partSizes(mesh)], [clean.nodes, { STEEL: 1 }]);
  assert.deepEqual(await fieldsOf(mesh), await fieldsOf(clean));
  const diverged = await readResults(text.replace("-5.00000E+00", "         NaN"));
  assert.deepEqual((await fieldsOf(diverged))[0].steps[0].slice(3), [-4, NaN, -6]);
});

Deno.test("steps whose times repeat are numbered, and keep their values", async () => {
  const steps = [5, 5, 3].flatMap((time, i) => result("T", time, "T", [[2, i]]));
  assert.deepEqual(await fieldsOf(await readResults(...meshIn(1), ...steps, END)), [
    { name: "T", kind: "scalar", times: [1, 2, 3], steps: [[0], [1], [2]] },
    { name: "step_value", kind: "scalar", times: [1, 2, 3], steps: [[5], [5], [3]] },
  ]);
});

for (const form of [1, 2]) {
  Deno.test(`damaged results in form ${form} never pass for whole, nor crash`, async () => {
    const bytes = bytesOf(sample(form));
    const attempt = (input: Uint8Array) =>
      readResults(input).then(async (mesh) => await fieldsOf(mesh) && mesh).catch((error) => {
        assert.ok(error instanceof MeshpipeError && error.message.includes("a.frd"), error);
      });
    for (let at = 0; at < bytes.length - 1; at += 3) {
      const cut = await attempt(bytes.subarray(0, at));
      assert.ok(!cut || cut.extras.some(({ loss }) => loss), `a cut at ${at} does not show`);
      await attempt(bytes.with(at, [57, 10, 255, 45][at % 4]));
    }
  });
}

Deno.test("faulty results are an error with the line and the cause", async () => {
  const text = sample(1).join("");
  const faults: [string, string, RegExp][] = [
    ["    3    0    2", "   13    0    2", /line 10: expected an element type from 1 to 12/],
    ["         4\n -3", "         5\n -3", /line 11: no node has the number 5/],
    ["         4\n -3", "\n -3", /element 9 lacks nodes/],
    ["-1.00000E+00", "-1,00000E+00", /line 5: expected a node's number and 3 values/],
  ];
  for (const [good, bad, message] of faults) {
    await assert.rejects(readResults(text.replace(good, bad)), message);
  }
});
