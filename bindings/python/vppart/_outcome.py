"""What one call of a property comes to."""

import inspect
import threading
import traceback
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from types import FrameType
from typing import Any, NamedTuple

from ._interruptions import Interruptions, is_skip
from ._labels import label_of
from ._lease import Discard, Lease
from ._native import lib
from ._remarks import SKIPPED, Feedback, settled

Test = tuple[Any, ...]

_MAX_FRAMES = 20


def assume(condition: object) -> None:
    """Unless the condition holds, discards the input: it neither passes nor fails.

    Within a command, it skips only the rest of that call.
    """
    if not condition:
        raise Discard("vppart.assume was called outside a property")


class Outcome(NamedTuple):
    code: int
    exception: BaseException | None = None
    kind: str = ""
    """What all failures of one bug share."""
    cause: str = ""
    is_from_drawing: bool = False


PASSED = Outcome(lib.VPPART_PASSED)
DISCARDED = Outcome(lib.VPPART_DISCARDED)


class Judge:
    """Calls a property, and says what came of it. What ends the run is raised."""

    def __init__(self, knows_failure: Callable[[], bool] = lambda: False) -> None:
        """`knows_failure` says whether the run has a failure from elsewhere, such as a journal."""
        self._knows_failure = knows_failure
        self.drawing: object = None
        """The case whose input is being drawn for a call of the property."""
        self._interruptions = Interruptions()
        self.deferred: list[BaseException] = []
        self.has_failed = False
        self.feedback: list[Feedback] = []
        self.lease: Lease | None = None

    def own_lease(self) -> Lease | None:
        """The running test's lease, or None on another thread or process, or while drawing."""
        is_own = self.lease and self.lease.thread == threading.get_ident() and not self.drawing
        return self.lease if is_own else None

    def call(self, property: Callable[..., object], test: Test) -> Outcome:
        __tracebackhide__ = True
        returned = None
        try:
            returned = property(*test)
            if (returned is None or returned is True) and not self.deferred:
                return PASSED
            if not _has_not_run(returned):
                return self._of_returned(returned)
        except BaseException as exception:
            return self.of_raised(exception)
        raise _unrun_error(returned, "the property")

    def defer(self, exception: BaseException) -> bool:
        """Takes what a subtest raised, and returns whether the property may go on."""
        leaves = list(_leaves(exception))
        if any(isinstance(leaf, Discard) or leaf in self._interruptions for leaf in leaves):
            return False
        if not all(map(is_skip, leaves)):
            self.deferred.append(exception)
        return True

    def take_feedback(self) -> list[Feedback]:
        feedback = settled(self.feedback)
        self.feedback.clear()
        return feedback

    def may_skip(self) -> bool:
        """Once a test has failed, a skip may no longer end the run: it would end it green."""
        return not (self.has_failed or self._knows_failure())

    def _of_returned(self, returned: object) -> Outcome:
        if self.deferred:
            return self._failure(self.deferred[0])
        if returned:
            return PASSED
        self.has_failed = True
        cause = (
            "" if returned is False else f"returned {label_of(returned)}, which is read as false"
        )
        return Outcome(lib.VPPART_FAILED, cause=cause)

    def of_raised(self, exception: BaseException) -> Outcome:
        __tracebackhide__ = True
        leaves = [leaf for leaf in _leaves(exception) if not isinstance(leaf, Discard)]
        if any(leaf in self._interruptions for leaf in leaves):
            raise exception
        if self.deferred or not all(map(is_skip, leaves)):
            return self._failure(self.deferred[0] if self.deferred else exception)
        if leaves:
            if self.may_skip():
                raise leaves[0]
            self.feedback.append(SKIPPED)
        return DISCARDED

    def _failure(self, exception: BaseException) -> Outcome:
        self.has_failed = True
        self.deferred.clear()
        leaves = _leaves(exception)
        failures = [leaf for leaf in leaves if not (isinstance(leaf, Discard) or is_skip(leaf))]
        shown = [exception, *(leaf for leaf in failures if leaf is not exception)]
        cause = "".join(line for each in shown for line in traceback.format_exception_only(each))
        return Outcome(lib.VPPART_FAILED, exception, _kind_of(failures[0]), cause.rstrip())


current_judge: ContextVar[Judge | None] = ContextVar("vppart judge", default=None)
"""That of the test which this thread is running."""


def defer_to_current_judge(exception: BaseException) -> bool:
    judge = current_judge.get()
    return judge is not None and judge.defer(exception)


def with_traceback(outcome: Outcome) -> Outcome:
    """Moves the exception's frames into the cause, since they cannot leave their process."""
    if outcome.exception is None:
        return outcome
    frames = traceback.walk_tb(outcome.exception.__traceback__)
    own = [(frame, line) for frame, line in frames if not _is_helper(frame)]
    lines = traceback.StackSummary.extract(iter(own[-_MAX_FRAMES:])).format()
    trace = "".join(["\nTraceback (most recent call last):\n", *lines]) if lines else ""
    outcome.exception.with_traceback(None)
    return outcome._replace(cause=outcome.cause + trace.rstrip())


def require_plain(function: Callable[..., object]) -> None:
    """A call of any other would run nothing, and so pass."""
    tests = inspect.iscoroutinefunction, inspect.isgeneratorfunction, inspect.isasyncgenfunction
    if any(test(function) for test in tests):
        raise TypeError(f"{function!r} must be a plain function, which may call asyncio.run")


def refuse_unrun(returned: object, subject: str) -> None:
    """A wrapper, such as a lambda, hides from `require_plain` what kind of function it calls."""
    __tracebackhide__ = True
    if _has_not_run(returned):
        raise _unrun_error(returned, subject)


def _unrun_error(returned: object, subject: str) -> TypeError:
    if inspect.iscoroutine(returned):
        returned.close()
    return TypeError(
        f"{subject} returned {label_of(returned)}, whose body has not run; it must be a plain "
        "function, which may call asyncio.run"
    )


def _has_not_run(value: object) -> bool:
    return inspect.isawaitable(value) or inspect.isgenerator(value) or inspect.isasyncgen(value)


def _leaves(exception: BaseException) -> Iterator[BaseException]:
    if isinstance(exception, BaseExceptionGroup):
        for member in exception.exceptions:
            yield from _leaves(member)
    else:
        yield exception


def _kind_of(exception: BaseException) -> str:
    """Its type and its place, which is not that of a helper such as `assertEqual`."""
    name = type(exception).__qualname__
    frames = traceback.walk_tb(exception.__traceback__)
    places = [(frame.f_code.co_filename, line) for frame, line in frames if not _is_helper(frame)]
    # The stack and the memory run out wherever they happen to.
    if not places or isinstance(exception, RecursionError | MemoryError):
        return name
    return "{} at {}:{}".format(name, *places[-1])


def _is_helper(frame: FrameType) -> bool:
    names = frame.f_globals
    return (
        "__unittest" in names
        or "__tracebackhide__" in names
        or "__tracebackhide__" in frame.f_code.co_varnames
        or names.get("__name__") == "unittest.mock"
    )
