"""CGNS through other programs: `library FOLDER` writes files, and `vtk` and `h5py` read ours."""

import ctypes
import json
import os
import sys

import numpy as np

INTEGER, DOUBLE = 2, 4
STRUCTURED, UNSTRUCTURED = 2, 3
CELL_CENTER, FACE_CENTER = 3, 4
QUAD, HEXA, MIXED, NGON, NFACE = 7, 17, 20, 22, 23
POINT_LIST, POINT_RANGE = 2, 4
BC_WALL = 20


def library(folder):
    """In each container: a grid that grows after it is written, results that link to it, polyhedra."""
    cgns = ctypes.CDLL(f"{os.environ['MESHPIPE_CAE']}/lib/libcgns.so")
    cgns.cg_get_error.restype = ctypes.c_char_p
    made = ctypes.c_int()
    out = ctypes.byref(made)

    def call(name, *args):
        def convert(arg):
            if isinstance(arg, (list, np.ndarray)):
                return np.ascontiguousarray(arg).ctypes.data_as(ctypes.c_void_p)
            return arg.encode() if isinstance(arg, str) else ctypes.c_int64(arg) if isinstance(arg, int) else arg

        assert getattr(cgns, name)(*map(convert, args)) == 0, cgns.cg_get_error()
        return made.value

    def start(name, coordinates=True):
        file = call("cg_open", f"{folder}/{name}.cgns", 1, out)
        call("cg_base_write", file, "Base", 3, 3, out)
        call("cg_zone_write", file, 1, "duct", [12, 2, 0], UNSTRUCTURED, out)
        for axis, values in zip("ZYX", np.indices((2, 2, 3), float)) if coordinates else []:
            call("cg_coord_write", file, 1, 1, DOUBLE, f"Coordinate{axis}", values, out)
        return file

    def wall(file, element):
        call("cg_boco_write", file, 1, 1, "end", BC_WALL, POINT_LIST, 1, [element], out)
        call("cg_boco_gridlocation_write", file, 1, 1, 1, FACE_CENTER)

    cubes = np.array([1, 2, 5, 4, 7, 8, 11, 10]) + [[0], [1]]
    sides = [[1, 2, 8, 7], [4, 10, 11, 5], [1, 4, 5, 2], [7, 8, 11, 10]]
    faces = np.vstack([[[1, 7, 10, 4], [2, 5, 11, 8], [3, 6, 12, 9]], sides, np.add(sides, 1)])
    for container, code in {"adf": 1, "hdf5": 2}.items():
        call("cg_set_file_type", code)
        file = start(f"{container}-grid")
        call("cg_section_write", file, 1, 1, "Hexa", HEXA, 1, 1, 0, cubes[0], out)
        call("cg_poly_section_write", file, 1, 1, "Ends", MIXED, 3, 3, 0, [QUAD, *faces[0]], [0, 5], out)
        wall(file, 3)
        call("cg_close", file)
        file = call("cg_open", f"{folder}/{container}-grid.cgns", 2, out)
        call("cg_elements_partial_write", file, 1, 1, 1, 2, 2, cubes[1])
        call("cg_close", file)

        file = start(f"{container}-results", coordinates=False)
        call("cg_gopath", file, "/Base/duct")
        for name in ["GridCoordinates", "Hexa", "Ends", "ZoneBC"]:
            call("cg_link_write", name, f"{container}-grid.cgns", f"/Base/duct/{name}")
        call("cg_sol_write", file, 1, 1, "Flow", CELL_CENTER, out)
        call("cg_field_write", file, 1, 1, 1, DOUBLE, "Pressure", [1.5, 2.5], out)
        call("cg_close", file)

        file = start(f"{container}-polyhedra")
        call("cg_poly_section_write", file, 1, 1, "NGon", NGON, 1, 11, 0, faces, 4 * np.arange(12), out)
        cells = [1, 2, 4, 5, 6, 7, -2, 3, 8, 9, 10, 11]
        call("cg_poly_section_write", file, 1, 1, "NFace", NFACE, 12, 13, 0, cells, [0, 6, 12], out)
        wall(file, 1)
        call("cg_close", file)
    return True


def leaves(data):
    blocks = data.NewIterator()
    blocks.InitTraversal()
    while not blocks.IsDoneWithTraversal():
        yield blocks.GetCurrentMetaData().Get(data.NAME()), blocks.GetCurrentDataObject()
        blocks.GoToNextItem()


def straying(grid):
    """How far any node of a straight cell is from where its type has it."""
    worst = 0.0
    for cell in map(grid.GetCell, range(grid.GetNumberOfCells())):
        if cell.IsLinear():
            continue
        places = np.reshape(cell.GetParametricCoords(), (-1, 3))
        points = np.array([cell.GetPoints().GetPoint(k) for k in range(len(places))])
        terms = np.c_[places, np.ones(len(places))]
        worst = max(worst, abs(terms @ np.linalg.lstsq(terms, points, rcond=None)[0] - points).max())
    return worst


def by_vtk(path, patches=True):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
    from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
    from vtkmodules.vtkIOCGNSReader import vtkCGNSReader

    reader = vtkCGNSReader(file_name=path, load_bnd_patch=patches)
    reader.UpdateInformation()
    for what in ["Bases", "Families", "PointArrays", "CellArrays"]:
        getattr(reader, f"EnableAll{what}")()
    times = reader.GetOutputInformation(0).Get(Pipeline.TIME_STEPS()) or []
    reader.UpdateTimeStep(times[-1] if times else 0)
    found = {"times": list(times), "volume": 0, "patches": {}, "fields": {}, "straying": 0}
    for name, grid in leaves(reader.GetOutput()):
        if grid.GetMaxSpatialDimension() < 3:
            found["patches"][name] = found["patches"].get(name, 0) + grid.GetNumberOfCells()
            continue
        found["volume"] += vtk_to_numpy(vtkCellSizeFilter()(grid).GetCellData().GetArray("Volume")).sum()
        found["straying"] = max(found["straying"], straying(grid))
        for data in [grid.GetPointData(), grid.GetCellData()]:
            for array in map(data.GetArray, range(data.GetNumberOfArrays())):
                found["fields"][array.GetName()] = vtk_to_numpy(array).ravel().tolist()
    return found


def by_h5py(path):
    """Each node's label and values, by its path."""
    import h5py

    nodes = {}

    def visit(name, group):
        if isinstance(group, h5py.Group):
            values = group[" data"][()] if " data" in group else np.empty(0)
            shown = values.tobytes().decode() if values.dtype == np.int8 else values.tolist()
            nodes[name] = [group.attrs["label"].decode(), shown]

    h5py.File(path).visititems(visit)
    return nodes


if __name__ == "__main__":
    run = {"library": library, "vtk": by_vtk, "h5py": by_h5py}
    # VTK fails on boundaries of the fourth order.
    run["vtk-cells"] = lambda path: by_vtk(path, patches=False)
    print(json.dumps([run[sys.argv[1]](path) for path in sys.argv[2:]]))
