// A mesh as sorted lists of text, in which the order of its nodes and cells leaves no trace.
import type { Field, Group, Mesh } from "../../mod.ts";
import { isMeaningful } from "../../lib/codec/boundary_codes.ts";
import { isFixed, nodeCount } from "../../lib/mesh/blocks.ts";
import { cellInfo, dimensionOf } from "../../lib/mesh/cell_types.ts";
import { coverage, stepCount } from "../../lib/mesh/fields.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { SideWalker } from "../../lib/mesh/topology/sides.ts";
import { cellsOf, pointOf, straightNodes } from "./builder.ts";

export interface CanonicalOptions {
  /** Faces below the highest dimension are the same whichever way they point. */
  undirected?: boolean;
}

function cycle(keys: string[]) {
  const start = keys.length > 2 ? keys.indexOf([...keys].sort()[0]) : 0;
  return [...keys.slice(start), ...keys.slice(0, start)].join(" ");
}

/** A cell is its sides, each in its direction, and where each further node belongs on it. */
function cellKeys(mesh: Mesh, nodeKeys: string[], { undirected }: CanonicalOptions) {
  const cells = cellsOf(mesh);
  const top = Math.max(...cells.map(({ type }) => dimensionOf(type)));
  return cells.map(({ block, index, type, nodes, points }) => {
    const walker = new SideWalker(block);
    const loaded = (size: number) =>
      Array.from(walker.corners.subarray(0, size), (node) => nodeKeys[node]);
    const dimension = dimensionOf(type);
    const outline = dimension === 3
      ? Array.from(
        { length: walker.count(index) },
        (_, side) => cycle(loaded(walker.load(index, side))),
      ).sort().join(" | ")
      : undirected && dimension < top
      ? loaded(walker.loadCell(index)).sort().join(" ")
      : cycle(loaded(walker.loadCell(index)));
    if (!isFixed(block)) return `${type} ${outline}`;
    const corners = cellInfo(block.type).corners.length;
    const further = straightNodes(block.type, points).map((ideal, k) =>
      `${ideal.map((value) => Math.round(value * 1e4 + 0.123))}@${nodeKeys[nodes[k]]}`
    );
    return `${type} ${outline} ${further.slice(corners).sort().join(" ")}`;
  });
}

export async function canonical(mesh: Mesh, options: CanonicalOptions = {}) {
  const nodeKeys = Array.from({ length: nodeCount(mesh) }, (_, node) => `(${pointOf(mesh, node)})`);
  const cells = cellsOf(mesh);
  const keys = cellKeys(mesh, nodeKeys, options);
  const group = ({ role, on, dimension, tag, name, code, members }: Group) => ({
    role,
    on,
    dimension,
    tag,
    name,
    code: isMeaningful(code) ? `${code.vocabulary} ${code.value}` : undefined,
    members: Array.from(listMembers(members), (member) => (on === "node" ? nodeKeys : keys)[member])
      .sort(),
  });
  const field = async (one: Field) => {
    const { name, on, kind, components, times } = one;
    const steps: string[][] = [];
    for (let step = 0; step < stepCount(one); step++) {
      const values = await one.load(step);
      const covered = [
        ...listMembers(
          coverage(values, on === "cell-node" ? keys.length : values.data.length / components),
        ),
      ];
      const places = on === "cell-node"
        ? covered.flatMap((cell) =>
          cells[cell].nodes.map((node) => `${keys[cell]} ${nodeKeys[node]}`)
        )
        : covered.map((i) => on === "node" ? nodeKeys[i] : on === "cell" ? keys[i] : String(i));
      const rows = places.map((place, row) => ({
        place,
        row: [...values.data.subarray(row * components, (row + 1) * components)],
      }));
      steps.push(
        rows.filter(({ row }) => !row.every(Number.isNaN)).map(({ place, row }) =>
          `${place} = ${row}`
        ).sort(),
      );
    }
    return { name, on, kind, components, times: [...times], steps };
  };
  const sorted = <T>(items: T[]) =>
    items.map((item) => ({ item, key: JSON.stringify(item) })).sort((a, b) =>
      a.key < b.key ? -1 : 1
    ).map(({ item }) => item);
  const fields = [];
  for (const one of mesh.fields) fields.push(await field(one));
  return {
    dimension: mesh.dimension,
    nodes: [...nodeKeys].sort(),
    cells: [...keys].sort(),
    groups: sorted(mesh.groups.map(group)),
    // A field with no value anywhere says nothing.
    fields: sorted(fields.filter(({ steps }) => steps.some((rows) => rows.length > 0))),
    links: mesh.links.flatMap(({ nodes, masters }) =>
      Array.from(nodes, (node, i) => `${nodeKeys[node]} ${nodeKeys[masters[i]]}`)
    ).sort(),
    nodeIds: nodeKeys.map((key, node) => `${key} #${mesh.nodes.ids?.[node] ?? node + 1}`).sort(),
    cellIds: cells.map(({ block, index, cell }) =>
      `${keys[cell]} #${block.ids?.[index] ?? cell + 1}`
    ).sort(),
  };
}

export type Canonical = Awaited<ReturnType<typeof canonical>>;
