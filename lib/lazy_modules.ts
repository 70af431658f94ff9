// Made by `deno task generate`.
//
// In a clone, deno.json has modules fetched only when they are imported, and Deno then asks for
// read permission. Naming them here fetches them at the start, so that the codecs need none. As
// only their types are used, none is run or bundled; `import type` would not fetch them.
// deno-lint-ignore-file verbatim-module-syntax

import * as m0 from "./codec/fit/boundary.ts";
import * as m1 from "./codec/fit/cell_types.ts";
import * as m2 from "./codec/fit/ids.ts";
import * as m3 from "./codec/fit/precision.ts";
import * as m4 from "./codec/fit/sound/faults.ts";
import * as m5 from "./codec/fit/sound/mend.ts";
import * as m6 from "./codec/fit/sound/mod.ts";
import * as m7 from "./codec/kit/stray_text.ts";
import * as m8 from "./codec/lookalikes.ts";
import * as m9 from "./codec/trial_read.ts";
import * as m10 from "./convert/data_files.ts";
import * as m11 from "./convert/edits.ts";
import * as m12 from "./formats/_shared/block_numbers.ts";
import * as m13 from "./formats/_shared/boundary/apply.ts";
import * as m14 from "./formats/_shared/boundary/sections.ts";
import * as m15 from "./formats/_shared/matchfile/links.ts";
import * as m16 from "./formats/_shared/measured/particles.ts";
import * as m17 from "./formats/_shared/measured/read.ts";
import * as m18 from "./formats/abaqus/frd/mod.ts";
import * as m19 from "./formats/abaqus/mod.ts";
import * as m20 from "./formats/abaqus/read/mod.ts";
import * as m21 from "./formats/abaqus/write.ts";
import * as m22 from "./formats/all.ts";
import * as m23 from "./formats/byu/mod.ts";
import * as m24 from "./formats/cgns/holds.ts";
import * as m25 from "./formats/cgns/mod.ts";
import * as m26 from "./formats/cgns/read/face_sections.ts";
import * as m27 from "./formats/cgns/read/mod.ts";
import * as m28 from "./formats/cgns/read/node_boundaries.ts";
import * as m29 from "./formats/cgns/read/periodic.ts";
import * as m30 from "./formats/cgns/tree/adf.ts";
import * as m31 from "./formats/cgns/tree/hdf5.ts";
import * as m32 from "./formats/cgns/write/mod.ts";
import * as m33 from "./formats/cgns/write/structured.ts";
import * as m34 from "./formats/cgns/write/unstructured.ts";
import * as m35 from "./formats/ensight/case/companions.ts";
import * as m36 from "./formats/ensight/emitter/mod.ts";
import * as m37 from "./formats/ensight/five/mod.ts";
import * as m38 from "./formats/ensight/gold/blocks.ts";
import * as m39 from "./formats/ensight/gold/chosen_parts.ts";
import * as m40 from "./formats/ensight/gold/holds.ts";
import * as m41 from "./formats/ensight/gold/mod.ts";
import * as m42 from "./formats/ensight/gold/unchanged_parts.ts";
import * as m43 from "./formats/ensight/gold/write.ts";
import * as m44 from "./formats/ensight/six/mod.ts";
import * as m45 from "./formats/ensight/sos/mod.ts";
import * as m46 from "./formats/exodus/holds.ts";
import * as m47 from "./formats/exodus/join_pieces.ts";
import * as m48 from "./formats/exodus/mod.ts";
import * as m49 from "./formats/exodus/read.ts";
import * as m50 from "./formats/exodus/write.ts";
import * as m51 from "./formats/fast/mod.ts";
import * as m52 from "./formats/fluent/holds.ts";
import * as m53 from "./formats/fluent/mod.ts";
import * as m54 from "./formats/fluent/read.ts";
import * as m55 from "./formats/fluent/write.ts";
import * as m56 from "./formats/gambit/holds.ts";
import * as m57 from "./formats/gambit/mod.ts";
import * as m58 from "./formats/gambit/read.ts";
import * as m59 from "./formats/gambit/write.ts";
import * as m60 from "./formats/gmf/companion.ts";
import * as m61 from "./formats/gmf/directions.ts";
import * as m62 from "./formats/gmf/holds.ts";
import * as m63 from "./formats/gmf/marks.ts";
import * as m64 from "./formats/gmf/mod.ts";
import * as m65 from "./formats/gmf/read.ts";
import * as m66 from "./formats/gmf/read_polytopes.ts";
import * as m67 from "./formats/gmf/read_solution.ts";
import * as m68 from "./formats/gmf/supersede.ts";
import * as m69 from "./formats/gmf/text_walker.ts";
import * as m70 from "./formats/gmf/write.ts";
import * as m71 from "./formats/gmsh/holds.ts";
import * as m72 from "./formats/gmsh/mod.ts";
import * as m73 from "./formats/gmsh/read/data_file.ts";
import * as m74 from "./formats/gmsh/read/mod.ts";
import * as m75 from "./formats/gmsh/write/mod.ts";
import * as m76 from "./formats/nastran/holds.ts";
import * as m77 from "./formats/nastran/mod.ts";
import * as m78 from "./formats/nastran/read/mod.ts";
import * as m79 from "./formats/nastran/write.ts";
import * as m80 from "./formats/openfoam/conditions.ts";
import * as m81 from "./formats/openfoam/decomposed/processors.ts";
import * as m82 from "./formats/openfoam/decomposed/reconstructed.ts";
import * as m83 from "./formats/openfoam/holds.ts";
import * as m84 from "./formats/openfoam/mod.ts";
import * as m85 from "./formats/openfoam/read.ts";
import * as m86 from "./formats/openfoam/regions/read.ts";
import * as m87 from "./formats/openfoam/regions/write.ts";
import * as m88 from "./formats/openfoam/results.ts";
import * as m89 from "./formats/openfoam/write.ts";
import * as m90 from "./formats/openfoam/write_into_case.ts";
import * as m91 from "./formats/openfoam/write_times.ts";
import * as m92 from "./formats/plot3d/holds.ts";
import * as m93 from "./formats/plot3d/mod.ts";
import * as m94 from "./formats/plot3d/neutral_map/apply.ts";
import * as m95 from "./formats/plot3d/solution_file.ts";
import * as m96 from "./formats/plot3d/write.ts";
import * as m97 from "./formats/stl/holds.ts";
import * as m98 from "./formats/stl/mod.ts";
import * as m99 from "./formats/stl/write.ts";
import * as m100 from "./formats/su2/mod.ts";
import * as m101 from "./formats/su2/read.ts";
import * as m102 from "./formats/su2/restart/read.ts";
import * as m103 from "./formats/su2/restart/write.ts";
import * as m104 from "./formats/su2/write.ts";
import * as m105 from "./formats/table/write.ts";
import * as m106 from "./formats/targets.ts";
import * as m107 from "./formats/tecplot/binary/read.ts";
import * as m108 from "./formats/tecplot/face_cells.ts";
import * as m109 from "./formats/tecplot/mod.ts";
import * as m110 from "./formats/tecplot/read.ts";
import * as m111 from "./formats/tecplot/text/read.ts";
import * as m112 from "./formats/tecplot/write/holds.ts";
import * as m113 from "./formats/tecplot/write/mod.ts";
import * as m114 from "./formats/ugrid/edges.ts";
import * as m115 from "./formats/ugrid/holds.ts";
import * as m116 from "./formats/ugrid/mapbc_rows.ts";
import * as m117 from "./formats/ugrid/mod.ts";
import * as m118 from "./formats/ugrid/read.ts";
import * as m119 from "./formats/ugrid/write.ts";
import * as m120 from "./formats/vtk/mod.ts";
import * as m121 from "./formats/vtk/read/legacy.ts";
import * as m122 from "./formats/vtk/read/mod.ts";
import * as m123 from "./formats/vtk/read/origins.ts";
import * as m124 from "./formats/vtk/read/series.ts";
import * as m125 from "./formats/vtk/read/series_index.ts";
import * as m126 from "./formats/vtk/write/legacy.ts";
import * as m127 from "./formats/vtk/write/mod.ts";
import * as m128 from "./formats/vtk/write/multiblock.ts";
import * as m129 from "./io/hdf5/read.ts";
import * as m130 from "./io/text/json.ts";
import * as m131 from "./io/text/scanner.ts";
import * as m132 from "./io/text/writer.ts";
import * as m133 from "./ops/choose_steps.ts";
import * as m134 from "./ops/connect/mod.ts";
import * as m135 from "./ops/connect/reach.ts";
import * as m136 from "./ops/core/append.ts";
import * as m137 from "./ops/core/retype_collapsed.ts";
import * as m138 from "./ops/filter/keep.ts";
import * as m139 from "./ops/flatten/mod.ts";
import * as m140 from "./ops/orient/mod.ts";
import * as m141 from "./ops/renumber/mod.ts";
import * as m142 from "./ops/transform/mod.ts";

export type LazyModules = [
  typeof m0,
  typeof m1,
  typeof m2,
  typeof m3,
  typeof m4,
  typeof m5,
  typeof m6,
  typeof m7,
  typeof m8,
  typeof m9,
  typeof m10,
  typeof m11,
  typeof m12,
  typeof m13,
  typeof m14,
  typeof m15,
  typeof m16,
  typeof m17,
  typeof m18,
  typeof m19,
  typeof m20,
  typeof m21,
  typeof m22,
  typeof m23,
  typeof m24,
  typeof m25,
  typeof m26,
  typeof m27,
  typeof m28,
  typeof m29,
  typeof m30,
  typeof m31,
  typeof m32,
  typeof m33,
  typeof m34,
  typeof m35,
  typeof m36,
  typeof m37,
  typeof m38,
  typeof m39,
  typeof m40,
  typeof m41,
  typeof m42,
  typeof m43,
  typeof m44,
  typeof m45,
  typeof m46,
  typeof m47,
  typeof m48,
  typeof m49,
  typeof m50,
  typeof m51,
  typeof m52,
  typeof m53,
  typeof m54,
  typeof m55,
  typeof m56,
  typeof m57,
  typeof m58,
  typeof m59,
  typeof m60,
  typeof m61,
  typeof m62,
  typeof m63,
  typeof m64,
  typeof m65,
  typeof m66,
  typeof m67,
  typeof m68,
  typeof m69,
  typeof m70,
  typeof m71,
  typeof m72,
  typeof m73,
  typeof m74,
  typeof m75,
  typeof m76,
  typeof m77,
  typeof m78,
  typeof m79,
  typeof m80,
  typeof m81,
  typeof m82,
  typeof m83,
  typeof m84,
  typeof m85,
  typeof m86,
  typeof m87,
  typeof m88,
  typeof m89,
  typeof m90,
  typeof m91,
  typeof m92,
  typeof m93,
  typeof m94,
  typeof m95,
  typeof m96,
  typeof m97,
  typeof m98,
  typeof m99,
  typeof m100,
  typeof m101,
  typeof m102,
  typeof m103,
  typeof m104,
  typeof m105,
  typeof m106,
  typeof m107,
  typeof m108,
  typeof m109,
  typeof m110,
  typeof m111,
  typeof m112,
  typeof m113,
  typeof m114,
  typeof m115,
  typeof m116,
  typeof m117,
  typeof m118,
  typeof m119,
  typeof m120,
  typeof m121,
  typeof m122,
  typeof m123,
  typeof m124,
  typeof m125,
  typeof m126,
  typeof m127,
  typeof m128,
  typeof m129,
  typeof m130,
  typeof m131,
  typeof m132,
  typeof m133,
  typeof m134,
  typeof m135,
  typeof m136,
  typeof m137,
  typeof m138,
  typeof m139,
  typeof m140,
  typeof m141,
  typeof m142,
];
