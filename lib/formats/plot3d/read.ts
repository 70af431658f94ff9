import type { ReadContext } from "../../codec/format.ts";
import { asOptions } from "../../codec/kit/encoding.ts";
import { withoutStrayText } from "../../codec/kit/stray_text.ts";
import { FLOAT32 } from "../../codec/rounding.ts";
import { LIMITS } from "../../io/limits.ts";
import type { Source } from "../../io/source.ts";
import { counted, listed, withThousands } from "../../io/wording.ts";
import { gridNodeCount, gridsOf, isMirrored } from "../../mesh/grids.ts";
import { createMesh, type Grid, type Mesh } from "../../mesh/model.ts";
import { hasIblankCodes, IBLANK_CODES } from "../_shared/iblank.ts";
import { BlockArrays } from "./arrays.ts";
import { withGrids } from "./blocks.ts";
import { detectGrid, type GridReading } from "./detect.ts";
import { findOverlaps, piecesOf } from "./overset.ts";

export async function readPlot3d(source: Source, context: ReadContext): Promise<Mesh> {
  const [reading, ...rivals] = await detectGrid(
    await withoutStrayText(source, context),
    context.settings,
  );
  noteLayout(source, reading, rivals, context);
  const { mesh: bare, grids } = await readBlocks(reading, context);
  const mesh = withGrids(bare, grids);
  const flipped = blockNumbers(gridsOf(mesh), isMirrored);
  if (flipped.length > 0) {
    const message = `flipped the cells of ${counted(flipped.length, "left-handed block")}, ` +
      `so that they are not inverted: ${listed(flipped)}`;
    context.report.note("cells.mirrored", flipped.length, message);
  }
  return {
    ...mesh,
    pieces: findPieces(mesh, grids, context),
    extras: grids.some(hasIblankCodes) ? [IBLANK_CODES] : [],
  };
}

function blockNumbers<T>(blocks: readonly T[], test: (block: T) => boolean): string[] {
  return blocks.flatMap((block, i) => test(block) ? [String(i + 1)] : []);
}

function noteLayout(
  source: Source,
  reading: GridReading,
  rivals: readonly GridReading[],
  { settings, report, warn }: ReadContext,
): void {
  const label = ({ file, form, iblank, firstBlock }: GridReading) => {
    const inPlanes = firstBlock.isInPlanes(settings);
    return asOptions({ ...file.encoding, ...form, iblank, order: inPlanes ? "planes" : undefined });
  };
  report.note("format.layout", 1, `${source.name} has the layout ${label(reading)}`);
  if (rivals.length > 0) {
    warn(
      `${source.name} was read as ${label(reading)}, but ${label(rivals[0])} fits it too; ` +
        "--read-set chooses",
    );
  }
}

/** The nodes as a mesh without cells, and the blocks that they make. */
export async function readBlocks(
  { file, form: { dimension }, iblank: hasIblank, sizes, start }: GridReading,
  { settings }: ReadContext,
): Promise<{ mesh: Mesh; grids: Grid[] }> {
  const count = sizes.reduce((total, size) => total + gridNodeCount(size), 0);
  if (count > LIMITS.count) {
    const reason = `the grid has ${counted(count, "node")}, ` +
      `past the limit of ${withThousands(LIMITS.count)}`;
    throw await file.error(reason, 0);
  }
  const xyz = new Float64Array(3 * count);
  const grids: Grid[] = [];
  let [position, firstNode] = [start, 0];
  for (const size of sizes) {
    const arrays = new BlockArrays(file, position, size, dimension, +hasIblank);
    for (let axis = 0; axis < dimension; axis++) {
      await arrays.read(axis, xyz, { first: 3 * firstNode + axis, stride: 3 }, settings);
    }
    const iblank = hasIblank ? new Int32Array(arrays.nodes) : undefined;
    if (iblank) await arrays.read(dimension, iblank, { first: 0, stride: 1 }, settings);
    grids.push({ size, firstNode, iblank });
    position = arrays.end;
    firstNode += arrays.nodes;
  }
  const precision = file.encoding.precision === "single" ? FLOAT32.error : undefined;
  // A 1D grid lies on the x axis of a plane.
  const mesh = createMesh({ dimension: dimension === 3 ? 3 : 2, nodes: { xyz }, precision });
  return { mesh, grids };
}

function findPieces(
  mesh: Mesh,
  grids: readonly Grid[],
  { settings, report }: ReadContext,
): Mesh["pieces"] {
  const looks = settings.overset !== "false" && settings.connect !== "false";
  const overlaps = looks ? findOverlaps(mesh, grids) : grids.map(() => new Set<number>());
  const overset = blockNumbers(overlaps, (others) => others.size > 0);
  if (overset.length > 0) {
    const message = `blocks ${listed(overset)} overlap, as those of an overset grid do, ` +
      "so they stay apart and the mesh is not connected";
    report.note("nodes.overset", overset.length, message);
  }
  return piecesOf(grids, overlaps);
}
