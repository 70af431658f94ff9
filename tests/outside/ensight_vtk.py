"""Prints what one of VTK's EnSight readers finds in each case: ensight_vtk.py READER CASE..."""

import json
import sys
from pathlib import Path

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import VTK_POLYHEDRON, vtkCompositeDataSet
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules import vtkIOEnSight

READERS = {
    "old": "vtkGenericEnSightReader",
    "new": "vtkEnSightGoldCombinedReader",
    "sos": "vtkEnSightSOSGoldReader",
}


def points_of(cell):
    return vtk_to_numpy(cell.GetPoints().GetData()).astype("f8")


def polyhedron_volume(cell):
    """Signed, from the faces as they point: vtkCellSizeFilter overstates polyhedra."""
    faces = (points_of(cell.GetFace(i)) for i in range(cell.GetNumberOfFaces()))
    return sum(np.cross(f, np.roll(f, -1, 0)).sum(0) @ f.mean(0) for f in faces) / 6


def bend(cell):
    """How far the middle node of an edge is from its middle."""
    edges = [points_of(cell.GetEdge(i)) for i in range(cell.GetNumberOfEdges())]
    return max((np.abs(e[2] - e[:2].mean(0)).max() for e in edges if len(e) == 3), default=0)


def describe(data):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(data)
    sizes.Update()
    volume = worst = 0
    for i in range(data.GetNumberOfCells()):
        cell = data.GetCell(i)
        if cell.GetCellType() == VTK_POLYHEDRON:
            volume += polyhedron_volume(cell)
        else:
            volume += sizes.GetOutput().GetCellData().GetArray("Volume").GetValue(i)
            worst = max(worst, bend(cell))
    ranges = {}
    for arrays in (data.GetPointData(), data.GetCellData()):
        for i in range(arrays.GetNumberOfArrays()):
            values = vtk_to_numpy(arrays.GetArray(i)).astype("f8")
            values = values.reshape(len(values), arrays.GetArray(i).GetNumberOfComponents())
            values = values[~np.isnan(values).any(1)]
            if len(values):
                ranges[arrays.GetArrayName(i)] = [values.min(0).tolist(), values.max(0).tolist()]
    return {"cells": data.GetNumberOfCells(), "volume": volume, "bend": float(worst), "ranges": ranges}


def parts_of(collection):
    if collection.IsA("vtkMultiBlockDataSet"):
        named = [(collection.GetMetaData(i), [collection.GetBlock(i)]) for i in range(collection.GetNumberOfBlocks())]
    else:
        sets = [collection.GetPartitionedDataSet(i) for i in range(collection.GetNumberOfPartitionedDataSets())]
        named = [
            (collection.GetMetaData(i), [one.GetPartition(k) for k in range(one.GetNumberOfPartitions())])
            for i, one in enumerate(sets)
        ]
    return [
        {"name": (about.Get(vtkCompositeDataSet.NAME()) or "").strip(), **describe(data)}
        for about, pieces in named
        for data in pieces
        if data
    ]


def opened(kind, path):
    reader = getattr(vtkIOEnSight, READERS[kind])()
    reader.SetCaseFileName(path)
    reader.UpdateInformation()
    return reader


def read(kind, path):
    reader = opened(kind, path)
    times = list(reader.GetOutputInformation(0).Get(Pipeline.TIME_STEPS()) or [])
    # With this keyword the newer reader keeps the coordinates of the first step that it was asked for.
    forgets = "change_coords_only" in Path(path).read_text()
    steps = []
    for time in times or [None]:
        if forgets:
            reader = opened(kind, path)
        reader.Update() if time is None else reader.UpdateTimeStep(time)
        steps.append(parts_of(reader.GetOutputDataObject(0)))
    return {"times": times, "steps": steps}


print(json.dumps([read(sys.argv[1], path) for path in sys.argv[2:]]))
