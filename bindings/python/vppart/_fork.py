"""Forking, and one call in a child process."""

import contextlib
import faulthandler
import os
import pickle
import selectors
import signal
import sys
import time
from collections.abc import Callable
from typing import NoReturn, TypeVar

T = TypeVar("T")

_CRASHES = ("SIGSEGV", "SIGABRT", "SIGBUS", "SIGFPE", "SIGILL", "SIGTRAP", "SIGSYS")
_LENGTH_BYTES = 8
# How often a silent child is looked at. Its death need not close the pipe, since a child of
# another thread may hold the same end.
_SECONDS_BETWEEN_LOOKS = 0.02
_MAX_ALARM = 10**8


class ChildError(Exception):
    """It says how the child ended, in the library's words."""


def flush() -> None:
    """Or else both processes would write what is buffered, or a child that is killed would not."""
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(AttributeError, OSError, ValueError):
            stream.flush()


def call_in_child(function: Callable[[], T], seconds: float) -> T:
    """What it returns, which must be picklable. A crash or a hang is a `ChildError`."""
    flush()
    reader, writer = os.pipe()
    try:
        try:
            if not (child := os.fork()):
                _serve(function, writer, seconds)
        finally:
            os.close(writer)
        try:
            data = _receive(reader, child, seconds)
        finally:
            os.kill(child, signal.SIGKILL)
            code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    finally:
        os.close(reader)
    if data is not None:
        answer: T = pickle.loads(data)
        return answer
    if code >= 0:
        raise ChildError(f"exited with status {code}")
    names = {getattr(signal, name): name for name in _CRASHES}
    raise ChildError(
        f"crashed with {names[-code]}" if -code in names else f"was killed by signal {-code}"
    )


def _serve(function: Callable[[], object], writer: int, seconds: float) -> NoReturn:
    try:
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        faulthandler.disable()
        signal.set_wakeup_fd(-1)
        # It ends a hang even if the parent is killed first.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(int(min(seconds, _MAX_ALARM)) + 10)
        data = pickle.dumps(function())
        flush()
        with os.fdopen(writer, "wb") as pipe:
            pipe.write(len(data).to_bytes(_LENGTH_BYTES) + data)
    finally:
        os._exit(1)


def _receive(reader: int, child: int, seconds: float) -> bytes | None:
    """None if the child has ended without an answer. It is left uncollected."""
    data, deadline = bytearray(), time.monotonic() + seconds
    with selectors.DefaultSelector() as selector:
        selector.register(reader, selectors.EVENT_READ)
        while len(data) < _LENGTH_BYTES + int.from_bytes(data[:_LENGTH_BYTES]):
            # Judged before listening, so that a parent that was held up blames no child.
            is_late, has_ended = time.monotonic() > deadline, _has_ended(child)
            is_ready = selector.select(0 if has_ended else _SECONDS_BETWEEN_LOOKS)
            if is_ready and (more := os.read(reader, 1 << 16)):
                data += more
            elif has_ended:
                return None
            elif is_late:
                raise ChildError(f"timed out after {seconds:g}s")
            elif is_ready:  # The pipe closes a moment before the process ends.
                time.sleep(0.001)
    return bytes(data[_LENGTH_BYTES:])


def _has_ended(child: int) -> bool:
    return os.waitid(os.P_PID, child, os.WEXITED | os.WNOHANG | os.WNOWAIT) is not None
