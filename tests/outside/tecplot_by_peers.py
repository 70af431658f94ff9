"""Has VTK or meshio read a Tecplot file, or meshio write one."""
import json
import sys

POLYHEDRON = 42


def enclosed(block):
    """The volume within the outer faces. VTK's own takes each polyhedron to be convex."""
    from vtkmodules.vtkFiltersCore import vtkMassProperties, vtkPolyDataNormals, vtkTriangleFilter
    from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter

    skin = vtkTriangleFilter()(vtkGeometryFilter()(block))
    mass = vtkMassProperties()
    mass.SetInputData(vtkPolyDataNormals(splitting=False)(skin))
    mass.Update()
    return mass.GetVolume()


def by_vtk(path):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
    from vtkmodules.vtkIOGeometry import vtkTecplotReader

    blocks = vtkTecplotReader(file_name=path)()
    zones = []
    for i in range(blocks.GetNumberOfBlocks()):
        block = blocks.GetBlock(i)
        totals = vtkIntegrateAttributes()(block).GetCellData()
        measure = totals.GetArray("Volume") or totals.GetArray("Area")
        arrays = {}
        for data in (block.GetPointData(), block.GetCellData()):
            for k in range(data.GetNumberOfArrays()):
                arrays[data.GetArrayName(k)] = vtk_to_numpy(data.GetArray(k)).tolist()
        zones.append({
            "name": blocks.GetMetaData(i).Get(blocks.NAME()),
            "cells": block.GetNumberOfCells(),
            "measure": enclosed(block) if block.GetCellType(0) == POLYHEDRON else measure.GetValue(0),
            "x": vtk_to_numpy(block.GetPoints().GetData())[:, 0].tolist(),
            "arrays": arrays,
        })
    return zones


def through_meshio(source, target):
    import meshio

    mesh = meshio.read(source)
    meshio.write(target, meshio.Mesh(mesh.points, mesh.cells))


command, *paths = sys.argv[1:]
print(json.dumps([by_vtk(path) for path in paths] if command == "vtk" else through_meshio(*paths)))
