#!/usr/bin/env python3
"""Measures cases/arctic.toml on several ranks, each with one thread of an OpenCL CPU.

    bench/ranks.py OUT [efficiency overhead balance halos]
"""
import json
import os
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OUT = Path(sys.argv[1])
ROUNDS = 3
SHORT = ("time.step=2 s", "time.duration=800 s")
ONE_THREAD = {"POCL_MAX_PTHREAD_COUNT": "1"}


def run(ranks, *settings, environment=ONE_THREAD, out=OUT, bind="none"):
    launcher = ["mpirun.openmpi", "--allow-run-as-root", "--oversubscribe", "--bind-to", bind, "-np", str(ranks)] if ranks > 1 else []
    command = [os.environ.get("NILAS", ROOT / "nilas"), "run", ROOT / "cases/arctic.toml", "--backend", "opencl", "--out", out, "--overwrite"]
    overrides = [word for setting in ("output.checkpoint_every=never", *settings) for word in ("--set", setting)]
    subprocess.run(launcher + command + overrides, check=True, stdout=subprocess.DEVNULL, env=os.environ | environment)
    return json.loads((out / "summary.json").read_text())


def efficiency():
    """Two cores of one machine may slow each other. Two runs of half the size side by side, which never meet, show how much."""
    shares = []
    for _ in range(ROUNDS):
        one, two = (run(ranks, "domain.resolution=6.3 km", *SHORT) for ranks in (1, 2))
        with ThreadPoolExecutor() as pool:
            halves = list(pool.map(lambda name: run(1, "domain.resolution=8.91 km", *SHORT, out=OUT / name), "ab"))
        alone, shared, apart = (summary["step_seconds"] / summary["particles"] for summary in (one, two, max(halves, key=lambda half: half["step_seconds"])))
        shares.append((alone / shared / 2, alone / apart, 1 - two["kernel_seconds"] / two["step_seconds"]))
        print(f"{one['particles']} floes, {one['steps']} steps: {one['step_seconds']:.1f} s on one rank, {two['step_seconds']:.1f} s on two;",
              "efficiency {:.0%}, of runs that never meet {:.0%}; outside kernels {:.0%}".format(*shares[-1]))
    print("the medians: {:.0%}, {:.0%} and {:.0%}".format(*map(statistics.median, zip(*shares))))


def overhead():
    """Over the day, by the clock of rank 0, and with a core for each rank."""
    summary = run(2, "domain.resolution=8.95 km", "output.every=24 h", bind="core")
    phases = ("halo", "division", "launches and waits")
    shares = [f"{phase} {summary['phase_seconds'].get(phase, 0) / summary['step_seconds']:.1%}" for phase in phases]
    print(f"{summary['particles']} floes, {summary['steps']} steps in {summary['step_seconds']:.1f} s:", ", ".join(shares))


def balance():
    print("the whole day on 8 ranks:", run(8)["sharing"])


def halos():
    for ranks in (2, 8):
        summary = run(ranks, "domain.resolution=6.2 km", "time.duration=5 s")
        print(f"{summary['particles']} floes on {ranks} ranks:", summary["sharing"])


PARTS = {part.__name__.replace("_", "-"): part for part in (efficiency, overhead, balance, halos)}
for chosen in sys.argv[2:] or PARTS:
    PARTS[chosen]()
