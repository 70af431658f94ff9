/** The data lines of `*NSET`, `*ELSET` and `*SURFACE`. */

import type { PassedOver } from "../../../codec/kit/passed_over.ts";
import { quoted } from "../../../io/wording.ts";
import { NODE_SURFACE } from "../layout.ts";
import type { Deck } from "./deck.ts";
import { Listing, type SurfaceStatement } from "./definition.ts";
import { BadLine, keyOf, type Keyword, parameterOf, requiredParameter } from "./keywords.ts";
import { idIn, realIn, requiredId, takeIds, withoutEmptyEnd } from "./numbers.ts";

function addEntry({ ids, names }: Listing, field: string): void {
  if (idIn(field) === undefined) names.add(field);
  else ids.push(requiredId(field, "a number"));
}

export async function readListing(deck: Deck, keyword: Keyword): Promise<Listing> {
  const listing = new Listing();
  const line = new Int32Array(64);
  if (parameterOf(keyword, "GENERATE") === undefined) {
    await deck.data({
      takePlain(window, end) {
        for (let size = 0; (size = takeIds(window, end, line)) > 0;) {
          listing.ids.pushAll(line, size);
        }
      },
      take: (fields) => fields.filter(Boolean).forEach((field) => addEntry(listing, field)),
    });
    return listing;
  }
  await deck.data({
    take(all, text) {
      const numbers = withoutEmptyEnd(all).map((field) => requiredId(field, "a number of a range"));
      const [first, last = first, step] = numbers;
      if (numbers.length > 3 || last < first) {
        throw new BadLine(`expected a first number, a last and a step, found ${quoted(text)}`);
      }
      if (numbers.length > 0) listing.ranges.push(first, last, step || 1);
    },
  });
  return listing;
}

/** Undefined for one that was passed over: an analytical one, or one cut from others. */
export async function readSurface(
  deck: Deck,
  keyword: Keyword,
  passed: PassedOver,
): Promise<SurfaceStatement | undefined> {
  const type = keyOf(parameterOf(keyword, "TYPE") ?? "ELEMENT");
  const operation = ["COMBINE", "CROP"].find((name) => parameterOf(keyword, name) !== undefined);
  if (operation || (type !== "ELEMENT" && type !== "NODE")) {
    passed.add(`*SURFACE with ${operation ?? `TYPE=${type}`}`);
    return undefined;
  }
  const name = await requiredParameter(keyword, "NAME");
  const byLabel = new Map<string, Listing>();
  await deck.data({
    take([entry, second = ""]) {
      const label = type === "NODE" ? NODE_SURFACE : second.toUpperCase();
      if (type === "NODE" && second && realIn(second, "an area") !== 1) {
        passed.add("areas at the nodes of surfaces");
      }
      if (type !== "NODE" && !/^(?:[SE]\d|S(?:POS|NEG|P|N)|END[12]|EDGE|INTERIOR|)$/.test(label)) {
        throw new BadLine(`expected the label of a face, such as S1, found ${quoted(second)}`);
      }
      if (!byLabel.has(label)) byLabel.set(label, new Listing());
      addEntry(byLabel.get(label) as Listing, entry);
    },
  });
  return { keyword, name, byLabel };
}
