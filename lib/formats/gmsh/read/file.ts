/** One pass over the sections of a file. */

import type { ReadContext } from "../../../codec/format.ts";
import { reportStrayText } from "../../../codec/kit/stray_text.ts";
import { decodeText, readBytes, type Source } from "../../../io/source.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { counted, printable, quoted, unquoted } from "../../../io/wording.ts";
import type { Extra, FieldPlace, Link } from "../../../mesh/model.ts";
import { type KeptSection, sectionExtra } from "../extras.ts";
import { DATA_SECTIONS } from "../field_forms.ts";
import { Hints, HINTS_SECTION } from "../hints.ts";
import { CellTable } from "./cell_table.ts";
import { type DataSection, indexDataSection } from "./data_sections.ts";
import { ElementBlocks } from "./element_blocks.ts";
import { readElementList } from "./element_list.ts";
import { EntityTable } from "./entities.ts";
import { type PhysicalName, readPhysicalNames } from "./groups.ts";
import { MshInput } from "./input.ts";
import { NodeTable } from "./nodes.ts";
import { readPeriodic } from "./periodic.ts";

/** A longer section of an unknown kind is reported and not kept. */
const MOST_KEPT_BYTES = 1 << 24;

const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^\(\d/, "this is a Fluent mesh"],
  [/^\d+\s+\d+(?:\s+\d+)?$/, "this may be FreeFEM's own format"],
];

type SectionReader = () => Promise<unknown>;

export class MshFile {
  readonly nodes: NodeTable;
  readonly cells: CellTable;
  readonly elementBlocks: ElementBlocks;
  readonly entities: EntityTable;
  readonly hints: Hints = new Hints();
  readonly names: PhysicalName[] = [];
  readonly links: Link[] = [];
  readonly data: DataSection[] = [];
  readonly #kept: KeptSection[] = [];
  /** How many of the sections that `$Meshpipe` announces are still to come. */
  #awaited = 0;
  /** Where text starts that no section follows. */
  #strayText: number | undefined;

  private constructor(readonly input: MshInput) {
    this.nodes = new NodeTable(input);
    this.cells = new CellTable(this.nodes);
    this.elementBlocks = new ElementBlocks(input, this.cells);
    this.entities = new EntityTable(input);
  }

  static async read(source: Source, context: ReadContext): Promise<MshFile> {
    const file = new MshFile(new MshInput(await Scanner.open(source)));
    await file.#readSections();
    if (file.#strayText !== undefined) await reportStrayText(source, file.#strayText, context);
    if (file.#awaited > 0) {
      const lack = `${counted(file.#awaited, "section")} that $${HINTS_SECTION} announces`;
      context.unread(`${source.name} seems cut short: it lacks ${lack}`, "fields");
    } else if (file.input.endsInClosing) {
      context.unread(`${source.name} seems cut short within the last line of a section`);
    }
    return file;
  }

  /** The sections that were kept, and what was skipped so far. */
  get extras(): Extra[] {
    const sections = this.#kept.map((section) => {
      if (!section.scheme) return sectionExtra(section);
      const { name } = section.scheme;
      const users = this.data.filter(({ scheme }) => scheme === name);
      const fields = [...new Set(users.map((user) => user.name))];
      // Gmsh saves a scheme with all data, but it changes the meaning of only one kind.
      const isNeeded = users.some(({ on }) => on === "cell-node");
      return sectionExtra({ ...section, scheme: { name, fields } }, isNeeded);
    });
    return [...sections, ...[...this.input.skipped].map((name) => ({ name }))];
  }

  async #readSections(): Promise<void> {
    const { input, input: { text } } = this;
    if (!(await text.peekWord())?.startsWith("$")) await this.#refuseStart();
    const readers = new Map(this.#readers().map(([name, read]) => [name.toLowerCase(), read]));
    for (let word; (word = await text.peekWord()) !== undefined;) {
      if (/^\$end/i.test(word)) throw await text.unexpected("the start of a section");
      if (!word.startsWith("$")) {
        this.#strayText ??= text.offset;
        await text.line();
        continue;
      }
      if (this.#strayText !== undefined) input.skipped.add("text between sections");
      this.#strayText = undefined;
      this.#awaited--;
      await text.word();
      const name = word.slice(1);
      await (readers.get(name.toLowerCase())?.() ?? this.#keep(name));
      await input.closeSection(name);
    }
  }

  #readers(): [string, SectionReader][] {
    const { input, nodes, cells, elementBlocks, entities } = this;
    const since = (version: number, read: SectionReader): SectionReader => async () => {
      if (input.version >= version) return read();
      throw await input.text.error(
        `this section needs a $MeshFormat of ${version} or later before it`,
      );
    };
    const readElements = () =>
      input.version < 4 ? readElementList(input, cells) : elementBlocks.read();
    const readData = (on: FieldPlace) => async () =>
      this.data.push(await indexDataSection(input, on));
    return [
      ["MeshFormat", () => input.readHeader()],
      ["NOD", () => nodes.readList()],
      ["NOE", () => nodes.readList()],
      ["ELM", () => readElementList(input, cells)],
      ["Nodes", since(2, () => input.version < 4 ? nodes.readList() : nodes.readBlocks())],
      ["ParametricNodes", since(2, () => nodes.readParametricList())],
      ["Elements", since(2, readElements)],
      ["Entities", since(4, () => entities.readModel())],
      ["PartitionedEntities", since(4, () => entities.readPartitioned())],
      ["GhostElements", since(4, () => elementBlocks.readGhosts())],
      ["PhysicalNames", async () => append(this.names, await readPhysicalNames(input))],
      ["Periodic", async () => append(this.links, await readPeriodic(input, nodes.lookup))],
      [HINTS_SECTION, () => this.#readHints()],
      ...Object.entries(DATA_SECTIONS)
        .map(([on, name]): [string, SectionReader] => [name, readData(on as FieldPlace)]),
    ];
  }

  async #refuseStart(): Promise<never> {
    const { text } = this.input;
    const error = await text.unexpected("$MeshFormat or $NOD");
    const start = text.offset;
    const head = decodeText(await readBytes(text.window.source, start, 80));
    const [line] = head.split(/[\r\n]/);
    const other = OTHER_FORMATS.find(([pattern]) => pattern.test(line.trim()));
    throw other ? await text.error(`${error.reason}; ${other[1]}, and not Gmsh's`, start) : error;
  }

  async #readHints(): Promise<void> {
    const { text, skipped } = this.input;
    while (!((await text.peekWord())?.startsWith("$") ?? true)) {
      const line = await text.nextLine() ?? "";
      if (!this.hints.parse(line)) skipped.add(`the line ${quoted(line)} of $${HINTS_SECTION}`);
    }
    this.#awaited = this.hints.sections;
  }

  /** Keeps a section of an unknown kind if it is text, which suits any encoding. */
  async #keep(section: string): Promise<void> {
    const { input, input: { text } } = this;
    await text.line();
    const start = text.offset;
    await input.skipTo(`End${section}`, section);
    const length = text.offset - start;
    const bytes = length > MOST_KEPT_BYTES
      ? undefined
      : await readBytes(text.window.source, start, length);
    // Parametrizations are numbers in the file's own encoding, on entities that may not be kept.
    if (
      !bytes || bytes.includes(0) || !/^[\w.:-]{1,80}$/.test(section) ||
      /^Parametrizations$/i.test(section)
    ) {
      input.skipped.add(`the section $${printable(section.slice(0, 80))}`);
      return;
    }
    const title = /^InterpolationScheme$/i.test(section) && /\S.*/.exec(decodeText(bytes));
    const scheme = title ? { name: unquoted(title[0].trim()), fields: [] } : undefined;
    this.#kept.push({ section, bytes, scheme });
  }
}

function append<T>(list: T[], items: readonly T[]): void {
  for (const item of items) list.push(item);
}
