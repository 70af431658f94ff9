"""`make_workload.py PATH CELLS [SOURCE]` writes the input of the workloads that has that name."""

import sys
from pathlib import Path

import numpy as np
from by_vtk import new, open_file
from output import GoldOutput, Output

STEPS, PARTS = 20, 8


def bent_cube(nodes, corner):
    """The x, y and z of a block's nodes, as three rows in which i runs fastest."""
    xyz = np.indices(3 * [nodes]).reshape(3, -1)[::-1] / (nodes - 1) + np.c_[list(corner)]
    return xyz + 0.1 * np.sin(np.roll(xyz, -1, axis=0))


def blocks(path, cells):
    """PLOT3D in Fortran records of doubles: 200 blocks that meet node to node."""
    nodes = max(2, round((cells / 200) ** (1 / 3))) + 1
    cubes = [bent_cube(nodes, corner) for corner in np.ndindex(8, 5, 5)]
    with Output(path) as out:
        for record in [np.int32([len(cubes)]), np.int32(3 * len(cubes) * [nodes]), *cubes]:
            out.array("i4", record.nbytes)
            out.array(record.dtype.str[1:], record)
            out.array("i4", record.nbytes)


def series(path, cells):
    """Binary Gold: parts of hexahedra that stand apart, with p and U at each step."""
    n = max(2, round(0.3 * cells ** (1 / 3))) + 1
    number = np.arange(1, n**3 + 1).reshape(n, n, n)
    bottom = np.array([0, 1, n + 1, n])
    hexahedra = np.add.outer(number[:-1, :-1, :-1].ravel(), np.append(bottom, bottom + n * n))
    parts = [bent_cube(n, (2 * part, 0, 0)).T for part in range(PARTS)]
    with GoldOutput(path.with_suffix(".geo"), binary=True) as out:
        out.start_geometry("series", "hexahedra")
        for part, xyz in enumerate(parts):
            out.put("part", part + 1, f"zone{part}", "coordinates", len(xyz), xyz)
            out.put("hexa8", len(hexahedra), hexahedra)
    for name, width in ("p", 1), ("U", 3):
        for step in range(STEPS):
            with GoldOutput(path.with_suffix(f".{name}{step:02}"), binary=True) as out:
                out.put(name)
                for part, xyz in enumerate(parts):
                    out.put("part", part + 1, "coordinates", np.sin(xyz[:, :width] + step))
    path.write_text(f"""FORMAT
type: ensight gold
GEOMETRY
model: series.geo
VARIABLE
scalar per node: 1 p series.p**
vector per node: 1 U series.U**
TIME
time set: 1
number of steps: {STEPS}
filename start number: 0
filename increment: 1
time values: {" ".join(map(str, range(STEPS)))}
""")


def sphere(path, cells):
    around = max(4, round(cells**0.5))
    ball = new("FiltersSources", "SphereSource", theta_resolution=around)
    ball.SetPhiResolution(around // 2 + 2)
    writer = new("IOGeometry", "STLWriter", file_name=str(path))
    writer.SetFileTypeToBinary() if path.stem == "binary" else writer.SetFileTypeToASCII()
    writer.SetInputData(ball())
    assert writer.Write()


def compressed(path, _, source):
    """With VTK's defaults, which are zlib and base64."""
    writer = new("IOXML", "XMLUnstructuredGridWriter", file_name=str(path))
    writer.SetInputData(open_file(source)())
    assert writer.Write()


if __name__ == "__main__":
    target = Path(sys.argv[1])
    make = {".xyz": blocks, ".case": series, ".stl": sphere, ".vtu": compressed}[target.suffix]
    make(target, int(sys.argv[2]), *sys.argv[3:])
