"""Starts Java in this process on first use, and translates its exceptions."""

import os
import shlex
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jpype

from nilas.errors import BackendError, InputError, RunError

NO_JAVA = "Java was not found. Install Java 17 or later, or point JAVA_HOME at it."

_ERRORS: dict[str, type[Exception]] = {
    "org.nilas.fault.InputException": InputError,
    "org.nilas.fault.BackendException": BackendError,
    "org.nilas.fault.RunException": RunError,
    "java.lang.IllegalArgumentException": ValueError,
    "java.lang.IllegalStateException": RuntimeError,
    "java.lang.OutOfMemoryError": MemoryError,
}

_IN_PROCESS = (
    "-Xrs",  # leaves Ctrl-C and SIGTERM to Python
    "-XX:+DisableExplicitGC",  # JPype asks for a full collection after each large array
    "-XX:+UseTransparentHugePages",  # most of the time to read a large state is otherwise in page faults
)

_starting = threading.Lock()


def jar() -> Path:
    path = Path(os.environ.get("NILAS_JAR") or Path(__file__).with_name("nilas.jar"))
    if not path.is_file():
        raise BackendError(f"{path} is missing. Install the package with pip, or point NILAS_JAR at the engine's jar.")
    return path


def options() -> list[str]:
    """As the launcher's: they keep the heap near the size of the live data, to leave room for the device's buffers."""
    return [
        "-XX:+UseSerialGC",
        "-Xmn64m",
        "-XX:InitialRAMPercentage=0",
        "-XX:MinHeapFreeRatio=15",
        "-XX:MaxHeapFreeRatio=40",
        "-XX:MaxRAMPercentage=75",
        "--enable-native-access=ALL-UNNAMED",
        f"-Djava.io.tmpdir={tempfile.gettempdir()}",
        *shlex.split(os.environ.get("NILAS_JAVA_OPTIONS", "")),
    ]


def _class_path() -> list[str]:
    # Debian's JPype does not find its own jar.
    is_debians = jpype.__file__.startswith("/usr/lib/python3/dist-packages/")
    return [str(jar()), "/usr/share/java/org.jpype.jar"] if is_debians else [str(jar())]


def java(name: str) -> Any:
    """A Java class, by its full name."""
    with _starting:
        if not jpype.isJVMStarted():
            try:
                jpype.startJVM(*_IN_PROCESS, *options(), classpath=_class_path(), interrupt=False)
            except jpype.JVMNotFoundException:
                raise BackendError(NO_JAVA) from None
    return jpype.JClass(name)


@contextmanager
def translating_errors() -> Iterator[None]:
    try:
        yield
    except jpype.JException as thrown:
        kind = _ERRORS.get(str(thrown.getClass().getName()))
        if kind is None:
            raise
        raise kind(str(thrown.getMessage())) from None
