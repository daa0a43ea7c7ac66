"""Nilas against LAMMPS's polygons and discs, and HOOMD's polygons.

All get the honeycomb of `nilas bench --pack hexagons`, in which each body presses on its six neighbours, with small random
velocities, friction, damping and a stable step. The contact laws differ, and Nilas also computes drag.
"""

import csv
import json
import math
import os
import random
import re
from concurrent.futures import ThreadPoolExecutor

from contest import BENCH, Contest, nilas_bench, nilas_run, output_of, require, settings

SIDE = 200
COUNT = SIDE * SIDE
SQUEEZE = 0.002  # the overlap of neighbours; LAMMPS works in units of their spacing
RISE = math.sqrt(3) / 2

STEPPING = """comm_modify vel yes
neighbor 0.1 bin
neigh_modify every 1 delay 0 check yes
timestep 0.01
fix flat all enforce2d
thermo_style custom step ke press
"""

POLYGONS = f"""units lj
dimension 2
atom_style body rounded/polygon 1 6
read_data polygons.data
pair_style body/rounded/polygon 1.0 0.5 0.3 0.5 0.0
pair_coeff * * 100.0 0.0
fix move all nve/body
{STEPPING}run 100
"""

DISCS = f"""units lj
dimension 2
atom_style sphere
read_data discs.data
pair_style gran/hooke/history 100.0 NULL 1.0 NULL 0.3 1
pair_coeff * *
fix move all nve/sphere disc
{STEPPING}run 1500
"""


def write_lammps(folder):
    dice = random.Random(1)
    centres = [(column + 0.25 + row % 2 / 2, (row + 0.5) * RISE) for row in range(SIDE) for column in range(SIDE)]
    tags = range(1, COUNT + 1)
    box = ["1 atom types", f"0 {SIDE} xlo xhi", f"0 {SIDE * RISE} ylo yhi", "-0.5 0.5 zlo zhi", "", "Atoms", ""]
    velocities = ["", "Velocities", ""] + [f"{tag} {dice.uniform(-1e-3, 1e-3)} {dice.uniform(-1e-3, 1e-3)} 0 0 0 0" for tag in tags]

    discs = [f"{tag} 1 {1 + SQUEEZE} 2 {x} {y} 0" for tag, (x, y) in zip(tags, centres)]
    (folder / "discs.data").write_text("\n".join(["discs", "", f"{COUNT} atoms", *box, *discs, *velocities, ""]))

    # LAMMPS's polygons touch through a rounded skin, so the core is smaller by that much.
    skin = 0.05
    radius = (1 + SQUEEZE - skin) / math.sqrt(3)
    corners = " ".join(f"{radius * math.cos(angle):.12f} {radius * math.sin(angle):.12f} 0" for angle in map(math.radians, range(30, 390, 60)))
    polygons = [f"{tag} 1 1 1 {x} {y} 0" for tag, (x, y) in zip(tags, centres)]
    bodies = ["", "Bodies", ""] + [f"{tag} 1 25\n6\n0.07 0.07 0.14 0 0 0\n{corners}\n{skin}" for tag in tags]
    heading = ["hexagons", "", f"{COUNT} atoms", f"{COUNT} bodies"]
    (folder / "polygons.data").write_text("\n".join([*heading, *box, *polygons, *velocities, *bodies, ""]))


def lammps(folder, script):
    (folder / "input.lammps").write_text(script)
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    log = output_of(folder, "mpirun.openmpi", *as_root, "--oversubscribe", "-np", os.cpu_count(), "lmp", "-in", "input.lammps")
    seconds, steps = re.search(r"Loop time of (\S+) on \d+ procs for (\d+) steps", log).groups()
    pairs = int(re.search(r"Total # of neighbors = (\d+)", log).group(1))
    pressure = float(re.search(rf"^\s*{steps}\s+\S+\s+(\S+)", log, re.MULTILINE).group(1))
    require(pairs == 3 * COUNT and pressure > 0.01, f"LAMMPS had {pairs} pairs at a pressure of {pressure}")
    return COUNT * int(steps) / float(seconds)


def hoomd(folder):
    """HOOMD from conda-forge has neither threads nor MPI, so each core runs a copy of its own, and their rates are added."""
    python = os.environ.get("HOOMD_PYTHON", "python3")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        logs = list(pool.map(lambda _: output_of(folder, python, BENCH / "hoomd_polygons.py", SIDE), range(os.cpu_count())))
    results = [json.loads(log.splitlines()[-1]) for log in logs]
    require(all(result["pairs"] == 3 * COUNT and result["energy"] > 0 for result in results), f"HOOMD ended with {results}")
    return sum(result["rate"] for result in results)


def hexagons(folder, precision, links="contacts", *changes):
    """Each floe must end with three of the links named."""
    result = nilas_bench(folder, precision, "--pack", "hexagons", "--size", COUNT, "--repeats", 3, "--steps", 256, *settings(*changes))
    require(result["totals"][links] == 3 * COUNT, f"Nilas had {result['totals'][links]} {links}")
    return result["median_rate"]


def arctic(folder):
    """The whole day of the storm, with about as many floes."""
    changes = settings("domain.resolution=14.2 km", "output.every=24 h", "output.checkpoint_every=never")
    out = nilas_run(folder, BENCH.parent / "cases/arctic.toml", "--overwrite", "--precision", "mixed", *changes)
    last = list(csv.DictReader((out / "series.csv").read_text().splitlines()))[-1]
    require(int(last["ridges"]) > 0, "the Arctic made no ridge")
    summary = json.loads((out / "summary.json").read_text())
    return summary["particles"] * summary["steps"] / summary["step_seconds"]


def contests(folder):
    write_lammps(folder)
    entrants = {
        "LAMMPS polygons": lambda: lammps(folder, POLYGONS),
        "LAMMPS discs": lambda: lammps(folder, DISCS),
        "HOOMD polygons": lambda: hoomd(folder),
        "Nilas, mixed": lambda: hexagons(folder, "mixed"),
        "Nilas, mixed, the Arctic": lambda: arctic(folder),
        "Nilas, mixed, all ridging": lambda: hexagons(folder, "mixed", "ridges", "dem.law=ratchet"),
        "Nilas, mixed, all frozen": lambda: hexagons(folder, "mixed", "bonds", "dem.bonds={}"),
        "Nilas, double": lambda: hexagons(folder, "double"),
    }
    ratios = [(name, "LAMMPS polygons") for name in ("Nilas, mixed", "Nilas, double", "LAMMPS discs")]
    ratios += [("Nilas, mixed", "HOOMD polygons"), ("Nilas, double", "HOOMD polygons")]
    ratios += [("Nilas, mixed", "LAMMPS discs")] + [(name, "Nilas, mixed") for name in entrants if name.startswith("Nilas, mixed,")]
    yield Contest(f"Floe-steps of {COUNT:,} hexagons", entrants, ratios)
