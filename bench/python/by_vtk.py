"""`by_vtk.py JOB SOURCE TARGET` does a job as VTK's user would, in the fastest way that we know."""

import sys
from importlib import import_module
from os.path import splitext


def new(module, name, **settings):
    """Loads only the module that is needed, since all of VTK takes far longer."""
    return getattr(import_module(f"vtkmodules.vtk{module}"), f"vtk{name}")(**settings)


def cgns(path):
    """With the boundaries, which meshpipe converts too."""
    reader = new("IOCGNSReader", "CGNSReader", file_name=path, load_bnd_patch=True)
    reader.UpdateInformation()
    reader.EnableAllFamilies()
    return reader


def exodus(path):
    reader = new("IOExodus", "ExodusIIReader", file_name=path)
    reader.UpdateInformation()
    for i in range(reader.GetNumberOfSideSetArrays()):
        reader.SetSideSetArrayStatus(reader.GetSideSetArrayName(i), 1)
    return reader


def fluent(path):
    """A face zone's block repeats the cells beside it, so VTK is spared those."""
    reader = new("IOGeometry", "FLUENTReader", file_name=path)
    reader.UpdateInformation()
    zones = reader.GetZoneSectionSelection()
    for name in [zones.GetArrayName(i) for i in range(zones.GetNumberOfArrays())]:
        zones.SetArraySetting(name, name.endswith(":fluid"))
    return reader


READERS = {
    ".cas": fluent,
    ".case": lambda path: new("IOEnSight", "GenericEnSightReader", case_file_name=path),
    ".cgns": cgns,
    ".dat": lambda path: new("IOGeometry", "TecplotReader", file_name=path),
    ".exo": exodus,
    ".foam": lambda path: new(
        "IOGeometry", "OpenFOAMReader", file_name=path, create_cell_to_point=False
    ),
    ".neu": lambda path: new("IOGeometry", "GAMBITReader", file_name=path),
    ".stl": lambda path: new("IOGeometry", "STLReader", file_name=path),
    ".vtm": lambda path: new("IOXML", "XMLMultiBlockDataReader", file_name=path),
    ".vtu": lambda path: new("IOXML", "XMLUnstructuredGridReader", file_name=path),
    ".xyz": lambda path: new(
        "IOParallel", "MultiBlockPLOT3DReader", xyz_file_name=path, auto_detect_format=True
    ),
}


def open_file(path):
    return READERS[splitext(path)[1]](path)


def grids_in(data):
    if data is None:
        return []
    if not data.IsA("vtkMultiBlockDataSet"):
        return [data]
    return [grid for i in range(data.GetNumberOfBlocks()) for grid in grids_in(data.GetBlock(i))]


def one_grid(data):
    if data.IsA("vtkMultiBlockDataSet"):
        return new("FiltersCore", "AppendFilter")(grids_in(data))
    return data


def times_of(reader):
    reader.UpdateInformation()
    key = new("CommonExecutionModel", "StreamingDemandDrivenPipeline").TIME_STEPS()
    return reader.GetOutputInformation(0).Get(key) or ()


def save(data, path, zlib=False):
    """XML is raw, with 32-bit ids, as meshpipe's is."""
    assert data.GetNumberOfCells()
    if path.endswith(".case"):
        writer = new("IOParallel", "EnSightWriter", file_name=path)
    elif path.endswith(".exo"):
        writer = new("IOExodus", "ExodusIIWriter", file_name=path, store_doubles=1)
    else:
        kind = data.GetClassName().removeprefix("vtk").replace("DataSet", "Data")
        writer = new("IOXML", f"XML{kind}Writer", file_name=path, encode_appended_data=False)
        writer.SetIdTypeToInt32()
        if not zlib:
            writer.SetCompressorTypeToNone()
    writer.SetInputData(data)
    assert writer.Write()
    if path.endswith(".case"):
        writer.WriteCaseFile(1)


def only_read(reader, _):
    assert reader().GetNumberOfCells()


def weld(reader, path):
    save(new("FiltersCore", "StaticCleanUnstructuredGrid")(one_grid(reader())), path)


def each_step(reader, path, choose, suffix=".vtu"):
    times = times_of(reader)
    assert len(times) > 1
    for step, time in enumerate(times):
        reader.UpdateTimeStep(time)
        save(choose(reader.GetOutput()), f"{path}.{step}{suffix}")


def with_patches(reader, path):
    reader.UpdateInformation()
    reader.EnableAllPatchArrays()
    each_step(reader, path, lambda data: data, ".vtm")


JOBS = {
    "read": only_read,
    "convert": lambda reader, path: save(one_grid(reader()), path),
    "as-read": lambda reader, path: save(reader(), path),
    "first-block": lambda reader, path: save(reader().GetBlock(0), path),
    "compress": lambda reader, path: save(reader(), path, zlib=True),
    "weld": weld,
    "series": lambda reader, path: each_step(reader, path, one_grid),
    "series-part": lambda reader, path: each_step(reader, path, lambda data: data.GetBlock(3)),
    "series-patches": with_patches,
}

if __name__ == "__main__":
    job, source, target = sys.argv[1:]
    JOBS[job](open_file(source), target)
