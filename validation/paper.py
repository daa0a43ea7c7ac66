#!/usr/bin/python3
"""Measures and plots the two field experiments of Li, Wang, Wang and Ji (2024).

Usage: validation/paper.py RUNS PICTURES, where RUNS holds the folders ridging and fracture-*kPa. Needs Debian's
python3-xarray, python3-netcdf4 and python3-matplotlib.
"""

import sys
from pathlib import Path

import numpy
import pandas
import xarray
from matplotlib import pyplot
from matplotlib.collections import LineCollection


def table(folder, kind, seconds):
    """The ridges or leads of the frame at a time, with x and y in km and the angle in degrees."""
    frame = xarray.open_dataset(folder / "particles.nc", decode_times=False).sel(time=seconds)
    rows = pandas.DataFrame({name: frame[f"{kind}_{name}"].values for name in ("x", "y", "length", "angle")}).dropna()
    return pandas.DataFrame({"x": rows.x / 1e3, "y": rows.y / 1e3, "length": rows.length / 1e3, "angle": numpy.degrees(rows.angle)})


def draw(axes, rows, color, title, limits):
    middle = (rows.x + 1j * rows.y).to_numpy()
    half = rows.length.to_numpy() / 2 * numpy.exp(1j * numpy.radians(rows.angle.to_numpy()))
    axes.add_collection(LineCollection([[(a.real, a.imag), (b.real, b.imag)] for a, b in zip(middle - half, middle + half)], colors=color, linewidths=1))
    axes.set(xlim=limits, ylim=limits, aspect="equal", title=title, xlabel="km")


def ridging(folder, pictures):
    series = pandas.read_csv(folder / "series.csv")
    times = 3000, 6000, 10000, 14000
    figure, axes = pyplot.subplots(1, 5, figsize=(17, 3.6), layout="constrained")
    for panel, seconds in zip(axes, times):
        ridges = table(folder, "ridge", seconds)
        draw(panel, ridges, "firebrick", f"Ridges at {seconds:,} s", (-1, 101))
        quarters = numpy.histogram(ridges.y, [-1, 25, 50, 75, 101])[0]
        across = (abs(ridges.angle - 90) > 45).mean()
        print(f"ridging, {seconds} s: by quarter from the wall {quarters}, {across:.0%} across the wind")
    axes[-1].plot(series.time, series.ridges, marker=".")
    axes[-1].set(xlabel="s", title="Number of ridges")
    print("ridging, count:", series.ridges.tolist())
    figure.savefig(pictures / "ridging.png", dpi=80)


def fracture(folders, pictures):
    cracked = {}
    for folder in folders:
        series = pandas.read_csv(folder / "series.csv")
        onset = {name: series.time[series[name] > 0].min() for name in ("leads", "ridges")}
        print(f"{folder.name}: {series.leads.iloc[-1]} leads from {onset['leads']} s, at most {series.ridges.max()} ridges from {onset['ridges']} s")
        if series.leads.iloc[-1]:
            cracked[folder] = series
            first, last = table(folder, "lead", onset["leads"]), table(folder, "lead", series.time.iloc[-1])
            trend = numpy.degrees(numpy.angle((last.length * numpy.exp(2j * numpy.radians(last.angle))).sum())) / 2 % 180
            print(f"    the first {len(first)} at a median |y| of {first.y.abs().median():.0f} km; the last trend {trend:.0f} degrees from x")
    figure, axes = pyplot.subplots(2, (len(cracked) + 3) // 2, figsize=(15, 7.5), layout="constrained")
    *maps, leads, ridges = axes.flat
    for panel in maps[len(cracked) :]:
        panel.set_axis_off()
    for panel, (folder, series) in zip(maps, cracked.items()):
        strength = folder.name.removeprefix("fracture-").replace("kPa", " kPa")
        for kind, color in ("lead", "steelblue"), ("ridge", "firebrick"):
            draw(panel, table(folder, kind, series.time.iloc[-1]), color, f"{strength}: leads (blue), ridges (red)", (-52, 52))
        leads.plot(series.time, series.leads, label=strength)
        ridges.plot(series.time, series.ridges)
    leads.set(xlabel="s", title="Number of leads")
    ridges.set(xlabel="s", title="Number of ridges")
    leads.legend()
    figure.savefig(pictures / "fracture.png", dpi=80)


def main():
    runs, pictures = map(Path, sys.argv[1:3])
    ridging(runs / "ridging", pictures)
    fracture(sorted(runs.glob("fracture-*kPa"), key=lambda folder: float(folder.name[9:-3])), pictures)


if __name__ == "__main__":
    main()
