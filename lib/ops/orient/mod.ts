import { counted } from "../../io/wording.ts";
import { cellsOfDimension, isFixed, topDimension } from "../../mesh/blocks.ts";
import { fillsSpace, invertedTest } from "../../mesh/geometry/orientation.ts";
import { clipMembers, filterMembers, sizeOf, toMembers } from "../../mesh/members.ts";
import type { Members, Mesh } from "../../mesh/model.ts";
import { findOwners } from "../../mesh/topology/face_owners.ts";
import { connect } from "../connect/mod.ts";
import { flipCells } from "../core/flip_cells.ts";
import { onEachFrame } from "../core/remap.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { facesAgainstSurface } from "./surface.ts";

/** The options of `orient`. */
export interface OrientOptions {
  /** Which way the outer faces are to point. The default is `outward`. */
  readonly faces?: "outward" | "inward" | "keep";
}

/** Makes every cell positive, and points the outer faces one way. */
export function orient(
  mesh: Mesh,
  { faces = "outward" }: OrientOptions = {},
  reporter: Reporter = SILENT,
): Mesh {
  return onEachFrame(mesh, (frame, isFirst) => {
    const flip = (from: Mesh, cells: Members, noun: string, how: string): Mesh => {
      const count = sizeOf(cells);
      if (isFirst && count > 0) {
        reporter.note("cells.turned", count, `flipped ${counted(count, noun)} ${how}`);
      }
      return flipKeepingGrids(from, cells);
    };
    const top = topDimension(frame);
    // Joining pieces changes no cell's number, so only a copy is joined, and the pieces last.
    if (!fillsSpace(frame)) {
      if (top < 2 || faces === "keep") return frame;
      const against = facesAgainstSurface(connect(frame, SILENT), faces);
      return flip(frame, against, "face", "to agree with the surface");
    }
    const inverted = filterMembers(cellsOfDimension(frame, top), invertedTest(frame));
    const positive = flip(frame, inverted, "inverted cell", "the right way round");
    if (faces === "keep") return positive;
    const wrong = outerFacesPointing(connect(positive, SILENT), faces === "inward");
    return flip(positive, wrong, top === 3 ? "face" : "edge", `to point ${faces}`);
  });
}

function outerFacesPointing(mesh: Mesh, out: boolean): Members {
  const { faces, owner, neighbour, outward } = findOwners(mesh, topDimension(mesh));
  return toMembers(
    faces.filter((_, i) => owner[i] >= 0 && neighbour[i] < 0 && outward[i] === +out),
  );
}

/** A structured block that is flipped whole is still one, of the other hand. */
export function flipKeepingGrids(mesh: Mesh, cells: Members): Mesh {
  const flipped = flipCells(mesh, cells);
  let end = 0;
  const blocks = flipped.blocks.map((block, i) => {
    const old = mesh.blocks[i];
    const count = sizeOf(clipMembers(cells, { start: end, end: end += block.count }));
    const isWhole = count > 0 && count === block.count;
    return isWhole && isFixed(old) && old.grid ? { ...block, grid: old.grid } : block;
  });
  return { ...flipped, blocks };
}
