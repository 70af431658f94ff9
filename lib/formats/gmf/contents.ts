/** The keywords of a file that are still to be used. What nothing takes is kept as an extra. */

import type { Extra } from "../../mesh/model.ts";
import { keptExtra } from "./extras.ts";
import { keywordNamed, type Role, type Subject } from "./keywords.ts";
import { readOpaque, readTable, type Table } from "./records.ts";
import type { Section, SectionWalker } from "./section.ts";
import { columnsOf } from "./solution_columns.ts";

/** A record of `ReferenceStrings`: it names a reference of a keyword, or a field of a solution. */
export interface Label {
  readonly code: number;
  readonly number: number;
  readonly name: string;
}

export class Contents {
  readonly #sections = new Set<Section>();
  /** By code and number. */
  readonly #labels = new Map<string, Label>();

  private constructor(readonly walker: SectionWalker) {}

  /** Goes through a file. `readNow` may read a section as it comes, and says whether it did. */
  static async of(
    walker: SectionWalker,
    readNow: (section: Section) => Promise<boolean>,
  ): Promise<Contents> {
    const contents = new Contents(walker);
    for (let section; (section = await walker.next());) {
      const isEmpty = section.count === 0 && section.layout !== "?" && !section.keyword.role;
      if (isEmpty || await readNow(section)) continue;
      if (section.keyword.name === "ReferenceStrings" && section.layout !== "?") {
        contents.#addLabels(await readTable(section));
        continue;
      }
      contents.#sections.add(section);
      // To find the end of a solution in text is to parse it, so its values are kept at once.
      if (section.solution && section.end === undefined) await columnsOf(section);
    }
    return contents;
  }

  /** Those of known layout that pass a test. They stay until they are taken. */
  where(test: (section: Section) => boolean): Section[] {
    return [...this.#sections].filter((section) => section.layout !== "?" && test(section));
  }

  named(name: string): Section[] {
    return this.where(({ keyword }) => keyword.name === name);
  }

  withRole(role: Role, subject?: Subject): Section[] {
    return this.where(({ keyword }) =>
      keyword.role === role && (subject === undefined || keyword.subject === subject)
    );
  }

  take<T extends readonly Section[]>(sections: T): T {
    for (const section of sections) this.#sections.delete(section);
    return sections;
  }

  label(code: number | undefined, number: number | undefined): string | undefined {
    return this.#labels.get(`${code} ${number}`)?.name;
  }

  takeLabel(code: number | undefined, number: number | undefined): string | undefined {
    const name = this.label(code, number);
    this.#labels.delete(`${code} ${number}`);
    return name || undefined;
  }

  get hasSections(): boolean {
    return this.#sections.size > 0;
  }

  get hasLabels(): boolean {
    return this.#labels.size > 0;
  }

  /** All that was not taken. */
  async extras(inSolution: boolean): Promise<Extra[]> {
    const extras: Extra[] = [];
    for (const section of this.#sections) {
      if (section.layout === "?") extras.push(keptExtra(await readOpaque(section), inSolution));
      else if (section.count > 0) extras.push(keptExtra(await readTable(section), inSolution));
    }
    if (this.hasLabels) extras.push(keptExtra(labelTable([...this.#labels.values()]), inSolution));
    return extras;
  }

  #addLabels({ values, strings = [] }: Table): void {
    strings.forEach((name, row) => {
      const [code, number] = values.subarray(2 * row, 2 * row + 2);
      this.#labels.set(`${code} ${number}`, { code, number, name });
    });
  }
}

export function labelTable(labels: readonly Label[]): Table {
  return {
    keyword: keywordNamed("ReferenceStrings"),
    count: labels.length,
    layout: "iic",
    dimension: 0,
    values: Float64Array.from(labels.flatMap(({ code, number }) => [code, number])),
    strings: labels.map(({ name }) => name),
  };
}
