"""Read files with VTK or meshio, and print what they hold as JSON.

    python vtk_read.py vtk|meshio FILE...
"""

import json
import sys

import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataReader, vtkXMLUnstructuredGridReader

PYRAMIDS, WITHOUT_LATTICE = (14, 27, 37), (1, 7, 42)


def points_of(cell):
    return np.array([cell.GetPoints().GetPoint(k) for k in range(cell.GetNumberOfPoints())])


def misplacement(cell):
    """How far the nodes of a straight cell are from where VTK's parametric coordinates put them."""
    if cell.GetCellType() in WITHOUT_LATTICE:
        return 0
    if cell.GetCellType() in PYRAMIDS:  # their coordinates are those of a collapsed cube
        return max(misplacement(cell.GetFace(k)) for k in range(5))
    xyz = points_of(cell)
    unit = np.c_[np.reshape(cell.GetParametricCoords(), (-1, 3))[: len(xyz)], np.ones(len(xyz))]
    return float(np.abs(unit @ np.linalg.lstsq(unit, xyz, rcond=None)[0] - xyz).max())


def arrays(data):
    found = (data.GetArray(i) for i in range(data.GetNumberOfArrays()))
    return {a.GetName(): np.nan_to_num(vtk_to_numpy(a), nan=-999).tolist() for a in found}


def describe(grid):
    sizes = vtkCellSizeFilter()(grid).GetCellData()
    cells = range(grid.GetNumberOfCells())
    return {
        "points": vtk_to_numpy(grid.GetPoints().GetData()).tolist(),
        "types": [grid.GetCellType(i) for i in cells],
        "dimensions": [grid.GetCell(i).GetCellDimension() for i in cells],
        "volumes": vtk_to_numpy(sizes.GetArray("Volume")).tolist(),
        "misplacements": [misplacement(grid.GetCell(i)) for i in cells],
        "pointData": arrays(grid.GetPointData()),
        "cellData": arrays(grid.GetCellData()),
        "fieldData": arrays(grid.GetFieldData()),
    }


def with_vtk(path):
    if path.endswith(".vtm"):
        data = vtkXMLMultiBlockDataReader(file_name=path)()
        return {
            data.GetMetaData(i).Get(data.NAME()): data.GetBlock(i) and describe(data.GetBlock(i))
            for i in range(data.GetNumberOfBlocks())
        }
    reader = vtkUnstructuredGridReader if path.endswith(".vtk") else vtkXMLUnstructuredGridReader
    return describe(reader(file_name=path)())


def with_meshio(path):
    """meshio gives linear cells in Gmsh's order, so the first corner's edges tell the sign."""
    mesh = meshio.read(path)
    edges = {"tetra": [1, 2, 3], "wedge": [1, 2, 3], "pyramid": [1, 3, 4], "hexahedron": [1, 3, 4]}
    signs = {}
    for block in (block for block in mesh.cells if block.type in edges):
        xyz = mesh.points[block.data]
        volumes = np.linalg.det(xyz[:, edges[block.type]] - xyz[:, :1])
        signs.setdefault(block.type, []).extend(np.sign(volumes).tolist())
    return {
        "signs": signs,
        "pointData": {name: values.tolist() for name, values in mesh.point_data.items()},
        "groups": np.concatenate(mesh.cell_data["group"]).ravel().tolist(),
    }


messages = vtkStringOutputWindow()
vtkOutputWindow.SetInstance(messages)
results = [{"vtk": with_vtk, "meshio": with_meshio}[sys.argv[1]](path) for path in sys.argv[2:]]
assert not messages.GetOutput(), messages.GetOutput()
print(json.dumps(results))
