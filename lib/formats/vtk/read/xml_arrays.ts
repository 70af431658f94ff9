/** Finds the arrays among the elements of an XML file. */

import { InputError } from "../../../io/errors.ts";
import { quoted } from "../../../io/wording.ts";
import type { Extra } from "../../../mesh/model.ts";
import { numberTypeNamed } from "./number_types.ts";
import { type SizedArray, skipped } from "./stored.ts";
import type { XmlElement } from "./xml.ts";
import { type Encoding, XmlArray } from "./xml_encoding.ts";
import { childrenNamed, type XmlFile } from "./xml_file.ts";

const FORMATS = ["ascii", "binary", "appended"] as const;

export class XmlArrays {
  /** What had to be skipped. */
  readonly extras: Extra[] = [];

  constructor(readonly file: XmlFile, readonly encoding: Encoding) {}

  /** The arrays of numbers in the children of that name. */
  async within(parent: XmlElement, name: string): Promise<XmlArray[]> {
    const arrays: XmlArray[] = [];
    for (const section of childrenNamed(parent, name)) {
      for (const element of section.children) {
        const array = await this.#array(element, section);
        if (array) arrays.push(array);
      }
    }
    return arrays;
  }

  /** Whether a section lists cells. An empty array may lack its header or its offset. */
  async hasCells(parent: XmlElement, name: string): Promise<boolean> {
    const [section] = childrenNamed(parent, name);
    const element = section?.children.find(({ attributes }) =>
      attributes.get("Name") === "connectivity"
    );
    try {
      return await (element && await this.#array(element, section))?.hasValues() ?? false;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** The field data of the file, which may stand in its body or beside it. */
  async fieldData(): Promise<SizedArray[]> {
    const { file } = this;
    const arrays: SizedArray[] = [];
    for (const parent of [file.root, await file.body()]) {
      for (const section of childrenNamed(parent, "FieldData")) {
        for (const element of section.children) {
          const array = await this.#array(element, section);
          const rows = await file.count(element, "NumberOfTuples", { fallback: 1 });
          if (array) arrays.push(Object.assign(array, { rows }));
        }
      }
    }
    return arrays;
  }

  async #array(element: XmlElement, section: XmlElement): Promise<XmlArray | undefined> {
    const { file } = this;
    const { attributes, offset, text } = element;
    if (element.name !== "DataArray" && element.name !== "Array") return undefined;
    const name = attributes.get("Name") || section.name;
    const skip = (what: string) => void this.extras.push(skipped(`${what} ${quoted(name)}`));
    const typeName = attributes.get("type") ?? "";
    if (typeName === "String") return skip("the array of strings");
    if (attributes.get("TimeStep")?.split(/\s+/).includes("0") === false) {
      return skip("the later time steps of");
    }
    if ([...attributes.keys()].some((key) => key.startsWith("ComponentName"))) {
      skip("the names of the components of");
    }
    if (element.children.some((key) => key.attributes.get("name") === "UNITS_LABEL")) {
      skip("the unit of");
    }
    const type = numberTypeNamed(typeName);
    const format = FORMATS.find((one) =>
      one === (attributes.get("format") ?? "ascii").toLowerCase()
    );
    if (!type || !format) {
      const [expected, found] = type
        ? ["ascii, binary or appended as the format", attributes.get("format") ?? ""]
        : ["a type such as Float64 or Int32", typeName];
      throw await file.error(element, `expected ${expected}, found ${quoted(found)}`);
    }
    const components = await file.count(element, "NumberOfComponents", { fallback: 1, least: 1 });
    const appendedOffset = format === "appended"
      ? await file.count(element, "offset", { greatest: Number.MAX_SAFE_INTEGER })
      : 0;
    const isGeometric = ["Vectors", "Tensors"].some((key) => section.attributes.get(key) === name);
    const place = { offset, format, text, appendedOffset };
    return new XmlArray({ name, type, components, isGeometric }, place, this.encoding);
  }
}
