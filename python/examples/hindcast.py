"""Four days of September 2018, scored and drawn: python hindcast.py CONCENTRATION WIND DRIFT [RESOLUTION]

docs/hindcast.md says where to get the three files. It writes out/hindcast, with floes.png, in the working folder.
"""

import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import PolyCollection

import nilas

concentration, wind, drift = (Path(name) for name in sys.argv[1:4])
resolution = sys.argv[4] if len(sys.argv) > 4 else "25 km"
out = Path("out/hindcast")
command = [sys.executable, "-m", "nilas"]

# The bundled case brings the projection, the coast and the dates.
file = Path("out/hindcast-case/hindcast-2018-09.toml")
if not file.exists():
    subprocess.run([*command, "init", file.stem, "--into", str(file.parent)], check=True)
case = nilas.Scenario(file).with_keys(
    {"ice.concentration.file": concentration, "wind.file": wind, "domain.resolution": resolution}
)

with case.start(precision=nilas.Precision.MIXED, out=out, existing=nilas.Existing.OVERWRITE) as run:
    print(run.device, *run.notes, sep="\n", flush=True)
    while not run.finished:
        run.advance()
        floes = run.state("u", "v")
        speed = (floes.u**2 + floes.v**2) ** 0.5
        print(f"{floes.time.values.astype('datetime64[h]')}: mean speed {float(speed.mean()):.3f} m/s", flush=True)

subprocess.run([*command, "score", str(out), "--drift", str(drift)], check=True)

with nilas.open_output(out) as output:
    first, last = output.particles.isel(time=0), output.particles.isel(time=-1)
    outlines = nilas.polygons(last)
    kilometres = np.hypot((last.x - first.x).values, (last.y - first.y).values)[list(outlines)] / 1e3
    land = output.fields.land_fraction.isel(time=0)

    figure, axes = plt.subplots(figsize=(8, 7), layout="constrained")
    axes.contourf(land.x / 1e3, land.y / 1e3, land, levels=[0.5, 1], colors="tan")
    pack = PolyCollection([np.array(floe.exterior.coords) / 1e3 for floe in outlines.values()], array=kilometres)
    axes.add_collection(pack)
    axes.set(aspect="equal", xlabel="x, km", ylabel="y, km")
    figure.colorbar(pack, label="drift in four days, km")
    figure.savefig(out / "floes.png", dpi=120)
