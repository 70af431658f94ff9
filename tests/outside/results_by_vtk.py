"""Probes VTU files with VTK at the points of a JSON file, and integrates over them."""

import json
import sys

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkFiltersCore import vtkProbeFilter
from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def probed(grid, places):
    """A row for each place, with NaN outside the mesh."""
    points = vtkPoints()
    points.SetData(numpy_to_vtk(places))
    probe = vtkProbeFilter(compute_tolerance=False, tolerance=1e-9)
    probe.SetInputData(vtkPolyData(points=points))
    probe.SetSourceData(grid)
    probe.Update()
    data = probe.GetOutput().GetPointData()
    names = ("node", "cell", "place", "vtkValidPointMask")
    *columns, inside = (vtk_to_numpy(data.GetArray(name)) for name in names)
    return np.where(inside[:, None], np.column_stack(columns), np.nan)


def results(path, places):
    reader = vtkXMLUnstructuredGridReader(file_name=path)
    reader.Update()
    rows = probed(reader.GetOutput(), places)
    # VTK takes a cell that misses a point by a thousandth, so those near a side are left out.
    clear = np.ones(len(places), bool)
    for shift in 0.004 * np.array([[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0]]):
        clear &= np.isclose(probed(reader.GetOutput(), places + shift)[:, 1], rows[:, 1], equal_nan=True)
    integrals = vtkIntegrateAttributes()
    integrals.SetInputData(reader.GetOutput())
    integrals.Update()
    totals = integrals.GetOutput()
    cells = totals.GetCellData()
    return {
        # Its iteration stops early, and the field "place" tells where.
        "points": np.where(np.isnan(rows[:, 2:]), places, rows[:, 2:])[clear].tolist(),
        "probes": [None if np.isnan(value) else value for value in rows[clear, :2].flat],
        "measure": (cells.GetArray("Volume") or cells.GetArray("Area")).GetTuple1(0),
        "node": totals.GetPointData().GetArray("flat").GetTuple1(0),
        "cell": cells.GetArray("cell").GetTuple1(0),
    }


with open(sys.argv[1]) as file:
    places = np.array(json.load(file), float)
print(json.dumps([results(path, places) for path in sys.argv[2:]]))
