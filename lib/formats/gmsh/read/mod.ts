import { Scanner } from "../../../io/scanner.ts";
import type { Source } from "../../../io/source.ts";
import { isFlat } from "../../../mesh/measure.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { Hints, HINTS_SECTION } from "../hints.ts";
import { CellTable } from "./cell_table.ts";
import { readElementList } from "./element_list.ts";
import { restoreEntities } from "./groups.ts";
import { MshInput } from "./input.ts";
import { NodeTable } from "./nodes.ts";

export async function readGmsh(source: Source): Promise<Mesh> {
  const text = await Scanner.open(source);
  const input = new MshInput(text);
  const nodes = new NodeTable(input);
  const cells = new CellTable(nodes);
  const hints = new Hints();
  for (const name of ["NOD", "ELM"]) {
    if ((await text.peekWord())?.toUpperCase() !== `$${name}`) {
      throw await text.unexpected(`$${name}`);
    }
    await text.word();
    await (name === "NOD" ? nodes.readList() : readElementList(input, cells));
    await input.closeSection(name);
  }
  for (let line; (line = await text.nextLine()) !== undefined;) {
    if (!line.endsWith(HINTS_SECTION) && !hints.parse(line)) {
      input.skipped.add("text after $ENDELM");
    }
  }
  const { mesh } = cells.finish();
  return {
    ...mesh,
    dimension: hints.flat && isFlat(mesh.nodes.xyz) ? 2 : 3,
    groups: [
      ...mesh.groups.filter(({ role }) => role !== "entity"),
      ...restoreEntities(mesh.groups.filter(({ role }) => role === "entity"), hints),
    ],
    extras: [...input.skipped].map((name) => ({ name })),
  };
}
