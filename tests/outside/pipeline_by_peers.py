"""Measures a Gold case with VTK and a UGRID file with meshio."""

import json
import sys

import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOEnSight import vtkGenericEnSightReader


def gold_parts(path):
    reader = vtkGenericEnSightReader()
    reader.SetCaseFileName(path)
    reader.ReadAllVariablesOn()
    reader.Update()
    blocks = reader.GetOutput()
    for i in range(blocks.GetNumberOfBlocks()):
        part = blocks.GetBlock(i)
        if part is None or part.GetCell(0).GetCellDimension() < 3:
            continue
        sizes = vtkCellSizeFilter()
        sizes.SetInputData(part)
        sizes.Update()
        volumes = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume"))
        values = part.GetPointData().GetArray("scalar_1")
        defined = vtk_to_numpy(values) if values else np.array([])
        yield {
            "name": blocks.GetMetaData(i).Get(blocks.NAME()).strip(),
            "volume": float(volumes.sum()),
            "positive": bool(volumes.min() > 0),
            "quarters": int((defined == 0.25).sum()),
        }


def ugrid(path):
    mesh = meshio.read(path)
    a, b, c, d = mesh.points[mesh.cells_dict["tetra"]].transpose(1, 0, 2)
    volumes = np.einsum("ij,ij->i", np.cross(b - a, c - a), d - a) / 6
    return {
        "nodes": len(mesh.points),
        "cells": {kind: len(cells) for kind, cells in mesh.cells_dict.items()},
        "positive": bool(volumes.min() > 0),
        "box": [mesh.points.min(axis=0).tolist(), mesh.points.max(axis=0).tolist()],
    }


print(json.dumps({"gold": list(gold_parts(sys.argv[1])), "ugrid": ugrid(sys.argv[2])}))
