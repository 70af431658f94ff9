/** Makes the page on what survives in each format, by writing a mesh with each feature and reading it back. */

import {
  connect,
  type Field,
  type FixedCellType,
  type Group,
  type Mesh,
  MeshpipeError,
  nodeCount,
  read,
  sizeOf,
  write,
  type WriteOptions,
} from "../mod.ts";
import { FORMATS } from "../lib/formats/all.ts";
import { cellCount, withIds } from "../lib/mesh/blocks.ts";
import { extendIds } from "../lib/mesh/ids.ts";
import { structuredBlock } from "../lib/mesh/structured.ts";
import {
  boxMesh,
  MeshBuilder,
  mixedDuct,
  QUADRATIC,
  SERENDIPITY,
} from "../tests/support/builder.ts";
import { type Encoding, ENCODINGS } from "../tests/support/encodings.ts";

/** The formats whose variants hold different things. Any other has one row, for its first encoding. */
const VARIANTS: Record<string, Record<string, Encoding>> = {
  gmsh: {
    "MSH 1": ["a.msh", { version: 1 }],
    "MSH 2.2": ["a.msh", { version: 2.2 }],
    "MSH 4.1": ["a.msh"],
  },
  vtk: { "VTK legacy": ["a.vtk"], "VTU": ["a.vtu"], "VTM": ["a.vtm"], "PVD": ["a.pvd"] },
  // It holds no mesh.
  "ensight-emitter": {},
};

type Row = readonly [label: string, fileName: string, options: WriteOptions];

const ROWS: readonly Row[] = FORMATS.flatMap(({ name, title }) =>
  Object.entries(VARIANTS[name] ?? { [title]: ENCODINGS[name][0] })
    .map(([label, [fileName, set]]): Row => [label, fileName, { to: name, set }])
);

interface Feature {
  readonly title: string;
  readonly mesh: Mesh;
  survives(back: Mesh): boolean | Promise<boolean>;
}

const BOX = boxMesh("tetra4", [2, 1, 1]);
const typesOf = (mesh: Mesh) => new Set(mesh.blocks.map(({ type }) => type));
const hasGroup = (mesh: Mesh, like: Pick<Group, "name" | "members">) =>
  mesh.groups.some(({ name, members }) =>
    name === like.name && sizeOf(members) === sizeOf(like.members)
  );

function cells(
  title: string,
  mesh: Mesh,
  types: readonly (FixedCellType | "polyhedron")[],
): Feature {
  return { title, mesh, survives: (back) => types.every((type) => typesOf(back).has(type)) };
}

function withGroup(title: string, group: Group): Feature {
  const mesh = { ...BOX, groups: [...BOX.groups, group] };
  return {
    title,
    mesh,
    survives: (back) => [BOX.groups[0], group].every((one) => hasGroup(back, one)),
  };
}

function withField(
  title: string,
  about: Pick<Field, "on" | "kind" | "components" | "times">,
): Feature {
  const at = about.on === "cell" ? BOX.groups[0].members : undefined;
  const data = new Float64Array((at ? sizeOf(at) : nodeCount(BOX)) * about.components).map((_, i) =>
    i % about.components
  );
  return {
    title,
    mesh: {
      ...BOX,
      fields: [{ name: "value", ...about, load: () => Promise.resolve({ data, at }) }],
    },
    survives: ({ fields }) =>
      fields.some(({ on, components, times }) =>
        on === about.on && components >= about.components && times.length >= about.times.length
      ),
  };
}

function features(): Record<string, Feature[]> {
  const thirds = { ...BOX, nodes: { xyz: BOX.nodes.xyz.map((value) => value / 3) } };
  const grid = { size: [2, 2, 2], firstNode: 0 } as const;
  const cube = new Float64Array(24).map((_, i) => Math.floor(i / 3) >> i % 3 & 1);
  const baffle = new MeshBuilder().cube("tetra4", [0, 0, 0], "fluid").cell("triangle3", [
    [0, 0, 0],
    [1, 1, 0],
    [1, 1, 1],
  ], "baffle").build();
  let next = 100;
  const numbered = {
    ...BOX,
    nodes: { ...BOX.nodes, ids: extendIds(undefined, nodeCount(BOX), 100) },
    blocks: BOX.blocks.map((block) =>
      withIds(block, extendIds(undefined, block.count, (next += block.count) - block.count))
    ),
  };
  const duct = mixedDuct();
  return {
    "Cells": [
      cells("Linear solids", duct, ["tetra4", "pyramid5", "wedge6", "hexa8"]),
      cells("`tetra10`", boxMesh("tetra10", [1, 1, 1]), ["tetra10"]),
      cells("`hexa20`, `wedge15`, `pyramid13`", mixedDuct(SERENDIPITY), Object.values(SERENDIPITY)),
      cells("`hexa27`, `wedge18`, `pyramid14`", mixedDuct(QUADRATIC), Object.values(QUADRATIC)),
      cells(
        "Polyhedra",
        new MeshBuilder().cube("polyhedron", [0, 0, 0]).cube("hexa8", [0, 0, -1]).build(),
        ["polyhedron"],
      ),
      {
        title: "Structured blocks",
        mesh: { ...BOX, groups: [], nodes: { xyz: cube }, blocks: [structuredBlock(grid)] },
        survives: (back) => back.blocks.some((block) => "grid" in block && block.grid),
      },
      { title: "Doubles", mesh: thirds, survives: (back) => back.nodes.xyz.includes(1 / 3) },
    ],
    "Groups and numbers": [
      { title: "Volume names", mesh: BOX, survives: (back) => hasGroup(back, BOX.groups[0]) },
      {
        title: "Boundary names",
        mesh: BOX,
        survives: (back) => BOX.groups.slice(1).every((group) => hasGroup(back, group)),
      },
      {
        title: "Interior faces",
        mesh: baffle,
        survives: (back) => hasGroup(back, baffle.groups[1]),
      },
      withGroup("Overlap", {
        name: "half",
        role: "part",
        on: "cell",
        dimension: 3,
        members: { start: 0, end: 6 },
      }),
      withGroup("Groups of nodes", {
        name: "probes",
        role: "part",
        on: "node",
        dimension: 0,
        members: { start: 0, end: 2 },
      }),
      { title: "Ids", mesh: numbered, survives: (back) => back.nodes.ids?.includes(100) ?? false },
      {
        title: "Periodic links",
        mesh: { ...BOX, links: [{ nodes: Int32Array.of(1), masters: Int32Array.of(0) }] },
        survives: (back) => back.links.length > 0,
      },
    ],
    "Fields": [
      withField("On nodes", { on: "node", kind: "vector", components: 3, times: [] }),
      withField("On cells", { on: "cell", kind: "scalar", components: 1, times: [] }),
      withField("Tensors", { on: "node", kind: "symmetric", components: 6, times: [] }),
      withField("Time series", { on: "node", kind: "scalar", components: 1, times: [1, 2] }),
      {
        title: "Moving nodes",
        mesh: {
          ...BOX,
          motion: {
            times: [1, 2],
            load: (step) => Promise.resolve(BOX.nodes.xyz.map((value) => value + step)),
          },
        },
        survives: (back) => (back.motion ?? back.frames) !== undefined,
      },
    ],
  };
}

/** "yes", "loss", "as cells" or "refused". It throws if the feature goes and nothing is said. */
async function outcome(
  feature: Feature,
  [label, fileName, options]: Row,
): Promise<string> {
  const folder = await Deno.makeTempDir();
  try {
    const { losses } = await write(feature.mesh, `${folder}/${fileName}`, options);
    const back = await read(`${folder}/${fileName}`);
    if (await feature.survives(back) || await feature.survives(connect(back))) return "yes";
    if (losses.length > 0) return "loss";
    if (feature.title === "Structured blocks" && cellCount(back) > 0) return "as cells";
    throw new Error(`${label} lost "${feature.title}" silently`);
  } catch (error) {
    if (error instanceof MeshpipeError && error.constructor === MeshpipeError) return "refused";
    throw error;
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

export async function survivalPage(): Promise<string> {
  const lines = [
    "# What survives in each format",
    "",
    "`deno task generate` makes this page: for each entry it writes a small mesh with that feature, with the default options, " +
    "and reads it back with its companion files. **loss** means that the write reported what it changed or left out, and " +
    "**refused** that it wrote nothing. PLOT3D takes only structured blocks, so its page says what else it holds.",
  ];
  for (const [title, columns] of Object.entries(features())) {
    lines.push(
      "",
      `## ${title}`,
      "",
      `| Format | ${columns.map((column) => column.title).join(" | ")} |`,
      `|---|${"---|".repeat(columns.length)}`,
    );
    for (const row of ROWS) {
      const outcomes: string[] = [];
      for (const feature of columns) outcomes.push(await outcome(feature, row));
      if (outcomes.some((one) => one !== "refused")) {
        lines.push(`| ${row[0]} | ${outcomes.join(" | ")} |`);
      }
    }
  }
  return `${lines.join("\n")}\n`;
}
