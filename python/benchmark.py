"""Measures the time to read a million floes, and the memory that closed runs keep: python benchmark.py

On PoCL the device's memory is the process's. On a GPU, watch the maker's own tool as well.
"""

import os
import time
from collections.abc import Callable
from pathlib import Path

# A heap of fixed size keeps Java's own memory out of the comparison.
os.environ.setdefault("NILAS_JAVA_OPTIONS", "-Xms3g -Xmx3g -XX:+AlwaysPreTouch")

import nilas  # noqa: E402


def pack(floes_along_side: int) -> nilas.Scenario:
    side = floes_along_side * 1e3
    return nilas.Scenario().with_keys({"domain": {"extent": [0, 0, side, side], "resolution": 1e3}, "wind.u": 10})


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def seconds(read: Callable[[], object]) -> float:
    began = time.perf_counter()
    read()
    return time.perf_counter() - began


when_closed = []
for _ in range(100):
    with pack(100).start(nilas.Backend.OPENCL) as run:
        run.advance(1)
    when_closed.append(resident_megabytes())
print("MB after each tenth of 100 runs of 10,000 floes:", *(round(size) for size in when_closed[9::10]))

with pack(1000).start(nilas.Backend.OPENCL) as run:
    run.advance(1)
    print(run.device, "with", run.state("x").sizes["particle"], "floes")
    print('state("x", "y", "u", "v"):', f"{seconds(lambda: run.state('x', 'y', 'u', 'v')):.2f} s")
    for name in ("state", "fields", "frame"):
        print(f"{name}():", *(f"{seconds(getattr(run, name)):.2f}" for _ in range(3)), "s")
