/** `$Periodic`, which links entities and lists their pairs of nodes. */

import { realText } from "../../../io/text/print_numbers.ts";
import { topDimension } from "../../../mesh/blocks.ts";
import type { Dimension, Ids, Link, Mesh } from "../../../mesh/model.ts";
import type { Tagged } from "../hints.ts";
import type { EntityPlan } from "./entity_plan.ts";
import type { MshOutput } from "./output.ts";

type PlacedLink = Link & Required<Pick<Link, "entities">>;

function hasEntities(link: Link): link is PlacedLink {
  return link.entities !== undefined && link.entities.tag > 0 && link.entities.master > 0;
}

export function linkedEntities(mesh: Mesh): Tagged[] {
  return mesh.links.filter(hasEntities).flatMap(({ entities: { dimension, tag, master } }) => [
    { dimension, tag },
    { dimension, tag: master },
  ]);
}

/** Gmsh drops a link whose entities do not exist, so one that names none gets two empty ones. */
export function placeLinks(mesh: Mesh, plan: EntityPlan): PlacedLink[] {
  const dimension = Math.max(0, topDimension(mesh) - 1) as Dimension;
  return mesh.links.map((link) => {
    if (hasEntities(link)) return link;
    const [{ tag }, { tag: master }] = [plan.addEmpty(dimension), plan.addEmpty(dimension)];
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
