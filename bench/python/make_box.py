"""`make_box.py PATH N` writes the box of N cubed cubes in the format that the name stands for."""

import sys
from pathlib import Path

import numpy as np
from box import HALVES, SIDES, Box
from by_vtk import new, save
from output import GoldOutput, Output

XYZ = "%.17g %.17g %.17g"
GMSH_TYPES = {2: 2, 3: 4}


def integers(count):
    return " ".join(count * ["%d"])


def counting(rows, after=0):
    return np.arange(len(rows)) + after + 1


def gmf(path, box, binary):
    sections = [
        ("Vertices", 4, XYZ, box.xyz, np.zeros_like(box.node_tags)),
        ("Triangles", 6, integers(3), box.triangles, box.triangle_tags),
        ("Tetrahedra", 8, integers(4), box.tets, box.tet_tags),
    ]
    with Output(path) as out:
        if binary:
            out.array("i4", [1, 2, 3, 20, 3])  # the byte order, the version, and Dimension
            for _, code, _, values, tags in sections:
                words = np.column_stack([values.view("i4"), tags])
                out.array("i4", [code, out.tell() + 4 * (3 + words.size), len(words)])
                out.array("i4", words)
            out.array("i4", [54, 0])
        else:
            out.lines("MeshVersionFormatted 2", "Dimension 3")
            for keyword, _, pattern, values, tags in sections:
                out.lines(keyword, len(values))
                out.rows(pattern + " %d", values, tags)
            out.lines("End")


def ugrid(path, box, binary):
    with Output(path, binary) as out:
        counts = [len(box.xyz), len(box.triangles), 0, len(box.tets), 0, 0, 0]
        out.table("i4", integers(7), [counts])
        out.table("f8", XYZ, box.xyz)
        out.table("i4", integers(3), box.triangles)
        out.table("i4", "%d", box.triangle_tags)
        out.table("i4", integers(4), box.tets)
        out.table("i4", "%d", np.append(0, box.tet_tags))  # 0 cells are in a boundary layer


def early_msh(path, box, version):
    marks = {
        1: ("$NOD", "$ENDNOD\n$ELM", "$ENDELM"),
        2: ("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes", "$EndNodes\n$Elements", "$EndElements"),
    }[version]
    with Output(path) as out:
        out.lines(marks[0], len(box.xyz))
        out.rows("%d " + XYZ, counting(box.xyz), box.xyz)
        out.lines(marks[1], box.cell_count)
        done = 0
        for dimension, tag, cells in box.parts():
            tags = f"2 {tag} {tag}" if version == 2 else f"{tag} {tag} {dimension + 1}"
            pattern = f"%d {GMSH_TYPES[dimension]} {tags} {integers(dimension + 1)}"
            out.rows(pattern, counting(cells, done), cells)
            done += len(cells)
        out.lines(marks[2])


def msh41(path, box, binary):
    def record(**fields):
        """Each keyword is a type, and a second field of that type ends in `_`."""
        if binary:
            for kind, values in fields.items():
                out.array(kind.rstrip("_"), values)
        else:
            out.lines(" ".join(str(value) for values in fields.values() for value in values))

    parts, end = list(box.parts()), "\n$End" if binary else "$End"
    bounds = [*box.xyz.min(axis=0), *box.xyz.max(axis=0)]
    with Output(path, binary) as out:
        out.lines("$MeshFormat", "4.1 1 8\n\1\0\0\0" if binary else "4.1 0 8", "$EndMeshFormat")
        out.lines("$Entities")
        record(u8=[0, 0, len(SIDES), len(HALVES)])
        for part in parts:
            record(i4=[part.tag], f8=bounds, u8=[1], i4_=[part.tag], u8_=[0])
        out.lines(end + "Entities", "$Nodes")
        record(u8=[len(parts), len(box.xyz), 1, len(box.xyz)])
        for dimension, tag, _ in parts:
            own = np.flatnonzero(box.node_tags == tag)
            record(i4=[dimension, tag, 0], u8=[len(own)])
            out.table("u8", "%d", own + 1)
            out.table("f8", XYZ, box.xyz[own])
        out.lines(end + "Nodes", "$Elements")
        record(u8=[len(parts), box.cell_count, 1, box.cell_count])
        done = 0
        for dimension, tag, cells in parts:
            record(i4=[dimension, tag, GMSH_TYPES[dimension]], u8=[len(cells)])
            out.table("u8", integers(dimension + 2), counting(cells, done), cells)
            done += len(cells)
        out.lines(end + "Elements")


def gambit(path, box):
    def section(title):
        out.lines("ENDOFSECTION", f"{title:>20} 2.4.6")

    with Output(path) as out:
        out.lines(
            "        CONTROL INFO 2.4.6",
            "** GAMBIT NEUTRAL FILE",
            "box",
            "PROGRAM:                Gambit     VERSION:  2.4.6",
            " 1 Jan 2000    00:00:00",
            "     NUMNP     NELEM     NGRPS    NBSETS     NDFCD     NDFVL",
        )
        out.rows(6 * "%10d", [[len(box.xyz), len(box.tets), len(HALVES), len(SIDES), 3, 3]])
        section("NODAL COORDINATES")
        out.rows("%10d" + 3 * "%20.11e", counting(box.xyz), box.xyz)
        section("ELEMENTS/CELLS")
        # The blank keeps numbers of eight digits apart.
        out.rows("%8d  6  4 " + 4 * " %7d", counting(box.tets), box.tets)
        for group, tag in enumerate(HALVES, 1):
            cells = counting(box.tets)[box.tet_tags == tag]
            section("ELEMENT GROUP")
            head = "GROUP: %10d ELEMENTS: %10d MATERIAL: %10d NFLAGS: %10d"
            out.lines(head % (group, len(cells), 2, 1), f"{f'volume{tag}':>32}", f"{0:8}")
            last = len(cells) % 10 or 10
            out.rows(10 * " %7d", cells[:-last].reshape(-1, 10))
            out.rows(last * " %7d", [cells[-last:]])
        for tag, owners in zip(SIDES, box.owners):
            section("BOUNDARY CONDITIONS")
            out.rows(f"{f'side{tag}':>32}" + 4 * "%10d", [[1, len(owners), 0, 6]])
            out.rows("%10d    6%5d", owners + 1)
        out.lines("ENDOFSECTION")


def gold(path, box, binary):
    """Each part has its own nodes, and a vector on them."""
    geometry, vector = path.with_suffix(".geo"), path.with_suffix(".vec")
    with GoldOutput(geometry, binary) as geo, GoldOutput(vector, binary) as vec:
        geo.start_geometry("box", "tetrahedra")
        vec.put("velocity")
        for dimension, tag, cells in box.parts():
            is_used = np.bincount(cells.ravel()).astype(bool)
            xyz = box.xyz[np.flatnonzero(is_used) - 1]
            geo.put("part", tag, f"tag{tag}", "coordinates", len(xyz), xyz)
            geo.put({2: "tria3", 3: "tetra4"}[dimension], len(cells), is_used.cumsum()[cells])
            vec.put("part", tag, "coordinates", np.sin(3 * np.roll(xyz, -1, axis=1)))
    with Output(path) as out:
        out.lines("FORMAT", "type: ensight gold", "GEOMETRY", f"model: {geometry.name}")
        out.lines("VARIABLE", f"vector per node: velocity {vector.name}")


def vtu(path, box):
    from vtkmodules.util.numpy_support import numpy_to_vtk

    def array(values, kind):
        return numpy_to_vtk(values.astype(kind), deep=True)

    counts = [len(box.triangles), len(box.tets)]
    offsets = np.append(0, np.repeat([3, 4], counts).cumsum())
    cells = new("CommonDataModel", "CellArray")
    cells.SetData(array(offsets, "i4"), array(np.append(box.triangles, box.tets) - 1, "i4"))
    grid = new("CommonDataModel", "UnstructuredGrid")
    grid.SetPoints(new("CommonCore", "Points", data=array(box.xyz, "f8")))
    grid.SetCells(array(np.repeat([5, 10], counts), "u1"), cells)
    tags = array(np.append(box.triangle_tags, box.tet_tags), "i4")
    tags.SetName("tag")
    grid.GetCellData().AddArray(tags)
    save(grid, str(path))


FORMATS = {
    "box.mesh": (gmf, False),
    "box.meshb": (gmf, True),
    "box.ugrid": (ugrid, False),
    "box.lb8.ugrid": (ugrid, True),
    "box-v1.msh": (early_msh, 1),
    "box-v22.msh": (early_msh, 2),
    "box-v41.msh": (msh41, False),
    "box-v41-binary.msh": (msh41, True),
    "box.neu": (gambit,),
    "box-ascii.case": (gold, False),
    "box-binary.case": (gold, True),
    "box.vtu": (vtu,),
}

if __name__ == "__main__":
    target = Path(sys.argv[1])
    write, *variant = FORMATS[target.name]
    write(target, Box(int(sys.argv[2])), *variant)
