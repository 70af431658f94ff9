"""`by_meshio.py JOB SOURCE TARGET` converts with meshio: "plain" as it reads, or "tagged"."""

import sys

import meshio
import numpy as np


def read(path):
    # Its default for UGRID's text is single precision.
    meshio.ugrid._ugrid.file_types["ascii"]["float_type"] = "d"
    return meshio.read(path, "gmsh" if path.endswith(".msh") else None)


def tagged(mesh, target):
    """What all its writers can take: a 32-bit block for each type, one tag, and no sets."""
    first_data = next(iter(mesh.cell_data.values()))

    def gathered(kind, arrays):
        own = [array for block, array in zip(mesh.cells, arrays) if block.type == kind]
        return np.asarray(own[0], "i4") if len(own) == 1 else np.concatenate(own, dtype="i4")

    kinds = ("triangle", "tetra")
    cells = [(kind, gathered(kind, [block.data for block in mesh.cells])) for kind in kinds]
    tags = [gathered(kind, first_data) for kind in kinds]
    result = meshio.Mesh(mesh.points, cells, cell_data={"tag": tags})
    if target.endswith(".ugrid"):
        result.cell_data["tag"] = tags[0]  # that writer wants the boundary's alone
    return result


if __name__ == "__main__":
    job, source, target = sys.argv[1:]
    np.set_printoptions(legacy="1.25")  # or its text gets "np.int32(1)" for 1
    mesh = read(source)
    if job == "tagged":
        mesh = tagged(mesh, target)
    if target.endswith(".msh"):
        meshio.write(target, mesh, "gmsh", binary=False)
    elif target.endswith(".vtu"):
        meshio.write(target, mesh, compression=None)
    else:
        meshio.write(target, mesh)
