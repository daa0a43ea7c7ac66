#!/usr/bin/python3
"""Runs Nilas and its peers in turn on the same work, checks that it is the same, and prints the ratios.

On Debian it needs: lammps openmpi-bin python3-pysph python3-dev python3-netcdf4 pocl-opencl-icd g++ maven
HOOMD is on conda-forge. Set HOOMD_PYTHON to the python of an environment that has it.
"""

import argparse
import statistics
import tempfile
from pathlib import Path

import continuum
import floes
from contest import instruction_set

PARTS = {"floes": floes.contests, "sph": continuum.summation_contests, "pic": continuum.gather_contests}


def judge(contest, rounds):
    """The entrants take turns, so that a machine whose speed drifts treats them alike."""
    print(f"\n{contest.title}: millions a second, median (least to most) of {rounds}", flush=True)
    results = [{name: run() for name, run in contest.entrants.items()} for _ in range(rounds)]
    for name in contest.entrants:
        rates = [result[name] / 1e6 for result in results]
        print(f"  {name:34}{statistics.median(rates):8.2f} ({min(rates):.2f} to {max(rates):.2f})")
    for name, other in contest.ratios:
        ratios = [result[name] / result[other] for result in results]
        print(f"  {name} is {statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f}) times {other}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, action="append", help="one part; may be repeated")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    print("Instruction set:", instruction_set())
    for part in options.only or PARTS:
        with tempfile.TemporaryDirectory() as folder:
            for contest in PARTS[part](Path(folder)):
                judge(contest, options.rounds)


if __name__ == "__main__":
    main()
