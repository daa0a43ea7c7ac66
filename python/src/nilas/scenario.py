"""A case, before it is run."""

from __future__ import annotations

import copy
import os
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from enum import Enum
from pathlib import Path
from typing import Any

import numpy as np

from nilas import _jvm
from nilas.run import Backend, Precision, Run


class Existing(Enum):
    """What a run does with an output folder that already holds one."""

    REFUSE = "refuse"
    OVERWRITE = "overwrite"
    RESUME = "resume"


class Scenario:
    """The keys of a case file, with changes. It is immutable, and its keys are checked when it is started."""

    def __init__(self, file: str | os.PathLike[str] | None = None) -> None:
        """Reads a case file. Without one every key has its default, and paths are relative to the working folder."""
        scenario = _jvm.java("org.nilas.api.Scenario")
        with _jvm.translating_errors():
            self._java = scenario.empty(_path(".")) if file is None else scenario.of(_path(file))

    def with_keys(self, keys: Mapping[str, object]) -> Scenario:
        """A copy with some keys changed, given as `{"ice.thickness": 2}` or as `{"ice": {"thickness": 2}}`."""
        changed = copy.copy(self)
        for key, value in _dotted(keys):
            changed._java = changed._java.with_(key, _to_java(key, value))
        return changed

    def start(
        self,
        backend: Backend = Backend.AUTO,
        precision: Precision = Precision.DOUBLE,
        *,
        out: str | os.PathLike[str] | None = None,
        existing: Existing = Existing.REFUSE,
    ) -> Run:
        """Reads the data, makes the ice and opens a device. With `out` the run writes the usual folder."""
        scenario = self._java
        if out is not None:
            scenario = scenario.withOutput(_path(out), _constant("Scenario.Existing", Existing(existing)))
        chosen = _constant("Run.Backend", Backend(backend)), _constant("Run.Precision", Precision(precision))
        return Run(lambda: scenario.start(*chosen))


def _constant(java_enum: str, member: Enum) -> Any:
    return _jvm.java("org.nilas.api." + java_enum.replace(".", "$")).valueOf(member.name)


def _path(path: str | os.PathLike[str]) -> Any:
    # Java does not follow os.chdir.
    return _jvm.java("java.io.File")(str(Path(path).absolute())).toPath()


def _dotted(keys: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    for key, value in keys.items():
        # A field's table replaces the field as a whole.
        if isinstance(value, Mapping) and value and not ("." in prefix + key and "file" in value):
            yield from _dotted(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _to_java(key: str, value: object) -> Any:
    """The Java value that stands for the same TOML."""
    match value:
        case np.datetime64():
            return str(value.astype("datetime64[ms]"))
        case np.timedelta64():
            return _to_java(key, value / np.timedelta64(1, "s"))
        case np.generic() | np.ndarray():
            return _to_java(key, value.tolist())
        case bool():
            return _jvm.java("java.lang.Boolean")(value)
        case int():
            return _jvm.java("java.lang.Long")(value)
        case float():
            return _jvm.java("java.lang.Double")(value)
        case str():
            return value
        case timedelta():
            return _to_java(key, value.total_seconds())
        case date():
            return value.isoformat()
        case os.PathLike():
            return str(Path(value).absolute())
        case list() | tuple():
            return _jvm.java("java.util.ArrayList")([_to_java(key, item) for item in value])
        case Mapping():
            table = _jvm.java("java.util.LinkedHashMap")()
            for name, item in value.items():
                table.put(name, _to_java(f"{key}.{name}", item))
            return table
    raise TypeError(f"{key} is given {value!r}. Give a number, a flag, text, a time, a path, a list or a dict.")
