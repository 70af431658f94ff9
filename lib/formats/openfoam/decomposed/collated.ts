/** A collated file, which holds one file of each processor as a block of bytes. */

import { InputError } from "../../../io/errors.ts";
import { readBytes, type Source } from "../../../io/source.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { counted, withThousands } from "../../../io/wording.ts";
import { Tokens } from "../tokens.ts";

type Header = ReadonlyMap<string, string>;

/** The longest banner and header that a block is searched for. */
const HEAD_BYTES = 1 << 12;

/** The files of `count` processors from `first` on. One whose block is empty has none. */
export async function blocksOf(
  file: Source,
  first: number,
  count: number,
): Promise<(Source | undefined)[]> {
  const tokens = new Tokens(await Scanner.open(file));
  const outer = await readHeader(tokens);
  // A file that is the same for all is stored once, as it is.
  if (outer.get("class") !== "decomposedBlockData") return Array(count).fill(file);
  tokens.locate = (reason, byte) => Promise.resolve(new InputError(file.name, { byte }, reason));
  const blocks: (Source | undefined)[] = [];
  let header = headerText(outer, "data.");
  for (let processor = first; processor < first + count; processor++) {
    const { start, size } = await nextBlock(tokens, processor);
    const block = blockSource(file, processor, start, size, "");
    const head = String.fromCharCode(...await readBytes(block, 0, HEAD_BYTES));
    if (/^FoamFile\b/m.test(head)) {
      header = headerText(await readHeader(new Tokens(await Scanner.open(block))), "");
      blocks.push(block);
    } else blocks.push(size > 0 ? blockSource(file, processor, start, size, header) : undefined);
  }
  await tokens.expectEnd();
  return blocks;
}

async function readHeader(tokens: Tokens): Promise<Header> {
  const header = new Map<string, string>();
  await tokens.expect("FoamFile", "to start the header");
  await tokens.dictionary(
    "the header",
    async (key) => void header.set(key, await tokens.value(key)),
  );
  return header;
}

/** With no line end, so that a message counts lines from the start of the block. */
function headerText(header: Header, prefix: string): string {
  const entries = [["format", `${prefix}format`], ["class", `${prefix}class`], ["arch", "arch"]]
    .flatMap(([key, from]) => header.has(from) ? `${key} ${header.get(from)};` : []);
  return `FoamFile { ${entries.join(" ")} } `;
}

/** Newer versions put `processor3 List<char>` before the size, and `;` after the bytes. */
async function nextBlock(
  tokens: Tokens,
  processor: number,
): Promise<{ start: number; size: number }> {
  const { window } = tokens;
  const what = `the block of processor ${processor}`;
  while (/^(?:;|processor\d+|List<char>)$/i.test(await tokens.peek() ?? "")) await tokens.next();
  const size = await tokens.integer(`the size of ${what}`);
  if (size === 0 && await tokens.peek() !== "(") return { start: 0, size };
  await tokens.expect("(", `to open ${what}`);
  const start = window.offset;
  if (size < 0 || size >= window.remaining) {
    throw await tokens.error(
      `${what} has ${counted(size, "byte")}, but only ${withThousands(window.remaining)} remain: ` +
        "the file is cut short",
    );
  }
  window.seek(start + size);
  await tokens.expect(")", `to close ${what}`);
  return { start, size };
}

function blockSource(
  file: Source,
  processor: number,
  start: number,
  size: number,
  header: string,
): Source {
  const head = new TextEncoder().encode(header);
  return {
    name: `${file.name}, block of processor ${processor}`,
    fileName: file.fileName,
    size: head.length + size,
    sibling: (name) => file.sibling(name),
    fileOffset: (position) => start + Math.max(0, position - head.length),
    async read(buffer, position) {
      const some = head.subarray(position, position + buffer.length);
      buffer.set(some);
      const from = Math.max(0, position - head.length);
      const rest = buffer.subarray(some.length, some.length + Math.max(0, size - from));
      return some.length + (rest.length && await file.read(rest, start + from));
    },
  };
}
