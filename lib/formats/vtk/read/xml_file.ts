/** A `VTKFile`: its elements, and their attributes with located errors. */

import type { ReadContext } from "../../../codec/format.ts";
import { passOverStrayText } from "../../../codec/kit/stray_text.ts";
import { InputError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import type { Source } from "../../../io/source.ts";
import { lineAt } from "../../../io/text/line_number.ts";
import { hasDecimalComma, parseNumber } from "../../../io/text/number_words.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { quoted, withThousands } from "../../../io/wording.ts";
import { parseXml, type XmlElement } from "./xml.ts";

export async function errorAt(source: Source, offset: number, reason: string): Promise<InputError> {
  return new InputError(source.name, { line: await lineAt(source, offset) }, reason);
}

export function childrenNamed(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export class XmlFile {
  /** Such as `UnstructuredGrid`. */
  readonly type: string;

  private constructor(readonly source: Source, readonly root: XmlElement) {
    this.type = root.attributes.get("type") ?? root.children[0]?.name ?? "";
  }

  static async open(source: Source, context: ReadContext): Promise<XmlFile> {
    const scanner = await Scanner.open(source);
    const root = await parseXml(scanner, "AppendedData");
    if (root.name !== "VTKFile") {
      const reason = `expected a VTKFile element, found ${quoted(root.name)}`;
      throw await errorAt(source, root.offset, reason);
    }
    const isAtEnd = childrenNamed(root, "AppendedData").length > 0 ||
      await passOverStrayText(scanner, ["<?XML", "<VTKFILE"], context);
    if (!isAtEnd) context.unread(`${source.name} has data after </VTKFile>, which was not read`);
    return new XmlFile(source, root);
  }

  error({ offset }: XmlElement, reason: string): Promise<InputError> {
    return errorAt(this.source, offset, reason);
  }

  /** The element that is named like the file's type. */
  body(): Promise<XmlElement> {
    return this.child(this.root, this.type);
  }

  async child(element: XmlElement, name: string): Promise<XmlElement> {
    const [child] = childrenNamed(element, name);
    if (child) return child;
    throw await this.error(
      element,
      `expected ${quoted(`<${name}>`)} in ${element.name}, found none`,
    );
  }

  /** The numbers of an attribute, as many as `fallback` has, or as it says. */
  async numbers(element: XmlElement, key: string, fallback: number[] | number): Promise<number[]> {
    const text = element.attributes.get(key)?.trim();
    if (text === undefined && typeof fallback !== "number") return fallback;
    const count = typeof fallback === "number" ? fallback : fallback.length;
    const words = text?.split(/\s+/) ?? [];
    const numbers = words.map((word) => parseNumber(word) ?? NaN);
    if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
    const hint = words.some(hasDecimalComma) ? ", which has a decimal comma" : "";
    throw await this.error(
      element,
      `expected ${count === 1 ? "a number" : `${count} numbers`} ` +
        `as the ${key} of ${element.name}, ` +
        `found ${text === undefined ? "none" : quoted(text)}${hint}`,
    );
  }

  async count(
    element: XmlElement,
    key: string,
    { fallback, least = 0, greatest = LIMITS.count }: CountRules = {},
  ): Promise<number> {
    const [count] = await this.numbers(element, key, fallback === undefined ? 1 : [fallback]);
    if (Number.isInteger(count) && count >= least && count <= greatest) return count;
    throw await this.error(
      element,
      `expected a whole number from ${least} to ${
        withThousands(greatest)
      } as the ${key}, found ${count}`,
    );
  }
}

interface CountRules {
  readonly fallback?: number;
  readonly least?: number;
  readonly greatest?: number;
}
