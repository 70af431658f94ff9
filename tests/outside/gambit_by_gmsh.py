"""Has Gmsh save a curved cylinder as both MSH and a neutral file: STEM SHAPE ORDER INCOMPLETE."""

import sys

import gmsh

stem, shape, order, incomplete = sys.argv[1:]
gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
gmsh.option.setNumber("Mesh.MeshSizeMin", 0.7)
gmsh.option.setNumber("Mesh.SecondOrderIncomplete", int(incomplete))
model = gmsh.model
floor = model.occ.addDisk(0, 0, 0, 1, 1)
layers = {} if shape == "tetra" else {"numElements": [2], "recombine": True}
_, body, side = model.occ.extrude([(2, floor)], 0, 0, 1, **layers)
model.occ.synchronize()
model.addPhysicalGroup(3, [body[1]], 1, "body")
model.addPhysicalGroup(2, [side[1]], 2, "side")
model.mesh.generate(3)
model.mesh.setOrder(int(order))
gmsh.write(stem + ".msh")
gmsh.write(stem + ".neu")
print("null")
