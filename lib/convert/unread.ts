/** The account of what a reader passed over, or found cut short. */

import type { Finding, Report } from "../codec/report.ts";
import { InputError } from "../io/errors.ts";
import { type Source, withSiblings } from "../io/source.ts";
import { openEndOf } from "../io/text/last_number.ts";
import type { Extra, Mesh } from "../mesh/model.ts";
import { onEachFrame } from "../ops/core/remap.ts";
import type { LossTopic } from "../ops/core/reporter.ts";

export class UnreadInput {
  readonly #found = new Map<string, LossTopic>();
  #state: "reading" | "loading" | "unheard" = "reading";

  constructor(
    readonly file: string,
    readonly report: Report,
    readonly warn: (message: string) => void,
  ) {}

  readonly add = (
    message: string,
    topic: LossTopic = "extras",
    { isUsable } = { isUsable: false },
  ): void => {
    if (this.#found.has(message)) return;
    if (this.#state === "unheard" && !isUsable) throw new InputError(this.file, undefined, message);
    this.#found.set(message, topic);
    // What a lazy step finds comes too late for the mesh's extras.
    if (this.#state !== "reading") {
      this.report.lose(`${topic}.unread`, 1, message);
      this.warn(message);
    }
  };

  /** Looks at the end of a file, and of each that is opened through it. */
  async watch(source: Source): Promise<Source> {
    const end = await openEndOf(source);
    if (end?.isShort) {
      this.add(
        `${source.name} seems cut short: its last number, ${end.word}, is narrower than those before it`,
        "extras",
      );
    } else if (end) {
      const message =
        `${source.name} has no line end after ${end.word}, so a cut in that number would not show`;
      this.report.note("format.end", 1, message);
    }
    return withSiblings(source, (file) => this.watch(file));
  }

  /** Forgets what `body` found, if it fails. */
  async attempt<T>(body: () => Promise<T>): Promise<T> {
    const count = this.#found.size;
    try {
      return await body();
    } catch (error) {
      for (const message of [...this.#found.keys()].slice(count)) this.#found.delete(message);
      throw error;
    }
  }

  /** The findings go with the mesh, so that each write of it reports them. */
  addTo(mesh: Mesh): Mesh {
    this.#state = "loading";
    const extras = [...this.#found].map(([name, topic]): Extra => ({
      name,
      loss: `${topic}.unread`,
    }));
    if (extras.length === 0) return mesh;
    return onEachFrame(mesh, (frame) => ({ ...frame, extras: [...frame.extras, ...extras] }));
  }

  /** For a mesh that a script takes away: no write will see the report, so a late finding fails. */
  leaveReport(): void {
    this.#state = "unheard";
  }
}

/** What the readers of a mesh passed over. */
export function unreadIn({ extras }: Mesh): Finding[] {
  return extras.flatMap(({ loss, name }) => loss ? { code: loss, count: 1, message: name } : []);
}
