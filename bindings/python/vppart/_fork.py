"""What Python must do around a fork. The library starts, times and ends the child."""

import contextlib
import os
import pickle
import signal
import sys
import tempfile
from collections.abc import Callable
from typing import Any, TypeVar

from ._native import ffi, lib, new_callback, require, to_str

T = TypeVar("T")

_ID_BYTES = 20


class ChildError(Exception):
    """It says how the child ended, in the library's words."""


def flush() -> None:
    """Or else both processes would write what is buffered, or a child that is killed would not."""
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(AttributeError, OSError, ValueError):
            stream.flush()


def new_fork(raised: list[BaseException]) -> Any:
    """A `vppart_fork_fn`. It adds what interrupts it to `raised`, and forks no more after that."""

    def fork(_userdata: Any) -> int:
        if raised:
            return -1
        flush()
        if not (child := _fork()):
            # The descriptor is the host's, which would take the child's signals for its own.
            signal.set_wakeup_fd(-1)
        return child

    return new_callback("vppart_fork_fn", fork, raised.append)


def _fork() -> int:
    """Python warns of a fork beside other threads. From 3.15 on, a filter that makes this an error
    raises it in the parent, with the child already running. So the child tells its ID as well."""
    reader, writer = os.pipe()
    with (
        os.fdopen(reader, "rb", buffering=0) as from_child,
        os.fdopen(writer, "wb", buffering=0) as to_parent,
    ):
        try:
            child = os.fork()
        except DeprecationWarning:
            to_parent.close()
            return int(from_child.read(_ID_BYTES))
        if not child:
            to_parent.write(b"%d" % os.getpid())
        return child


def call_in_child(function: Callable[[], T], seconds: float) -> T:
    """What it returns, which must be picklable. A crash or a hang is a `ChildError`."""
    raised: list[BaseException] = []
    cause = ffi.new("char[]", lib.VPPART_CAUSE_SIZE)
    group = os.getpgrp()
    with tempfile.TemporaryFile() as file:

        def serve(_userdata: Any) -> None:
            # A child serves only one test, so what it starts must not be killed along with it.
            os.setpgid(0, group)
            pickle.dump(function(), file)
            file.flush()
            flush()

        call = ffi.callback("void(void *)", serve, onerror=lambda *_: os._exit(1))
        status = lib.vppart_call_isolated(call, new_fork(raised), ffi.NULL, seconds, cause)
        if raised:
            raise raised[0]
        require(status)
        if ending := to_str(cause):
            raise ChildError(ending)
        file.seek(0)
        answer: T = pickle.load(file)
        return answer
