import type { WriteContext } from "../../../codec/format.ts";
import { type Sink, writeText } from "../../../io/sink.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { onEachFrame } from "../../../ops/core/remap.ts";
import { boundariesText } from "../../_shared/boundary/syntax.ts";
import { printCase } from "../case/print.ts";
import { CaseWriter } from "../case/write.ts";
import { boundariesByPart, gridsAlone } from "./boundary_file.ts";
import { WIDE_INT } from "./part_line.ts";
import { addMaterials } from "./write_materials.ts";
import { GoldWriter } from "./writer.ts";

export async function writeGold(mesh: Mesh, sink: Sink, { settings }: WriteContext): Promise<void> {
  const grids = settings.boundaries === "file" && gridsAlone(mesh);
  const writer = new CaseWriter(
    grids ? onEachFrame(mesh, (frame) => gridsAlone(frame) ?? frame) : mesh,
    sink,
    settings,
    WIDE_INT,
    (frame) => new GoldWriter(frame, settings),
  );
  const materials = addMaterials(writer);
  const boundary = grids
    ? await writer.output.text(
      { suffix: "bnd", line: "boundary: " },
      boundariesText(boundariesByPart(mesh, grids)),
    )
    : undefined;
  await writeText(
    sink,
    printCase("ensight gold", { ...await writer.write(), materials, boundary }),
  );
}
