// Small VTK files as other programs write them.

export function legacy(body: string, dataset = "UNSTRUCTURED_GRID") {
  return `# vtk DataFile Version 3.0\na title\nASCII\nDATASET ${dataset}\n${body}`;
}

export const LEGACY_TETRA = legacy(`POINTS 4 float
0 0 0
1 0 0
0 1 0
0 0 1
CELLS 1 5
4 0 1 2 3
CELL_TYPES 1
10
POINT_DATA 4
SCALARS p double 1
LOOKUP_TABLE default
0.5 1 2 3
CELL_DATA 1
SCALARS material int
LOOKUP_TABLE default
7
`);

export function ascii(name: string, values: string, type = "Float64") {
  return `<DataArray type="${type}" Name="${name}" format="ascii">${values}</DataArray>`;
}

/** One tetrahedron, moved along x by `shift`. */
export function vtu({ pointData = "", shift = 0, attributes = "" } = {}) {
  return `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="0.1" ${attributes}>
<UnstructuredGrid>
<Piece NumberOfPoints="4" NumberOfCells="1">
<PointData>${pointData}</PointData>
<Points><DataArray type="Float32" NumberOfComponents="3" format="ascii">
${shift} 0 0 ${shift + 1} 0 0 ${shift} 1 0 ${shift} 0 1
</DataArray></Points>
<Cells>
${ascii("connectivity", "0 1 2 3", "Int64")}
${ascii("offsets", "4", "Int64")}
${ascii("types", "10", "UInt8")}
</Cells>
</Piece>
</UnstructuredGrid>
</VTKFile>
`;
}

export const VTU_TETRA = vtu({ pointData: ascii("p", "0.5 1 2 3") });
