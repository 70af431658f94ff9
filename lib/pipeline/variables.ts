/** The `${name}` variables of a pipeline. */

import { allCodecs } from "../formats/mod.ts";
import { UsageError } from "../io/errors.ts";
import { baseName, stemOf } from "../io/file_names.ts";
import { alternatives, quoted } from "../io/wording.ts";
import { isObject, shown } from "./value_types.ts";

/** `$${` stands for the two characters `${`. */
const REFERENCE = /\$\$\{|\$\{([^{}]*)(\}?)/g;
const WHOLE = /^\$\{([^{}]*)\}$/;
const DECIMAL = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

/** Values from outside the pipeline. Text from a command line takes the type of the default. */
export type GivenVariables = Readonly<Record<string, unknown>>;

export class Variables {
  readonly #defaults: Map<string, unknown>;
  readonly #given: Map<string, unknown>;
  readonly #used = new Set<string>();
  readonly #open = new Set<string>();

  constructor(defaults: GivenVariables, given: GivenVariables) {
    this.#defaults = new Map(Object.entries(defaults));
    this.#given = new Map(Object.entries(given));
  }

  /** The value with each variable put in. A string that is one variable takes its type. */
  substitute(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.substitute(item));
    if (isObject(value)) {
      return Object.fromEntries(
        Object.entries(value).map(([key, one]) => [this.#interpolate(key), this.substitute(one)]),
      );
    }
    if (typeof value !== "string") return value;
    const name = WHOLE.exec(value)?.[1];
    return name === undefined ? this.#interpolate(value) : this.#valueOf(name);
  }

  /** Throws for a given variable that the pipeline neither declares nor has used. */
  refuseUnused(): void {
    const known = [...new Set([...this.#defaults.keys(), ...this.#used])];
    const name = [...this.#given.keys()].find((one) => !known.includes(one));
    if (name === undefined) return;
    throw new UsageError(
      name === "file"
        ? "the pipeline uses neither ${file} nor ${stem}, ${dir} or ${parent}, so every file would give the same run"
        : `the pipeline has no variable ${quoted(name)}; ${alternatives(name, known)}`,
    );
  }

  all(): Record<string, unknown> {
    return Object.fromEntries(this.#names().map((name) => [name, this.#valueOf(name)]));
  }

  #names(): string[] {
    const names = new Set([...this.#defaults.keys(), ...this.#given.keys()]);
    return [...names.has("file") ? names.add("stem").add("dir").add("parent") : names];
  }

  #interpolate(text: string): string {
    return text.replace(REFERENCE, (_, name?: string, closer?: string) => {
      if (name === undefined) return "${";
      if (!closer) throw new UsageError(`a variable is not closed with } in ${quoted(text)}`);
      const value = this.#valueOf(name);
      // As it was typed, so that 007 keeps its zeros in a file's name.
      const given = this.#given.get(name);
      if (typeof given === "string") return given;
      if (typeof value !== "object") return String(value);
      throw new UsageError(`\${${name}} is ${shown(value)}, which cannot stand within text`);
    });
  }

  #valueOf(name: string): unknown {
    this.#used.add(name);
    const [given, fallback] = [this.#given.get(name), this.#defaults.get(name)];
    if (typeof given === "string" && name !== "file" && name !== "stem") {
      return typeof fallback === "string" ? given : parsed(given, Array.isArray(fallback));
    }
    if (given !== undefined) return given;
    const hasFile = this.#given.has("file") ||
      (fallback === undefined && this.#defaults.has("file"));
    if (name === "stem" && hasFile) return stemOfPath(String(this.#valueOf("file")));
    if (
      fallback === undefined && (name === "dir" || name === "parent") &&
      this.#names().includes("file")
    ) {
      const folder = folderOfPath(String(this.#valueOf("file")));
      return name === "dir" ? folder : baseName(folder);
    }
    if (fallback === undefined || fallback === null) throw this.#missing(name);
    if (this.#open.has(name)) throw new UsageError(`the variable ${quoted(name)} refers to itself`);
    this.#open.add(name);
    const value = this.substitute(fallback);
    this.#open.delete(name);
    return value;
  }

  #missing(name: string): UsageError {
    const names = this.#names();
    const hint =
      name === "file" || name === "stem" || (/^(?:dir|parent)$/.test(name) && !names.includes(name))
        ? "give --each GLOB, or --var file=PATH"
        : names.length === 0 || names.includes(name)
        ? `give --var ${name}=VALUE`
        : alternatives(name, names);
    return new UsageError(`the variable ${quoted(name)} has no value; ${hint}`);
  }
}

/** A number, a boolean or JSON where the text is one; for a list, items between commas. */
function parsed(text: string, isList: boolean): unknown {
  if (isList && !text.trimStart().startsWith("[")) {
    return text.split(",").map((item) => item.trim()).filter(Boolean)
      .map((item) => parsed(item, false));
  }
  if (DECIMAL.test(text)) return Number(text);
  try {
    return JSON.parse(text) ?? text;
  } catch {
    return text;
  }
}

/** `runs/a` for `runs/a/mesh.neu`, and `.` for a name alone. */
function folderOfPath(path: string): string {
  return /^(.+?|)[/\\]+[^/\\]+[/\\]*$/s.exec(path)?.[1].replace(/^$/, "/") ?? ".";
}

/** A file's name less its folder and its format's suffixes: `a` for `in/a.lb8.ugrid.gz`. */
export function stemOfPath(path: string): string {
  return stemOf(baseName(path), allCodecs().flatMap(({ extensions }) => extensions));
}
