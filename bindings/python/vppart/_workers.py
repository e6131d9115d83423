"""Several tests in flight: they are drawn on the calling thread, and run by an executor."""

import contextlib
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from ._feedback import give_feedback
from ._input import Case
from ._interruptions import is_skip
from ._lease import Lease
from ._native import ffi, lib
from ._outcome import DISCARDED, Outcome
from ._remarks import SKIPPED, Feedback, Trace
from ._run import Run, draw
from ._task import Answer, Task, perform

__tracebackhide__ = True

_MAX_WORKERS = 4096


class Work(NamedTuple):
    executor: Executor
    property: Callable[..., object]
    isolation: float | None


def size_of(executor: Any) -> int:
    """`Executor` has no way to ask, so this knows the standard library's, mpi4py's and Dask's."""
    size = getattr(executor, "_max_workers", None) or getattr(executor, "num_workers", None)
    if threads := getattr(getattr(executor, "_client", None), "nthreads", None):
        size = sum(threads().values())
    return min(size if isinstance(size, int) and size > 0 else os.cpu_count() or 1, _MAX_WORKERS)


def run_tests(run: Run, work: Work) -> None:
    dispatcher = _Dispatcher(run, work)
    try:
        dispatcher.run_to_end()
    except BaseException:
        dispatcher.revoke_leases()
        dispatcher.tell_finished()
        raise
    finally:
        dispatcher.revoke_leases()
        dispatcher.cancel()


class _Dispatcher:
    def __init__(self, run: Run, work: Work) -> None:
        self._run, self._work = run, work
        # With the time at which each was submitted.
        self._cases: dict[Future[Answer], tuple[Case, float]] = {}
        # Tests on other threads use their cases while they run.
        self._lock = threading.RLock()
        self._leases: dict[Case, Lease] = {}
        self._finished: SimpleQueue[Future[Answer]] = SimpleQueue()
        self._skipped: list[tuple[Case, BaseException]] = []
        self._longest = 0.0

    def run_to_end(self) -> None:
        run, out = self._run, ffi.new("vppart_case **")
        while True:
            if not self._finished.empty() or (self._skipped and self._cases):
                self._tell(self._next_finished())
            elif self._skipped:
                with self._lock:
                    self._settle_skips()
            elif (status := self._ask(out)) == lib.VPPART_WAIT:
                self._tell(self._next_finished())
            elif run.config.succeeded(status):
                self._submit(out[0])
            else:
                # They are not needed, but should not outlive what the caller has set up for them.
                self.cancel()
                self._wait_a_while()
                return

    def tell_finished(self) -> None:
        """So that the journal and the report have them, although the run is ending."""
        for future in [future for future in self._cases if future.done()]:
            with contextlib.suppress(BaseException):
                self._record(future)

    def cancel(self) -> None:
        for future in self._cases:
            future.cancel()

    def revoke_leases(self) -> None:
        while self._leases:
            self._leases.popitem()[1].revoke()

    def _ask(self, out: Any) -> int:
        with self._lock:
            return int(lib.vppart_runner_ask_case(self._run.runner, out))

    def _draw_task(self, case: Case) -> Task | None:
        run = self._run
        if run.judge.has_failed and not self._cases:
            run.side_effects.restore_choices()
        test = draw(run.config, case, run.judge)
        if isinstance(test, Outcome):
            run.tell(case, test)
            return None
        drawn = run.judge.feedback
        traces: list[Feedback] = [item for item in drawn if isinstance(item, Trace)]
        give_feedback(case, (item for item in drawn if not isinstance(item, Trace)))
        drawn.clear()
        lease = self._leases[case] = Lease([case], self._lock)
        return Task(self._work.property, test, traces, lease, self._work.isolation)

    def _submit(self, case: Case) -> None:
        with self._lock:
            task = self._draw_task(case)
        if task is None:
            return
        try:
            future = self._work.executor.submit(perform, task)
        except Exception:
            self._wait_a_while()
            raise
        self._cases[future] = case, time.monotonic()
        future.add_done_callback(self._finished.put)

    def _next_finished(self) -> Future[Answer]:
        # A signal that another thread has taken would not end a wait without a limit.
        while True:
            with contextlib.suppress(Empty):
                return self._finished.get(timeout=0.1)

    def _tell(self, future: Future[Answer]) -> None:
        if future.cancelled() or future.exception() is not None:
            # A worker has died. The tests of the others may yet finish.
            self._wait_a_while()
        self._record(future)

    def _record(self, future: Future[Answer]) -> None:
        case, start = self._cases.pop(future)
        answer = future.result()
        self._longest = max(self._longest, time.monotonic() - start)
        if lease := self._leases.pop(case, None):
            lease.revoke()
        with self._lock:
            self._conclude(case, answer)

    def _conclude(self, case: Case, answer: Answer) -> None:
        if answer.outcome is not None:
            give_feedback(case, answer.feedback)
            self._run.tell(case, answer.outcome._replace(exception=answer.raised.exception))
        elif not is_skip(ending := answer.raised.to_raise()):
            raise ending
        elif not self._run.judge.may_skip():
            self._discard_skipped(case)
        else:
            self._skipped.append((case, ending))

    def _settle_skips(self) -> None:
        """A skip ends the run green, so it has waited to see that no test in flight fails."""
        if self._run.judge.may_skip():
            raise self._skipped[0][1]
        while self._skipped:
            self._discard_skipped(self._skipped.pop()[0])

    def _discard_skipped(self, case: Case) -> None:
        give_feedback(case, [SKIPPED])
        self._run.tell(case, DISCARDED)

    def _wait_a_while(self) -> None:
        """For the tests in flight, until they have taken so long that they seem to hang."""
        deadline = time.monotonic() + 1 + 2 * self._longest
        with contextlib.suppress(Empty):
            while not all(future.done() for future in self._cases):
                self._finished.get(timeout=max(deadline - time.monotonic(), 0))
