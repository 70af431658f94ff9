"""Prints the points and values that VTK finds in a case, or in what foamToVTK made of it."""
import json
import sys
from pathlib import Path

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOGeometry import vtkOpenFOAMReader
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader


def arrays(data):
    found = (data.GetArray(i) for i in range(data.GetNumberOfArrays()))
    return {array.GetName(): vtk_to_numpy(array).ravel().tolist() for array in found}


def described(block):
    return {
        "points": vtk_to_numpy(block.GetPoints().GetData()).ravel().tolist(),
        "cell": arrays(block.GetCellData()),
        "node": arrays(block.GetPointData()),
    }


def leaves(blocks):
    found = {}
    walk = blocks.NewIterator()
    while not walk.IsDoneWithTraversal():
        name = walk.GetCurrentMetaData().Get(blocks.NAME())
        found[name.removesuffix("Mesh")] = described(walk.GetCurrentDataObject())
        walk.GoToNextItem()
    return found


def file_of(path):
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(path))
    reader.Update()
    return described(reader.GetOutput())


def steps_of(path):
    if Path(path).is_dir():
        return [{"blocks": {file.stem: file_of(file) for file in Path(path).rglob("*.vt[up]")}}]
    reader = vtkOpenFOAMReader()
    reader.SetFileName(path)
    reader.SetCreateCellToPoint(0)
    reader.SetSkipZeroTime(0)
    reader.UpdateInformation()
    reader.EnableAllPatchArrays()
    steps = []
    for time in vtk_to_numpy(reader.GetTimeValues()).tolist():
        reader.UpdateTimeStep(time)
        steps.append({"time": time, "blocks": leaves(reader.GetOutput())})
    return steps


print(json.dumps([steps_of(path) for path in sys.argv[1:]]))
