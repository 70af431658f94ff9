/** `$Periodic`, which links entities and lists their pairs of nodes. */

import { realText } from "../../../io/text/print_numbers.ts";
import { cellNodes, placedBlocks, topDimension } from "../../../mesh/blocks.ts";
import type { Dimension, Ids, Link, Mesh } from "../../../mesh/model.ts";
import type { Tagged } from "../hints.ts";
import type { EntityPlan } from "./entity_plan.ts";
import type { MshOutput } from "./output.ts";

type PlacedLink = Link & Required<Pick<Link, "entities">>;

/** Each search for the entities of a link passes over the whole boundary. */
const MOST_SOUGHT = 64;

function hasEntities(link: Link): link is PlacedLink {
  return link.entities !== undefined && link.entities.tag > 0 && link.entities.master > 0;
}

export function linkedEntities(mesh: Mesh): Tagged[] {
  return mesh.links.filter(hasEntities).flatMap(({ entities: { dimension, tag, master } }) => [
    { dimension, tag },
    { dimension, tag: master },
  ]);
}

/** The tag of the one entity of a dimension whose nodes are exactly these, if there is one. */
function entityOn(
  nodes: Int32Array,
  mesh: Mesh,
  plan: EntityPlan,
  dimension: Dimension,
): number | undefined {
  const wanted = new Set(nodes), inside = new Map<number, Set<number> | undefined>();
  for (const { block, start } of placedBlocks(mesh, dimension)) {
    for (let index = 0; index < block.count; index++) {
      const { tag } = plan.entityOf[plan.labelOf[start + index]];
      if (!inside.has(tag)) inside.set(tag, new Set());
      const seen = inside.get(tag);
      if (!seen) continue;
      for (const node of cellNodes(block, index)) {
        if (wanted.has(node)) seen.add(node);
        else inside.set(tag, undefined);
      }
    }
  }
  return [...inside].find(([, seen]) => seen?.size === wanted.size)?.[0];
}

/**
 * Gmsh drops a link whose entities do not exist, and keeps one link for each image. So a link that
 * names none gets the two that it joins, or else two empty ones.
 */
export function placeLinks(mesh: Mesh, plan: EntityPlan): PlacedLink[] {
  const dimension = Math.max(0, topDimension(mesh) - 1) as Dimension;
  const taken = new Set(
    mesh.links.flatMap(({ entities }) => entities?.dimension === dimension ? entities.tag : []),
  );
  return mesh.links.map((link, i) => {
    if (hasEntities(link)) return link;
    let [tag, master] = [link.nodes, link.masters]
      .map((nodes) => i < MOST_SOUGHT ? entityOn(nodes, mesh, plan, dimension) : undefined);
    if (!tag || !master || tag === master || taken.has(tag)) {
      [tag, master] = [plan.addEmpty(dimension).tag, plan.addEmpty(dimension).tag];
    }
    taken.add(tag);
    return { ...link, entities: { dimension, tag, master } };
  });
}

export async function writePeriodic(
  out: MshOutput,
  links: readonly PlacedLink[],
  ids: Ids | undefined,
): Promise<void> {
  if (links.length === 0) return;
  // In 2.2 the section is text even in a binary file.
  const isText = out.version === 2.2;
  await out.section("Periodic", async () => {
    await (isText ? out.lines([links.length]) : out.row("s", [links.length]));
    for (const link of links) {
      await (isText ? writeTextHead : writeHead)(out, link);
      await (isText ? out.text : out.sizes).rows(link.nodes.length, "ii", (batch, rows, first) => {
        for (let at = 0; at < 2 * rows; at++) {
          const node = (at % 2 === 0 ? link.nodes : link.masters)[first + (at >> 1)];
          batch[at] = ids ? ids[node] : node + 1;
        }
      });
    }
  }, isText);
}

function writeTextHead(out: MshOutput, { entities, transform, nodes }: PlacedLink): Promise<void> {
  return out.lines([
    `${entities.dimension} ${entities.tag} ${entities.master}`,
    ...transform ? [`Affine ${transform.map(realText).join(" ")}`] : [],
    nodes.length,
  ]);
}

async function writeHead(
  out: MshOutput,
  { entities, transform = [], nodes }: PlacedLink,
): Promise<void> {
  await out.row("iii", [entities.dimension, entities.tag, entities.master]);
  await out.row(`s${"r".repeat(transform.length)}`, [transform.length, ...transform]);
  await out.row("s", [nodes.length]);
}
