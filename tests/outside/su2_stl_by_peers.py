"""Has Gmsh and VTK write or read SU2 and STL, and prints what they found as JSON."""

import json
import sys

import gmsh
import numpy as np
import vtk
from vtk.util.numpy_support import vtk_to_numpy


def rewrite_by_gmsh(source, target, binary="0"):
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.Binary", int(binary))
    gmsh.option.setNumber("Mesh.StlOneSolidPerSurface", 2)
    gmsh.open(source)
    gmsh.write(target)
    return {}


def read_stl_by_vtk(path):
    reader = vtk.vtkSTLReader()
    reader.SetFileName(path)
    reader.ScalarTagsOn()
    reader.Update()
    surface = reader.GetOutput()
    points = vtk_to_numpy(surface.GetPoints().GetData()).astype(float)
    corners = points[vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 3)]
    tags = surface.GetCellData().GetScalars()
    sizes = np.bincount(vtk_to_numpy(tags).astype(int)).tolist() if tags else []
    return {
        "nodes": len(points),
        "volume": np.linalg.det(corners).sum() / 6,
        "solids": dict(zip(reader.GetHeader().split("\n"), sizes)),
    }


action, *words = sys.argv[1:]
print(json.dumps({"rewrite": rewrite_by_gmsh, "stl": read_stl_by_vtk}[action](*words)))
