"""What one call of a property comes to."""

import inspect
import sys
import traceback
from collections.abc import Callable
from typing import NamedTuple

from ._config import Test
from ._native import lib


class Discard(BaseException):
    """Not an Exception, so that the property's own handlers let it through."""


def assume(condition: object) -> None:
    """Unless the condition holds, discards the input: it neither passes nor fails."""
    if not condition:
        raise Discard("vppart.assume was called outside a property")


class Outcome(NamedTuple):
    code: int
    exception: BaseException | None = None

    @property
    def cause(self) -> bytes:
        if self.exception is None:
            return b""
        text = "".join(traceback.format_exception_only(self.exception))
        return text.rstrip().replace("\0", "\\0").encode("utf-8", "backslashreplace")


_PASSED = Outcome(lib.VPPART_PASSED)


def judge(property: Callable[..., object], test: Test) -> Outcome:
    __tracebackhide__ = True
    try:
        returned = property(*test)
        if returned is None or returned is True:
            return _PASSED
        if not _has_not_run(returned):
            return _PASSED if returned else Outcome(lib.VPPART_FAILED)
    except Discard:
        return Outcome(lib.VPPART_DISCARDED)
    except BaseException as exception:
        if not _is_failure(exception):
            raise
        return Outcome(lib.VPPART_FAILED, exception)
    if inspect.iscoroutine(returned):
        returned.close()
    raise TypeError(
        f"the property returned {returned!r}, whose body has not run; it must be a plain function, "
        "which may call asyncio.run"
    )


def _has_not_run(value: object) -> bool:
    return inspect.isawaitable(value) or inspect.isgenerator(value) or inspect.isasyncgen(value)


def _is_failure(exception: BaseException) -> bool:
    """Ctrl-C, and what a test framework raises to skip a test or to stop, end the run instead."""
    if (unittest := sys.modules.get("unittest")) and isinstance(exception, unittest.SkipTest):
        return False
    if pytest := sys.modules.get("pytest"):
        if isinstance(exception, pytest.xfail.Exception | pytest.exit.Exception):
            return False
        if isinstance(exception, pytest.fail.Exception):
            return True
    return isinstance(exception, Exception | SystemExit)
