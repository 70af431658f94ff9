"""Make a mixed mesh with Gmsh, or judge files with Gmsh and VTK.

    mixed_mesh.py make ORDER OUT.msh
    mixed_mesh.py judge FILE...
"""

import json
import sys

import gmsh
import numpy as np


def make(order, path):
    """Three unit cubes in a row: hexahedra, wedges, and tetrahedra that meet them by pyramids."""
    geo = gmsh.model.geo
    points = [[geo.addPoint(x, y, 0, 0.5) for y in (0, 1)] for x in range(3)]
    across = [geo.addLine(*pair) for pair in points]
    squares = []
    for i in range(2):
        low, high = (geo.addLine(points[i][y], points[i + 1][y]) for y in (0, 1))
        squares.append(geo.addPlaneSurface([geo.addCurveLoop([low, across[i + 1], -high, -across[i]])]))
        for line in (low, high, across[i], across[i + 1]):
            geo.mesh.setTransfiniteCurve(line, 3)
    geo.mesh.setTransfiniteSurface(squares[0])
    geo.mesh.setRecombine(2, squares[0])
    swept = geo.extrude([(2, square) for square in squares], 0, 0, 1, [2], recombine=True)
    geo.synchronize()
    (end,) = gmsh.model.getEntitiesInBoundingBox(1.9, -0.1, -0.1, 2.1, 1.1, 1.1, 2)
    volumes = [tag for dim, tag in swept + geo.extrude([end], 1, 0, 0) if dim == 3]
    geo.synchronize()
    for name, tag in zip(("bricks", "prisms", "core"), volumes):
        gmsh.model.addPhysicalGroup(3, [tag], name=name)
    patches = {"inlet": [], "outlet": [], "wall": []}
    for _, tag in gmsh.model.getBoundary([(3, tag) for tag in volumes], oriented=False):
        low, _, _, high, _, _ = gmsh.model.getBoundingBox(2, tag)
        patches["inlet" if high < 0.1 else "outlet" if low > 2.9 else "wall"].append(tag)
    for name, tags in patches.items():
        gmsh.model.addPhysicalGroup(2, tags, name=name)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(int(order))
    gmsh.write(path)
    return judge_by_gmsh(path)


def judge_by_gmsh(path):
    gmsh.clear()
    gmsh.open(path)
    model = gmsh.model
    kinds, tags, _ = model.mesh.getElements(3)
    tags = np.concatenate(tags)
    groups = {
        model.getPhysicalName(dim, tag): sum(
            len(cells)
            for entity in model.getEntitiesForPhysicalGroup(dim, tag)
            for cells in model.mesh.getElements(dim, entity)[1]
        )
        for dim, tag in model.getPhysicalGroups()
    }
    return {
        "kinds": len(kinds),
        "volume": float(model.mesh.getElementQualities(tags, "volume").sum()),
        "inverted": int((model.mesh.getElementQualities(tags, "minDetJac") <= 0).sum()),
        "groups": groups,
    }


def judge_by_vtk(path):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

    grid = vtkCellSizeFilter()(vtkXMLUnstructuredGridReader(file_name=path)())
    solid = [grid.GetCell(i).GetCellDimension() == 3 for i in range(grid.GetNumberOfCells())]
    volumes = vtk_to_numpy(grid.GetCellData().GetArray("Volume"))[solid]
    return {"volume": float(volumes.sum()), "inverted": int((volumes <= 0).sum())}


gmsh.initialize(["gmsh", "-v", "1"], readConfigFiles=False)
verb, *words = sys.argv[1:]
if verb == "make":
    print(json.dumps(make(*words)))
else:
    print(json.dumps([(judge_by_vtk if path.endswith(".vtu") else judge_by_gmsh)(path) for path in words]))
