"""The way into `_accelerator`, which has the two loops that run once for every test.

It is built for CPython with a GIL, on Unix. Elsewhere the Python code does the same, more slowly.
"""

import struct
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ._config import Config
from ._native import ffi, lib
from ._outcome import Judge, Outcome, Test

__tracebackhide__ = True

_SECONDS_BETWEEN_LOOKS = 1e-5

try:
    # A free-threaded Python 3.13 would load it, although it lacks the stable ABI.
    if "t" in getattr(sys, "abiflags", ""):
        raise ImportError
    from . import _accelerator
except ImportError:
    IS_AVAILABLE = False
else:
    IS_AVAILABLE = True

if TYPE_CHECKING or not IS_AVAILABLE:

    class Iterator:
        """That of the accelerator calls `_next` only if there is no open `Bypass`."""

        _next_arguments: object

        def __next__(self) -> Test:
            return self._next()

        def _next(self) -> Test:
            raise NotImplementedError

else:
    Iterator = _accelerator.Iterator


class Bypass:
    """While it is open, the accelerator draws without the generator's lock, one thread at a time.

    The lock would cost as much as a draw. Only the thread that holds it may open or close this.
    """

    def __init__(self, config: Config, generator: Any) -> None:
        self._is_open, self._is_drawing = ffi.new("bool *"), ffi.new("bool *")
        pointers = lib.vppart_gen_next_values, generator, self._is_open, self._is_drawing
        self.arguments = (
            addresses(*pointers),
            config.domain.codes.encode(),
            config.domain.conversions,
            config.succeeded,
            pointers,  # Only to keep them alive.
        )

    def open(self) -> None:
        self._is_open[0] = True

    def close(self) -> None:
        """It returns once the handle is free."""
        self._is_open[0] = False
        while self._is_drawing[0]:
            time.sleep(_SECONDS_BETWEEN_LOOKS)


class Passes:
    """Runs tests of axes alone, from the one in `case[0]` on, and tells each that simply passes."""

    def __init__(
        self, config: Config, runner: Any, case: Any, judge: Judge, property: Callable[..., object]
    ) -> None:
        self._judge, self._status = judge, ffi.new("vppart_status *")
        functions = lib.vppart_runner_ask_case, lib.vppart_runner_tell_case, lib.vppart_case_values
        pointers = *functions, runner, case, self._status
        self._arguments = (
            addresses(*pointers),
            config.domain.codes.encode(),
            config.domain.conversions,
            property,
            judge.feedback,
            judge.deferred,
            pointers,  # Only to keep them alive.
        )

    def run(self) -> Outcome | int:
        """The outcome of the test that is now in `case[0]`, or the status that ended the run."""
        # It returns or raises as the property did on that test.
        return self._or_status(self._judge.call(_accelerator.run_passes, (self._arguments,)))

    def _or_status(self, outcome: Outcome) -> Outcome | int:
        if not self._status[0]:
            return outcome
        if outcome.exception is not None:  # A signal's handler, after the last test.
            raise outcome.exception
        return int(self._status[0])


def addresses(*pointers: Any) -> bytes:
    return struct.pack(f"{len(pointers)}P", *(int(ffi.cast("uintptr_t", p)) for p in pointers))
