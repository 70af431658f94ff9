/** The tests of checkMesh that depend on which directions are solved in. Only `check` runs them. */

import type { FitStep } from "../../codec/holds.ts";
import { counted } from "../../io/wording.ts";
import { blockFinder, cellNodes, placedBlocks } from "../../mesh/blocks.ts";
import { areaVector, measurer } from "../../mesh/geometry/measure.ts";
import { forEachMember, listMembers, toMembers } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { patchesOf, typeOf } from "./layout.ts";

const MOST_ASPECT = 1000;

/** Of a unit vector's component, or of the sum of a patch's normals. */
const TOLERANCE = 1e-6;

/** The axes that the faces of some type of patch are normal to. */
function axesAcross(mesh: Mesh, type: string, least: number): number[] {
  const [sum, normal, blockOf] = [[0, 0, 0], new Float64Array(3), blockFinder(mesh)];
  for (const { members } of patchesOf(mesh).filter((patch) => typeOf(patch) === type)) {
    forEachMember(members, (face) => {
      const { block, start } = blockOf(face);
      const nodes = cellNodes(block, face - start);
      areaVector(mesh.nodes.xyz, nodes, 0, nodes.length, normal);
      for (let axis = 0; axis < 3; axis++) sum[axis] += Math.abs(normal[axis]);
    });
  }
  return [0, 1, 2].filter((axis) => sum[axis] > least * Math.hypot(...sum));
}

export const checkCells: FitStep = (mesh, { verdict }) => {
  if (!verdict) return mesh;
  const { xyz } = mesh.nodes;
  const empty = axesAcross(mesh, "empty", TOLERANCE);
  const flat = [...empty, ...axesAcross(mesh, "wedge", 0.5)];
  const solved = [0, 1, 2].filter((axis) => !flat.includes(axis));
  const [thin, slanted] = [new IntList(), new IntList()];
  const [areas, normal] = [new Float64Array(3), new Float64Array(3)];
  const isSlanted = (a: number, b: number): boolean => {
    const span = (axes: number[]) =>
      Math.hypot(...axes.map((axis) => xyz[3 * a + axis] - xyz[3 * b + axis]));
    const [across, along] = [span(empty), span(solved)];
    return Math.min(across, along) > TOLERANCE * Math.hypot(across, along);
  };
  for (const { block, start } of placedBlocks(mesh, 3)) {
    const [walker, volumeOf] = [new SideWalker(block), measurer(xyz, block)];
    for (let i = 0; i < block.count; i++) {
      areas.fill(0);
      for (let side = 0, count = walker.count(i); side < count; side++) {
        const size = walker.load(i, side), { corners } = walker;
        areaVector(xyz, corners, 0, size, normal);
        for (let axis = 0; axis < 3; axis++) areas[axis] += Math.abs(normal[axis]);
        for (let k = 0; k < size && empty.length > 0 && empty.length === flat.length; k++) {
          if (isSlanted(corners[k], corners[(k + 1) % size])) slanted.push(start + i);
        }
      }
      let [least, most] = [Infinity, 0];
      for (const axis of solved) {
        [least, most] = [Math.min(least, areas[axis]), Math.max(most, areas[axis])];
      }
      const overall = flat.length > 0
        ? 0
        : (areas[0] + areas[1] + areas[2]) / 6 / volumeOf(i) ** (2 / 3);
      if (most / least > MOST_ASPECT || overall > MOST_ASPECT) thin.push(start + i);
    }
  }
  const leaning = listMembers(toMembers(slanted.toArray()));
  verdict({
    code: "cells.slanted",
    isFault: true,
    message: `${
      counted(leaning.length, "cell")
    } with an edge that is neither along nor across the empty direction`,
    mesh,
    cells: leaning,
  });
  verdict({
    code: "cells.aspect",
    isFault: false,
    message: `${
      counted(thin.length, "cell")
    } with an aspect ratio over ${MOST_ASPECT}, as checkMesh has it`,
    mesh,
    cells: thin.toArray(),
  });
  return mesh;
};
