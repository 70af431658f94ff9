"""`verify_box.py MESHB SOURCE TARGET` has a peer read TARGET, which was made from SOURCE.

Its nodes, cells and groups must be those of MESHB, in any order. If not, it exits with the reason.
"""

import sys
from collections import namedtuple
from os.path import splitext

import by_meshio
import by_vtk
import numpy as np

# `cells` and `group_sizes` are by dimension. VTK tells no groups.
Mesh = namedtuple("Mesh", "xyz cells group_sizes")

TYPES = {2: "triangle", 3: "tetra"}

# How far these formats round a coordinate. The others must keep each bit.
ROUNDING = {".neu": 1e-11, ".case": 1e-5}


def through_meshio(path):
    mesh = by_meshio.read(path)
    cells = {dimension: mesh.get_cells_type(name) for dimension, name in TYPES.items()}
    is_ugrid = path.endswith(".ugrid")
    tags = mesh.cell_data_dict["ugrid:ref" if is_ugrid else "medit:ref"]
    if is_ugrid:
        # meshio stops at the cells. A count follows them, and then the volume ids.
        is_binary = path.endswith(".lb8.ugrid")
        words = np.fromfile(path, "<i4") if is_binary else np.fromfile(path, sep=" ")
        start = 7 + mesh.points.size * (1 + is_binary) + 4 * (len(cells[2]) + len(cells[3])) + 1
        tags["tetra"] = words[start : start + len(cells[3])]
    sizes = {d: np.unique(tags.get(name, []), return_counts=True)[1] for d, name in TYPES.items()}
    return Mesh(mesh.points, cells, sizes)


def through_gmsh(path):
    import gmsh

    gmsh.initialize(["gmsh", "-v", "1"], readConfigFiles=False)
    gmsh.open(path)
    model, cells, sizes = gmsh.model, {}, {}
    ids, xyz, _ = model.mesh.getNodes()
    order = ids.argsort()
    for dimension, code in (2, 2), (3, 4):
        nodes = model.mesh.getElementsByType(code)[1].reshape(-1, dimension + 1)
        cells[dimension] = ids[order].searchsorted(nodes)
        sizes[dimension] = [
            sum(
                len(model.mesh.getElementsByType(code, entity)[0])
                for entity in model.getEntitiesForPhysicalGroup(*group)
            )
            for group in model.getPhysicalGroups(dimension)
        ]
    return Mesh(xyz.reshape(-1, 3)[order], cells, sizes)


def through_vtk(path):
    from vtkmodules.util.numpy_support import vtk_to_numpy

    grid = by_vtk.one_grid(by_vtk.open_file(path)())
    nodes = vtk_to_numpy(grid.GetCells().GetConnectivityArray())
    offsets = vtk_to_numpy(grid.GetCells().GetOffsetsArray())
    cells = {
        d: nodes[np.add.outer(offsets[:-1][np.diff(offsets) == d + 1], np.arange(d + 1))]
        for d in TYPES
    }
    return Mesh(vtk_to_numpy(grid.GetPoints().GetData()).astype("f8"), cells, None)


READERS = {".msh": through_gmsh, ".neu": through_gmsh, ".vtu": through_vtk, ".case": through_vtk}


def differences(found, box, suffixes):
    """Each test relies on those before it, so take only the first difference."""
    rounding = max(ROUNDING.get(suffix, 0) for suffix in suffixes)

    def are_near(a, b, reach):
        return np.abs(np.sort(a, axis=0) - np.sort(b, axis=0)).max() <= reach

    # Gold's parts repeat the nodes that they share.
    if ".case" not in suffixes:
        if len(found.xyz) != len(box.xyz):
            yield f"{len(found.xyz)} nodes in place of {len(box.xyz)}"
        if not are_near(found.xyz, box.xyz, rounding):
            yield "coordinates have changed"
    for d, name in TYPES.items():
        if len(found.cells[d]) != len(box.cells[d]):
            yield f"{len(found.cells[d])} {name} cells in place of {len(box.cells[d])}"
        places = [(mesh.xyz @ [0.2, 0.3, 0.5])[mesh.cells[d]].mean(axis=1) for mesh in (found, box)]
        if not are_near(*places, rounding + 1e-14):
            yield f"{name} cells have moved"
        if found.group_sizes and sorted(found.group_sizes[d]) != sorted(box.group_sizes[d]):
            yield f"the groups of {name} cells have changed"
    apex, *others = (found.xyz[corner] for corner in found.cells[3].T)
    u, v, w = (other - apex for other in others)
    if inverted := np.count_nonzero((np.cross(u, v) * w).sum(axis=1) <= 0):
        yield f"{inverted} of the cells are inverted"


if __name__ == "__main__":
    meshb, source, target = sys.argv[1:]
    suffixes = [splitext(path)[1] for path in (source, target)]
    found = READERS.get(suffixes[1], through_meshio)(target)
    sys.exit(next(differences(found, through_meshio(meshb), suffixes), None))
