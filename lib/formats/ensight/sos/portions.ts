/** Reads each portion of the model once, and reports those that are not at hand. */

import type { ReadContext } from "../../../codec/format.ts";
import type { Source } from "../../../io/source.ts";
import { quoted } from "../../../io/wording.ts";
import { stepCount } from "../../../mesh/fields.ts";
import { gridsOf } from "../../../mesh/grids.ts";
import type { Field, Mesh } from "../../../mesh/model.ts";
import { sameNumbers } from "../../../mesh/util/number_lists.ts";
import type { Server, ServerList } from "./servers.ts";

function identityOf({ identity, name }: Source): string {
  return identity ?? name;
}

export async function readPortions(
  index: Source,
  { servers, distributes }: ServerList,
  readServer: (server: Server) => Promise<Mesh>,
  { unread }: ReadContext,
): Promise<Mesh[]> {
  const portions = new Map<string, { server: Server; mesh: Mesh }>();
  for (const [i, server] of servers.entries()) {
    const earlier = portions.get(identityOf(server.model));
    if (!earlier) {
      const mesh = await readServer(server);
      const [first] = portions.values();
      const isCopy = distributes && first && isStructured(mesh) &&
        sameNumbers(mesh.nodes.xyz, first.mesh.nodes.xyz);
      if (!isCopy) portions.set(identityOf(server.model), { server, mesh });
    } else if (!isRepeat(server, earlier.server, earlier.mesh, distributes)) {
      unread(
        `${index.name}: the portion of server ${i + 1} (${quoted(server.paths, 200)} on ` +
          `${
            quoted(server.machine)
          }) is missing, since ${server.model.name} is an earlier server's`,
        "cells",
      );
    }
  }
  return Array.from(portions.values(), ({ mesh }) => mesh);
}

/** Whether two servers whose names lead to one model file here meant the same data. */
function isRepeat(server: Server, earlier: Server, mesh: Mesh, distributes: boolean): boolean {
  const [own, others] = [server, earlier].map(({ companions }) => companions.map(identityOf));
  if (!own.every((file) => others.includes(file))) return false;
  const isSamePath = server.paths === earlier.paths || (server.isInPlace && earlier.isInPlace);
  return distributes
    ? isSamePath || isStructured(mesh)
    : isSamePath && server.machine === earlier.machine;
}

function isStructured(mesh: Mesh): boolean {
  return gridsOf(mesh).length > 0;
}

/** A constant is that of the first server which has it, so another's different one is a loss. */
export async function compareConstants(
  index: Source,
  portions: readonly Mesh[],
  mostSteps: number,
  { unread }: ReadContext,
): Promise<void> {
  const constants = portions.flatMap(({ fields }) => fields.filter(({ on }) => on === "global"));
  for (const [name, [first, ...others]] of Map.groupBy(constants, ({ name }) => name)) {
    if (others.length === 0) continue;
    const values = await valuesOf(first, mostSteps);
    for (const other of others) {
      if (sameNumbers(await valuesOf(other, mostSteps), values)) continue;
      const message = `the servers differ on the constant ${quoted(name)}, and the first was taken`;
      unread(`${index.name}: ${message}`, "fields");
    }
  }
}

async function valuesOf(field: Field, mostSteps: number): Promise<number[]> {
  const values: number[] = [];
  for (let step = 0; step < Math.min(stepCount(field), mostSteps); step++) {
    values.push(...(await field.load(step)).data);
  }
  return values;
}
