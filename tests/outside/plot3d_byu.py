"""Prints what VTK reads from PLOT3D and Movie.BYU files: one JSON list, for a JSON list of jobs."""

import json
import sys

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOGeometry import vtkBYUReader
from vtkmodules.vtkIOParallel import vtkMultiBlockPLOT3DReader


def contents(data):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(data)
    sizes.Update()
    measures = sizes.GetOutput().GetCellData()
    arrays = (data.GetPointData().GetArray(i) for i in range(data.GetPointData().GetNumberOfArrays()))
    return {
        "xyz": vtk_to_numpy(data.GetPoints().GetData()).ravel().tolist(),
        "cells": data.GetNumberOfCells(),
        "measure": sum(float(vtk_to_numpy(measures.GetArray(name)).sum()) for name in ("Area", "Volume")),
        "arrays": {array.GetName() or str(array.GetNumberOfComponents()): vtk_to_numpy(array).ravel().tolist() for array in arrays},
    }


def plot3d(job):
    reader = vtkMultiBlockPLOT3DReader()
    reader.SetXYZFileName(job["grid"])
    if "q" in job:
        reader.SetQFileName(job["q"])
    if "f" in job:
        reader.SetFunctionFileName(job["f"])
    if "text" in job:  # VTK cannot detect a text layout.
        reader.BinaryFileOff()
        reader.DoublePrecisionOn()
        reader.SetMultiGrid(job["text"]["blocks"] == "multi")
        reader.SetTwoDimensionalGeometry(job["text"]["dimension"] == 2)
        reader.SetIBlanking(job["text"]["iblank"])
    else:
        reader.AutoDetectFormatOn()
    reader.Update()
    blocks = reader.GetOutput()
    return [contents(blocks.GetBlock(i)) for i in range(blocks.GetNumberOfBlocks())]


def byu(job):
    reader = vtkBYUReader()
    reader.SetGeometryFileName(job["byu"])
    if "scalar" in job:
        reader.SetScalarFileName(job["scalar"])
        reader.SetDisplacementFileName(job["vector"])
    if "part" in job:
        reader.SetPartNumber(job["part"])
    reader.Update()
    return [contents(reader.GetOutput())]


with open(sys.argv[1], encoding="utf-8") as jobs:
    print(json.dumps([byu(job) if "byu" in job else plot3d(job) for job in json.load(jobs)]))
