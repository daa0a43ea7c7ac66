#!/usr/bin/env python3
"""Runs the long validations of the continuum methods, prints their figures and draws their pictures.

    validation/continuum.py OUT PICTURES [bohai ridges edges cyclone interfaces]

A run that OUT already holds is not repeated. It needs xarray, pandas and matplotlib.
"""
import json
import os
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import xarray as xr

ROOT = Path(__file__).resolve().parent.parent
OUT, PICTURES = Path(sys.argv[1]), Path(sys.argv[2])
DAY = 86400
IDEALISED = "Real coast, depth and tide; idealised ice and weather"


def run(name, case, *settings):
    folder = OUT / name
    if not (folder / "report.html").exists():
        overrides = [word for setting in settings for word in ("--set", setting)]
        command = [os.environ.get("NILAS", ROOT / "nilas"), "run", ROOT / "cases" / f"{case}.toml", "--out", folder, "--overwrite"]
        subprocess.run(command + overrides, check=True, stdout=subprocess.DEVNULL)
    return folder


def read(folder, name="fields"):
    return xr.open_dataset(folder / f"{name}.nc", decode_times=False)


def save(figure, name):
    figure.savefig(PICTURES / f"{name}.png", dpi=80)
    plt.close(figure)


def panels(rows, columns, width, height):
    return plt.subplots(rows, columns, figsize=(width * columns, height * rows), layout="constrained", squeeze=False)


def show(axes, fields, values, title, **style):
    axes.set(title=title, xticks=[], yticks=[], aspect="equal")
    return axes.pcolormesh(fields.x / 1e3, fields.y / 1e3, values, **style)


def bays():
    figure, axes = panels(3, 4, 3.3, 2.8)
    runs = {"SPH": run("bay", "liaodong-bay"), "PIC": run("bay-pic", "liaodong-bay-pic"), "FD": run("bay-fd", "liaodong-bay-pic", "method=fd")}
    sea = read(run("tide", "bohai-tide")).elevation[0].notnull()
    for row, (name, folder) in zip(axes, runs.items()):
        fields = read(folder)
        for panel, hours in zip(row, (0, 16, 32, 48)):
            frame = fields.sel(time=hours * 3600).where(lambda frame: frame.concentration > 0.15)
            panel.contourf(sea.x / 1e3, sea.y / 1e3, sea, [-1, 0.5], colors="0.8")
            mesh = show(panel, fields, frame.thickness, f"{name}, {hours} h", vmin=0, vmax=0.4, cmap="viridis")
            few = frame.isel(x=slice(0, None, fields.x.size // 20), y=slice(0, None, fields.x.size // 20))
            panel.quiver(few.x / 1e3, few.y / 1e3, few.u, few.v, color="white", scale=12)
            panel.set(xlim=(270, 450), ylim=(4380, 4545))
        series = pd.read_csv(folder / "series.csv")
        print(name, "bay: mean thickness", series.thickness.iloc[[0, -1]].round(3).tolist(), "new ice", series.new_ice_mass.iloc[-1] / series.ice_mass[0])
    figure.colorbar(mesh, ax=axes, label="thickness, m", shrink=0.6)
    figure.suptitle(IDEALISED)
    save(figure, "bay")

    station = pd.read_csv(runs["SPH"] / "stations.csv").set_index("time").rename(lambda seconds: seconds / 3600).rename_axis("hours")
    figure, [axes] = panels(1, 3, 4.4, 3.2)
    station.filter(regex="(wave|sensible|latent|net)_flux").plot(ax=axes[0], title="Heat from the air, W/m²")
    station.thickness.plot(ax=axes[1], title="Thickness, m")
    (station.filter(regex="temperature_") - 273.15).plot(ax=axes[2], title="The ten layers, °C", legend=False, colormap="coolwarm")
    figure.suptitle("JZ20-2. " + IDEALISED)
    save(figure, "station")


def patches():
    figure, [axes] = panels(1, 4, 3.4, 3.4)
    for name, rheology in (("with stress", "viscous-plastic"), ("free drift", "free-drift")):
        folder = run(f"patch-{rheology}", "patch", f"continuum.rheology={rheology}")
        particles, series = read(folder, "particles"), pd.read_csv(folder / "series.csv")
        x, y, hours = particles.x.values / 1e3, particles.y.values / 1e3, series.time / 3600
        # The area of the patch goes as the root of the determinant of its particles' covariance.
        area = np.sqrt([np.linalg.det(np.cov(east, north)) for east, north in zip(x, y)])
        [line] = axes[0].plot(x.mean(1), y.mean(1), lw=0.8, label=name)
        axes[0].scatter(x[[0, -1]], y[[0, -1]], s=4, color=line.get_color())
        for panel, values in zip(axes[1:], (series.v, series.thickness, area / area[0])):
            panel.plot(hours, values)
        unevenness = np.hypot(particles.u.std("particle"), particles.v.std("particle")).mean().item()
        print(f"patch {name}: velocities differ by {unevenness:.4f} m/s, moved {x[-1].mean() - x[0].mean():.1f}, {y[-1].mean() - y[0].mean():.1f} km, thickness {series.thickness.iloc[-1]:.3f},",
              f"area {area[-1] / area[0]:.2f} times the first")
    axes[0].set(title="Track and particles, km", aspect="equal")
    axes[0].legend()
    for panel, title in zip(axes[1:], ("Drift along y, m/s", "Thickness, m", "Relative area")):
        panel.set(title=title, xlabel="hours")
    figure.suptitle(IDEALISED)
    save(figure, "patch")


def bohai():
    bays()
    patches()
    (PICTURES / "cotidal.png").write_bytes((run("tide", "bohai-tide") / "maps" / "m2_amplitude.png").read_bytes())


def ridges():
    exact = 2 * 1.3 * 1.2e-3 * 5**2 / (27500 * (1 + np.sqrt(1.25)))
    for method in ("sph", "pic", "fd"):
        thickness = read(run(f"wall-{method}", "wall", f"method={method}")).thickness[-1].mean("y")
        ridge = thickness[int(np.where(~(thickness > 0.56))[0][-1]) + 1:-1]
        print(f"{method}: {1e6 * np.polyfit(ridge.x, ridge, 1)[0]:.3f} mm/km against {1e6 * exact:.3f}")


def edges():
    figure, [[axes]] = panels(1, 1, 7, 3)
    for method in ("fd", "sph", "pic"):
        row = read(run(f"edge-{method}", "edge", f"method={method}")).isel(time=-1, y=12)
        axes.plot(row.x / 4e3, row.concentration, ".-", label=method.upper())
    axes.step(row.x / 4e3, row.tracer, "k", where="mid", lw=0.8, label="DIP")
    axes.set(xlim=(52, 81), xlabel="cells", ylabel="concentration")
    axes.legend()
    save(figure, "edges")


def cyclone():
    def shear(panel, method, kilometres):
        step = ["time.step=auto"] if method == "dem" else []
        folder = run(f"cyclone-{method}-{kilometres}", "cyclone", f"method={method}", f"domain.resolution={kilometres}e3", *step)
        fields, series = read(folder), pd.read_csv(folder / "series.csv")
        seconds = json.loads((folder / "summary.json").read_text())["step_seconds"]
        print(f"{method} {kilometres} km: residual {series.get('residual', pd.Series(np.nan)).iloc[-1]:.2g}, kinetic energy {series.kinetic_energy.iloc[-1]:.3g} J, {seconds:.0f} s")
        return show(panel, fields, fields.shear[-1] * DAY, f"{method.upper()}, {kilometres} km", norm="log", vmin=3e-3, vmax=3, cmap="magma")

    figure, axes = panels(2, 4, 3.2, 3.3)
    runs = [("fd", 8), ("fd", 4), ("fd", 2), ("sph", 2), ("pic", 8), ("pic", 4), ("pic", 2), ("dem", 4)]
    meshes = [shear(panel, *each) for panel, each in zip(axes.flat, runs)]
    figure.colorbar(meshes[0], ax=axes, label="shear rate after 48 h, 1/day", shrink=0.6)
    save(figure, "cyclone")


def interfaces():
    figure, [axes] = panels(1, 5, 2.6, 2.8)
    shown = [("zalesak", 1, "Zalesak, a quarter turn"), ("vortex", 4, "Vortex, t = 4"), ("vortex", 8, "Vortex, t = 8"),
             ("three-phases", 8, "Three phases"), ("diffuse-interface", 3, "Diffuse")]
    for panel, (case, frame, title) in zip(axes, shown):
        fields = read(run(case, case))
        show(panel, fields, fields.tracer[frame], title)
    save(figure, "interfaces")


PARTS = {part.__name__: part for part in (bohai, ridges, edges, cyclone, interfaces)}
for chosen in sys.argv[3:] or PARTS:
    PARTS[chosen]()
