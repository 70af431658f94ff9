"""GMF as meshio and Gmsh see it. Usage: gmf_by_peers.py COMMAND FILE... Prints JSON."""

import json
import sys
from pathlib import Path

import numpy as np

# Tetrahedra that fill each of meshio's solids.
FILLINGS = {
    "tetra": [[0, 1, 2, 3]],
    "pyramid": [[0, 1, 2, 4], [0, 2, 3, 4]],
    "wedge": [[0, 1, 2, 3], [1, 2, 3, 4], [2, 3, 4, 5]],
    "hexahedron": [[0, 1, 2, 6], [0, 2, 3, 6], [0, 3, 7, 6], [0, 7, 4, 6], [0, 4, 5, 6], [0, 5, 1, 6]],
}

# The corners at which the axes of each shape end.
AXES = {
    "Edges": [1], "Triangles": [1, 2], "Quadrilaterals": [1, 3], "Tetrahedra": [1, 2, 3],
    "Pyramids": [1, 3, 4], "Prisms": [1, 2, 3], "Hexahedra": [1, 3, 4],
}
SHEAR = np.array([[2, 0.1, 0.2], [0.5, 3, 0.3], [0.4, 0.7, 1]])


def by_meshio(path):
    import meshio

    mesh = meshio.read(path)
    volumes, references = [], {}
    for block, tags in zip(mesh.cells, mesh.cell_data["medit:ref"]):
        references[block.type] = sorted(tags.tolist())
        if block.type in FILLINGS:
            corners = mesh.points[block.data[:, FILLINGS[block.type]]].astype(float)
            volumes += (np.linalg.det(corners[:, :, 1:] - corners[:, :, :1]).sum(axis=1) / 6).tolist()
    return {"shape": mesh.points.shape, "references": references, "volumes": volumes}


def rewritten_by_meshio(path):
    import meshio

    meshio.read(path).write(path)


def start_gmsh():
    import gmsh

    if not gmsh.isInitialized():
        gmsh.initialize()
        gmsh.option.setNumber("General.Terminal", 0)
    gmsh.clear()
    return gmsh


def by_gmsh(path):
    """For each type: the count, the signed measure, and the farthest that a node is from its place on a straight cell."""
    gmsh = start_gmsh()
    gmsh.open(path)
    mesh, found = gmsh.model.mesh, {}
    for kind in mesh.getElementTypes():
        name, dimension, _, width, places, corners = mesh.getElementProperties(kind)
        tags, nodes = mesh.getElementsByType(kind)
        points = np.array([mesh.getNode(node)[0] for node in nodes]).reshape(len(tags), width, 3)
        places = np.pad(np.reshape(places, (width, dimension)), ((0, 0), (0, 3 - dimension)))
        linear = mesh.getElementType(name.split()[0].replace("Quadrilateral", "Quadrangle"), 1)
        weights = np.reshape(mesh.getBasisFunctions(linear, places.ravel(), "Lagrange")[1], (width, corners))
        found[name] = {
            "count": len(tags),
            "measure": float(sum(mesh.getElementQualities(tags, "volume"))),
            "least": float(min(mesh.getElementQualities(tags, "minDetJac" if dimension == 3 else "volume"))),
            "deviation": float(abs(weights @ points[:, :corners] - points).max()),
        }
    return found


def made_by_gmsh(path):
    """A box of straight tetrahedra, of the order that ends the file's stem."""
    gmsh = start_gmsh()
    gmsh.model.occ.addBox(0, 0, 0, 1, 2, 3)
    gmsh.model.occ.synchronize()
    gmsh.option.setNumber("Mesh.MeshSizeMin", 2)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(int(path[-len("2.mesh")]))
    gmsh.write(path)


def cells_by_gmsh(path):
    """One straight, sheared cell of each shape, of the order that ends the file's stem."""
    gmsh = start_gmsh()
    mesh, last = gmsh.model.mesh, 0
    for kind in range(1, 8):
        _, dimension, _, width, places, _ = mesh.getElementProperties(kind)
        points = np.reshape(places, (width, dimension)) @ SHEAR[:dimension] + 10 * kind
        nodes = list(range(last + 1, (last := last + width) + 1))
        entity = gmsh.model.addDiscreteEntity(dimension)
        mesh.addNodes(dimension, entity, nodes, points.ravel())
        mesh.addElementsByType(entity, kind, [], nodes)
    gmsh.option.setNumber("Mesh.SecondOrderLinear", 1)
    mesh.setOrder(int(path[-len("2.msh")]))
    gmsh.write(path)


def offset_from_ordering(path):
    """For each curved keyword of a text file: the farthest that a node is from where its Ordering puts it."""
    tables = {}
    for section in Path(path).read_text().split("\n\n")[3:-1]:
        name, _, *rows = section.splitlines()
        tables[name] = np.array([row.split() for row in rows], float)
    found = {}
    for name in (name for name in tables if name + "Ordering" in tables):
        ends = AXES[name[:-2]]
        points = tables["Vertices"][tables[name][0, :-1].astype(int) - 1, :3]
        places = tables[name + "Ordering"][:, -len(ends) :] / int(name[-1])
        found[name] = float(abs(points[0] + places @ (points[ends] - points[0]) - points).max())
    return found


command = globals()[sys.argv[1]]
print(json.dumps([command(path) for path in sys.argv[2:]]))
