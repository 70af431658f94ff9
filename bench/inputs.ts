/** The inputs of the race and the workloads, each made when a job first asks for it. */

import { existsSync, rmSync } from "node:fs";
import { basename, dirname } from "node:path";
import { withThousands } from "../lib/io/wording.ts";
import { hexahedralCase, polyhedralCase } from "./foam_case.ts";
import { python } from "./peers.ts";
import { execute, Failure, type Settings } from "./process.ts";

type Store = Pick<Settings, "data" | "cells">;

/** The box has this many cubes along an edge, and six tetrahedra in each. */
function cubesAlong(cells: number): number {
  return Math.max(4, Math.round(Math.cbrt(cells / 6)));
}

export function boxCounts(cells: number): { nodes: number; tets: number } {
  const n = cubesAlong(cells);
  return { nodes: (n + 1) ** 3, tets: 6 * n ** 3 };
}

/** A folder holds inputs of one size, which its `box.json` tells. */
export function claimFolder({ data, cells }: Store): void {
  const path = `${data}/box.json`, counts = boxCounts(cells);
  let tets: number;
  try {
    Deno.mkdirSync(data, { recursive: true });
    if (!existsSync(path)) Deno.writeTextFileSync(path, `${JSON.stringify(counts)}\n`);
    ({ tets } = JSON.parse(Deno.readTextFileSync(path)));
  } catch (error) {
    throw new Failure(`Cannot keep inputs in ${data}: ${(error as Error).message}`);
  }
  if (tets !== counts.tets) {
    throw new Failure(
      `${data} has inputs of ${withThousands(tets)} cells; give each --cells its own --data`,
    );
  }
}

function make(store: Store, name: string, path: string): void {
  const { cells, data } = store;
  const script = (file: string, ...args: (string | number)[]): void =>
    void execute(python(file, path, ...args.map(String)), data);
  if (name === "real/hex") hexahedralCase(path, cells, "binary");
  else if (name === "real/hex-ascii") hexahedralCase(path, cells, "ascii");
  else if (name === "real/poly") polyhedralCase(path, input(store, "box-v22.msh"));
  else if (name === "real/zlib.vtu") script("make_workload", cells, input(store, "box.vtu"));
  else if (name.startsWith("real/")) script("make_workload", cells);
  else script("make_box", cubesAlong(cells));
}

/** The path of an input. It is made aside, so that an interrupted run leaves no half of one. */
export function input(store: Store, name: string): string {
  const path = `${store.data}/${name}`;
  if (existsSync(path)) return path;
  const aside = `${path}.unfinished`, main = basename(path);
  rmSync(aside, { recursive: true, force: true });
  Deno.mkdirSync(aside, { recursive: true });
  make(store, name, `${aside}/${main}`);
  const companions = [...Deno.readDirSync(aside)].map((entry) => entry.name)
    .filter((file) => file !== main);
  for (const file of [...companions, main]) {
    Deno.renameSync(`${aside}/${file}`, `${dirname(path)}/${file}`);
  }
  Deno.removeSync(aside);
  return path;
}
