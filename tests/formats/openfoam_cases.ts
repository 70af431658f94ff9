// Small OpenFOAM cases with any entries, and what the boundary file of a written one says.
import { type Mesh, read, write } from "../../mod.ts";
import { MeshBuilder, type Point, withBoundary } from "../support/builder.ts";
import type { Folder } from "../support/run.ts";

const SIDES = [["left", "right"], ["near", "far_side"], ["floor", "roof"]];

/** Cubes in a row along x, with a patch on each side. `place` moves the nodes afterwards. */
export function row(length: number, place: (point: Point) => Point = (point) => point): Mesh {
  const builder = new MeshBuilder();
  for (let x = 0; x < length; x++) builder.cube("hexa8", [x, 0, 0], x === 0 ? "first" : "rest");
  const mesh = withBoundary(builder.build(), (centre) => {
    const axis = centre.findIndex((value) => Number.isInteger(value));
    return SIDES[axis][+(centre[axis] > 0)];
  });
  const { xyz } = mesh.nodes;
  for (let at = 0; at < xyz.length; at += 3) xyz.set(place([...xyz.subarray(at, at + 3)]), at);
  return mesh;
}

/** Puts entries in place of the type of some patches of a written case, and reads it. */
export function retyped(folder: Folder, name: string, entries: Record<string, string>) {
  const path = `${name}/constant/polyMesh/boundary`;
  let text = folder.text(path);
  for (const [patch, own] of Object.entries(entries)) {
    text = text.replace(new RegExp(`( ${patch}\\s+\\{\\s+)type[^;]*;`), `$1${own}`);
  }
  folder.put(path, text);
  return read(folder.path(name));
}

export async function caseOf(folder: Folder, mesh: Mesh, entries: Record<string, string>) {
  await write(mesh, folder.path("in/"));
  return retyped(folder, "in", entries);
}

export function patchesIn(folder: Folder, name: string) {
  const text = folder.text(`${name}/constant/polyMesh/boundary`);
  const patches = [...text.matchAll(/^ +(\S+)\s+\{([^}]*)\}/gm)].map(([, patch, body]) => [
    patch,
    Object.fromEntries([...body.matchAll(/(\w+)\s+([^;]*);/g)].map((match) => match.slice(1))),
  ]);
  return Object.fromEntries(patches) as Record<string, Record<string, string>>;
}

/** Writes a mesh, and returns its patches with the codes of what was reported. */
export async function written(folder: Folder, mesh: Mesh, bc: Record<string, string> = {}) {
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  const { losses, notes } = await write(mesh, folder.path("out/"), { bc, onWarning });
  const owner = folder.text("out/constant/polyMesh/owner");
  return {
    patches: patchesIn(folder, "out"),
    internal: Number(/nInternalFaces:(\d+)/.exec(owner)![1]),
    losses: losses.map(({ code }) => code),
    notes: notes.map(({ code }) => code),
    warnings,
  };
}
