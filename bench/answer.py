#!/usr/bin/env python3
"""Times cases/arctic.toml from the command to the report, beside an earlier release.

    bench/answer.py EARLIER_NILAS OUT [day-mixed day-double million]

Each run starts with no kernel compiled. The million floes take few steps, as only the time outside the loop is compared.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from contest import BENCH, NILAS, instruction_set, settings

DAY = settings("domain.resolution=8.95 km")
MILLION = settings("domain.resolution=2.85 km", "time.duration=1 min", "output.every=30 s")
PARTS = {"day-mixed": ("mixed", DAY), "day-double": ("double", DAY), "million": ("mixed", MILLION)}


def run(nilas, precision, changes, out):
    """Returns the seconds in all, and those outside the loop."""
    command = [nilas, "run", BENCH.parent / "cases/arctic.toml", "--backend", "opencl", "--precision", precision, *changes]
    subprocess.run([nilas, "--version"], check=True, stdout=subprocess.DEVNULL)
    with tempfile.TemporaryDirectory() as cache:
        began = time.perf_counter()
        environment = os.environ | {"POCL_CACHE_DIR": cache}
        child = subprocess.Popen([*command, "--out", out, "--overwrite"], stdout=subprocess.DEVNULL, env=environment)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
    if status:
        raise SystemExit(f"{nilas} failed")
    summary = json.loads((out / "summary.json").read_text())
    loop = summary["step_seconds"]
    kernels = f", {summary['kernel_seconds'] / loop:.0%} of it in kernels" if "kernel_seconds" in summary else ""
    print(f"  {seconds:.1f} s; {summary['steps']} steps in {loop:.1f} s{kernels}; peak {usage.ru_maxrss * 1024 / 1e9:.2f} GB", flush=True)
    return seconds, seconds - loop


print("Instruction set:", instruction_set())
for part in sys.argv[3:] or PARTS:
    print(part)
    then, now = (run(nilas, *PARTS[part], Path(sys.argv[2], f"{part}-{name}")) for name, nilas in (("then", sys.argv[1]), ("now", NILAS)))
    print(f"  {then[0] / now[0]:.2f} times faster in all, and {then[1] / now[1]:.2f} times outside the loop", flush=True)
