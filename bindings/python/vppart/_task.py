"""One test, as an executor is given it and answers it."""

import os
import threading
from collections.abc import Callable
from dataclasses import dataclass

from ._fork import ChildError, call_in_child
from ._lease import Lease
from ._native import lib
from ._outcome import Judge, Outcome, Test, current_judge, with_traceback
from ._portable_exception import PortableException
from ._remarks import Feedback

__tracebackhide__ = True


@dataclass(frozen=True)
class Answer:
    outcome: Outcome | None
    """It lacks its exception. None means that the exception is to end the run."""
    raised: PortableException
    feedback: list[Feedback]


class Task:
    """Not a tuple or a dataclass, in which Dask would look for tasks of its own."""

    def __init__(
        self,
        property: Callable[..., object],
        test: Test,
        traces: list[Feedback],
        lease: Lease | None,
        isolation: float | None,
    ) -> None:
        self.property, self.test, self.isolation = property, test, isolation
        # Pickled together with the test, they stay those of its programs.
        self.traces, self.lease = traces, lease
        # Dask would answer an equal task from memory, and no failure would be found flaky.
        self.nonce = os.urandom(16)


def perform(task: Task) -> Answer:
    if task.isolation is None:
        return _answer(task)
    try:
        return call_in_child(lambda: _answer(task), task.isolation)
    except ChildError as end:
        what = str(end)
        return Answer(Outcome(lib.VPPART_FAILED, None, what, what), PortableException(None), [])


def _answer(task: Task) -> Answer:
    judge = Judge()
    judge.feedback += task.traces
    if task.lease and task.isolation is None:
        judge.lease, task.lease.thread = task.lease, threading.get_ident()
    token = current_judge.set(judge)
    try:
        return _packed(judge.call(task.property, task.test), task, judge)
    except BaseException as ending:
        return Answer(None, PortableException(ending), [])
    finally:
        current_judge.reset(token)


def _packed(outcome: Outcome, task: Task, judge: Judge) -> Answer:
    if task.isolation is not None:
        outcome = with_traceback(outcome)
    return Answer(
        outcome._replace(exception=None),
        PortableException(outcome.exception),
        judge.take_feedback(),
    )
