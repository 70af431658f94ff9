/** Reads a dictionary file, and resolves its macros and `#include`s. Nothing in it is run. */

import { IncludeStack } from "../../codec/kit/includes.ts";
import { LIMITS } from "../../io/limits.ts";
import { bytesSource, type Source } from "../../io/source.ts";
import { quoted, unquoted, withThousands } from "../../io/wording.ts";
import { Dictionary, type Entry, type InputMode, type Item } from "./dictionary.ts";
import { CONSTRAINT_TYPES, VALUE_TYPES } from "./field_types.ts";
import { ListReader } from "./list_reader.ts";
import { namePattern } from "./name_pattern.ts";
import type { Tokens } from "./tokens.ts";

/** The file needs what only OpenFOAM can do: to run code, or to look into its installation. */
export class NotEvaluated extends Error {}

const INPUT_MODES: ReadonlyMap<string | undefined, InputMode> = new Map([
  ["merge", "merge"],
  ["default", "protect"],
  ["protect", "protect"],
  ["warn", "protect"],
  ["error", "protect"],
  ["overwrite", "overwrite"],
]);

/** The places in a case that the path of an `#include` may start with. */
const CASE_FOLDER = /^(?:\$FOAM_CASE|\$\{FOAM_CASE\}|<case>|<(constant|system)>)\//;

const ANY_LABEL = { noun: "list's", least: -(2 ** 31), limit: 2 ** 31 };

export interface DictionaryOptions {
  /** The case's folder, or a file in it. */
  readonly root: Source;
  /** Memory for the list of a top-level entry, if the caller has some. */
  readonly room?: (key: string, length: number) => Float64Array | undefined;
}

/** `file` is past its header. */
export async function readDictionary(
  file: ListReader,
  options: DictionaryOptions,
): Promise<Dictionary> {
  const top = new Dictionary();
  await new DictionaryReader(options).entries(file, top, 0, undefined);
  return top;
}

class DictionaryReader {
  #mode: InputMode = "merge";
  #includes?: IncludeStack;
  #expanded = 0;

  constructor(private readonly options: DictionaryOptions) {}

  /** Reads up to `end`, which is undefined for the end of the file. */
  async entries(
    file: ListReader,
    into: Dictionary,
    depth: number,
    end: "}" | undefined,
  ): Promise<void> {
    const { tokens } = file;
    if (depth > LIMITS.nesting) throw await tooDeep(tokens);
    for (let token: string | undefined; (token = await tokens.next()) !== end;) {
      if (token === ";") continue;
      if (token === undefined || /^[(){}[\]]/.test(token)) {
        throw await tokens.unexpected(end ? 'a keyword or "}"' : "a keyword", token);
      }
      if (token.startsWith("#")) await this.#directive(token, file, into, depth);
      else if (token.startsWith("$")) await this.#macroAsKey(token, file, into, depth);
      else into.add(await this.#entry(token, file, into, depth), this.#mode);
    }
  }

  async #entry(token: string, file: ListReader, scope: Dictionary, depth: number): Promise<Entry> {
    const { tokens } = file;
    const { start, locate } = tokens;
    const key = unquoted(token);
    const matches = key === token ? undefined : namePattern(key);
    if (key !== token && !matches) throw await tokens.unexpected("a regular expression", key);
    const about = { key, matches, error: (reason: string) => locate(reason, start) };
    if (!await tokens.accept("{")) {
      return { ...about, value: await this.#value(key, file, scope, depth) };
    }
    const value = new Dictionary(scope);
    await this.entries(file, value, depth + 1, "}");
    return { ...about, value };
  }

  async #value(
    key: string,
    file: ListReader,
    scope: Dictionary,
    depth: number,
  ): Promise<Entry["value"]> {
    const { tokens } = file;
    const items: Item[] = [];
    for (let open = 0;;) {
      const token = await tokens.next();
      if (token === ";" && open === 0) return items;
      if (token === "(" || token === "{") open++;
      if (token === undefined || ((token === ")" || token === "}") && --open < 0)) {
        throw await tokens.unexpected(`the value of ${quoted(key)} and a ";"`, token);
      }
      if (/^#\w/.test(token)) throw new NotEvaluated(token);
      if (token.startsWith("$")) {
        const { value } = await this.#lookUp(token, tokens, scope);
        if (value instanceof Dictionary) {
          if (items.length > 0) throw new NotEvaluated(`the dictionary ${token} within a value`);
          return this.#copy(value, new Dictionary(scope), tokens, depth + 1);
        }
        await this.#spend(value.length, tokens);
        for (const item of value) items.push(item);
      } else if (token.startsWith("List<")) {
        await this.#list(token, file, items, scope.parent ? undefined : key);
      } else items.push(token);
    }
  }

  /** Lists of numbers are read whole, since a binary file does not have them as tokens. */
  async #list(token: string, file: ListReader, items: Item[], topKey?: string): Promise<void> {
    const type = token.slice(5, -1);
    const width = VALUE_TYPES.get(type)?.width;
    if (width) {
      const room = (length: number) =>
        (topKey && this.options.room?.(topKey, length)) || new Float64Array(length);
      items.push({ type, ...await file.rows(type, width, room) });
      return;
    }
    items.push(token);
    if (!file.isBinary || (type !== "label" && type !== "bool")) return;
    const most = file.tokens.window.source.size;
    const list = await (type === "bool" ? file.flags(most) : file.labels({ ...ANY_LABEL, most }));
    for (const word of [list.length, "(", ...list, ")"]) items.push(`${word}`);
  }

  /** `$name;` takes in the entries of a dictionary, and `$name value;` has its key from a word. */
  async #macroAsKey(
    token: string,
    file: ListReader,
    into: Dictionary,
    depth: number,
  ): Promise<void> {
    const { value } = await this.#lookUp(
      token,
      file.tokens,
      into,
      into.parent?.find(token.slice(1)),
    );
    if (value instanceof Dictionary) await this.#copy(value, into, file.tokens, depth);
    else if (value.length === 1 && typeof value[0] === "string") {
      into.add(await this.#entry(value[0], file, into, depth), this.#mode);
    } else throw await file.tokens.error(`expected ${quoted(token)} to stand for a dictionary`);
  }

  async #lookUp(token: string, tokens: Tokens, scope: Dictionary, matched?: Entry): Promise<Entry> {
    if (token.startsWith("${{")) throw new NotEvaluated("an expression in ${{ }}");
    const entry = scope.resolve(withWords(token.slice(1).replace(/^\{(.*)\}$/s, "$1"), scope)) ??
      matched;
    if (entry) return entry;
    throw await tokens.error(`the macro ${quoted(token)} names no entry before it`);
  }

  /** Inner dictionaries are copied too, since a later entry may be merged into them. */
  async #copy(
    from: Dictionary,
    into: Dictionary,
    tokens: Tokens,
    depth: number,
  ): Promise<Dictionary> {
    if (depth > LIMITS.nesting) throw await tooDeep(tokens);
    const { entries } = from;
    await this.#spend(entries.length, tokens);
    for (const entry of entries) {
      const value = entry.value instanceof Dictionary
        ? await this.#copy(entry.value, new Dictionary(into), tokens, depth + 1)
        : entry.value;
      into.add({ ...entry, value });
    }
    return into;
  }

  async #spend(count: number, tokens: Tokens): Promise<void> {
    if ((this.#expanded += count) <= LIMITS.macroWords) return;
    const limit = withThousands(LIMITS.macroWords);
    throw await tokens.error(`the macros expand past the limit of ${limit} words`);
  }

  async #directive(name: string, file: ListReader, into: Dictionary, depth: number): Promise<void> {
    const { tokens } = file;
    const modeOfOne = INPUT_MODES.get(name.slice(1));
    if (modeOfOne) {
      const key = await tokens.next() ?? "";
      into.add(await this.#entry(key, file, into, depth), modeOfOne);
    } else if (name === "#inputMode") {
      const word = await tokens.next();
      this.#mode = word === "default" ? "merge" : INPUT_MODES.get(word) ?? "merge";
    } else if (name === "#remove") await remove(tokens, into);
    else if (/^#(?:s?include(?:Etc)?|includeIfPresent)$/.test(name)) {
      await this.#include(name, tokens, into, depth);
    } else throw new NotEvaluated(name);
  }

  async #include(name: string, tokens: Tokens, into: Dictionary, depth: number): Promise<void> {
    const path = withWords(await tokens.name(`the name of a file after ${name}`), into);
    const source = await this.#find(name, path, tokens);
    if (!source) return;
    const stack = this.#includes ??= await IncludeStack.open(tokens.window.source, { warn() {} });
    await stack.enter(path, tokens.start, source);
    await this.entries(ListReader.ofText(stack.scanner), into, depth + 1, undefined);
    stack.leave();
  }

  async #find(name: string, path: string, tokens: Tokens): Promise<Source | undefined> {
    if (/(?:^|\/)caseDicts\/setConstraintTypes$/.test(path)) return constraintEntries(path);
    const inCase = path.replace(CASE_FOLDER, (_, folder) => folder ? `${folder}/` : "");
    if (name.endsWith("Etc") || /^[~<]|\$/.test(inCase)) {
      throw new NotEvaluated(`${name} ${quoted(path)}`);
    }
    const source = await (inCase === path ? tokens.window.source : this.options.root).sibling(
      inCase,
    );
    if (source && !source.isFolder) return source;
    if (name !== "#include") return undefined;
    throw await tokens.error(`the included file ${quoted(path)} is not there`);
  }
}

function tooDeep(tokens: Tokens): Promise<Error> {
  return tokens.error(
    `dictionaries and included files are nested past the limit of ${LIMITS.nesting} levels`,
  );
}

/** A name or a path, with each macro in it that stands for a word replaced. */
function withWords(text: string, scope: Dictionary): string {
  return text.replace(/\$\{([^${}]*)\}|\$(\w+)/g, (macro, braced, bare) => {
    const value = scope.resolve(braced ?? bare)?.value;
    const first = value instanceof Dictionary ? undefined : value?.[0];
    return typeof first === "string" ? unquoted(first) : macro;
  });
}

/** After `#remove` comes a key or a pattern, or a list of them. */
async function remove(tokens: Tokens, from: Dictionary): Promise<void> {
  const isList = await tokens.accept("(");
  do {
    const token = await tokens.next();
    if (token === undefined) throw await tokens.unexpected("a key after #remove", token);
    if (token === ")") return;
    const matches = token.startsWith('"') ? namePattern(unquoted(token)) : undefined;
    for (const { key } of from.entries) if (key === token || matches?.(key)) from.remove(key);
  } while (isList);
}

/** What the file of that name does in an installation: each such patch gets its own type. */
function constraintEntries(name: string): Source {
  const text = CONSTRAINT_TYPES.map((type) => `${type} { type ${type}; }`).join("\n");
  return bytesSource(new TextEncoder().encode(text), name);
}
