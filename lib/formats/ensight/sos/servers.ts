/**
 * The server-of-servers file. Its machines, logins and executables are text, and are never used.
 */

import { InputError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { counted, quoted } from "../../../io/wording.ts";
import { type Entry, readEntries } from "../case/entries.ts";

/** The files of one server. */
export interface Server {
  readonly model: Source;
  /** Its results, measured results and boundary files. */
  readonly companions: readonly Source[];
}

const FILE_KEYS = ["casefile", "resfile", "measfile", "bndfile"];

export interface ServerList {
  /** The line that names the format of the servers' files. */
  readonly type?: Entry;
  readonly servers: readonly Server[];
  /** PLOT3D's grids are said to be 1D. The rest of their layout shows in their content. */
  readonly isLine: boolean;
}

export async function readServers(source: Source): Promise<ServerList> {
  const entries = await readEntries(source);
  const declared = entries.find(({ key }) => key === "number of servers");
  if (!declared) {
    throw new InputError(
      source.name,
      { line: entries.at(-1)?.line ?? 1 },
      'expected a "number of servers:" line, found none',
    );
  }
  const described = entriesByServer(entries);
  if (declared.integer(1) !== described.length) {
    throw declared.error(
      `expected ${counted(declared.integer(), "server")}, each with a "casefile:" line, ` +
        `found ${described.length}`,
    );
  }
  const servers: Server[] = [];
  for (const server of described) {
    const files: Source[] = [];
    for (const entry of FILE_KEYS.flatMap((key) => server.get(key) ?? [])) {
      files.push(await findFile(source, entry, server));
    }
    // With auto_distribute, all servers read the same data.
    const isRepeat = servers.some(({ model }) =>
      model.identity !== undefined && model.identity === files[0].identity
    );
    if (!isRepeat) servers.push({ model: files[0], companions: files.slice(1) });
  }
  const isLine = entries.some((one) =>
    one.key === "plot3d_dimension" && /^1d$/i.test(one.words[0])
  );
  return { type: entries.find(({ key }) => key === "type"), servers, isLine };
}

/** A server's lines end at the next machine, or at a key that it has already. */
function entriesByServer(entries: readonly Entry[]): Map<string, Entry>[] {
  const servers = [new Map<string, Entry>()];
  for (const entry of entries.filter(({ words }) => words.length > 0)) {
    if (entry.key === "machine id" || servers[servers.length - 1].has(entry.key)) {
      servers.push(new Map());
    }
    servers[servers.length - 1].set(entry.key, entry);
  }
  return servers.filter((server) => server.has("casefile"));
}

/**
 * The paths are those of the server's machine, so the file is also looked for beside the SOS file.
 */
async function findFile(
  index: Source,
  entry: Entry,
  server: ReadonlyMap<string, Entry>,
): Promise<Source> {
  const name = entry.text();
  const folder = (server.get("data_path") ?? server.get("directory"))?.text();
  const paths = [...folder ? [`${folder}/${name}`] : [], name, name.replace(/^.*[/\\]/, "")];
  for (const path of new Set(paths)) {
    // A file from a URL refuses absolute paths.
    const file = await index.sibling(path).catch((error) =>
      error instanceof InputError ? undefined : Promise.reject(error)
    );
    if (file && !file.isFolder) return file;
  }
  throw entry.error(
    `there is no file ${quoted(paths[0], 200)}, nor one of that name beside this file`,
  );
}

/** EnSight needs a machine and an executable, and the user may put the right ones in. */
export function serversText(caseFiles: readonly string[]): string {
  const servers = caseFiles.map((name, i) =>
    `\n#Server ${i + 1}\nmachine id: localhost\nexecutable: ensight_server\ncasefile: ${name}\n`
  );
  return `FORMAT\ntype: master_server gold\n\nSERVERS\nnumber of servers: ${caseFiles.length}\n` +
    servers.join("");
}
