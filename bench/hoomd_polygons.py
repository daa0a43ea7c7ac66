"""Steps the honeycomb of floes.py in HOOMD, whose anisotropic Lennard-Jones polygons have no friction. Prints one line of JSON."""

import json
import math
import sys
import time

import hoomd
import numpy

SIDE = int(sys.argv[1])
RISE = math.sqrt(3) / 2
STEPS = 40
ROUNDING = 0.15  # the diameter of the contact spheres, over that of the core's insphere
CORE = 1.002 / (1 + 2 ** (1 / 6) * ROUNDING)  # neighbours are then pressed together by 0.002 of their spacing

simulation = hoomd.Simulation(hoomd.device.CPU(), seed=1)
start = hoomd.Snapshot()
start.configuration.box = [SIDE, SIDE * RISE, 0, 0, 0, 0]
start.particles.N = SIDE * SIDE
start.particles.types = ["floe"]
row, column = numpy.divmod(numpy.arange(SIDE * SIDE), SIDE)
start.particles.position[:, 0] = column + 0.25 + row % 2 / 2 - SIDE / 2
start.particles.position[:, 1] = (row + 0.5 - SIDE / 2) * RISE
start.particles.velocity[:, :2] = numpy.random.default_rng(1).uniform(-1e-3, 1e-3, (SIDE * SIDE, 2))
start.particles.moment_inertia[:, 2] = 0.14
simulation.create_state_from_snapshot(start)

neighbours = hoomd.md.nlist.Cell(buffer=0.1)
contact = hoomd.md.pair.aniso.ALJ(neighbours, default_r_cut=1.2)
contact.params["floe", "floe"] = {"epsilon": 0.01, "sigma_i": CORE, "sigma_j": CORE, "alpha": 0}
angles = numpy.radians(range(30, 390, 60))
corners = [(CORE / math.sqrt(3) * math.cos(angle), CORE / math.sqrt(3) * math.sin(angle), 0) for angle in angles]
contact.shape["floe"] = {"vertices": corners, "faces": [list(range(6))]}
free = hoomd.md.methods.ConstantVolume(hoomd.filter.All())
simulation.operations.integrator = hoomd.md.Integrator(0.01, integrate_rotational_dof=True, forces=[contact], methods=[free])

simulation.run(5)
began = time.perf_counter()
simulation.run(STEPS)
rate = SIDE * SIDE * STEPS / (time.perf_counter() - began)
print(json.dumps({"rate": rate, "pairs": len(neighbours.pair_list), "energy": contact.energy}))
