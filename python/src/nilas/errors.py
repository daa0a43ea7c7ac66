"""The engine's three kinds of failure. Each has the message that the command would print."""


class NilasError(Exception):
    """Any failure that Nilas reports."""


class InputError(NilasError, ValueError):
    """A key, a file or a field is wrong."""


class BackendError(NilasError):
    """The back end, or Java itself, is not available."""


class RunError(NilasError):
    """The state went bad, or the output could not be written."""
