"""`verify_size.py SOURCE TARGET SHARE` has VTK read both, and measure their cells.

TARGET must have that share of the count and of the volume (of a surface, the area), and a series
all the steps. If not, it exits with the reason.
"""

import sys
from os.path import dirname, join
from xml.etree import ElementTree

import numpy as np
from by_vtk import grids_in, new, open_file, times_of
from vtkmodules.util.numpy_support import vtk_to_numpy

# Formats cut a warped face in different ways.
TOLERANCE = 0.01


def measure(path):
    """The count and the total size of the cells of the top dimension."""
    grids = grids_in(new("FiltersVerdict", "CellSizeFilter")(open_file(path)()))
    for name in "Volume", "Area":
        sizes = np.concatenate([vtk_to_numpy(grid.GetCellData().GetArray(name)) for grid in grids])
        if sizes.any():
            break
    return np.count_nonzero(sizes), sizes.sum()


def difference(source, target, share):
    if target.endswith(".pvd"):
        files = [step.get("file") for step in ElementTree.parse(target).iter("DataSet")]
        if len(files) != (steps := len(times_of(open_file(source)))):
            return f"{len(files)} steps in place of {steps}"
        target = join(dirname(target), files[-1])
    count, size = measure(target)
    right_count, right_size = (share * figure for figure in measure(source))
    if count != right_count:
        return f"{count} cells in place of {right_count:.0f}"
    if not abs(size / right_size - 1) < TOLERANCE:
        return f"cells of size {size:.4g} in place of {right_size:.4g}"
    return None


if __name__ == "__main__":
    sys.exit(difference(sys.argv[1], sys.argv[2], float(sys.argv[3])))
