"""Prints each periodic surface that Gmsh finds in a file: names, pairs, and the largest miss."""
import json
import sys

import gmsh
import numpy as np

gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
gmsh.open(sys.argv[1])


def name(tag):
    return gmsh.model.getPhysicalName(2, gmsh.model.getPhysicalGroupsForEntity(2, tag)[0])


def points(nodes):
    return np.array([[*gmsh.model.mesh.getNode(node)[0], 1] for node in nodes])


found = []
for _, tag in gmsh.model.getEntities(2):
    master, nodes, masters, affine = gmsh.model.mesh.getPeriodicNodes(2, tag)
    if master != tag:
        miss = np.abs(points(masters) @ affine.reshape(4, 4).T - points(nodes)).max()
        found.append([name(master), name(tag), len(nodes), bool(miss < 1e-12)])
print(json.dumps(found))
