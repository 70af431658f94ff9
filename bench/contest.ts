/** One job, done by meshpipe and by its peers. */

import { atLeast, atMost, type Bench, execute, Failure, heading, row } from "./process.ts";
import type { Timing } from "./process.ts";

/** An estimate has no memory. */
type PeerTiming = Pick<Timing, "seconds"> & Partial<Timing>;

interface Terms {
  /** In words, with code in backticks. */
  readonly job: string;
  /** What `--only` calls it. */
  readonly name?: string;
  /** The heading that it stands under in the chart. */
  readonly group?: string;
  /** For the fastest peer's wall time over ours. */
  readonly target: number;
  readonly mostMegabytes?: number;
}

interface Contest extends Terms {
  readonly ours: readonly string[];
  /** One that has no command stays out. */
  readonly peers: Readonly<Record<string, readonly string[] | undefined>>;
  /** Throws if what this peer has just left in `out` cannot be the result. */
  checkPeer?(name: string): void;
  /** Throws if our result is wrong. Our last output is still in `out`. */
  verify?(ours: Timing, peers: Readonly<Record<string, Timing>>): void;
  /** For peers that are not installed. */
  estimate?(
    peers: Readonly<Record<string, Timing>>,
  ): Readonly<Record<string, PeerTiming>> | undefined;
}

export function contest(bench: Bench, entry: Contest): void {
  const names = Object.keys(entry.peers).filter((name) => entry.peers[name]);
  const commands = [...names.map((name) => entry.peers[name]!), entry.ours];
  const timings = bench.time(commands, bench.runs, (i) => {
    if (i < names.length) entry.checkPeer?.(names[i]);
  });
  const ours = timings[names.length];
  const peers = Object.fromEntries(names.map((name, i) => [name, timings[i]]));
  entry.verify?.(ours, peers);
  compare(bench, entry, ours, { ...peers, ...entry.estimate?.(peers) });
}

/** Prints the job's row, holds it against its target, and keeps its figure. */
export function compare(
  bench: Bench,
  { job, name, group = "Solvers' formats and results", target, mostMegabytes }: Terms,
  ours: Timing,
  peers: Readonly<Record<string, PeerTiming>>,
): void {
  const ranked = Object.entries(peers).sort(([, a], [, b]) => a.seconds - b.seconds);
  const [peer, fastest] = ranked[0];
  // Down, so that no miss is rounded up to its target.
  const ratio = Math.floor(100 * fastest.seconds / ours.seconds) / 100;
  if (bench.figures.length === 0) {
    heading("Job", "Seconds", "Peers, s", "Fastest over ours", "Target", "MB", "Its MB");
  }
  const share = mostMegabytes ? `, ${atMost(ours.megabytes / mostMegabytes, 1)} of its bound` : "";
  row(
    name ?? job,
    ours.seconds,
    ranked.map(([title, { seconds }]) => `${title} ${seconds.toPrecision(3)}`).join("; "),
    atLeast(ratio, target),
    String(target),
    ours.megabytes.toFixed(0) + share,
    fastest.megabytes?.toFixed(0) ?? "",
  );
  bench.figures.push({
    case: bench.name,
    cells: bench.cells,
    group,
    name,
    job,
    peer,
    ratio,
    target,
    megabytes: Math.round(ours.megabytes),
    peerMegabytes: fastest.megabytes && Math.round(fastest.megabytes),
  });
}

/** Runs a script that reads our output, and whose last words say what is wrong with it. */
export function verifyWith(bench: Bench, command: readonly string[]): void {
  try {
    execute(command, bench.folder);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw new Failure(`The output is wrong: ${String(error.cause).split("\n").at(-1)}`);
  }
}
