"""Have VTK write files of every kind and encoding, and print their names by what they hold.

    python vtk_write.py FOLDER

Every dataset has the field "position" on its points, and "centre" on its cells.
"""

import itertools
import json
import os
import sys

import numpy as np
from vtkmodules import vtkIOLegacy, vtkIOXML
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkBitArray, vtkIdList, vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import (
    vtkCellArray,
    vtkGenericCell,
    vtkImageData,
    vtkMultiBlockDataSet,
    vtkPolyData,
    vtkRectilinearGrid,
    vtkStructuredGrid,
    vtkUnstructuredGrid,
)
from vtkmodules.vtkIOParallelXML import vtkXMLPUnstructuredGridWriter

FIXED = [1, 3, 21, 35, 5, 22, 34, 9, 8, 23, 28, 10, 24, 13, 26, 32, 12, 11, 25, 29]
LAGRANGE = {68: [5], 69: [10, 28], 70: [16, 25], 71: [20, 56, 120], 72: [27, 64, 125], 73: [40, 75]}
CUBE = np.array(list(itertools.product([0.0, 1.0], repeat=3)))[:, ::-1]
CUBE_FACES = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]]


def array(name, values):
    made = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    made.SetName(name)
    return made


def points(xyz):
    return vtkPoints(data=array("Points", np.array(xyz, float)))


def unit_nodes(code, count=None):
    generic = vtkGenericCell()
    generic.SetCellType(code)
    cell = generic.GetRepresentativeCell()
    if count:
        cell.GetPointIds().SetNumberOfIds(count)
        cell.GetPoints().SetNumberOfPoints(count)
        if code in (70, 72, 73):
            cell.SetUniformOrderFromNumPoints(count)
        cell.Initialize()
    return np.reshape(cell.GetParametricCoords(), (-1, 3))[: cell.GetNumberOfPoints()]


def with_fields(data):
    xyz = np.array([data.GetPoint(i) for i in range(data.GetNumberOfPoints())])
    centres, ids = [], vtkIdList()
    for cell in range(data.GetNumberOfCells()):
        data.GetCellPoints(cell, ids)
        own = xyz[[ids.GetId(k) for k in range(ids.GetNumberOfIds())]]
        centres.append((own.min(0) + own.max(0)) / 2)
    data.GetPointData().SetVectors(array("position", xyz))
    data.GetCellData().AddArray(array("centre", centres))
    return data


def catalogue():
    """One unit cell of each type, side by side, and arrays of each type of number."""
    shapes = [(code, unit_nodes(code)) for code in FIXED]
    shapes += [(code, unit_nodes(code, n)) for code, counts in LAGRANGE.items() for n in counts]
    shapes += [(42, CUBE), (7, CUBE[[0, 1, 3, 2]])]
    grid, first = vtkUnstructuredGrid(), 0
    grid.SetPoints(points(np.vstack([xyz + [2 * i, 0, 0] for i, (_, xyz) in enumerate(shapes)])))
    for code, xyz in shapes:
        nodes = list(range(first, first + len(xyz)))
        if code == 42:
            nodes = [6, *(v for face in CUBE_FACES for v in [4, *(first + k for k in face)])]
        ids = vtkIdList()
        for node in nodes:
            ids.InsertNextId(node)
        grid.InsertNextCell(code, ids)
        first += len(xyz)
    words, bits = vtkStringArray(name="words"), vtkBitArray(name="bit")
    for cell in range(len(shapes)):
        words.InsertNextValue("two words" * cell)
        bits.InsertNextValue(cell % 2)
    grid.GetCellData().AddArray(words)
    grid.GetCellData().AddArray(bits)
    for kind in "i1 u1 i2 u2 i4 u4 i8 u8 f4".split():
        values = np.arange(len(shapes)) * (1 if kind[0] == "u" else -1)
        grid.GetCellData().AddArray(array(f"{kind} é&%", values.astype(kind)))
    grid.GetFieldData().AddArray(array("TimeValue", [2.5]))
    return with_fields(grid)


def polydata():
    def cells(*lists):
        made = vtkCellArray()
        for nodes in lists:
            made.InsertNextCell(len(nodes), nodes)
        return made

    data = vtkPolyData(points=points([*CUBE, [0.5, 1.5, 0]]))
    data.SetVerts(cells([7]))
    data.SetLines(cells([0, 4]))
    data.SetPolys(cells([0, 1, 4], [4, 5, 7, 6], [0, 1, 3, 8, 2]))
    data.SetStrips(cells([1, 3, 5]))
    return with_fields(data)


def grids():
    """Each fills a volume of 24 with 24 cells."""
    image = vtkImageData(dimensions=(3, 4, 5), origin=(1, 2, 3), spacing=(0.5, 2, 1))
    rectilinear = vtkRectilinearGrid(dimensions=(3, 4, 5))
    rectilinear.SetXCoordinates(array("x", [0, 0.5, 2]))
    rectilinear.SetYCoordinates(array("y", [0.0, 1, 2, 3]))
    rectilinear.SetZCoordinates(array("z", [4.0, 3, 2, 1, 0]))
    curvilinear = vtkStructuredGrid(dimensions=(3, 4, 5))
    curvilinear.SetPoints(points([[i + j, j, k] for k in range(5) for j in range(4) for i in range(3)]))
    return {".vti": with_fields(image), ".vtr": with_fields(rectilinear), ".vts": with_fields(curvilinear)}


def write(writer, data, name, **settings):
    assert writer(file_name=name, input_data=data, **settings).Write()
    return name


def legacy(data, stem):
    return [
        write(vtkIOLegacy.vtkDataSetWriter, data, f"{stem}-{version}-{kind}.vtk", file_version=version, file_type=kind)
        for version in (42, 51)
        for kind in (1, 2)
    ]


def with_extent(grid, suffix):
    """The grid with an extent that does not start at 0, stated in place of its dimensions."""
    grid.SetExtent(2, 4, -1, 2, 5, 9)
    kind = {".vti": "StructuredPoints", ".vtr": "RectilinearGrid", ".vts": "StructuredGrid"}[suffix]
    writer = getattr(vtkIOLegacy, f"vtk{kind}Writer")
    return write(writer, with_fields(grid), f"extent-{kind}.vtk", write_extent=True)


def byte_scalars():
    image = vtkImageData(dimensions=(4, 8, 8))
    image.GetPointData().SetScalars(array("byte", np.arange(256, dtype="u1")))
    return with_fields(image)


def xml_encodings(data):
    modes = {"ascii": (0, 1), "inline": (1, 1), "base64": (2, 1), "raw": (2, 0)}
    return [
        write(
            vtkIOXML.vtkXMLUnstructuredGridWriter,
            data,
            f"cells-{mode}-{zlib}-{header}.vtu",
            data_mode=data_mode,
            encode_appended_data=encoded,
            compressor_type=zlib,
            header_type=header,
            byte_order=order,
            block_size=1024,
        )
        for mode, (data_mode, encoded) in modes.items()
        for zlib in (0, 1)
        for header, order in ((32, 0), (64, 1))
    ]


def blocks():
    inner, outer = vtkMultiBlockDataSet(), vtkMultiBlockDataSet()
    for holder, index, name, data in [
        (inner, 0, "skin & bone", polydata()),
        (outer, 0, "box", grids()[".vti"]),
        (outer, 1, "boundary", inner),
    ]:
        holder.SetBlock(index, data)
        holder.GetMetaData(index).Set(holder.NAME(), name)
    return outer


os.chdir(sys.argv[1])
xml = vtkIOXML.vtkXMLDataSetWriter
cells = catalogue()
made = {
    "cells": legacy(cells, "cells") + xml_encodings(cells) + [write(vtkXMLPUnstructuredGridWriter, cells, "cells.pvtu")],
    "polydata": legacy(polydata(), "skin") + [write(xml, polydata(), "skin.vtp")],
    "grids": [
        name
        for suffix, grid in grids().items()
        for name in [*legacy(grid, suffix[1:]), write(xml, grid, f"grid{suffix}"), with_extent(grid, suffix)]
    ],
    "bytes": legacy(byte_scalars(), "bytes"),
    "blocks": write(vtkIOXML.vtkXMLMultiBlockDataWriter, blocks(), "blocks.vtm"),
    "lz4": write(vtkIOXML.vtkXMLUnstructuredGridWriter, cells, "lz4.vtu", compressor_type=2),
}
print(json.dumps(made))
