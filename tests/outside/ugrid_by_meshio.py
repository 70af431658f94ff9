"""Print what meshio finds in each UGRID file: counts, volume, and the direction of the faces."""

import json
import sys

import meshio
import numpy as np

# Outward faces, on the node order that meshio gives.
FACES = {
    "tetra": "021 013 032 123",
    "pyramid": "0321 014 124 234 304",
    "wedge": "021 345 0143 1254 2035",
    "hexahedron": "0321 4567 0154 1265 2376 3047",
}


def area_and_centre(points):
    centre = points.mean(0)
    return np.cross(points - centre, np.roll(points, -1, 0) - centre).sum(0) / 2, centre


def judge(path):
    mesh = meshio.read(path)
    points, volumes, inside = mesh.points.astype("f8"), [], {}
    for kind, faces in FACES.items():
        for cell in mesh.get_cells_type(kind):
            sides = [cell[[int(k) for k in face]] for face in faces.split()]
            volumes.append(sum(np.dot(*area_and_centre(points[side])) for side in sides) / 3)
            inside |= {frozenset(side): points[cell].mean(0) for side in sides}
    inward = 0
    for kind in ("triangle", "quad"):
        for face in mesh.get_cells_type(kind):
            normal, centre = area_and_centre(points[face])
            inward += int(normal @ (inside[frozenset(face)] - centre) > 0)
    ids = np.concatenate([refs for block, refs in zip(mesh.cells, mesh.cell_data["ugrid:ref"]) if block.dim == 2])
    return {
        "cells": {block.type: len(block) for block in mesh.cells},
        "volume": sum(volumes),
        "inverted": sum(int(volume <= 0) for volume in volumes),
        "inward": inward,
        "ids": np.bincount(ids).tolist(),
    }


print(json.dumps([judge(path) for path in sys.argv[1:]]))
