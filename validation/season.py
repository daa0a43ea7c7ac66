#!/usr/bin/python3
"""Measures a run of cases/season-2024.toml, and draws its landfast ice, its leads and its floes' sizes.

Usage: validation/season.py OUTPUT_FOLDER [PICTURE]. Needs Debian's python3-xarray, python3-netcdf4 and python3-matplotlib.
"""

import sys
from pathlib import Path

import numpy
import pandas
import xarray
from matplotlib import pyplot
from matplotlib.collections import PolyCollection
from matplotlib.colors import LogNorm


def draw_leads(axes, frame):
    exists = frame.outline_count.values > 0
    corners = numpy.column_stack([frame.outline_x, frame.outline_y]) / 1e3
    spans = zip(frame.outline_start.values[exists].astype(int), frame.outline_count.values[exists].astype(int))
    floes = PolyCollection([corners[at : at + count] for at, count in spans], array=frame.young_fraction.values[exists], cmap="Blues", clim=(0, 0.1))
    axes.figure.colorbar(axes.add_collection(floes), shrink=0.8, extend="max")
    axes.set_title("Frozen leads at the end: share of young ice")


def draw(fields, frames, picture):
    figure, (fast, leads, sizes) = pyplot.subplots(1, 3, figsize=(16, 4.6), layout="constrained", width_ratios=(3, 3, 2))
    x, y = fields.x / 1e3, fields.y / 1e3
    speed = numpy.hypot(fields.u, fields.v).where(fields.concentration > 0.15)[-30:].mean("time")
    figure.colorbar(fast.pcolormesh(x, y, speed.clip(1e-4), norm=LogNorm(1e-4, 0.3)), shrink=0.8, extend="min")
    fast.set_title("Landfast ice: mean speed of the last 30 days, m/s")
    draw_leads(leads, frames.isel(time=-1))
    for axes in fast, leads:
        axes.contourf(x, y, fields.land_fraction[0], [0.5, 2], colors=["0.6"])
        axes.set(aspect="equal", xlabel="km", xlim=(x[0], x[-1]), ylim=(y[0], y[-1]))
    for index, label in (0, "start"), (-1, "end"):
        sizes.hist(numpy.sqrt(frames.area[index]) / 1e3, numpy.arange(15, 96, 2.5), histtype="step", label=label)
    sizes.set(title="Floe sizes", xlabel="root of the area, km", ylabel="floes")
    sizes.legend()
    figure.savefig(picture, dpi=75)


def main():
    folder = Path(sys.argv[1])
    fields = xarray.open_dataset(folder / "fields.nc")
    count = pandas.read_csv(folder / "series.csv").particles
    last = fields.isel(time=-1)
    centre = (numpy.hypot(last.x + 3e5, last.y - 4e5) < 8e5) & (last.land_fraction < 0.5)
    print(f"central concentration at the end: {last.concentration.where(centre).mean().item():.3f}")
    print(f"particles: {count[0]:,} at the start, and at most {count.max():,}")
    if len(sys.argv) > 2:
        draw(fields, xarray.open_dataset(folder / "particles.nc"), sys.argv[2])


if __name__ == "__main__":
    main()
