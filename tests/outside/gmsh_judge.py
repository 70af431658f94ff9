"""Gmsh and meshio as judges of MSH files, and Gmsh as a maker of them. Prints one line of JSON.

    gmsh_judge.py describe FILE...    what Gmsh finds in each
    gmsh_judge.py meshio FILE...      what meshio finds in each
    gmsh_judge.py nodes FILE          how far each type's nodes lie from Gmsh's reference element
    gmsh_judge.py cells TYPE...       the nodes of a straight cell of each type
    gmsh_judge.py make FOLDER         writes meshes there, and describes them
    gmsh_judge.py types FILE TYPE...  writes a straight cell of each type
"""

import json
import sys
from pathlib import Path

import gmsh
import numpy as np

model, mesh = gmsh.model, gmsh.model.mesh
FAMILIES = {"Point": 15, "Line": 1, "Triangle": 2, "Quadrilateral": 3, "Tetrahedron": 4,
            "Hexahedron": 5, "Prism": 6, "Pyramid": 7}
DIALECTS = {"1": (1, 0), "22": (2.2, 0), "22b": (2.2, 1), "40": (4.0, 0), "41": (4.1, 0), "41b": (4.1, 1)}


def points(tags):
    return np.array([mesh.getNode(tag)[0] for tag in tags]).reshape(-1, 3)


def cells_on(dim, entities):
    return {int(tag) for entity in entities for tags in mesh.getElements(dim, entity)[1] for tag in tags}


def view(tag):
    steps = []
    for step in range(int(gmsh.view.option.getNumber(tag, "NbTimeStep"))):
        kind, tags, data, time, components = gmsh.view.getModelData(tag, step)
        places = [[t] if kind == "NodeData" else mesh.getElement(t)[1] for t in tags]
        records = [{"at": points(nodes).tolist(), "values": list(row)} for nodes, row in zip(places, data)]
        steps.append({"time": time, "records": records})
    return {"name": gmsh.view.option.getString(tag, "Name"), "kind": kind, "components": components, "steps": steps}


def links():
    found = []
    for dim, tag in model.getEntities():
        master, nodes, masters, transform = mesh.getPeriodicNodes(dim, tag)
        if master != tag and len(nodes):
            order = np.argsort(nodes)
            pairs = {"nodes": points(nodes[order]).tolist(), "masters": points(masters[order]).tolist()}
            found.append({**pairs, "transform": list(transform)})
    return found


def describe():
    types, tags, _ = mesh.getElements()
    solids = list(cells_on(3, [-1]))
    top = model.getDimension()
    partitions = {}
    for _, entity in model.getEntities(top):
        if "Ghost" not in model.getType(top, entity) and cells_on(top, [entity]):
            for partition in model.getPartitions(top, entity):
                partitions[int(partition)] = partitions.get(int(partition), 0) + len(cells_on(top, [entity]))
    return {
        "nodes": len(mesh.getNodes()[0]),
        "cells": {int(kind): len(list_) for kind, list_ in zip(types, tags)},
        "volume": float(sum(mesh.getElementQualities(solids, "volume"))) if solids else 0,
        "inverted": int(sum(mesh.getElementQualities(solids, "minDetJac") <= 0)) if solids else 0,
        "groups": {
            model.getPhysicalName(dim, tag) or f"{dim}:{tag}": len(cells_on(dim, model.getEntitiesForPhysicalGroup(dim, tag)))
            for dim, tag in model.getPhysicalGroups()
        },
        "boundaries": sum(len(model.getBoundary([entity], combined=False)) for entity in model.getEntities()),
        "partitions": partitions,
        "links": links(),
        "views": [view(tag) for tag in gmsh.view.getTags()],
    }


def opened(path):
    gmsh.clear()
    gmsh.logger.start()
    gmsh.open(str(path))
    complaints = [line for line in gmsh.logger.get() if line.startswith(("Warning", "Error"))]
    gmsh.logger.stop()
    return {**describe(), "complaints": complaints}


def straight_nodes(kind, corners):
    """Where Gmsh's reference element puts the nodes of a straight cell with these corners."""
    name, dim, _, count, local, primary = mesh.getElementProperties(kind)
    uvw = np.zeros((count, 3))
    uvw[:, :dim] = local.reshape(count, -1)[:, :dim]
    weights = mesh.getBasisFunctions(FAMILIES[name.split()[0]], uvw.ravel(), "Lagrange")[1]
    return weights.reshape(count, primary) @ corners[:primary]


def node_errors(path):
    gmsh.open(path)
    errors = {}
    for kind, _, nodes in zip(*mesh.getElements()):
        xyz = points(nodes)
        errors[int(kind)] = float(np.abs(straight_nodes(kind, xyz) - xyz).max())
    return errors


def skewed_cell(kind):
    _, dim, _, count, local, primary = mesh.getElementProperties(kind)
    corners = np.zeros((primary, 3))
    corners[:, :dim] = local.reshape(count, -1)[:primary, :dim]
    return dim, straight_nodes(kind, corners @ [[1, 0.25, 0.125], [0.5, 2, 0.25], [0.125, 0.5, 3]] + kind)


def write_types(path, kinds):
    next_tag = 1
    for kind in kinds:
        dim, xyz = skewed_cell(kind)
        entity, tags = model.addDiscreteEntity(dim, kind), range(next_tag, next_tag + len(xyz))
        mesh.addNodes(dim, entity, tags, xyz.ravel())
        mesh.addElementsByType(entity, kind, [], tags)
        next_tag += len(xyz)
    gmsh.write(path)
    return len(kinds)


def mixed_mesh(order):
    """Hexahedra and wedges under pyramids and tetrahedra, with groups that overlap."""
    gmsh.clear()
    geo = model.geo
    corners = [geo.addPoint(x, y, 0, 0.6) for x, y in [(0, 0), (1, 0), (2, 0), (2, 1), (1, 1), (0, 1)]]
    lines = [geo.addLine(corners[a], corners[b]) for a, b in [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 0), (1, 4)]]
    left = geo.addPlaneSurface([geo.addCurveLoop([lines[0], lines[6], lines[4], lines[5]])])
    right = geo.addPlaneSurface([geo.addCurveLoop([lines[1], lines[2], lines[3], -lines[6]])])
    geo.mesh.setRecombine(2, left)
    layer = geo.extrude([(2, left), (2, right)], 0, 0, 1, [2], recombine=True)
    core = geo.extrude([layer[0]], 0, 0, 1)
    geo.synchronize()
    for dim, entities, name in [
        (3, [layer[1][1], layer[7][1]], "layer"), (3, [core[1][1]], "core"),
        (2, [left, right], "floor"), (2, [left], "hot plate"), (2, [core[0][1]], "lid"),
    ]:
        model.addPhysicalGroup(dim, entities, name=name)
    mesh.generate(3)
    mesh.setOrder(order)


def periodic_box():
    gmsh.clear()
    model.occ.addBox(0, 0, 0, 1, 1, 1)
    model.occ.synchronize()
    mesh.setSize(model.getEntities(0), 0.6)
    model.addPhysicalGroup(3, [1], name="box")
    model.addPhysicalGroup(2, [1, 2], name="ends")
    mesh.setPeriodic(2, [2], [1], [1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1])
    mesh.generate(3)


def add_views():
    """Each value is x + 2y + 3z + 10 component + 100 step, at a node or the mean over a cell's."""
    solids = sorted(cells_on(3, [-1]))
    nodes = list(mesh.getNodes()[0])
    at_cell_nodes = [points(mesh.getElement(cell)[1]) @ [1, 2, 3] for cell in solids]
    for kind, tags, bases, width in [
        ("NodeData", nodes, (points(nodes) @ [1, 2, 3]).reshape(-1, 1), 3),
        ("ElementData", solids, [[values.mean()] for values in at_cell_nodes], 1),
        ("ElementNodeData", solids, at_cell_nodes, 9),
    ]:
        tag = gmsh.view.add(kind)
        for step in range(2):
            data = [[base + 10 * c + 100 * step for base in row for c in range(width)] for row in bases]
            gmsh.view.addModelData(tag, step, model.getCurrent(), kind, tags, data, 0.5 + step, width)


def each_dialect(*names):
    for name in names:
        gmsh.option.setNumber("Mesh.MshFileVersion", DIALECTS[name][0])
        gmsh.option.setNumber("Mesh.Binary", DIALECTS[name][1])
        yield name


def make(folder):
    made = {}
    for order in (1, 2):
        mixed_mesh(order)
        made[f"mixed{order}"] = describe()
        for name in each_dialect(*DIALECTS):
            gmsh.write(f"{folder}/mixed{order}-{name}.msh")
    mixed_mesh(1)
    add_views()
    for name in each_dialect("22", "22b", "41", "41b"):
        for tag in gmsh.view.getTags():
            for kind, with_mesh in (("whole", 1), ("data", 0)):
                gmsh.option.setNumber("PostProcessing.SaveMesh", with_mesh)
                gmsh.view.write(tag, f"{folder}/{kind}{gmsh.view.getIndex(tag)}-{name}.msh")
    periodic_box()
    made["box"] = describe()
    for name in each_dialect("22", "22b", "40", "41", "41b"):
        for kind, parametric in (("parametric", 1), ("box", 0)):
            gmsh.option.setNumber("Mesh.SaveParametric", parametric)
            gmsh.write(f"{folder}/{kind}-{name}.msh")
    mixed_mesh(1)
    gmsh.option.setNumber("Mesh.PartitionCreateGhostCells", 1)
    mesh.partition(3)
    made["parts"] = describe()
    for name in each_dialect("22", "22b", "40", "41", "41b"):
        gmsh.write(f"{folder}/parts-{name}.msh")
    return made


def with_meshio(path):
    import meshio

    found, cells = meshio.read(path, "gmsh"), {}
    for block in found.cells:
        cells[block.type] = cells.get(block.type, 0) + len(block)
    return {"nodes": len(found.points), "cells": cells, "names": sorted(found.field_data),
            "fields": sorted(name for name in found.point_data if not name.startswith("gmsh:"))}


def main(command, *args):
    gmsh.initialize(["gmsh"], readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    # Gmsh gives the nodes of wedges above order 2, but only after an error about their faces.
    gmsh.option.setNumber("General.AbortOnError", 0)
    gmsh.option.setNumber("Mesh.IgnorePeriodicity", 0)
    commands = {
        "describe": lambda: [opened(Path(path)) for path in args],
        "meshio": lambda: [with_meshio(path) for path in args],
        "nodes": lambda: node_errors(args[0]),
        "cells": lambda: [skewed_cell(int(kind))[1].tolist() for kind in args],
        "make": lambda: make(args[0]),
        "types": lambda: write_types(args[0], [int(kind) for kind in args[1:]]),
    }
    print(json.dumps(commands[command]()))


main(*sys.argv[1:])
