"""Read Fluent files with VTK, and give the cells and their total size in each zone of cells.

    fluent_by_vtk.py FILE...
"""

import json
import sys

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkCompositeDataSet
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOGeometry import vtkFLUENTReader


def zones_of(path):
    blocks = vtkFLUENTReader(file_name=path)()
    zones = {}
    for i in range(blocks.GetNumberOfBlocks()):
        name, kind = blocks.GetMetaData(i).Get(vtkCompositeDataSet.NAME()).rsplit(":", 1)
        if kind == "fluid":
            data = vtkCellSizeFilter()(blocks.GetBlock(i)).GetCellData()
            sizes = vtk_to_numpy(data.GetArray("Volume")) + vtk_to_numpy(data.GetArray("Area"))
            zones[name] = {"cells": len(sizes), "size": float(sizes.sum()), "least": float(sizes.min())}
    return zones


print(json.dumps([zones_of(path) for path in sys.argv[1:]]))
