/** EnSight's server-of-servers file: one model, partitioned into several cases. */

import type { Format, ReadContext, Target, WriteContext } from "../../../codec/format.ts";
import type { FitStep, Holds } from "../../../codec/holds.ts";
import { flipInvertedPolyhedra } from "../../../codec/kit/outward_polyhedra.ts";
import { resolveSettings } from "../../../codec/options.ts";
import { headOf } from "../../../codec/sniff.ts";
import { InputError, MeshpipeError, UsageError } from "../../../io/errors.ts";
import { stemOf } from "../../../io/file_names.ts";
import { siblingOf, type Sink, writeText } from "../../../io/sink.ts";
import type { Source } from "../../../io/source.ts";
import { counted, quoted } from "../../../io/wording.ts";
import { cellsOfDimension, topDimension } from "../../../mesh/blocks.ts";
import { sizeOf } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { onEachFrame } from "../../../ops/core/remap.ts";
import { LONGEST_LINE, shortenedName } from "../../_shared/short_names.ts";
import { plot3d } from "../../plot3d/mod.ts";
import { caseTypeOf } from "../case/entries.ts";
import { plainFileName } from "../case/file_names.ts";
import { fitCaseLimits } from "../case/limits.ts";
import { CASE_READ_OPTIONS } from "../case/read.ts";
import { CASE_WRITE_OPTIONS } from "../case/write_options.ts";
import { ensight5 } from "../five/mod.ts";
import { goldHolds } from "../gold/holds.ts";
import { fitMaterials } from "../gold/materials.ts";
import { ensightGold } from "../gold/mod.ts";
import { adopting, joinAndFlatten, splitWideFields } from "../parts/fit.ts";
import { ensight6 } from "../six/mod.ts";
import { joinServers } from "./join.ts";
import { partition } from "./partition.ts";
import { compareConstants, readPortions } from "./portions.ts";
import { readServers, type Server, serversText } from "./servers.ts";
import { pieceOf } from "./split.ts";

const DEFAULT_SERVERS = 2;

const SERVER_FORMATS = new Map([["gold", ensightGold], ["ensight6", ensight6], ["", ensight6], [
  "ensight5",
  ensight5,
], ["plot3d", plot3d]]);

async function readServer(
  { model, companions }: Server,
  format: Format,
  outer: ReadContext,
  isLine: boolean,
): Promise<Mesh> {
  const { parts } = outer.settings;
  const settings = resolveSettings(
    format.readOptions,
    parts === undefined ? {} : { parts },
    `the ${format.name} reader`,
  );
  const context: ReadContext = {
    ...outer,
    settings: isLine ? { ...settings, dimension: "1" } : settings,
    // A part may join those of another server.
    chooseParts: undefined,
  };
  let mesh = await format.read(model, context);
  for (const file of companions) {
    const head = await headOf(file);
    const companion = format.companions?.find((one) => one.sniff(head));
    if (!companion) {
      throw new InputError(
        file.name,
        { line: 1 },
        `expected a file that goes with ${format.title}, found none`,
      );
    }
    mesh = await companion.apply(mesh, file, context);
  }
  return mesh;
}

async function read(source: Source, context: ReadContext): Promise<Mesh> {
  const list = await readServers(source, context);
  const { type } = list;
  const format = SERVER_FORMATS.get(
    type?.text(1).toLowerCase().replace(/^ensight gold$/, "gold") ?? "",
  );
  if (!format) {
    throw type?.error(`expected gold, ensight6, ensight5 or plot3d, found ${quoted(type.text(1))}`);
  }
  const portions = await readPortions(
    source,
    list,
    (server) => readServer(server, format, context, list.isLine),
    context,
  );
  // PLOT3D has its constants in each step's solution file, which is not opened for them alone.
  await compareConstants(source, portions, format === plot3d ? 1 : Infinity, context);
  return joinServers(portions);
}

function holds(target: Target): Holds {
  const servers = Number(target.settings.servers);
  if (servers < 1) {
    throw new UsageError("the option servers of the ensight-sos writer must be 1 or more");
  }
  const refuseIdleServers: FitStep = (mesh) => {
    const cells = sizeOf(cellsOfDimension(mesh, topDimension(mesh)));
    if (servers <= Math.max(cells, DEFAULT_SERVERS)) return mesh;
    throw new MeshpipeError(`${counted(cells, "cell")} cannot be shared among ${servers} servers`);
  };
  return {
    ...goldHolds(target),
    cellsOptional: false,
    links: false,
    beforeCellTypes: [
      joinAndFlatten,
      flipInvertedPolyhedra,
      splitWideFields,
      adopting(({ format }) => format === ensightGold.name),
    ],
    last: [fitMaterials, fitCaseLimits(target.settings), refuseIdleServers],
  };
}

async function write(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const servers = Number(context.settings.servers);
  const room = LONGEST_LINE - `casefile: .${servers}.case`.length;
  const stem = shortenedName(plainFileName(stemOf(sink.fileName)), room);
  const names = Array.from({ length: servers }, (_, server) => `${stem}.${server + 1}.case`);
  const first = partition(mesh, servers);
  for (const [server, name] of names.entries()) {
    const piece = onEachFrame(
      mesh,
      (frame, isFirst) => pieceOf(frame, isFirst ? first : partition(frame, servers), server),
    );
    await ensightGold.write(piece, siblingOf(sink, name), context);
  }
  await writeText(sink, serversText(names));
}

export const ensightSos: Format = {
  name: "ensight-sos",
  title: "EnSight SOS",
  summary: "What EnSight Gold holds, partitioned into several cases",
  extensions: [".sos"],
  readOptions: CASE_READ_OPTIONS,
  writeOptions: {
    servers: { help: "The number of pieces", values: "integer", default: String(DEFAULT_SERVERS) },
    ...CASE_WRITE_OPTIONS,
  },
  sniff: ({ text }) => caseTypeOf(text)?.startsWith("master_server") ? "certain" : "no",
  read,
  holds,
  write,
};
