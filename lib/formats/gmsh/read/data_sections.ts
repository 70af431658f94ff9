/** Finds the sections of data, each one step of one field, without reading their values. */

import { BinaryReader } from "../../../io/binary/reader.ts";
import type { ByteWindow } from "../../../io/byte_window.ts";
import { quoted, unquoted, withThousands } from "../../../io/wording.ts";
import type { FieldPlace } from "../../../mesh/model.ts";
import { DATA_SECTIONS, MOST_COMPONENTS } from "../field_forms.ts";
import type { MshInput } from "./input.ts";

export interface DataSection {
  readonly on: FieldPlace;
  readonly name: string;
  readonly scheme?: string;
  readonly time?: number;
  readonly step: number;
  readonly components: number;
  readonly records: number;
  readonly partition: number;
  /** Where the records start and end in the file. */
  readonly start: number;
  readonly end: number;
}

export function recordLayout(components: number): string {
  return `i${"r".repeat(components)}`;
}

export async function indexDataSection(input: MshInput, on: FieldPlace): Promise<DataSection> {
  const { text, ints } = input;
  const strings: string[] = [];
  for (let left = await text.count("i", "string tags"); left > 0; left--) {
    strings.push(unquoted(await text.nextLine() ?? ""));
  }
  const [time, ...reals] = await text.reals(await text.count("r", "real tags"), "real tags");
  const integers = await text.ints(await text.count("i", "integer tags"), "integer tags");
  const [step, components, records, partition = 0] = integers;
  if (integers.length < 3) {
    throw await text.error("expected three integer tags: the step, the components and the records");
  }
  if (strings.slice(2).some(Boolean) || [...reals, ...integers.subarray(4)].some(Boolean)) {
    input.skipped.add(`the further tags of the data ${quoted(strings[0] ?? "")}`);
  }
  if (components < 1 || components > MOST_COMPONENTS) {
    throw await text.error(
      `expected 1 to ${withThousands(MOST_COMPONENTS)} components, found ${components}`,
    );
  }
  await input.startData();
  const start = ints.offset;
  const layout = recordLayout(components);
  await ints.checkCount(records, on === "cell-node" ? "ii" : layout, "records");
  if (!(ints instanceof BinaryReader)) await input.skipTo("", DATA_SECTIONS[on] ?? "");
  else if (on === "cell-node") await skipCellNodeRecords(ints, records, components);
  else await ints.skipRows(records, layout, "records");
  const [name, scheme] = [strings[0] || "data", strings[1]];
  return { on, name, scheme, time, step, components, records, partition, start, end: ints.offset };
}

/** Each record says how many nodes it has values for. */
async function skipCellNodeRecords(
  reader: BinaryReader,
  records: number,
  components: number,
): Promise<void> {
  const { window, layout: { littleEndian } } = reader;
  const hasHead = ({ at, filled }: ByteWindow) => filled - at >= 8;
  for (let record = 0; record < records; record++) {
    if (!hasHead(window) && !await window.ensure(8)) {
      throw await reader.error(
        `expected ${withThousands(records)} records, found the end of the file`,
      );
    }
    const nodes = window.view.getInt32(window.at + 4, littleEndian);
    const length = 8 + 8 * nodes * components;
    if (nodes < 0 || length > window.remaining) {
      const reason = `a record has values for ${
        withThousands(nodes)
      } nodes, which the file cannot hold`;
      throw await reader.error(reason);
    }
    window.seek(window.offset + length);
  }
}
