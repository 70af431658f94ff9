"""What VTK and Gmsh find in some files: inverted solids, clockwise faces, scaled Jacobians."""

import json
import sys

import gmsh
import meshio
import numpy as np
import vtk
from vtk.util.numpy_support import vtk_to_numpy


def by_gmsh(path):
    gmsh.open(path)
    mesh = gmsh.model.mesh
    tags = [tag for block in mesh.getElements(3)[1] for tag in block]
    if tags:
        return {"inverted": int((mesh.getElementQualities(tags, "volume") < 0).sum())}
    found = {"inverted": 0, "clockwise": 0}
    for _, surface in gmsh.model.getEntities(2):
        determinants = []
        for kind in mesh.getElementTypes(2, surface):
            jacobians = mesh.getJacobians(kind, [0.3, 0.3, 0], surface)[0].reshape(-1, 3, 3)
            determinants.extend(np.linalg.det(jacobians[:, :2, :2]))
        clockwise = int((np.array(determinants) < 0).sum())
        others = len(determinants) - clockwise
        found["inverted"] += min(clockwise, others)
        found["clockwise"] += clockwise if clockwise > others else 0
    return found


def grids_of(path):
    """The unstructured grids of a file. SU2 goes through meshio, since VTK has no reader for it."""
    if path.endswith(".su2"):
        mesh = meshio.read(path)
        grid = vtk.vtkUnstructuredGrid()
        grid.SetPoints(vtk.vtkPoints())
        grid.GetPoints().SetData(vtk.util.numpy_support.numpy_to_vtk(mesh.points))
        for block in mesh.cells:
            kind = {"tetra": 10, "hexahedron": 12, "wedge": 13, "pyramid": 14}.get(block.type)
            # SU2 has the wedge that VTK had up to 9.6, which 9.7 mirrored.
            is_mirrored = kind == 13 and (vtk.VTK_MAJOR_VERSION, vtk.VTK_MINOR_VERSION) >= (9, 7)
            rows = block.data[:, [0, 2, 1, 3, 5, 4]] if is_mirrored else block.data
            for nodes in rows.tolist() if kind else []:
                grid.InsertNextCell(kind, len(nodes), nodes)
        return [grid]
    reader = {
        "case": vtk.vtkGenericEnSightReader,
        "neu": vtk.vtkGAMBITReader,
        "vtk": vtk.vtkUnstructuredGridReader,
        "vtu": vtk.vtkXMLUnstructuredGridReader,
    }[path.rsplit(".", 1)[1]]()
    (reader.SetCaseFileName if path.endswith(".case") else reader.SetFileName)(path)
    reader.Update()
    data = reader.GetOutput()
    if data.IsA("vtkDataSet"):
        return [data]
    return [data.GetBlock(i) for i in range(data.GetNumberOfBlocks())]


def cell_array(algorithm, grid, name):
    algorithm.SetInputData(grid)
    algorithm.Update()
    return vtk_to_numpy(algorithm.GetOutput().GetCellData().GetArray(name))


def by_vtk(path):
    """The worst scaled Jacobian is given for a mesh of tetrahedra and hexahedra only."""
    inverted, jacobians, has_others = 0, [], False
    for grid in filter(None, grids_of(path)):
        inverted += int((cell_array(vtk.vtkCellSizeFilter(), grid, "Volume") < 0).sum())
        quality = vtk.vtkMeshQuality()
        quality.SetTetQualityMeasureToScaledJacobian()
        quality.SetHexQualityMeasureToScaledJacobian()
        kinds = np.array([grid.GetCellType(i) for i in range(grid.GetNumberOfCells())])
        jacobians.extend(cell_array(quality, grid, "Quality")[(kinds == 10) | (kinds == 12)])
        has_others |= bool(((kinds == 13) | (kinds == 14)).any())
    return {"inverted": inverted, "worst": None if has_others else min(jacobians)}


gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
vtk.vtkObject.GlobalWarningDisplayOff()
print(json.dumps([(by_gmsh if path.endswith(".msh") else by_vtk)(path) for path in sys.argv[1:]]))
