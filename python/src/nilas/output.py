"""An output folder, as xarray datasets. Reading one needs no Java."""

from __future__ import annotations

import json
import os
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from nilas.errors import InputError


def open_output(folder: str | os.PathLike[str]) -> Output:
    """Opens the folder of a run. Each file is read when it is first asked for."""
    return Output(Path(folder).absolute())


class Output:
    """The files of a run. `time` is a date in all of them."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._open: list[xr.Dataset] = []
        self._file("fields.nc", "Name the output folder of a run.")

    def __enter__(self) -> Output:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Closes the NetCDF files, so that a run may go on in the folder."""
        for dataset in self._open:
            dataset.close()

    @cached_property
    def particles(self) -> xr.Dataset:
        return self._netcdf("particles.nc")

    @cached_property
    def fields(self) -> xr.Dataset:
        return self._netcdf("fields.nc")

    @cached_property
    def series(self) -> xr.Dataset:
        return self._table("series.csv", "Name the output folder of a run.")

    @cached_property
    def stations(self) -> xr.Dataset:
        """Over time and station."""
        return self._table("stations.csv", "Give the case [stations].", "station")

    @cached_property
    def loads(self) -> xr.Dataset:
        """Over time and body."""
        return self._table("loads.csv", "Give the case [[bodies]].", "body")

    @property
    def summary(self) -> dict[str, Any]:
        return self._json("summary.json", "Close the run first.")

    @property
    def scores(self) -> dict[str, Any]:
        return self._json("scores.json", "Run `python -m nilas score` on it first.")

    def _file(self, name: str, remedy: str) -> Path:
        if not (self.folder / name).is_file():
            raise InputError(f"{self.folder} holds no {name}. {remedy}")
        return self.folder / name

    def _netcdf(self, name: str) -> xr.Dataset:
        # Durations such as `age` stay in seconds, as in Run.frame().
        dataset = xr.open_dataset(self._file(name, "Name the output folder of a run."), decode_timedelta=False)
        self._open.append(dataset)
        return dataset

    def _table(self, name: str, remedy: str, *labels: str) -> xr.Dataset:
        # A station may be called "1" or "NA".
        table = pd.read_csv(
            self._file(name, remedy), converters=dict.fromkeys(labels, str), float_precision="round_trip"
        )
        table["time"] = self.fields["time"].values[0] + pd.to_timedelta(table["time"], unit="s")
        return xr.Dataset.from_dataframe(table.set_index(["time", *labels]))

    def _json(self, name: str, remedy: str) -> dict[str, Any]:
        return dict(json.loads(self._file(name, remedy).read_text(encoding="utf-8")))
