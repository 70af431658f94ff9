// OpenFOAM's checkMesh. It exits with 0 when checks fail, and says "Mesh OK" to repeated patch names
// and to faces in no patch, so its log is read in full.
import { assert } from "../support/assert.ts";
import { type Folder, inFolder } from "../support/run.ts";
import { openfoam } from "./peers.ts";

const LEAST_SYSTEM = {
  controlDict: "deltaT 1; writeInterval 1; writePrecision 15;",
  fvSchemes: "gradSchemes {} divSchemes {} laplacianSchemes {}",
  fvSolution: "",
};

/** A file of OpenFOAM's class `dictionary`. */
export function foamDictionary(name: string, body: string) {
  return `FoamFile { version 2.0; format ascii; class dictionary; object ${name}; }\n${body}\n`;
}

/** Gives a case the `system` files that each of OpenFOAM's programs asks for. */
export function putSystemFiles(folder: Folder, casePath = ".") {
  for (const [name, body] of Object.entries(LEAST_SYSTEM)) {
    folder.put(`${casePath}/system/${name}`, foamDictionary(name, body));
  }
}

/** The rows of a name and a count under a heading. */
function table(log: string, heading: RegExp): [string, number][] {
  const paragraph = log.split(/\n\s*\n/).find((one) => heading.test(one)) ?? "";
  return [...paragraph.matchAll(/^ *(\S+?) +(\d+) +\d+ /gm)].map(([, name, size]) => [name, +size]);
}

/** All that checkMesh says of a copy of a case's mesh. */
export function checkMeshLog(casePath: string) {
  return inFolder(async (copy) => {
    putSystemFiles(copy);
    for (const { name, isFile } of Deno.readDirSync(`${casePath}/constant/polyMesh`)) {
      const path = `constant/polyMesh/${name}`;
      if (isFile) copy.put(path, Deno.readFileSync(`${casePath}/${path}`));
    }
    const { stdout, stderr } = await openfoam("checkMesh", [], copy.root);
    return stdout + stderr;
  });
}

/** What checkMesh counted. It fails unless the mesh passes every check and the patches add up to the boundary. */
export async function checkMesh(casePath: string) {
  const log = await checkMeshLog(casePath);
  assert.match(log, /^End$/m);
  assert.match(log, /^Mesh OK/m);
  assert.doesNotMatch(log, /^ *\*\*\*/m);

  const count = (label: string) => Number(new RegExp(`^ +${label}: +(\\d+)`, "m").exec(log)?.[1]);
  const rows = table(log, /Checking patch topology/);
  const patches = Object.fromEntries(rows);
  assert.equal(Object.keys(patches).length, count("boundary patches"), log);
  const inPatches = rows.reduce((total, [, size]) => total + size, 0);
  assert.equal(inPatches, count("faces") - count("internal faces"), log);
  const shapes = {
    hexa8: count("hexahedra"),
    wedge6: count("prisms"),
    pyramid5: count("pyramids"),
    tetra4: count("tetrahedra"),
    polyhedron: count("polyhedra") + count("wedges") + count("tet wedges"),
  };
  return {
    nodes: count("points"),
    /** By our names for the types, without those that the mesh lacks. */
    cells: Object.fromEntries(Object.entries(shapes).filter(([, size]) => size > 0)),
    patches,
    cellZones: Object.fromEntries(table(log, /Checking basic cellZone/)),
    faceZones: Object.fromEntries(table(log, /Checking faceZone topology/)),
    volume: Number(/Total volume = (\S+)\. /.exec(log)?.[1]),
    log,
  };
}
