"""Drives Nilas, a particle engine for sea ice, and reads its output. The physics is all in the engine."""

from nilas.errors import BackendError, InputError, NilasError, RunError
from nilas.floes import polygons
from nilas.output import Output, open_output
from nilas.run import Backend, Precision, Run
from nilas.scenario import Existing, Scenario

__all__ = [
    "Backend",
    "BackendError",
    "Existing",
    "InputError",
    "NilasError",
    "Output",
    "Precision",
    "Run",
    "RunError",
    "Scenario",
    "open_output",
    "polygons",
]
