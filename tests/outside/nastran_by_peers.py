"""Make unit cubes with Gmsh, or read Nastran files with Gmsh and meshio.

    nastran_by_peers.py make FOLDER
    nastran_by_peers.py judge FILE...
"""

import json
import sys

import gmsh
import meshio
import numpy as np


def make_cube(shape, order, stem):
    gmsh.clear()
    geo = gmsh.model.geo
    corner = [(0, geo.addPoint(0, 0, 0, 0.5))]
    layers = [2] if shape == "hexa" else []
    edge = geo.extrude(corner, 1, 0, 0, layers)[1]
    base = geo.extrude([edge], 0, 1, 0, layers, recombine=shape == "hexa")[1]
    layers = [] if shape == "tetra" else [2]
    top, solid, *_ = geo.extrude([base], 0, 0, 1, layers, recombine=bool(layers))
    geo.synchronize()
    for name, (dimension, tag) in {"steel": solid, "base": base, "top": top}.items():
        gmsh.model.addPhysicalGroup(dimension, [tag], name=name)
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", 1)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(order)
    gmsh.write(f"{stem}.msh")
    for form, name in enumerate(("free", "small", "large")):
        gmsh.option.setNumber("Mesh.BdfFieldFormat", form)
        gmsh.write(f"{stem}-{name}.bdf")


def judge(path):
    gmsh.clear()
    gmsh.open(path)
    mesh = gmsh.model.mesh
    solids = np.concatenate(mesh.getElements(3)[1])
    found = {
        "sizes": {
            tag: sum(map(len, mesh.getElements(dimension, tag)[1]))
            for dimension, tag in gmsh.model.getEntities()
        },
        "volume": mesh.getElementQualities(solids, "volume").sum(),
        # On straight edges, a mid-side node out of its place makes the Jacobian vary.
        "evenness": min(
            mesh.getElementQualities(solids, "minDetJac") / mesh.getElementQualities(solids, "maxDetJac")
        ),
    }
    if "wedge-2" not in path:  # meshio has no wedge of 15 nodes.
        other = meshio.read(path)
        tags, sizes = np.unique(np.concatenate(other.cell_data["nastran:ref"]), return_counts=True)
        found["meshio"] = {"sizes": dict(zip(tags.tolist(), sizes.tolist())), "sum": other.points.sum()}
    return found


gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
if sys.argv[1] == "make":
    for shape in ("tetra", "wedge", "hexa"):
        for order in (1, 2):
            make_cube(shape, order, f"{sys.argv[2]}/{shape}-{order}")
    print("{}")
else:
    print(json.dumps([judge(path) for path in sys.argv[2:]]))
