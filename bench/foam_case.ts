/** Meshes that OpenFOAM makes, and its utilities as peers. */

import { execute } from "./process.ts";

type Encoding = "ascii" | "binary";

function writeDictionary(folder: string, name: string, body: string): void {
  const header = `FoamFile { version 2.0; format ascii; class dictionary; object ${name}; }`;
  Deno.mkdirSync(`${folder}/system`, { recursive: true });
  Deno.writeTextFileSync(`${folder}/system/${name}`, `${header}\n${body}\n`);
}

/** The least that the utilities start with. */
export function emptyCase(folder: string, encoding: Encoding): void {
  writeDictionary(
    folder,
    "controlDict",
    `startFrom startTime; startTime 0; stopAt endTime; endTime 1; deltaT 1;
writeControl timeStep; writeInterval 1; writeFormat ${encoding}; writePrecision 12;`,
  );
  writeDictionary(folder, "fvSchemes", "divSchemes {} gradSchemes {} laplacianSchemes {}");
  writeDictionary(folder, "fvSolution", "");
  Deno.writeTextFileSync(`${folder}/case.foam`, "");
}

/** A graded block with three patches. */
export function hexahedralCase(folder: string, cells: number, encoding: Encoding): void {
  const n = Math.round(Math.cbrt(cells));
  emptyCase(folder, encoding);
  writeDictionary(
    folder,
    "blockMeshDict",
    `vertices ((0 0 0) (3 0 0) (3 2 0) (0 2 0) (0 0 1) (3 0 1) (3 2 1) (0 2 1));
blocks (hex (0 1 2 3 4 5 6 7) (${n} ${n} ${n}) simpleGrading (3 0.5 7));
boundary (
  inlet { type patch; faces ((0 4 7 3)); }
  outlet { type patch; faces ((2 6 5 1)); }
  walls { type wall; faces ((3 7 6 2) (1 5 4 0) (0 3 2 1) (4 5 6 7)); }
);`,
  );
  execute(["blockMesh"], folder);
}

/** The dual of a mesh of tetrahedra, with a polyhedron about each of its nodes. */
export function polyhedralCase(folder: string, mshPath: string): void {
  emptyCase(folder, "binary");
  execute(["gmshToFoam", mshPath], folder);
  execute(["polyDualMesh", "60", "-overwrite"], folder);
  // They still list the tetrahedra.
  Deno.removeSync(`${folder}/constant/polyMesh/cellZones`);
}

/** A utility writes into its case, so it runs in `out`, with links to the case's folders. */
export function inLinkedCase(folders: readonly string[], utility: readonly string[]): string[] {
  const links = folders.map((_, i) => `"$${i + 1}"`).join(" ");
  const script = `cd out && ln -s ${links} . && shift ${folders.length} && exec "$@"`;
  return ["sh", "-c", script, "sh", ...folders, ...utility];
}
