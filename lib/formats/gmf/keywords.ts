/** Every keyword of the format, in one table that drives reading and writing, text and binary. */

import { cellInfo, typeOfOrder } from "../../mesh/cell_types.ts";
import type { CellType, Shape } from "../../mesh/model.ts";

/** What the records of a keyword belong to: the vertices, or the cells of a shape or a type. */
export type Subject = "vertex" | Shape | CellType;

/** The families of keywords that have a member for each subject. */
export type Role = "cells" | "ordering" | "values" | "nodal" | "positions" | "pointers";

export interface Keyword {
  readonly name: string;
  /** Its number in binary files. Some keywords exist only in text. */
  readonly code?: number;
  /**
   * A letter for each item of a record: `i` an integer, `r` a real, `c` a string, `d` a real for
   * each dimension. A solution has `s`, and `?` stands for a layout that is not known.
   */
  readonly record: string;
  /** It has one record, and no count. */
  readonly single?: boolean;
  /** It refers to no vertex or cell, so it survives renumbering. */
  readonly global?: boolean;
  readonly role?: Role;
  readonly subject?: Subject;
}

/**
 * Code (0 for none), name and record. A number repeats a letter, `!` marks a single record and `*`
 * a global keyword. Where a name or a code has several rows, the length of the data tells them
 * apart.
 */
const ROWS = `
  3 Dimension *!i; 13 Corners i; 14 Ridges i; 15 RequiredVertices i; 16 RequiredEdges i;
  17 RequiredTriangles i; 18 RequiredQuadrilaterals i; 12 RequiredTetrahedra i;
  19 TangentAtEdgeVertices 3i; 20 NormalAtVertices 2i; 21 NormalAtTriangleVertices 3i;
  22 NormalAtQuadrilateralVertices 4i; 59 Tangents d; 60 Normals d; 61 TangentAtVertices 2i;
  23 AngleOfCornerBound *!r; 29 SubDomainFromGeom 3i; 50 BoundingBox *!dd; 52 PrivateTable i;
  31 Fault_NearTri i; 32 Fault_Inter i; 45 Fault_FreeEdge i; 48 Fault_Overlap i;
  53 Fault_BadShape i; 79 Fault_SmallTri i; 80 CoarseHexahedra i; 54 End *!;
  34 ExtraVerticesAtEdges ?; 35 ExtraVerticesAtTriangles ?; 36 ExtraVerticesAtQuadrilaterals ?;
  37 ExtraVerticesAtTetrahedra ?; 38 ExtraVerticesAtPrisms ?; 39 ExtraVerticesAtHexahedra ?;
  40 VerticesOnGeometricVertices 2i; 40 VerticesOnGeometricVertices 2ir;
  41 VerticesOnGeometricEdges 2i2r; 42 VerticesOnGeometricTriangles 2i3r;
  43 VerticesOnGeometricQuadrilaterals 2i3r;
  44 EdgesOnGeometricEdges 2i; 44 EdgesOnGeometricEdges 2ir;
  55 TrianglesOnGeometricTriangles 2i; 55 TrianglesOnGeometricTriangles 2ir;
  56 TrianglesOnGeometricQuadrilaterals 2i; 56 TrianglesOnGeometricQuadrilaterals 2ir;
  57 QuadrilateralsOnGeometricTriangles 2i; 57 QuadrilateralsOnGeometricTriangles 2ir;
  58 QuadrilateralsOnGeometricQuadrilaterals 2i; 58 QuadrilateralsOnGeometricQuadrilaterals 2ir;
  46 Polyhedra 33i; 47 Polygons !9i; 47 Polygons 9i; 69 DSolAtVertices s;
  77 Iterations *!i; 78 Time *!r; 11 IterationsAll *!i; 12 TimesAll *!r; 81 Comments *c;
  82 PeriodicVertices 2i; 83 PeriodicEdges 2i; 84 PeriodicTriangles 2i;
  85 PeriodicQuadrilaterals 2i; 94 IRefGroups *c3i; 95 DRefGroups *3i; 125 BezierBasis *!i;
  126 ByteFlow *i; 155 FloatingPointPrecision *!i;
  191 EdgesReferenceElement *!2r; 192 TriangleReferenceElement *!6r;
  193 QuadrilateralReferenceElement *!8r; 194 TetrahedronReferenceElement *!12r;
  195 PyramidReferenceElement *!15r; 196 PrismReferenceElement *!18r;
  197 HexahedronReferenceElement *!24r; 198 BoundaryLayers 3i; 199 ReferenceStrings *2ic;
  200 Prisms9 10i; 201 Hexahedra12 13i; 202 Quadrilaterals6 7i; 204 BoundaryPolygonVertices i;
  205 InnerPolygonHeaders 2i; 206 InnerPolygonVertices i; 208 PolyhedraFaces i;
  209 Domains *!2i; 210 VerticesGID 3i; 220 VertexOnGeometryNode 6i;
  221 VertexOnGeometryEdge 5ird2i; 222 EdgeOnGeometryEdge 7i; 223 VertexOnGeometryFace 5i2rd2i;
  224 EdgeOnGeometryFace 7i; 225 TriangleOnGeometryFace 7i; 226 QuadrialteralOnGeometryFace 7i;
  227 MeshOnGeometry 6idd2i; 228 VerticesColour i; 229 VerticesGrain i;
  230 VertexGrainPartitions 2i; 231 EdgeGrainPartitions 2i; 232 TriangleGrainPartitions 2i;
  233 QuadrilateralGrainPartitions 2i; 234 TetrahedronGrainPartitions 2i;
  235 PyramidGrainPartitions 2i; 236 PrismGrainPartitions 2i; 237 HexahedronGrainPartitions 2i;
  238 ColorPartitions 2i; 239 TetrahedraColour i; 240 TetrahedraGrain i;
  0 ParallelVertices i; 0 ParallelEdges i; 0 ParallelTriangles i; 0 ParallelQuadrilaterals i;
  0 ParallelTetrahedra i;
  0 Identifier *?; 0 Geometry *?; 0 MaximalAngleOfCorner *!r; 0 VertexOnGeometricVertex 2i;
  0 VertexOnGeometricEdge 2ir; 0 EdgeOnGeometricEdge 2i; 0 SubDomainFromMesh 4i; 0 SubDomain 4i;
  0 SubDomainFromGeom 4i; 0 hVertices ?; 0 MetricVertices ?; 0 h1h2VpVertices ?;
  0 TangentAtEdges 2i2r`;

const UNSHAPED: readonly Keyword[] = [
  { code: 4, name: "Vertices", record: "di", role: "cells", subject: "vertex" },
  { code: 62, name: "SolAtVertices", record: "s", role: "values", subject: "vertex" },
  { code: 70, name: "ISolAtVertices", record: "i", role: "pointers", subject: "vertex" },
  { code: 203, name: "BoundaryPolygonHeaders", record: "ii", role: "cells", subject: "polygon" },
  { code: 218, name: "SolAtBoundaryPolygons", record: "s", role: "values", subject: "polygon" },
  { code: 207, name: "PolyhedraHeaders", record: "ii", role: "cells", subject: "polyhedron" },
  { code: 219, name: "SolAtPolyhedra", record: "s", role: "values", subject: "polyhedron" },
];

/**
 * For each shape: its name; the columns of its ordering and of its nodes' positions; the codes of
 * `SolAt`, `ISolAt` and `GID`; and by order those of cells, orderings, `HOSolAt` and positions.
 */
const FAMILIES: Readonly<Record<Exclude<Shape, "point">, string>> = {
  line: "Edges, 1 2, 63 71 211, 5 25 92 93, 141 127 128 142, 104 105 106 156, 163 164 165 166",
  triangle:
    "Triangles, 3 3, 64 72 212, 6 24 90 91, 143 129 130 144, 107 108 109 157, 167 168 169 170",
  quad:
    "Quadrilaterals, 2 2, 65 73 213, 7 27 88 89, 145 131 132 146, 110 111 112 158, 171 172 173 174",
  tetra:
    "Tetrahedra, 4 4, 66 74 214, 8 30 96 97, 147 133 134 148, 113 114 115 159, 175 176 177 178",
  pyramid:
    "Pyramids, 3 3, 26 28 215, 49 87 100 101, 149 135 136 150, 116 117 118 160, 179 180 181 182",
  wedge: "Prisms, 4 4, 67 75 216, 9 86 102 103, 151 137 138 152, 119 120 121 161, 183 184 185 186",
  hexa: "Hexahedra, 3 3, 68 76 217, 10 33 98 99, 153 139 140 154, 122 123 124 162, 187 188 189 190",
};

const OLD_NAMES: Readonly<Record<string, string>> = {
  Pentahedra: "Prisms",
  SolAtPentahedra: "SolAtPrisms",
  ISolAtPentahedra: "ISolAtPrisms",
  QuadrilateralsP2: "QuadrilateralsQ2",
  HexahedraP2: "HexahedraQ2",
  Hexaedra: "Hexahedra",
};

function parseRow(row: string): Keyword {
  const [code, name, record] = row.trim().split(" ");
  return {
    name,
    code: Number(code) || undefined,
    record: record.replace(/[*!]|(\d+)(.)/g, (_, n, item) => n ? item.repeat(+n) : ""),
    single: record.includes("!"),
    global: record.includes("*"),
  };
}

function familyOf(shape: Shape, row: string): Keyword[] {
  const [plural, ...lists] = row.split(", ");
  const [[axes, weights], [values, pointers, gid], cells, ordering, nodal, positions] = lists
    .map((list) => list.split(" ").map(Number));
  const nodesOf = (order: number): string =>
    "i".repeat(cellInfo(typeOfOrder(shape, order)).nodeCount);
  const member = (
    role: Role,
    subject: Subject,
    code: number,
    name: string,
    record: string,
  ): Keyword => ({ name, code, record, role, subject });
  const byOrder = cells.flatMap((code, i) => {
    const type = typeOfOrder(shape, i + 1);
    const name = `${plural}${shape === "quad" || shape === "hexa" ? "Q" : "P"}${i + 1}`;
    return [
      member("cells", type, code, i === 0 ? plural : name, `${nodesOf(i + 1)}i`),
      member("ordering", type, ordering[i], `${name}Ordering`, "i".repeat(axes)),
      member("nodal", type, nodal[i], `HOSolAt${name}`, "s"),
      member("positions", type, positions[i], `HOSolAt${name}NodesPositions`, "r".repeat(weights)),
    ];
  });
  return [
    ...byOrder,
    member("values", shape, values, `SolAt${plural}`, "s"),
    member("pointers", shape, pointers, `ISolAt${plural}`, nodesOf(1)),
    { name: `${plural}GID`, code: gid, record: "iii" },
  ];
}

interface Table {
  readonly all: readonly Keyword[];
  /** In lower case. */
  readonly byName: ReadonlyMap<string, readonly Keyword[]>;
  readonly byCode: ReadonlyMap<number | undefined, readonly Keyword[]>;
}

let built: Table | undefined;

function table(): Table {
  if (built) return built;
  const families = Object.entries(FAMILIES).flatMap(([shape, row]) =>
    familyOf(shape as Shape, row)
  );
  const all = [UNSHAPED[0], ...families, ...UNSHAPED.slice(1), ...ROWS.split(";").map(parseRow)];
  const byName = Map.groupBy(all, ({ name }) => name.toLowerCase());
  for (const [old, name] of Object.entries(OLD_NAMES)) {
    byName.set(old.toLowerCase(), byName.get(name.toLowerCase()) ?? []);
  }
  built = { all, byName, byCode: Map.groupBy(all, ({ code }) => code) };
  return built;
}

export function allKeywords(): readonly Keyword[] {
  return table().all;
}

/** The rows of a code, or of a name in any letter case. An unknown keyword gets a stand-in. */
export function rowsOf(key: string | number): readonly Keyword[] {
  if (typeof key === "number") {
    return table().byCode.get(key) ?? [{ name: `keyword ${key}`, code: key, record: "?" }];
  }
  return table().byName.get(key.toLowerCase()) ?? [{ name: key, record: "?" }];
}

export function keywordNamed(name: string): Keyword {
  return rowsOf(name)[0];
}

export type Member = Keyword & { readonly subject: Subject };

export function keywordsWithRole(role: Role): Member[] {
  return table().all.filter((row): row is Member => row.role === role);
}

export function keywordFor(role: Role, subject: Subject): Keyword {
  const found = keywordsWithRole(role).find((row) => row.subject === subject);
  if (!found) throw new TypeError(`GMF has no keyword for the ${role} of ${subject}`);
  return found;
}
