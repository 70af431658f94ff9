/** The periodic matchfile, as a companion of any mesh. */

import type { Companion } from "../../../codec/format.ts";
import { counted } from "../../../io/wording.ts";
import { countMismatches, matrixOf } from "./periodicity.ts";
import { looksLikeMatchfile, periodicityText, readMatchfile } from "./syntax.ts";

export const MATCHFILE: Companion = {
  title: "periodic matchfile",
  holds: "links",
  names: () => [],
  sniff: looksLikeMatchfile,
  async apply(mesh, source, { report, unread }) {
    const file = await readMatchfile(source);
    if (!file.hasCount && file.blocks.length === 0) {
      unread(`${source.name} seems cut short: it has a transform and no pairs or blocks`, "links");
    }
    const link = await (await import("./links.ts")).linkOf(mesh, file);
    // EnSight takes the pairs as they are given, so a doubtful one is no error.
    const mismatches = countMismatches(link, matrixOf(file.periodicity), mesh.nodes.xyz);
    if (mismatches > 0) {
      const message = `${source.name}: in ${counted(mismatches, "pair")}, ` +
        `${periodicityText(file.periodicity)} does not take the first node to the second`;
      report.note("links.doubtful", mismatches, message);
    }
    return { ...mesh, links: [...mesh.links, link] };
  },
};
