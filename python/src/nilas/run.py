"""A simulation that Python drives."""

from __future__ import annotations

import weakref
from collections.abc import Callable
from datetime import timedelta
from enum import Enum
from typing import Any

import jpype
import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from nilas import _jvm
from nilas._worker import Worker
from nilas.errors import InputError


class Backend(Enum):
    """As for `--backend`."""

    AUTO = "auto"
    REFERENCE = "reference"
    OPENCL = "opencl"
    CUDA = "cuda"


class Precision(Enum):
    """As for `--precision`."""

    DOUBLE = "double"
    MIXED = "mixed"


class Run:
    """Made by `Scenario.start`. It holds its device until it is closed, as a `with` block does."""

    def __init__(self, start: Callable[[], Any]) -> None:
        self._worker = Worker(start)
        weakref.finalize(self, self._worker.abandon)
        #: The centres of the columns and of the rows of the fields, m.
        self.x: NDArray[np.float64] = self._worker.call(lambda run: np.array(run.columnCentres()))
        self.y: NDArray[np.float64] = self._worker.call(lambda run: np.array(run.rowCentres()))
        #: `time.start`, in UTC.
        self.start_time = np.datetime64(self._worker.call(lambda run: int(run.startTime().toEpochMilli())), "ms")

    def __enter__(self) -> Run:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the device. With an output folder it first writes a checkpoint, the summary and the report."""
        self._worker.close()

    @property
    def device(self) -> str:
        """The back end, device and precision."""
        return self._worker.call(lambda run: str(run.device()))

    @property
    def notes(self) -> list[str]:
        """What was filled, dropped, assumed or ignored in the input so far."""
        return self._worker.call(lambda run: [str(note) for note in run.notes()])

    @property
    def time(self) -> float:
        """Seconds since the start."""
        return self._worker.call(lambda run: float(run.time()))

    @property
    def finished(self) -> bool:
        """Whether it has reached `time.duration`."""
        return self._worker.call(lambda run: bool(run.isFinished()))

    def advance(self, by: float | timedelta | None = None) -> None:
        """Steps by some seconds, or else to the next frame; never past the end. After Ctrl-C the run can go on."""
        if by is None:
            self._worker.do(lambda run: run.advance())
            return
        seconds = by.total_seconds() if isinstance(by, timedelta) else float(by)
        whole, nanoseconds = divmod(round(seconds * 1e9), 10**9)
        self._worker.do(lambda run: run.advance(_jvm.java("java.time.Duration").ofSeconds(whole, nanoseconds)))

    def checkpoint(self) -> None:
        """Writes a checkpoint into the output folder now."""
        self._worker.do(lambda run: run.checkpoint())

    def set_field(self, name: str, values: ArrayLike) -> None:
        """Replaces `ocean.u`, `ocean.v`, `wind.u`, `wind.v` or `thermodynamics.water_temperature` until set again.

        The values are SI: one number, or an array over (y, x) on the cells of `fields`. Masked values are missing.
        """
        if isinstance(values, xr.DataArray) and values.ndim > 0:
            values = self._on_cells(name, values)
        cells = np.where(np.ma.getmaskarray(values), np.nan, np.asarray(values, dtype=np.float64))  # type: ignore[no-untyped-call]
        if cells.ndim == 0:
            cells = np.full((self.y.size, self.x.size), cells)
        if cells.ndim != 2 or cells.size == 0:
            raise InputError(f"{name} is given the shape {cells.shape}. Give {(self.y.size, self.x.size)}.")
        self._worker.do(lambda run: run.setField(name, jpype.JArray.of(np.ascontiguousarray(cells))))

    def _on_cells(self, name: str, values: xr.DataArray) -> xr.DataArray:
        if set(values.dims) != {"x", "y"}:
            raise InputError(f"{name} is given over {values.dims}. Give it over y and x, as the run's fields are.")
        for axis, centres in (("x", self.x), ("y", self.y)):
            if axis in values.coords and not (
                values[axis].shape == centres.shape and np.allclose(values[axis], centres, rtol=1e-6, atol=1e-3)
            ):
                raise InputError(f"{name} is given at another {axis} than the run's. Use interp({axis}=run.{axis}).")
        return values.transpose("y", "x")

    def fields(self) -> xr.Dataset:
        """The variables of fields.nc over (y, x), and in `attrs` the totals of series.csv."""
        return self._worker.call(lambda run: self._dataset(run.fields(), on_cells=True))

    def state(self, *names: str) -> xr.Dataset:
        """Variables that each particle has one value of; with no names, all but `lon` and `lat`. This is quick."""
        return self._worker.call(lambda run: self._dataset(run.particles(*names), on_cells=False))

    def frame(self) -> xr.Dataset:
        """A whole frame of particles.nc, with the outlines, ridges and leads, and in `attrs` the totals."""
        return self._worker.call(lambda run: self._dataset(run.state(), on_cells=False))

    def _dataset(self, state: Any, *, on_cells: bool) -> xr.Dataset:
        variables = {}
        for variable in state.variables():
            name, dimension = str(variable.name()), str(variable.dimension())
            if (dimension == "cell") == on_cells:
                variables[name] = (
                    ("y", "x") if on_cells else dimension,
                    np.array(state.field(name) if on_cells else state.particles(name)),
                    {"units": str(variable.units()), "long_name": str(variable.longName())},
                )
        time = self.start_time + np.timedelta64(round(state.time() * 1e9), "ns")
        cells = {"x": ("x", self.x, {"units": "m"}), "y": ("y", self.y, {"units": "m"})} if on_cells else {}
        totals = {str(name): float(total) for name, total in state.totals().items()}
        dataset = xr.Dataset(variables, {"time": time, **cells}, totals)
        return dataset if on_cells else dataset.assign_coords(particle=np.arange(dataset.sizes.get("particle", 0)))
