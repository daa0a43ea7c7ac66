"""What the parts of peers.py share."""

import json
import os
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

BENCH = Path(__file__).resolve().parent
NILAS = os.environ.get("NILAS", BENCH.parent / "nilas")


@dataclass
class Contest:
    """Each entrant does the work, stops the script unless it was the right work, and returns its rate."""

    title: str
    entrants: dict[str, Callable[[], float]]
    ratios: list[tuple[str, str]]


def output_of(folder: Path, *command) -> str:
    try:
        done = subprocess.run([str(word) for word in command], cwd=folder, capture_output=True, text=True)
    except FileNotFoundError:
        raise SystemExit(f"{command[0]} was not found. `peers.py --help` lists the packages to install.") from None
    if done.returncode:
        raise SystemExit(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def instruction_set() -> str:
    flags = Path("/proc/cpuinfo").read_text().split()
    return "AVX-512" if "avx512f" in flags else "AVX2" if "avx2" in flags else "neither AVX2 nor AVX-512"


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise SystemExit("The work was not the same: " + complaint)


def settings(*pairs: str) -> list[str]:
    return [word for pair in pairs for word in ("--set", pair)]


def nilas_bench(folder: Path, precision: str, *options) -> dict:
    """One measurement, as bench.json has it."""
    output_of(folder, NILAS, "bench", "--backend", "opencl", "--precision", precision, "--out", "bench", "--overwrite", *options)
    return json.loads((folder / "bench/bench.json").read_text())["measurements"][0]


def nilas_run(folder: Path, case: Path, *options) -> Path:
    """Returns the output folder."""
    output_of(folder, NILAS, "run", case, "--backend", "opencl", "--out", "run", *options)
    return folder / "run"
