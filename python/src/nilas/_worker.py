"""The thread on which a run's Java lives."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any, TypeVar

from nilas import _jvm

T = TypeVar("T")

_SECONDS_BETWEEN_STOPS = 0.02


class Worker:
    """Holds a Java run. Python handles signals only outside Java, and a CUDA context belongs to one thread."""

    def __init__(self, start: Callable[[], Any]) -> None:
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="nilas")
        self._run: Any = None
        self._closed = False
        try:
            self._thread.submit(self._open, start).result()
        except BaseException:
            self.abandon()
            raise

    def _open(self, start: Callable[[], Any]) -> None:
        with _jvm.translating_errors():
            self._run = start()

    def call(self, work: Callable[[Any], T]) -> T:
        """Gives the Java run to `work`. On Ctrl-C, it waits for the run to stop between two steps."""
        if self._closed:
            raise RuntimeError("the run is closed")
        future = self._thread.submit(_jvm.translating_errors()(work), self._run)
        try:
            return future.result()
        finally:
            # An advance forgets a stop that came before it began.
            while not future.done():
                self._run.stop()
                wait([future], _SECONDS_BETWEEN_STOPS)

    def do(self, work: Callable[[Any], Any]) -> None:
        """The same for work that has no result."""
        self.call(work)

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            try:
                self._thread.submit(self._release).result()
            finally:
                self._thread.shutdown(wait=False)

    def abandon(self) -> None:
        """Closes the run when the thread is next free, and does not wait for that."""
        if not self._closed:
            self._closed = True
            # While Python exits, the thread takes no more work.
            with suppress(RuntimeError):
                self._thread.submit(self._release)
            self._thread.shutdown(wait=False)

    def _release(self) -> None:
        try:
            if self._run is not None:
                with _jvm.translating_errors():
                    self._run.close()
        finally:
            self._run = None
            _jvm.java("java.lang.Thread").detach()
