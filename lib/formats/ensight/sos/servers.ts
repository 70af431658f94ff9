/** The server-of-servers file. Its machines, logins and executables are only text. */

import type { ReadContext } from "../../../codec/format.ts";
import { InputError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import { counted, quoted } from "../../../io/wording.ts";
import { type Entry, readEntries } from "../case/entries.ts";

/** The files of one server. */
export interface Server {
  readonly model: Source;
  /** Its results, measured results and boundary files. */
  readonly companions: readonly Source[];
  readonly machine: string;
  /** Its files' paths as the SOS file gives them. */
  readonly paths: string;
  /** All its files were found under those paths. */
  readonly isInPlace: boolean;
}

const FILE_KEYS = ["casefile", "resfile", "measfile", "bndfile"];

/** Lines of later releases that name files, such as `cfiles pattern`. */
const OTHER_FILE_KEY = /file/;

export interface ServerList {
  /** The line that names the format of the servers' files. */
  readonly type?: Entry;
  /** With `auto_distribute`, all servers read the same structured data. */
  readonly distributes: boolean;
  readonly servers: readonly Server[];
  /** PLOT3D's grids are said to be 1D. The rest of their layout shows in their content. */
  readonly isLine: boolean;
}

export async function readServers(source: Source, { unread }: ReadContext): Promise<ServerList> {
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
  for (const entry of entries) {
    if (FILE_KEYS.includes(entry.key) || !OTHER_FILE_KEY.test(entry.key)) continue;
    unread(entry.error(`passed over the files that "${entry.key}:" names`).message);
  }
  const [earlier, last] = [described.slice(0, -1), described[described.length - 1]];
  const lacking = FILE_KEYS.find((key) => !last.has(key) && earlier.every((one) => one.has(key)));
  if (lacking && earlier.length > 0) {
    unread(`${source.name} seems cut short: only its last server has no "${lacking}:" line`);
  }
  const servers: Server[] = [];
  for (const server of described) servers.push(await findServer(source, server));
  return {
    type: entries.find(({ key }) => key === "type"),
    distributes: entries.some(({ key, words }) =>
      key === "auto_distribute" && /^(?:on|true)$/i.test(words[0])
    ),
    servers,
    isLine: entries.some(({ key, words }) => key === "plot3d_dimension" && /^1d$/i.test(words[0])),
  };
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

async function findServer(index: Source, lines: ReadonlyMap<string, Entry>): Promise<Server> {
  const folder = (lines.get("data_path") ?? lines.get("directory"))?.text();
  const files: Source[] = [];
  const paths: string[] = [];
  let isInPlace = true;
  for (const entry of FILE_KEYS.flatMap((key) => lines.get(key) ?? [])) {
    const name = entry.text();
    const path = folder ? `${folder}/${name}` : name;
    const own = await fileAt(index, path);
    // The path is one on the server's machine, so the file may have been copied from there.
    const file = own ?? await fileAt(index, name) ??
      await fileAt(index, name.replace(/^.*[/\\]/, ""));
    if (!file) {
      throw entry.error(
        `there is no file ${quoted(path, 200)}, nor one of that name beside this file`,
      );
    }
    files.push(file);
    paths.push(path);
    isInPlace &&= own !== undefined;
  }
  const machine = lines.get("machine id")?.text() ?? "";
  return {
    model: files[0],
    companions: files.slice(1),
    machine,
    paths: paths.join(", "),
    isInPlace,
  };
}

async function fileAt(index: Source, path: string): Promise<Source | undefined> {
  // A file from a URL refuses absolute paths.
  const file = await index.sibling(path).catch((error) =>
    error instanceof InputError ? undefined : Promise.reject(error)
  );
  return file?.isFolder ? undefined : file;
}

/** EnSight needs a machine and an executable, and the user may put the right ones in. */
export function serversText(caseFiles: readonly string[]): string {
  const servers = caseFiles.map((name, i) =>
    `\n#Server ${i + 1}\nmachine id: localhost\nexecutable: ensight_server\ncasefile: ${name}\n`
  );
  return `FORMAT\ntype: master_server gold\n\nSERVERS\nnumber of servers: ${caseFiles.length}\n` +
    servers.join("");
}
