#!/usr/bin/python3
"""Runs a case of floes at several stiffnesses and steps, and prints how its drift depends on them.

It needs Debian's python3-xarray and python3-netcdf4.
"""

import argparse
import json
import subprocess
from pathlib import Path

import numpy
import pandas
import xarray

NILAS = Path(__file__).resolve().parent.parent / "nilas"
DEFAULT_MODULUS = 30  # MPa


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


def run(options, modulus, step="auto"):
    folder = options.out / f"{modulus:g}-{step}"
    changes = ["--set", f"dem.youngs_modulus={modulus} MPa", "--set", f"time.step={step}", "--set", "output.checkpoint_every=never"]
    subprocess.run([NILAS, "run", options.case, "--precision", "mixed", "--out", folder, "--overwrite", *changes], check=True, stdout=subprocess.DEVNULL)
    if options.drift:
        subprocess.run([NILAS, "score", folder, "--drift", options.drift], check=True)
    return modulus, folder


def displacements(folder):
    """As complex numbers, m. NaN for a floe that has left."""
    with xarray.open_dataset(folder / "particles.nc") as frames:
        places = frames.x.values + 1j * frames.y.values
    return places[-1] - places[0]


def root_mean_square(values):
    return numpy.sqrt(numpy.nanmean(numpy.abs(values) ** 2))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--moduli", type=float, nargs="+", default=[3, 300, 1000], help="beside the default, in MPa")
    parser.add_argument("--drift", type=Path, help="observations to score each run against")
    options = parser.parse_args()

    runs = [run(options, modulus) for modulus in sorted({DEFAULT_MODULUS, *options.moduli})]
    stiffest = displacements(runs[-1][1])
    runs.append(run(options, DEFAULT_MODULUS, f"{summary(dict(runs)[DEFAULT_MODULUS])['time_step'] / 2:.3g}"))
    print("| E, MPa | Step, s | Mean drift, km | RMS distance from the stiffest, of its drift | Deepest overlap, of a floe |")
    for modulus, folder in runs:
        moved = displacements(folder)
        print(
            f"| {modulus:g} | {summary(folder)['time_step']:.3g} | {numpy.nanmean(numpy.abs(moved)) / 1e3:.2f}"
            f" | {root_mean_square(moved - stiffest) / root_mean_square(stiffest):.1%}"
            f" | {pandas.read_csv(folder / 'series.csv').deepest_overlap.max():.2%} |"
        )


if __name__ == "__main__":
    main()
