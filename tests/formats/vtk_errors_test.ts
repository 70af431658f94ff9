import { InputError, read, steadyField, write } from "../../mod.ts";
import { mutate } from "../fuzz/mutate.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";
import { MeshBuilder } from "../support/builder.ts";
import { folderTest } from "../support/run.ts";
import { assertValid } from "../support/valid.ts";
import { legacy, LEGACY_TETRA, vtu, VTU_TETRA } from "./vtk_samples.ts";

async function readWhole(content: string | Uint8Array) {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  await assertValid(await read(bytes, { from: "vtk", onWarning() {} }));
}

const inLegacy = (from: string, to: string) => LEGACY_TETRA.replace(from, to);
const inVtu = (from: string, to: string) => VTU_TETRA.replace(from, to);

function base64(...parts: (Uint32Array | Uint8Array)[]) {
  return parts.map(({ buffer }) => btoa(String.fromCharCode(...new Uint8Array(buffer)))).join("");
}

function binaryArray(text: string, attributes = "") {
  return vtu({
    attributes,
    pointData: `<DataArray type="UInt8" Name="p" format="binary">${text}</DataArray>`,
  });
}

const ZLIB = 'compressor="vtkZLibDataCompressor"';
const zeros = new Uint8Array(
  await new Response(
    new Blob([new Uint8Array(9000)]).stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer(),
);

function manifest(json: string) {
  const bytes = new TextEncoder().encode(json);
  return inLegacy(
    "POINT_DATA",
    `FIELD f 1\nmeshpipe 1 ${bytes.length} unsigned_char\n${bytes.join(" ")}\nPOINT_DATA`,
  );
}

const FAULTS: [content: string, message: RegExp][] = [
  ["solid cube", /line 1: expected "# vtk DataFile Version" or a VTKFile element, found "solid"/],
  [inLegacy("ASCII", "TEXT"), /line 3: expected ASCII or BINARY, found "TEXT"/],
  [
    inLegacy("UNSTRUCTURED_GRID", "TABLE"),
    /line 4: expected one of UNSTRUCTURED_GRID, .* found "TABLE"/,
  ],
  [inLegacy("POINTS 4", "POINTS 400000000"), /line 5: the count of .* is 1,200,000,000, but only/],
  [inLegacy("POINTS 4", "POINTS -4"), /line 5: expected the number of points, from 0 to/],
  [inLegacy("float", "real"), /line 5: expected a type such as float or int, found "real"/],
  [inLegacy("0.5", "0,5"), /line 17: .*found "0,5", which has a decimal comma/],
  [
    inLegacy("4 0 1 2 3", "4 0 1 2 4"),
    /line 11: cell 0: expected a point index from 0 to 3, found 4/,
  ],
  [inLegacy("4 0 1 2 3", "9 0 1 2 3"), /line 11: expected 1 list with 5 values in all/],
  [inLegacy("\n10\n", "\n12\n"), /line 11: cell 0: expected 8 nodes for type 12, found 4/],
  [inLegacy("\n10\n", "\n75\n"), /cell 0: found the cell type 75, which meshpipe does not read/],
  [inLegacy("\n10\n", "\n42\n"), /cell 0: the lengths of the polyhedron's faces do not add up/],
  [inLegacy("CELL_TYPES 1\n10\n", ""), /expected CELL_TYPES, found the end of the file/],
  [inLegacy("CELL_DATA 1", "CELL_DATA 2") + "8\n", /line 21: expected values for 1 cell, found 2/],
  [inLegacy("CELL_DATA", "FACE_DATA"), /line 18: expected a keyword such as .* found "FACE_DATA"/],
  [
    legacy("DIMENSIONS 100000 100000 100000\n", "STRUCTURED_POINTS"),
    /line 5: a grid of .* is past the limit/,
  ],
  [manifest('{"version":2}'), /the field data "meshpipe"\): it needs a newer meshpipe/],
  [manifest('{"columns":[{"array":1}]}'), /the field data "meshpipe"\): it is damaged/],
  [manifest('{"fields":[{"array":"p","on":"node","kind":"tensor"}]}'), /calls "p" a tensor of 1/],
  ["<html></html>", /line 1: expected a VTKFile element, found "html"/],
  [VTU_TETRA.slice(0, -40), /expected "<\/Piece>", found the end of the file/],
  [inVtu("</Cells>", "</Cell>"), /line 13: expected "<\/Cells>", found "<\/Cell>"/],
  [inVtu('Name="p"', "Name=p"), /line 5: expected an attribute as name="value"/],
  [inVtu('Name="p"', 'Name="&big;"'), /line 5: found "&big;", which is no built-in entity/],
  [
    inVtu("<VTKFile", '<!DOCTYPE a [<!ENTITY big "x">]><VTKFile'),
    /line 2: found a DOCTYPE with declarations/,
  ],
  [`<VTKFile>${"<Block>".repeat(64)}`, /line 1: the XML is nested past the limit of 64 levels/],
  [
    inVtu('Points="4"', 'Points="2000000000"'),
    /line 6: expected 6,000,000,000 numbers, found too little/,
  ],
  [
    inVtu('Cells="1"', 'Cells="one"'),
    /line 4: expected a number as the NumberOfCells of Piece, found "one"/,
  ],
  [inVtu("0.5 1 2 3", "0.5 1.5 2.5"), /line 5: expected 4 numbers, found 3 \(in the array "p"\)/],
  [inVtu(">4<", ">-4<"), /line 11: expected an offset of at least 0, found -4/],
  [
    inVtu(">0 1 2 3<", ">0 1 2 -1<"),
    /line 10: cell 0: expected a point index from 0 to 3, found -1/,
  ],
  [inVtu('"types"', '"kinds"'), /line 4: expected an array "types" in Cells, found none/],
  [inVtu(">10<", ">42<"), /expected an array "faceoffsets" in Cells/],
  [inVtu('format="ascii">0.5', 'format="appended" offset="0">'), /line 5: expected AppendedData/],
  [binaryArray("BAAAAAE*AwQ="), /line 5: expected base64 \(the array "p"\), found "\*"/],
  [
    binaryArray(base64(Uint32Array.of(2), new Uint8Array(4))),
    /line 5: expected 4 bytes of data, found 2/,
  ],
  [binaryArray(base64(Uint32Array.of(1e9, 4, 0)), ZLIB), /counts 1,000,000,000 compressed parts/],
  [
    binaryArray(base64(Uint32Array.of(1, 4e9, 0, zeros.length), zeros), ZLIB),
    /counts 4,000,000,000 bytes of data/,
  ],
  [
    binaryArray(base64(Uint32Array.of(1, 4, 0, zeros.length), zeros), ZLIB),
    /part 1 is no zlib stream of 4 bytes/,
  ],
];

Deno.test("each fault in a VTK file gets its place and its cause", async () => {
  for (const [content, message] of FAULTS) {
    await assert.rejects(readWhole(content), (error) => {
      assert.ok(error instanceof InputError, String(error));
      assert.match(error.message, message);
      return true;
    });
  }
});

Deno.test("compressed data may not grow past the limit", async () => {
  const [parts, packed] = [300, 1100];
  const header = Uint32Array.of(parts, 2 ** 20, 0, ...Array(parts).fill(packed));
  const data = base64(header) + "A".repeat(parts * packed * 4 / 3);
  const file = binaryArray(data, ZLIB).replace(
    'Name="p"',
    `Name="p" NumberOfComponents="${parts * 2 ** 18}"`,
  );
  await assert.rejects(readWhole(file), /line 5: the data grows past the limit of 500 times/);
});

const MUTATIONS = 100;

folderTest(
  "a damaged VTK file gives a mesh or an error of its own, in every encoding",
  async (folder) => {
    const built = new MeshBuilder().cube("polyhedron", [0, 0, 0], "house").cube(
      "wedge6",
      [1, 0, 0],
      "ramp",
    ).build();
    const fields = [
      steadyField({ name: "u", on: "node", kind: "vector", components: 3 }, {
        data: built.nodes.xyz,
      }),
    ];
    const styles: Record<string, string>[] = [
      { layout: "vtk" },
      { layout: "vtk", encoding: "binary" },
      { layout: "vtk", version: "5.1", encoding: "binary" },
      { layout: "vtu" },
      { layout: "vtu", encoding: "ascii" },
      { layout: "vtu", compression: "zlib" },
      { layout: "vtu", compression: "zlib", data: "inline" },
    ];
    const dice = new Dice(7);
    for (const set of styles) {
      await write({ ...built, fields }, folder.path("sound"), { to: "vtk", set });
      const sound = folder.bytes("sound");
      let refused = 0;
      for (let run = 0; run < MUTATIONS; run++) {
        await readWhole(mutate(sound, dice)).catch((error) => {
          if (!(error instanceof InputError)) throw error;
          refused++;
        });
      }
      assert.ok(
        refused > MUTATIONS / 4,
        `only ${refused} were refused with ${JSON.stringify(set)}`,
      );
    }
  },
);

Deno.test("a legacy file that ends before its cells gets a warning", async () => {
  const text = "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\n" +
    "POINTS 1 float\n0 0 0\n";
  const warnings: string[] = [];
  await read(new Blob([text]), { onWarning: (message) => warnings.push(message) });
  assert.match(warnings.join(), /no CELLS, so it may be cut short/);
});
