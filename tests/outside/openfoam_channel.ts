// Small cases for OpenFOAM to mesh and solve.
import { assert } from "../support/assert.ts";
import type { Folder } from "../support/run.ts";
import { foamDictionary } from "./check_mesh.ts";
import { openfoam } from "./peers.ts";

export async function foam(cwd: string, program: string, ...args: string[]) {
  const { code, stdout, stderr } = await openfoam(program, args, cwd);
  assert.equal(code, 0, stdout + stderr);
  return stdout;
}

export function putDictionaries(folder: Folder, name: string, files: Record<string, string>) {
  for (const [path, body] of Object.entries(files)) {
    folder.put(`${name}/${path}`, foamDictionary(path.split("/")[1], body));
  }
}

export function fieldFile(className: string, body: string) {
  return `FoamFile { version 2.0; format ascii; class ${className}; object f; }\n${body}\n`;
}

/** `control` has further entries of the controlDict, which override these. */
export function solverFiles(control = "") {
  return {
    "system/controlDict": `startFrom latestTime; stopAt endTime; endTime 0.1; deltaT 0.005;
      writeControl runTime; writeInterval 0.05; writePrecision 12; ${control}`,
    "system/fvSchemes": `ddtSchemes { default Euler; } gradSchemes { default Gauss linear; }
      divSchemes { default Gauss linear; } laplacianSchemes { default Gauss linear corrected; }`,
    "system/fvSolution": `PISO { nCorrectors 2; pRefCell 0; pRefValue 0; } solvers {
      "p.*" { solver PCG; preconditioner DIC; tolerance 1e-9; }
      U { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-9; } }`,
    "constant/transportProperties": "nu 0.01;",
  };
}

/** A channel of 3n by n cells, 0.3 long and 0.1 high, meshed and ready for icoFoam. */
export async function channel(folder: Folder, name: string, n: number, control = "") {
  putDictionaries(folder, name, {
    ...solverFiles(control),
    "system/blockMeshDict": `scale 0.1;
      vertices ((0 0 0) (3 0 0) (3 1 0) (0 1 0) (0 0 0.1) (3 0 0.1) (3 1 0.1) (0 1 0.1));
      blocks (hex (0 1 2 3 4 5 6 7) (${3 * n} ${n} 1) simpleGrading (2 1.5 1));
      defaultPatch { name sides; type empty; }
      boundary (inlet { type patch; faces ((0 4 7 3)); } outlet { type patch; faces ((1 2 6 5)); }
        floor { type wall; faces ((0 1 5 4)); } roof { type wall; faces ((3 7 6 2)); });`,
  });
  const constraints = '#includeEtc "caseDicts/setConstraintTypes"';
  folder.put(
    `${name}/0/U`,
    fieldFile(
      "volVectorField",
      `dimensions [0 1 -1 0 0 0 0];
    internalField uniform (0.2 0 0);
    boundaryField { ${constraints} inlet { type fixedValue; value $internalField; }
      outlet { type inletOutlet; inletValue uniform (0 0 0); value $internalField; }
      wall { type noSlip; } }`,
    ),
  );
  folder.put(
    `${name}/0/p`,
    fieldFile(
      "volScalarField",
      `dimensions [0 2 -2 0 0 0 0];
    internalField uniform 0;
    boundaryField { ${constraints} ".*" { type zeroGradient; }
      outlet { type fixedValue; value uniform 0; } }`,
    ),
  );
  await foam(folder.path(name), "blockMesh");
  return folder.path(name);
}
