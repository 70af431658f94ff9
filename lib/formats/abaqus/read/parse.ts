/** Goes through a deck's keywords, and gathers what each part and instance lists. */

import { NodeCollector } from "../../../codec/kit/nodes.ts";
import type { PassedOver } from "../../../codec/kit/passed_over.ts";
import { alternatives, quoted } from "../../../io/wording.ts";
import type { Deck } from "./deck.ts";
import { Definition, type Instance, type SetStatement } from "./definition.ts";
import { readElements } from "./elements.ts";
import { keyOf, type Keyword, parameterOf, requiredParameter } from "./keywords.ts";
import { readListing, readSurface } from "./listings.ts";
import { NodeReader, readPlacement, readSystem, systemOfNodes } from "./nodes.ts";

/** These make or move nodes and elements, so a mesh without them would be another one. */
const GENERATORS = /^(?:NGEN|NFILL|NCOPY|NMAP|ELGEN|ELCOPY|IMPORT|SYMMETRICMODELGENERATION)$/;

/** These hold nothing that could be lost. */
const IDLE = ["HEADING", "ENDSTEP"];

/** Fewer than any usual line of a node has, with its share of the elements. */
const BYTES_PER_NODE = 64;

/** Any suffix makes another type, and each is looked for among the earlier ones. */
const MOST_TYPES = 500;

export class DeckParser {
  /** What stands outside parts and instances. */
  readonly model: Definition = new Definition("");
  readonly parts: Map<string, Definition> = new Map();
  readonly instances: Map<string, Instance> = new Map();
  /** The `*PART`, `*ASSEMBLY` and `*INSTANCE` that have not ended, outermost first. */
  readonly open: Keyword[] = [];
  readonly #types = new Set<string>();
  #current = this.model;
  #hasNodes = false;

  constructor(readonly deck: Deck, readonly passed: PassedOver) {}

  async parse(): Promise<void> {
    const { deck, passed } = this;
    await deck.data({ take: () => passed.add("lines before the first keyword") });
    for (let keyword; (keyword = await deck.keyword());) await this.#take(keyword);
  }

  async #take(keyword: Keyword): Promise<unknown> {
    const { deck, passed } = this;
    const current = this.#current;
    switch (keyword.name) {
      case "NODE":
        return this.#addSet(keyword, "node", await this.#readNodes(keyword));
      case "ELEMENT":
        if (this.#types.add(keyOf(parameterOf(keyword, "TYPE") ?? "")).size > MOST_TYPES) {
          throw await keyword.error(`a deck may have at most ${MOST_TYPES} element types`);
        }
        return this.#addSet(keyword, "cell", await readElements(deck, keyword, current, passed));
      case "NSET":
      case "ELSET":
        return current.sets.push({
          keyword,
          on: keyword.name === "NSET" ? "node" : "cell",
          name: await requiredParameter(keyword, keyword.name),
          listing: await readListing(deck, keyword),
        });
      case "SURFACE": {
        const surface = await readSurface(deck, keyword, passed);
        return surface && current.surfaces.push(surface);
      }
      case "SYSTEM":
        return current.system = await readSystem(deck, keyword);
      case "PART":
        return this.parts.set(...await this.#enter(keyword, this.parts));
      case "INSTANCE":
        return await this.#readInstance(keyword);
      case "ASSEMBLY":
        return this.open.push(keyword);
      case "ENDPART":
      case "ENDINSTANCE":
      case "ENDASSEMBLY":
        if (`END${this.open.at(-1)?.name}` === keyword.name) this.open.pop();
        return this.#current = this.model;
    }
    if (GENERATORS.test(keyword.name)) {
      throw await keyword.error(
        `${keyword.title} makes or moves mesh, and meshpipe does not carry it out; ` +
          "import the deck into Abaqus/CAE and write it again, which lists every node and element",
      );
    }
    if (!IDLE.includes(keyword.name)) passed.add(keyword.title);
  }

  async #readNodes(keyword: Keyword): Promise<SetStatement["defined"]> {
    const current = this.#current;
    // Memory costs nothing until it is used, but one guess is enough for a deck of many parts.
    const likely = this.#hasNodes ? 0 : Math.ceil(this.deck.remainingBytes / BYTES_PER_NODE);
    current.nodes ??= new NodeCollector(Math.min(likely, 2 ** 26));
    this.#hasNodes = true;
    const system = await systemOfNodes(keyword, current.system);
    const reader = new NodeReader(current.nodes, system, this.passed);
    await this.deck.data(reader);
    reader.flush();
    return { start: current.nodeCount, end: current.nodeCount += reader.count };
  }

  #addSet(keyword: Keyword, on: SetStatement["on"], defined: SetStatement["defined"]): void {
    const name = parameterOf(keyword, on === "node" ? "NSET" : "ELSET");
    if (name) this.#current.sets.push({ keyword, on, name, defined });
  }

  async #enter(
    keyword: Keyword,
    earlier: ReadonlyMap<string, unknown>,
  ): Promise<[key: string, Definition]> {
    const name = await requiredParameter(keyword, "NAME");
    const outer = this.#current.keyword;
    if (outer) throw await keyword.error(`expected *END ${outer.name}, found ${keyword.title}`);
    if (earlier.has(keyOf(name))) {
      throw await keyword.error(`an earlier ${keyword.title} has the name ${quoted(name)} too`);
    }
    this.open.push(keyword);
    return [keyOf(name), this.#current = new Definition(name, keyword)];
  }

  async #readInstance(keyword: Keyword): Promise<void> {
    if (parameterOf(keyword, "INSTANCE") ?? parameterOf(keyword, "LIBRARY")) {
      throw await keyword.error("this instance's mesh is in the results of an earlier analysis");
    }
    const partName = await requiredParameter(keyword, "PART");
    const part = this.parts.get(keyOf(partName));
    if (!part) {
      const known = alternatives(partName, Array.from(this.parts.values(), ({ name }) => name));
      throw await keyword.error(`no earlier *PART has the name ${quoted(partName)}; ${known}`);
    }
    const [key, own] = await this.#enter(keyword, this.instances);
    this.instances.set(key, { part, own, placement: await readPlacement(this.deck, keyword) });
  }
}
