/** Matches the sections of a variable file with the geometry's, and notices where it stops early. */

import type { RecordReader } from "../../_shared/records/reader.ts";
import type { ModelPlace } from "../case/dialect.ts";
import type { Geometry, Section, StoredPart } from "./stored.ts";

export async function storedPart(
  records: RecordReader,
  { parts }: Geometry,
  number: number,
): Promise<StoredPart> {
  const part = parts.get(number);
  if (part) return part;
  throw await records.errorAtKeyword(`the geometry has no part ${number}`);
}

export class VariableSections {
  #part: StoredPart | undefined;
  #waiting: Section[] = [];
  #hasValues = false;
  /** What earlier parts left out. That is the writer's habit, and so no sign of a cut. */
  readonly #omissions = new Set<"some" | "all" | undefined>();

  constructor(readonly on: ModelPlace) {}

  startPart(part: StoredPart): void {
    this.#omissions.add(this.#omission());
    this.#part = part;
    this.#waiting = this.on === "cell" ? [...part.elements] : part.nodes ? [part.nodes] : [];
    this.#hasValues = false;
  }

  /** The part's next section with this keyword. An element type may repeat. */
  take(keyword: string): Section | undefined {
    const index = this.#waiting.findIndex((section) => section.keyword === keyword);
    this.#hasValues ||= index >= 0;
    return index < 0 ? undefined : this.#waiting.splice(index, 1)[0];
  }

  /** A whole part may be left out, but a file does not end within one. */
  checkLastPart(records: RecordReader): void {
    const missing = this.#missing();
    if (!missing || records.statesItems || this.#omissions.has(this.#omission())) return;
    const holders = this.on === "node" ? "nodes" : `${missing.keyword} elements`;
    const reason = `it ends before the values for the ${holders} of part ${this.#part?.number}`;
    // Some programs leave element types out, so a script may go on with the values that are there.
    records.reportCut(reason, "fields", this.#hasValues);
  }

  #missing(): Section | undefined {
    return this.#waiting.find(({ count }) => count > 0);
  }

  #omission(): "some" | "all" | undefined {
    return this.#missing() && (this.#hasValues ? "some" : "all");
  }
}
