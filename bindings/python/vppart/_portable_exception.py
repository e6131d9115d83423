"""An exception on its way from one process to another."""

import importlib
import pickle
import sys
import traceback
from typing import Any

from ._errors import Error
from ._notes import add_note


class PortableException:
    """It can always be pickled. An exception that cannot, or cannot be read again, is lost."""

    def __init__(self, exception: BaseException | None, summary: str = "") -> None:
        self.exception, self._summary = exception, summary

    def to_raise(self) -> BaseException:
        if self.exception is None:
            return Error(f"the property ended the run in another process:\n{self._summary}")
        return self.exception

    def __reduce__(self) -> tuple[Any, ...]:
        exception = self.exception
        if exception is None:
            return PortableException, (None, self._summary)
        # Pickling drops the traceback, and the exceptions that led to this one.
        trace = "".join(traceback.format_exception(exception)).rstrip()
        try:
            data = pickle.dumps(_stand_in(exception))
        except Exception:
            return PortableException, (None, trace)
        return _unpickle, (data, trace, exception.__traceback__ is not None)


def _unpickle(data: bytes, trace: str, adds_trace: bool) -> PortableException:
    try:
        exception = pickle.loads(data)
        if isinstance(exception, tuple):
            exception = getattr(importlib.import_module("pytest"), exception[0]).Exception(
                exception[1]
            )
    except Exception:
        return PortableException(None, trace)
    if adds_trace:
        add_note(exception, f"In the process that ran the test:\n{trace}")
    return PortableException(exception)


def _stand_in(exception: BaseException) -> object:
    """The outcomes of pytest claim to be built in, so pickle cannot find their classes."""
    if pytest := sys.modules.get("pytest"):
        for name in ("skip", "xfail", "fail"):
            if type(exception) is getattr(pytest, name).Exception:
                return name, getattr(exception, "msg", None)
    return exception
