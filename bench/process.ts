/** Times whole processes, and holds figures against their bounds. */

export interface Timing {
  readonly seconds: number;
  readonly megabytes: number;
}

export const MESHPIPE: readonly string[] = [
  Deno.execPath(),
  "run",
  "-RW",
  Deno.realPathSync(new URL("../cli.ts", import.meta.url)),
];

export function peerProgram(name: string): string {
  const peers = Deno.env.get("MESHPIPE_PEERS");
  return peers ? `${peers}/bin/${name}` : name;
}

/** Peak memory comes from GNU time. */
function timeOnce(command: readonly string[], cwd: string): Timing {
  const start = performance.now();
  const { success, stderr } = new Deno.Command("/usr/bin/time", {
    args: ["-f", "%M", ...command],
    cwd,
    env: { WM_PROJECT_DIR: "/usr/share/openfoam", PWD: cwd },
    stdout: "null",
  }).outputSync();
  const seconds = (performance.now() - start) / 1000;
  const log = new TextDecoder().decode(stderr).trim();
  if (!success) throw new Error(`${command.join(" ")} failed:\n${log}`);
  return { seconds, megabytes: Number(log.split("\n").at(-1)) / 1024 };
}

/** What a case works in and prints to. */
export class Bench {
  constructor(readonly folder: string, readonly cells: number, readonly runs: number) {}

  path(name: string): string {
    return `${this.folder}/${name}`;
  }

  /** The commands take turns, since a shared machine drifts; each gets its best run. */
  time(commands: readonly (readonly string[])[], runs: number = this.runs): Timing[] {
    const rounds = Array.from({ length: runs }, () =>
      commands.map((command) => {
        this.remove("out");
        return timeOnce(command, this.folder);
      }));
    return commands.map((_, i) => ({
      seconds: Math.min(...rounds.map((round) => round[i].seconds)),
      megabytes: Math.min(...rounds.map((round) => round[i].megabytes)),
    }));
  }

  remove(name: string): void {
    try {
      Deno.removeSync(this.path(name), { recursive: true });
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
  }

  bytesIn(name: string): number {
    const info = Deno.statSync(this.path(name));
    if (info.isFile) return info.size;
    return [...Deno.readDirSync(this.path(name))].reduce(
      (sum, entry) => sum + this.bytesIn(`${name}/${entry.name}`),
      0,
    );
  }
}

export function meshpipe(...args: string[]): string[] {
  return [...MESHPIPE, ...args];
}

export function heading(...titles: string[]): void {
  console.log(`\n| ${titles.join(" | ")} |\n|${"---|".repeat(titles.length)}`);
}

export function row(...cells: (string | number)[]): void {
  console.log(
    `| ${cells.map((cell) => typeof cell === "number" ? cell.toPrecision(3) : cell).join(" | ")} |`,
  );
}

/** The ratio as text. One above its bound is marked, and fails the run. */
export function atMost(ratio: number, bound: number): string {
  if (ratio <= bound) return ratio.toFixed(2);
  Deno.exitCode = 1;
  return `${ratio.toFixed(2)} (above ${bound})`;
}
