// Periodic links through `merge`, `weld`, `connect` and `filter`.
import {
  connect,
  filter,
  type Link,
  merge,
  type Mesh,
  nodeCount,
  Report,
  transform,
  weld,
} from "../../mod.ts";
import { type Affine, movePoints, rotation, translation } from "../../lib/mesh/geometry/affine.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, MeshBuilder, type Point, pointOf } from "../support/builder.ts";

/** Links each chosen node to the one that the map takes it to. */
function linkOf(mesh: Mesh, map: Affine, isMaster: (point: Point) => boolean): Link {
  const points = Array.from({ length: nodeCount(mesh) }, (_, node) => pointOf(mesh, node));
  const masters = Int32Array.from(points.keys().filter((node) => isMaster(points[node])));
  const nodes = masters.map((master) => {
    const image = movePoints(Float64Array.from(points[master]), map);
    return points.findIndex((point) => point.every((x, axis) => Math.abs(x - image[axis]) < 1e-9));
  });
  return { nodes, masters, transform: map };
}

/** A box that is periodic along x, with links for the surface and one curve, as Gmsh has them. */
function period(length: number): Mesh {
  const box = boxMesh("hexa8", [length, 2, 1]);
  const shift = translation([length, 0, 0]);
  const surface = linkOf(box, shift, ([x]) => x === 0);
  const curve = linkOf(box, shift, ([x, y]) => x === 0 && y === 0);
  return {
    ...box,
    links: [
      { ...curve, entities: { dimension: 1, tag: 4, master: 3 } },
      { ...surface, entities: { dimension: 2, tag: 2, master: 1 } },
    ],
  };
}

const at = (x: number, mesh: Mesh) => transform(mesh, { translate: [x, 0, 0] });

/** Each link as "pairs: x of the masters > x of the images", once its transform is verified. */
function spans(mesh: Mesh) {
  return mesh.links.map(({ nodes, masters, transform }) => {
    masters.forEach((master, i) => {
      if (!transform) return;
      const image = movePoints(Float64Array.from(pointOf(mesh, master)), transform);
      image.forEach((value, axis) => assertNear(value, pointOf(mesh, nodes[i])[axis]));
    });
    const xs = (list: Int32Array) => [...new Set([...list].map((node) => pointOf(mesh, node)[0]))];
    return `${nodes.length}: ${xs(masters)} > ${xs(nodes)}`;
  });
}

const linkCodes = (findings: readonly { code: string; count: number }[]) =>
  findings.filter(({ code }) => code.startsWith("links.")).map((one) => `${one.code} ${one.count}`);

Deno.test("a row of periods is linked from end to end, with the entities of its ends", () => {
  const row = [period(1), at(1, period(2)), at(3, period(1))];
  const unwelded = merge(row);
  const { links: [curve, surface, , , lastCurve, lastSurface] } = unwelded;
  let end = 0;
  const pieces = row.map((mesh) => ({ start: end, end: end += nodeCount(mesh) }));
  const ways = [
    (report: Report) => merge(row, { weld: true }, report),
    (report: Report) => weld(unwelded, { seam: "keep" }, report),
    (report: Report) => connect({ ...unwelded, pieces }, report),
  ];
  for (const join of ways) {
    const report = new Report();
    const mesh = join(report);
    assert.deepEqual(spans(mesh), ["2: 0 > 4", "6: 0 > 4"]);
    assert.deepEqual(mesh.links.map(({ entities }) => entities), [
      { ...curve.entities, tag: lastCurve.entities!.tag },
      { ...surface.entities, tag: lastSurface.entities!.tag },
    ]);
    assert.deepEqual(mesh.links[1].transform, translation([4, 0, 0]));
    assert.deepEqual([linkCodes(report.notes), report.losses], [["links.extended 6"], []]);
  }
});

Deno.test("links compose through a mirror image, and without transforms", () => {
  const mirrored = transform(period(2), { mirror: "x" });
  assert.deepEqual(spans(merge([period(2), mirrored], { weld: true })), ["2: -2 > 2", "6: -2 > 2"]);
  const box = period(1);
  const plain = { ...box, links: box.links.map(({ nodes, masters }) => ({ nodes, masters })) };
  const mesh = merge([at(1, plain), plain], { weld: true });
  assert.deepEqual(spans(mesh), ["2: 0 > 2", "6: 0 > 2"]);
  assert.equal(mesh.links[1].transform, undefined);
});

Deno.test("each periodic direction composes by itself", () => {
  const box = period(1);
  const both = {
    ...box,
    links: [...box.links, linkOf(box, translation([0, 2, 0]), ([, y]) => y === 0)],
  };
  assert.deepEqual(spans(merge([both, at(1, both)], { weld: true })), [
    "2: 0 > 2",
    "6: 0 > 2",
    "4: 0,1 > 0,1",
    "4: 1,2 > 1,2",
  ]);

  const report = new Report();
  const tiles = [0, 2].flatMap((y) => [0, 1].map((x) => transform(both, { translate: [x, y, 0] })));
  const tiled = merge(tiles, { weld: true }, report);
  assert.deepEqual([spans(tiled), report.losses], [
    ["2: 0 > 2", "6: 0 > 2", "4: 0,1 > 0,1", "4: 1,2 > 1,2", "2: 0 > 2", "6: 0 > 2"],
    [],
  ]);
  assert.deepEqual(tiled.links[2].transform, translation([0, 4, 0]));
});

Deno.test("a periodic boundary that is welded to a plain one loses its link", () => {
  const report = new Report();
  const mesh = merge([period(1), boxMesh("hexa8", [1, 2, 1], [1, 0, 0])], { weld: true }, report);
  assert.deepEqual([mesh.links, linkCodes(report.losses)], [[], ["links.dropped 6"]]);
});

Deno.test("sectors compose their rotations, and a full ring has no link", () => {
  const base = [[0, 0], [1, 0], [0, 1]];
  const wedge = new MeshBuilder()
    .cell("wedge6", [0, 1].flatMap((z) => base.map((point) => [...point, z]))).build();
  const quarter = { ...wedge, links: [linkOf(wedge, rotation([0, 0, 1], 90), ([, y]) => y === 0)] };
  const rotated = (mesh: Mesh, angle: number) => transform(mesh, { rotate: { axis: "z", angle } });
  const sectors = [0, 90, 180, 270].map((angle) => rotated(quarter, angle));

  const three = merge(sectors.slice(0, 3), { weld: true });
  assert.deepEqual(spans(three), ["4: 1,0 > 0"]);
  rotation([0, 0, 1], 270).forEach((value, i) => assertNear(three.links[0].transform![i], value));
  const half = merge(sectors.slice(0, 2), { weld: true });
  for (const [parts, pairs] of [[sectors, 8], [[half, rotated(half, 180)], 4]] as const) {
    const report = new Report();
    assert.deepEqual(merge(parts, { weld: true }, report).links, []);
    assert.deepEqual([linkCodes(report.notes), report.losses], [[`links.welded ${pairs}`], []]);
  }
});

Deno.test("a composed link outlasts a filter that keeps both its ends", () => {
  const mesh = merge([period(1), at(1, period(1))], { weld: true });
  assert.deepEqual(spans(filter(mesh, { keep: ["xmin", "xmax"] })), ["2: 0 > 2", "6: 0 > 2"]);
  const report = new Report();
  assert.deepEqual(filter(mesh, { keep: "xmin" }, report).links, []);
  assert.deepEqual(linkCodes(report.notes), ["links.filtered 8"]);
});
