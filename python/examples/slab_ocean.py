"""Floes on a slab ocean, coupled both ways: python slab_ocean.py [BACKEND [HOURS]]

The sea is periodic and does not rotate, so only the wind can change the momentum of ice and water together.
"""

import sys

import numpy as np

import nilas

DEPTH = 30.0  # m
WATER_DENSITY = 1026.0  # kg/m³
OPEN_WATER_DRAG = 1.3 * 1.2e-3  # the air's density times its drag coefficient, kg/m³
SIDE = 100e3  # m
CELL = 5e3  # m
STEP = 600.0  # between exchanges, s

backend = nilas.Backend(sys.argv[1] if len(sys.argv) > 1 else "auto")
hours = float(sys.argv[2]) if len(sys.argv) > 2 else 12

case = nilas.Scenario().with_keys(
    {
        "time.duration": hours * 3600,
        "domain": {"extent": [0, 0, SIDE, SIDE], "boundary": "periodic", "resolution": 3e3},
        "ice.concentration": "0.7 + 0.25 * cos(2 * pi * x / 1e5)",
        "ocean.density": WATER_DENSITY,
        "output.resolution": CELL,
    }
)

with case.start(backend) as run:
    print(run.device, flush=True)
    # Vectors are complex numbers, u + iv.
    x, y = np.meshgrid(run.x, run.y)
    wind = 10 + 5 * np.sin(2 * np.pi * y / SIDE) + 4j * np.cos(2 * np.pi * x / SIDE)
    current = np.zeros_like(wind)
    impulse = 0j
    run.set_field("wind.u", wind.real)
    run.set_field("wind.v", wind.imag)

    while not run.finished:
        run.set_field("ocean.u", current.real)
        run.set_field("ocean.v", current.imag)
        began = run.time
        run.advance(STEP)
        seconds = run.time - began

        # The stresses are means over that advance, for each square metre of a cell.
        sea = run.fields()
        ice_on_water = sea.ocean_stress_x.values + 1j * sea.ocean_stress_y.values
        wind_on_ice = sea.wind_stress_x.values + 1j * sea.wind_stress_y.values
        wind_on_water = (1 - sea.concentration.values) * OPEN_WATER_DRAG * abs(wind) * wind
        current += (ice_on_water + wind_on_water) * seconds / (WATER_DENSITY * DEPTH)
        impulse += (wind_on_ice + wind_on_water).sum() * CELL**2 * seconds

    floes = run.state("mass", "u", "v")

of_ice = complex((floes.mass * (floes.u + 1j * floes.v)).sum())
of_water = current.sum() * WATER_DENSITY * DEPTH * CELL**2
print(f"mean speed of the ice {abs(of_ice) / float(floes.mass.sum()):.3f} m/s, of the water {abs(current.mean()):.3f}")
print(f"momentum of the ice {abs(of_ice):.4e} N s, of the water {abs(of_water):.4e}; wind's impulse {abs(impulse):.4e}")
print(f"relative error {abs(of_ice + of_water - impulse) / abs(impulse):.1e}")
