"""Floes as Shapely polygons."""

import numpy as np
import xarray as xr
from shapely.geometry import Polygon

from nilas.errors import InputError

_OUTLINE = ("outline_start", "outline_count", "outline_x", "outline_y")


def polygons(frame: xr.Dataset) -> dict[int, Polygon]:
    """The outer edge of each floe on the map, by its id, from `Run.frame()` or one time of `Output.particles`."""
    if missing := [name for name in _OUTLINE if name not in frame]:
        raise InputError(
            f"the frame has no {missing[0]}. Give Run.frame() or Output.particles of a run of floes,"
            " whose output.variables keeps the outlines."
        )
    if "time" in frame.dims:
        raise InputError("the frame has several times. Choose one, as with isel(time=-1).")
    start, count, x, y = (frame[name].values for name in _OUTLINE)
    corners = np.column_stack([x, y])
    return {
        int(floe): Polygon(corners[int(start[floe]) : int(start[floe] + count[floe])])
        for floe in np.flatnonzero(count > 0)
    }
