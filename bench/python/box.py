"""The mesh of the race: a box of tetrahedra, jittered and shuffled from a fixed seed."""

from collections import namedtuple
from itertools import permutations

import numpy as np

SIDES, HALVES = (1, 2, 3, 4, 5, 6), (7, 8)

# A tetrahedron's faces, seen from outside, as GAMBIT numbers them.
FACES = np.array([[1, 0, 2], [0, 1, 3], [1, 2, 3], [2, 0, 3]])

Part = namedtuple("Part", "dimension tag cells")


class Box:
    """n cubed cubes of six tetrahedra. Nodes and cells count from 1, and are sorted by tag."""

    def __init__(self, n):
        random = np.random.default_rng(1)
        ijk = np.indices((n + 1, n + 1, n + 1)).reshape(3, -1).T
        shift = random.uniform(-0.15, 0.15, ijk.shape) * (ijk % n != 0)
        # Irrational factors make each coordinate need all its digits.
        xyz = ((ijk + shift) / n - 1 / np.e) * np.sqrt([7, 3, 2])
        is_on = np.hstack([ijk == 0, ijk == n])
        half = np.where(ijk[:, 0] < n // 2, *HALVES)
        node_tags = np.where(is_on.any(axis=1), is_on.argmax(axis=1) + 1, half)

        tets = random.permutation(cut_cubes(ijk, n))
        tets = tets[np.argsort(half[tets[:, 0]], kind="stable")]
        order = np.lexsort((random.random(len(ijk)), node_tags))
        number = np.argsort(order).astype("i4") + 1

        self.xyz, self.node_tags = xyz[order], node_tags[order]
        self.tets, self.tet_tags = number[tets], half[tets[:, 0]]
        # For each side, the tetrahedron and the face under each of its triangles.
        self.owners = [np.argwhere(is_on[:, s - 1][tets][:, FACES].all(axis=2)) for s in SIDES]
        cell, face = np.vstack(self.owners).T
        self.triangles = self.tets[cell[:, None], FACES[face]]
        self.triangle_tags = np.repeat(SIDES, 2 * n * n)
        self.cell_count = len(self.triangles) + len(self.tets)

    def parts(self):
        for tag in SIDES:
            yield Part(2, tag, self.triangles[self.triangle_tags == tag])
        for tag in HALVES:
            yield Part(3, tag, self.tets[self.tet_tags == tag])


def cut_cubes(ijk, n):
    """Each path along three edges of a cube, from corner to corner, is a tetrahedron."""
    strides = ((n + 1) ** 2, n + 1, 1)
    paths = np.array([np.cumsum((0, *edges)) for edges in permutations(strides)])
    for path in paths:
        if np.linalg.det(ijk[path[1:]]) < 0:
            path[[1, 2]] = path[[2, 1]]
    origins = np.flatnonzero((ijk < n).all(axis=1))
    return np.add.outer(origins, paths).reshape(-1, 4)
