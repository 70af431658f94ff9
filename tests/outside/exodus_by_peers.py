"""Makes netCDF and Exodus files with netCDF4, meshio and VTK, or says what those find in files.

    exodus_by_peers.py make FOLDER EXODUS_FILE
    exodus_by_peers.py judge FILE...
"""

import json
import sys

import netCDF4
import numpy as np
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOExodus import vtkExodusIIReader, vtkExodusIIWriter

KINDS = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4"]


def contents(path):
    def plain(value):
        return value if isinstance(value, str) else np.ravel(value).tolist()

    with netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        return {
            "attributes": {name: plain(value) for name, value in vars(file).items()},
            "variables": {
                name: [v.shape, plain(v[...].view("u1") if v.dtype == "S1" else v[...])]
                for name, v in file.variables.items()
            },
        }


def containers(folder):
    """Every type, with and without records. A lone record variable is not padded."""
    for kind in KINDS:
        types = "i1 i2 i4 f4 f8".split() + ("u1 u2 u4 i8 u8".split() if kind in KINDS[2:] else [])
        for name, in_records in (("many", types), ("lone", ["i2"])):
            path = f"{folder}/{kind}-{name}.nc"
            with netCDF4.Dataset(path, "w", format=kind) as file:
                file.title, file.levels = "größer", np.array([1.5, -2], "f4")
                for dimension, size in (("step", None), ("three", 3), ("five", 5)):
                    file.createDimension(dimension, size)
                file.createVariable("scalar", "f8")[...] = 2.5
                file.createVariable("text", "S1", ("five",))[:] = np.array(list("hello"), "S1")
                for dtype in types:
                    values = np.arange(15).reshape(3, 5) - (0 if "u" in dtype else 7)
                    file.createVariable(dtype, dtype, ("three", "five"))[:] = values
                    if dtype in in_records:
                        file.createVariable(f"{dtype}_steps", dtype, ("step", "five"))[:] = values
            yield path


def copies(folder, source):
    for kind in KINDS:
        path = f"{folder}/{kind}.e"
        with netCDF4.Dataset(source) as old, netCDF4.Dataset(path, "w", format=kind) as new:
            old.set_auto_mask(False)
            new.setncatts(vars(old))
            for name, dimension in old.dimensions.items():
                new.createDimension(name, None if dimension.isunlimited() else len(dimension))
            for name, v in old.variables.items():
                dtype = "i8" if v.dtype == "i4" and kind in KINDS[2:] else v.dtype
                copy = new.createVariable(name, dtype, v.dimensions, zlib=kind == "NETCDF4")
                copy.setncatts({key: value for key, value in vars(v).items() if key[0] != "_"})
                copy[...] = v[...]
        yield path


def make(folder, source):
    import meshio

    points = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1.0]])
    meshio.Mesh(
        points,
        [("tetra", [[0, 1, 2, 3]])],
        point_data={"p": points[:, 0] + 5, "u": 2 * points},
        point_sets={"base": np.arange(3)},
    ).write(f"{folder}/meshio.exo")
    reader = reader_of(source)
    for i in range(reader.GetNumberOfSideSetArrays()):
        reader.SetSideSetArrayStatus(reader.GetSideSetArrayName(i), 0)
    writer = vtkExodusIIWriter(file_name=f"{folder}/vtk.exo", write_all_time_steps=True)
    writer.SetInputConnection(reader.GetOutputPort())
    writer.Write()
    return {
        "containers": {path: contents(path) for path in containers(folder)},
        "copies": list(copies(folder, source)),
    }


def reader_of(path):
    reader = vtkExodusIIReader(file_name=path, apply_displacements=False)
    reader.UpdateInformation()
    for kind in (reader.NODAL, reader.ELEM_BLOCK, reader.SIDE_SET, reader.NODE_SET):
        reader.SetAllArrayStatus(kind, 1)
    for kind in (reader.SIDE_SET, reader.NODE_SET):
        for i in range(reader.GetNumberOfObjects(kind)):
            reader.SetObjectStatus(kind, i, 1)
    return reader


def misplacement(cell):
    """In a straight cell, each further node is at the mean of the corners of its edge or face."""
    if cell.IsLinear():
        return 0
    worst = 0
    for get, count in ((cell.GetEdge, cell.GetNumberOfEdges()), (cell.GetFace, cell.GetNumberOfFaces())):
        for part in map(get, range(count)):
            points = vtk_to_numpy(part.GetPoints().GetData())
            if len(points) in (3, 9):
                worst = max(worst, np.abs(points[-1] - points[:-1].mean(0)).max())
    return float(worst)


def about(grid):
    normal, misplaced = np.zeros(3), 0
    corners = model.vtkUnstructuredGrid(points=grid.GetPoints())
    for i in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(i)
        misplaced = max(misplaced, misplacement(cell))
        if not cell.IsLinear():
            shape = getattr(model, "vtk" + cell.GetClassName().split("Quadratic")[-1])()
            count = shape.GetNumberOfPoints()
            corners.InsertNextCell(shape.GetCellType(), count, [cell.GetPointId(k) for k in range(count)])
        if cell.GetCellDimension() == 2:
            points = vtk_to_numpy(cell.GetPoints().GetData())[: cell.GetNumberOfEdges()]
            normal += np.cross(points, np.roll(points, -1, 0)).sum(0) / 2
    # VTK measures curved cells roughly, so those are measured on their corners.
    sizes = vtkCellSizeFilter()(corners if corners.GetNumberOfCells() else grid).GetCellData()
    measure = sum(vtk_to_numpy(sizes.GetArray(name)) for name in ("Length", "Area", "Volume"))
    arrays = {
        data.GetArrayName(i): vtk_to_numpy(data.GetArray(i)).max(0).tolist()
        for data in (grid.GetPointData(), grid.GetCellData())
        for i in range(data.GetNumberOfArrays())
    }
    found = {"cells": grid.GetNumberOfCells(), "measure": measure.sum(), "least": measure.min()}
    return {**found, "misplaced": misplaced, "normal": normal.tolist(), "greatest": arrays}


def judge(path):
    """At the last step."""
    reader = reader_of(path)
    steps = reader.GetOutputInformation(0).Get(reader.GetExecutive().TIME_STEPS()) or []
    reader.SetTimeStep(reader.GetNumberOfTimeSteps() - 1)
    reader.Update()
    found = {"times": list(steps), **contents(path)}
    for key, number in (("blocks", 0), ("sideSets", 4), ("nodeSets", 7)):
        grids = reader.GetOutput().GetBlock(number)
        found[key] = {
            grids.GetMetaData(i).Get(grids.NAME()): about(grids.GetBlock(i))
            for i in range(grids.GetNumberOfBlocks())
        }
    return found


verb, *words = sys.argv[1:]
print(json.dumps(make(*words) if verb == "make" else [judge(path) for path in words]))
