/** Every format. Adding one is a folder and a line here. */

import type { Format } from "../codec/format.ts";
import { byu } from "./ensight/byu/mod.ts";
import { ensightEmitter } from "./ensight/emitter/mod.ts";
import { fast } from "./ensight/fast/mod.ts";
import { ensight5 } from "./ensight/five/mod.ts";
import { ensightGold } from "./ensight/gold/mod.ts";
import { plot3d } from "./ensight/plot3d/mod.ts";
import { ensight6 } from "./ensight/six/mod.ts";
import { ensightSos } from "./ensight/sos/mod.ts";
import { gambit } from "./gambit/mod.ts";
import { gmf } from "./gmf/mod.ts";
import { gmsh } from "./gmsh/mod.ts";
import { openfoam } from "./openfoam/mod.ts";
import { stl } from "./stl/mod.ts";
import { su2 } from "./su2/mod.ts";
import { ugrid } from "./ugrid/mod.ts";
import { vtk } from "./vtk/mod.ts";

export const FORMATS: readonly Format[] = [
  gambit,
  gmsh,
  gmf,
  ugrid,
  ensightGold,
  ensight6,
  ensight5,
  ensightSos,
  ensightEmitter,
  plot3d,
  byu,
  fast,
  vtk,
  su2,
  openfoam,
  stl,
];
