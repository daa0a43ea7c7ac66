#!/usr/bin/env python3
"""Times Nilas and LAMMPS's body/rounded/polygon side by side on the same packed hexagons.

Both get a periodic honeycomb in which every hexagon presses on its six neighbours, with the same small random
velocities, friction and damping, and a stable step. Nilas also computes drag, and is timed with
ridging and with frozen joints too. Needs Debian's lammps and openmpi-bin.
"""

import argparse
import csv
import json
import math
import os
import random
import re
import statistics
import subprocess
import tempfile
from pathlib import Path

NILAS = Path(__file__).resolve().parent.parent / "nilas"
SPACING = 1000.0  # between centres, m; LAMMPS runs in units of it
SQUEEZE = 0.002  # overlap of neighbours, as a share of the spacing
STEP = 0.5  # s
CORNERS = [(math.cos(a), math.sin(a)) for a in (math.pi / 6 + i * math.pi / 3 for i in range(6))]


def honeycomb(side):
    """The centres and velocities of side × side hexagons, and the size of their box, all in spacings."""
    dice = random.Random(1)
    rise = math.sqrt(3) / 2
    bodies = [
        (column + 0.25 + row % 2 / 2, (row + 0.5) * rise, dice.uniform(-1, 1), dice.uniform(-1, 1))
        for row in range(side)
        for column in range(side)
    ]
    return bodies, (side, side * rise)


def write_nilas(folder, bodies, box, steps):
    radius = (1 + SQUEEZE) / math.sqrt(3)
    features = [
        {
            "type": "Feature",
            "properties": {"u": 0.01 * u, "v": 0.01 * v},
            "geometry": {
                "type": "Polygon",
                "coordinates": [[[SPACING * (x + radius * c), SPACING * (y + radius * s)] for c, s in CORNERS + CORNERS[:1]]],
            },
        }
        for x, y, u, v in bodies
    ]
    (folder / "hexagons.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    (folder / "hexagons.toml").write_text(
        f"[time]\nduration = {steps * STEP}\nstep = {STEP}\n"
        f"[domain]\nextent = [0, 0, {box[0] * SPACING}, {box[1] * SPACING}]\nboundary = 'periodic'\n"
        f"[ice]\nfloes = 'hexagons.geojson'\n[dem]\nlaw = 'viscoelastic'\n[output]\nevery = {steps * STEP}\n"
    )


def write_lammps(folder, bodies, box, steps):
    # LAMMPS's polygons touch through a rounded skin, so the core is smaller by that much.
    skin = 0.05
    radius = (1 + SQUEEZE - skin) / math.sqrt(3)
    corners = " ".join(f"{radius * c} {radius * s} 0" for c, s in CORNERS)
    lines = ["hexagons", "", f"{len(bodies)} atoms", f"{len(bodies)} bodies", "1 atom types"]
    lines += [f"0 {box[0]} xlo xhi", f"0 {box[1]} ylo yhi", "-0.5 0.5 zlo zhi", "", "Atoms", ""]
    lines += [f"{tag} 1 1 1 {x} {y} 0" for tag, (x, y, _, _) in enumerate(bodies, 1)]
    lines += ["", "Velocities", ""]
    lines += [f"{tag} {1e-3 * u} {1e-3 * v} 0 0 0 0" for tag, (_, _, u, v) in enumerate(bodies, 1)]
    lines += ["", "Bodies", ""]
    for tag in range(1, len(bodies) + 1):
        lines += [f"{tag} 1 25", "6", "0.07 0.07 0.14 0 0 0", corners, str(skin)]
    (folder / "hexagons.data").write_text("\n".join(lines) + "\n")
    (folder / "hexagons.lammps").write_text(
        f"""units lj
dimension 2
atom_style body rounded/polygon 1 6
read_data hexagons.data
pair_style body/rounded/polygon 1.0 0.5 0.3 0.5 0.0
pair_coeff * * 100.0 0.0
comm_modify vel yes
neighbor 0.1 bin
neigh_modify every 1 delay 0 check yes
timestep 0.01
fix move all nve/body
fix flat all enforce2d
thermo_style custom step ke pe press
run {steps}
"""
    )


def output_of(command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def time_nilas(folder, count, links, *options):
    """Each floe must end with three of the links named, a column of series.csv."""
    output_of([NILAS, "run", "hexagons.toml", "--backend", "opencl", "--out", "out", "--overwrite", *options], folder)
    with open(folder / "out/series.csv") as series:
        found = int(list(csv.DictReader(series))[-1][links])
    if found != 3 * count:
        raise SystemExit(f"Nilas had {found} {links}, and should have {3 * count}")
    summary = json.loads((folder / "out/summary.json").read_text())
    return summary["particles"] * summary["steps"] / summary["step_seconds"]


def time_lammps(folder, count, ranks):
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    log = output_of(["mpirun", *as_root, "--oversubscribe", "-np", str(ranks), "lmp", "-in", "hexagons.lammps"], folder)
    seconds, steps = re.search(r"Loop time of (\S+) on \d+ procs for (\d+) steps", log).groups()
    pairs = int(re.search(r"Total # of neighbors = (\d+)", log).group(1))
    pressure = float(re.search(rf"^\s*{steps}\s+\S+\s+\S+\s+(\S+)", log, re.MULTILINE).group(1))
    if pairs != 3 * count or not pressure > 0.01:
        raise SystemExit(f"LAMMPS had {pairs} pairs at a pressure of {pressure}, and should have {3 * count} that press")
    return count * int(steps) / float(seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--side", type=int, default=200, help="hexagons along each side; even")
    parser.add_argument("--ranks", type=int, default=os.cpu_count(), help="MPI ranks for LAMMPS")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    bodies, box = honeycomb(options.side)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_nilas(folder, bodies, box, steps=600)
        write_lammps(folder, bodies, box, steps=100)
        runs = {
            f"LAMMPS, {options.ranks} ranks": lambda: time_lammps(folder, len(bodies), options.ranks),
            "Nilas, double": lambda: time_nilas(folder, len(bodies), "contacts"),
            "Nilas, mixed": lambda: time_nilas(folder, len(bodies), "contacts", "--precision", "mixed"),
            "Nilas, ridging": lambda: time_nilas(folder, len(bodies), "ridges", "--set", "dem.law=ratchet"),
            "Nilas, bonded": lambda: time_nilas(folder, len(bodies), "bonds", "--set", "dem.bonds={}"),
        }
        rounds = [[run() for run in runs.values()] for _ in range(options.repeats)]
    baseline = statistics.median(rates[0] for rates in rounds)
    print(f"{len(bodies):,} hexagons; million floe-steps a second, median (least to most) of {options.repeats}")
    for label, rates in zip(runs, zip(*rounds)):
        median = statistics.median(rates)
        print(f"{label:18}{median / 1e6:7.2f} ({min(rates) / 1e6:.2f} to {max(rates) / 1e6:.2f}){median / baseline:7.1f} times LAMMPS")


if __name__ == "__main__":
    main()
