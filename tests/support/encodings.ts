// The ways to write each format. The laws and the fuzzer try them all, and the first of each is the
// format's row in docs/survival.md.

/** A file name, whose suffix may choose the encoding, and the writer's options. */
export type Encoding = [fileName: string, set?: Record<string, string | number | boolean>];

// deno-fmt-ignore
export const ENCODINGS: Record<string, Encoding[]> = {
  "gambit": [
    ["a.neu"],
    ["a.neu", { lower: "keep", nodesets: "all" }],
    ["a.neu", { digits: 17, ids: "keep", lower: "keep", nodesets: "all" }],
  ],
  "gmsh": [
    ["a.msh"],
    ["a.msh", { encoding: "binary" }],
    ["a.msh", { version: 2.2 }],
    ["a.msh", { version: 2.2, encoding: "binary" }],
    ["a.msh", { version: 1 }],
  ],
  "gmf": [
    ["a.meshb"],
    ["a.mesh"],
    ["a.meshb", { version: 1 }],
    ["a.meshb", { version: 1, endian: "big" }],
    ["a.meshb", { version: 3 }],
    ["a.meshb", { version: 4 }],
    ["a.meshb", { version: 4, solution: "inside" }],
  ],
  "ugrid": [["a.lb8.ugrid"], ["a.ugrid"], ["a.r4.ugrid"], ["a.b8l.ugrid"], ["a.b8l.ugrid", { edges: true }]],
  "ensight-gold": [
    ["a.case"],
    ["a.case", { encoding: "ascii" }],
    ["a.case", { encoding: "ascii", undefined: "partial" }],
    ["a.case", { encoding: "fortran" }],
    ["a.case", { encoding: "fortran", steps: "indexed" }],
  ],
  "ensight6": [
    ["a.case"],
    ["a.case", { ids: true }],
    ["a.case", { encoding: "ascii" }],
    ["a.case", { encoding: "ascii", steps: "single" }],
    ["a.case", { encoding: "fortran" }],
  ],
  "ensight5": [["a.geo"], ["a.geo", { encoding: "ascii" }]],
  "ensight-sos": [["a.sos", { servers: 2 }]],
  "ensight-emitter": [["a.emit"]],
  "plot3d": [
    ["a.xyz"],
    ["a.xyz", { encoding: "ascii" }],
    ["a.xyz", { encoding: "binary" }],
    ["a.xyz", { encoding: "binary", precision: "single" }],
  ],
  "byu": [["a.byu"]],
  "fast": [
    ["a.fgrid"],
    ["a.fgrid", { encoding: "binary" }],
    ["a.fgrid", { encoding: "fortran", endian: "big", precision: "single" }],
  ],
  "vtk": [
    ["a.vtu"],
    ["a.vtu", { encoding: "ascii" }],
    ["a.vtu", { data: "inline", compression: "zlib" }],
    ["a.vtk"],
    ["a.vtk", { encoding: "ascii" }],
    ["a.vtk", { version: "5.1", encoding: "binary", wedge: "mirrored" }],
    ["a.vtm"],
    ["a.vtm", { encoding: "ascii" }],
    ["a.pvd"],
    ["a.pvd", { encoding: "base64" }],
  ],
  "su2": [["a.su2"]],
  "openfoam": [["a.foam"], ["a.foam", { encoding: "binary", thickness: 0.25 }]],
  "fluent": [["a.cas"], ["a.msh", { encoding: "binary" }]],
  "stl": [["a.stl"], ["a.stl", { encoding: "binary" }]],
  "tecplot": [["a.dat"], ["a.tec", { share: true }]],
  "nastran": [["a.bdf"]],
  "cgns": [["a.cgns"]],
  "exodus": [["a.exo"], ["a.e", { netcdf: 5, dimension: 3 }]],
  "abaqus": [["a.inp"], ["a.inp", { solver: "abaqus", lower: "elements" }]],
};

/** Every encoding of every format, with the options that `write` and `fit` take for it. */
export const TARGETS = Object.entries(ENCODINGS).flatMap(([to, encodings]) =>
  encodings.map(([fileName, set]) => ({
    fileName,
    options: { to, set },
    label: `${to} ${fileName}${set ? ` ${JSON.stringify(set)}` : ""}`,
  }))
);

export type Target = typeof TARGETS[number];
