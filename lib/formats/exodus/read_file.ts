/** Reads one Exodus file: a whole mesh, or one piece of a parallel run. */

import type { ReadContext } from "../../codec/format.ts";
import { FLOAT32 } from "../../codec/rounding.ts";
import { listed, printable } from "../../io/wording.ts";
import { topDimension } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { unionOf } from "../../mesh/members.ts";
import { createMesh, type Group, type Mesh } from "../../mesh/model.ts";
import { type Database, eachBatch, readColumn } from "./database.ts";
import { headerExtra, PART_PROPERTY, withRole } from "./extras.ts";
import { type ElementBlock, readBlocks } from "./read_blocks.ts";
import { partsOfSet, readSets } from "./read_sets.ts";
import type { Steps } from "./read_times.ts";
import { FieldReader } from "./read_variables.ts";

/** Its parts have their ids in their roles, and no numbers yet. */
export async function readFile(file: Database, steps: Steps, context: ReadContext): Promise<Mesh> {
  const dimension = file.size("num_dim");
  const { nodes, precision } = await readNodes(file, dimension);
  const blocks = await readBlocks(file, nodes.xyz, context);
  const elements = createMesh({
    dimension: dimension === 3 ? 3 : 2,
    nodes,
    precision,
    blocks: blocks.flatMap(({ cells }) => cells ?? []),
  });
  const { mesh, sets } = await readSets(file, elements, blocks, context);

  const reader = new FieldReader(file, mesh, steps.times, context);
  if (steps.count > 0) {
    await reader.addNodal();
    await reader.addOn("block", blocks);
    for (const [kind, ofKind] of Map.groupBy(sets, ({ kind }) => kind)) {
      await reader.addOn(kind, ofKind);
    }
    await reader.addGlobal();
  }
  const groups = await blockParts(file, mesh, blocks, reader);
  const title = file.netcdf.attributes.get("title");
  const header = headerExtra({
    title: typeof title === "string" ? title.trim() : "",
    dimension,
    qa: await file.texts("qa_records"),
    info: await file.texts("info_records"),
    components: reader.componentNames,
    ofSideSets: reader.namesOn("side set").difference(reader.namesOn("block")),
  });
  await reportUnused(file, context);
  return {
    ...mesh,
    groups: groups.concat(sets.flatMap((set) => partsOfSet(mesh, set))),
    fields: reader.fields(),
    extras: [header],
    ...blocks.some(({ spelling }) => /^(?:SHE|TRISH|BEA|TRU)/i.test(spelling)) &&
      { isStructure: true },
  };
}

async function readNodes(
  file: Database,
  dimension: number,
): Promise<Pick<Mesh, "nodes" | "precision">> {
  const count = file.size("num_nodes");
  if (count === 0) return { nodes: { xyz: new Float64Array(0) } };
  const isOneArray = !file.has("coordx") && file.has("coord");
  const axes = Array.from(
    "xyz".slice(0, dimension),
    (axis) =>
      isOneArray ? file.array("coord", dimension * count) : file.array(`coord${axis}`, count),
  );
  const xyz = new Float64Array(3 * count);
  for (const [axis, values] of axes.entries()) {
    await readColumn(values, isOneArray ? axis * count : 0, count, [xyz, axis, 3]);
  }
  return {
    nodes: { xyz, ids: await file.ids("node_num_map", count) },
    precision: axes[0].type.bytes === 4 ? FLOAT32.error : undefined,
  };
}

/** Each block is a part, but for those that we wrote for the cell types of one part. */
async function blockParts(
  file: Database,
  mesh: Mesh,
  blocks: readonly ElementBlock[],
  reader: FieldReader,
): Promise<Group[]> {
  const isMarked = file.label("eb_prop2", "name") === PART_PROPERTY;
  const partIds = isMarked ? await file.ints("eb_prop2", blocks.length) : undefined;
  const top = topDimension(mesh);
  const dimensionIn = ({ cells }: ElementBlock) => cells ? dimensionOf(cells.type) : top;
  const parts: Group[] = [];
  const sharing = Map.groupBy(
    blocks,
    (block, i) => partIds?.[i] ? `${dimensionIn(block)} ${partIds[i]}` : block,
  );
  for (const all of sharing.values()) {
    const [first] = all;
    const attributes = new Set<string>();
    for (const block of all) {
      for (const name of await reader.addAttributes(block)) attributes.add(name);
    }
    const suffix = `_${first.cells?.type}`;
    const hasSuffix = all.length > 1 && first.name?.endsWith(suffix);
    const part: Group = {
      role: "part",
      on: "cell",
      dimension: dimensionIn(first),
      name: hasSuffix ? first.name?.slice(0, -suffix.length) : first.name,
      members: unionOf(all.map(({ start, end }) => ({ start, end }))),
    };
    const spellings = Object.fromEntries(
      all.flatMap(({ cells, spelling }) => cells ? [[cells.type, spelling]] : []),
    );
    parts.push(
      withRole(part, { kind: "block", id: first.id, spellings, attributes: [...attributes] }),
    );
  }
  return parts;
}

/** These say nothing that the rest does not, or only how a run was spread over processors. */
const BOOKKEEPING = new RegExp(
  [
    "_status$|_var_tab$|^name_\\w+_var$|^coor_names$|^elem_map$|^fa_(prop1|names)$|^attrib_name",
    "_global$|_idx$|^nem_ftype$|^(elem|node)_map[ibe]$|^[ne]_comm_|_stat$|^netcdf4$",
  ].join("|"),
);

const DESCRIPTIONS: readonly (readonly [RegExp, string])[] = [
  [/^dist_fact_/, "distribution factors"],
  [/^vals_(?:edge|face|eset|fset)_var/, "variables on edges or faces"],
  [/^(?:ebconn|edgconn|ed_|edge_num_map)/, "edge blocks"],
  [/^(?:fbconn|facconn|fbepecnt|face_num_map)/, "face blocks"],
  [/^(?:es_|edge_es|ornt_es)/, "edge sets"],
  [/^(?:fs_|face_fs|ornt_fs)/, "face sets"],
  [/^(?:[en]m_prop|[en]map_names|elem_map|node_map)/, "further maps of nodes or elements"],
  [/_prop\d+$/, "properties of blocks or sets"],
  [/^assembly/, "assemblies"],
  [/^frame_/, "coordinate frames"],
  [/attrb|attrib_name/, "attributes of nodes or sets"],
];

async function reportUnused(file: Database, { unread }: ReadContext): Promise<void> {
  const found = new Set<string>();
  for (const name of [...file.unused].filter((name) => !BOOKKEEPING.test(name))) {
    if (name.startsWith("vals_") && file.array(name).length === 0) continue;
    if (name.startsWith("dist_fact_") && await isPlaceholder(file, name)) continue;
    const description = DESCRIPTIONS.find(([pattern]) => pattern.test(name))?.[1];
    found.add(description ?? `the variable ${printable(name.replace(/\d+/g, "#"))}`);
  }
  if (found.size > 0) unread(`${file.source.name} has what is not read: ${listed([...found])}`);
}

/** Meshers fill the distribution factors with ones, and libMesh with zeros. */
async function isPlaceholder(file: Database, name: string): Promise<boolean> {
  const values = file.array(name);
  let [areOnes, areZeros] = [true, true];
  await eachBatch(values, 0, values.length, (batch) => {
    areOnes &&= batch.every((factor) => factor === 1);
    areZeros &&= batch.every((factor) => factor === 0);
  });
  return areOnes || areZeros;
}
