"""Prints what VTK finds in decomposed cases: for each block, the middle and values of each cell."""
import json
import sys

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOParallel import vtkPOpenFOAMReader


def described(block, is_cloud):
    points = vtk_to_numpy(block.GetPoints().GetData()).astype(float)
    middles = []
    for cell in range(block.GetNumberOfCells()):
        ids = block.GetCell(cell).GetPointIds()
        middles.append(points[[ids.GetId(k) for k in range(ids.GetNumberOfIds())]].mean(0).tolist())
    data = block.GetPointData() if is_cloud else block.GetCellData()
    arrays = (data.GetArray(i) for i in range(data.GetNumberOfArrays()))
    values = {one.GetName(): vtk_to_numpy(one).reshape(len(middles), -1).tolist() for one in arrays}
    return {"middles": middles, "values": values}


def leaves(blocks, path=()):
    for i in range(blocks.GetNumberOfBlocks()):
        block, here = blocks.GetBlock(i), (*path, blocks.GetMetaData(i).Get(blocks.NAME()))
        if block.IsA("vtkMultiBlockDataSet"):
            yield from leaves(block, here)
        elif block.GetNumberOfCells():
            yield "/".join(here), described(block, "lagrangian" in here)


def steps_of(path):
    reader = vtkPOpenFOAMReader()
    reader.SetCaseType(reader.DECOMPOSED_CASE)
    reader.SetFileName(path)
    reader.SetCreateCellToPoint(0)
    reader.SetSkipZeroTime(0)
    reader.UpdateInformation()
    reader.EnableAllPatchArrays()
    reader.EnableAllLagrangianArrays()
    for time in vtk_to_numpy(reader.GetTimeValues()).tolist():
        reader.UpdateTimeStep(time)
        yield {"time": time, "blocks": dict(leaves(reader.GetOutput()))}


print(json.dumps([list(steps_of(path)) for path in sys.argv[1:]]))
